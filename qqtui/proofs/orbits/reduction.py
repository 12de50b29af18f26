"""The program on exact faces under a group, in orthonormal floating-point coordinates."""

from collections import defaultdict

import numpy as np

from qqtui.functions.bits import Floats
from qqtui.proofs.orbits.faces import Faces
from qqtui.proofs.trusted.constraints import Name
from qqtui.sdp.fourier import FourierForm
from qqtui.solvers.program import Block, Program, Term, conservation
from qqtui.symmetry.splitting import averaging_maps

_NOISE = 1e-12  # for the squared singular values of an equation's terms


class OrbitReduction:
    """Each face's columns are `units` times `triangles`, as their QR factors."""

    def __init__(self, form: FourierForm, faces: Faces) -> None:
        self.form, self.faces = form, {name: face.shortened() for name, face in faces.items()}
        self.units: dict[Name, Floats] = {}
        self.triangles: dict[Name, Floats] = {}
        for name, face in self.faces.items():
            self.units[name], self.triangles[name] = np.linalg.qr(face.columns().astype(float))

    def program(self, with_success: bool = False) -> Program:
        """The equations alone, or the program that maximises the success probability."""
        form, terms = self.form, defaultdict[tuple[int, int], list[Term]](list)
        sides = [(name, 0, units) for name, units in self.units.items()]
        sides += [
            (name, 1, units * self.faces[name].signs[:, None])
            for name, units in self.units.items()
            if name[0] < form.queries
        ]
        found = averaging_maps(form.components, [columns for *_, columns in sides])
        for (name, later, _), maps in zip(sides, found, strict=True):
            for part, stack in maps.items():
                terms[name[0] + later, part] += [
                    Term(Block(*name), 1.0 - 2 * later, m) for m in stack
                ]
        equations = []
        for (step, _), each in sorted(terms.items()):
            values, vectors = np.linalg.eigh(sum(term.matrix @ term.matrix.T for term in each))
            span = vectors[:, values > _NOISE].T
            narrow = [term._replace(matrix=span @ term.matrix) for term in each]
            equations.append(conservation(step, narrow, np.ones(1) if step == 0 else None))
        columns = {Block(*name): units for name, units in self.units.items()}
        if with_success:
            equations += form.success_equations(columns)
        sizes = {block: units.shape[1] for block, units in columns.items()}
        return Program(sizes, tuple(equations))

    def in_integer_bases(self, blocks: dict[Block, Floats]) -> dict[Name, Floats]:
        """A solution on the faces' own rows, scaled to start from the all-ones matrix."""
        inverses = {name: np.linalg.inv(triangle) for name, triangle in self.triangles.items()}
        size = self.form.function.size
        return {name: size * m @ blocks[Block(*name)] @ m.T for name, m in inverses.items()}
