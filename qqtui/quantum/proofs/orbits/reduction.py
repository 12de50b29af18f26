"""The program on exact faces under a group, in orthonormal floating-point coordinates."""

from collections import defaultdict

import numpy as np

from qqtui.functions.symmetry.splitting import averaging_maps
from qqtui.quantum.proofs.orbits.faces import Faces
from qqtui.quantum.proofs.trusted.constraints import Name
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.quantum.solvers.program import Block, BlockTerm, Equation, Program, conservation
from qqtui.support.arrays import Floats

_NOISE = 1e-12  # for the squared singular values of an equation's terms


class OrbitReduction:
    """Each face's columns are `units` times `triangles`, as their QR factors."""

    def __init__(self, form: FourierForm, faces: Faces) -> None:
        self.form = form
        self.faces = {name: face.shortened() for name, face in faces.items()}
        self.units: dict[Name, Floats] = {}
        self.triangles: dict[Name, Floats] = {}
        for name, face in self.faces.items():
            self.units[name], self.triangles[name] = np.linalg.qr(face.columns().astype(float))

    def program(self, with_success: bool = False) -> Program:
        """The equations alone, or the program that maximises the success probability."""
        steps = range(self.form.queries + 1)
        equations = [equation for step in steps for equation in self._equations(step)]
        columns = {Block(*name): units for name, units in self.units.items()}
        if with_success:
            equations += self.form.success_equations(columns)
        sizes = {block: units.shape[1] for block, units in columns.items()}
        return Program(sizes, tuple(equations))

    def _equations(self, step: int) -> list[Equation]:
        """One for each irreducible that the blocks reach, on the span of its terms."""
        sides = []
        for name, units in self.units.items():
            if name[0] == step:
                sides.append((Block(*name), 1.0, units))
            elif name[0] == step - 1:
                sides.append((Block(*name), -1.0, units * self.faces[name].signs[:, None]))
        maps = averaging_maps(self.form.components_at(step), [columns for *_, columns in sides])
        terms = defaultdict[int, list[BlockTerm]](list)
        for (block, weight, _), stacks in zip(sides, maps, strict=True):
            for component, stack in stacks.items():
                terms[component] += [BlockTerm(block, weight, matrix) for matrix in stack]
        start = np.ones(1) if step == 0 else None
        return [conservation(step, _on_their_span(terms[k]), start) for k in sorted(terms)]

    def in_integer_bases(self, blocks: dict[Block, Floats]) -> dict[Name, Floats]:
        """A solution on the faces' own rows, scaled to start from the all-ones matrix."""
        found = {}
        for name, triangle in self.triangles.items():
            inverse = np.linalg.inv(triangle)
            found[name] = self.form.function.size * inverse @ blocks[Block(*name)] @ inverse.T
        return found


def _on_their_span(terms: list[BlockTerm]) -> list[BlockTerm]:
    """An equation's terms, without the directions that none of them reaches."""
    values, vectors = np.linalg.eigh(sum(term.matrix @ term.matrix.T for term in terms))
    span = vectors[:, values > _NOISE].T
    return [term._replace(matrix=span @ term.matrix) for term in terms]
