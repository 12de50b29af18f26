"""From a positive definite floating-point solution to a rational one that holds exactly.

Round every entry; then keep all but a set of pivot entries, and solve for those exactly. Pivots
are chosen to keep the numbers short, not for stability, so the point is first refined against
exact residuals until that no longer matters.
"""

from math import lcm, log2

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.direct.reduction import Reduction, rounded, to_floats, to_rationals
from qqtui.quantum.proofs.numerics.linear import StagedSystem, as_objects
from qqtui.quantum.proofs.numerics.nearest import Nearest
from qqtui.quantum.proofs.trusted.constraints import START, Name, Stage
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite
from qqtui.quantum.solvers.margin import Margin
from qqtui.quantum.solvers.program import Block, Program, triangle
from qqtui.support.arrays import Floats, Ints

_Blocks = dict[Name, fmpq_mat]


def round_solution(reduction: Reduction, program: Program, margin: Margin) -> _Blocks | None:
    """Matrices in the echelon bases of the faces, or None if none was found."""
    system = _System(reduction)
    exact = _in_echelon_bases(reduction, margin.blocks)
    stretch = max(frame.stretch for frame in reduction.unknowns.values())
    nearest = Nearest(program)
    for extra in (10, 40, 100, 250):
        bits = int(log2(stretch / margin.lower)) + extra
        for _ in range(2 + extra // 15):
            sides = system.orthonormal(system.residuals(exact))
            step = _in_echelon_bases(reduction, nearest.change(sides))
            exact = {name: rounded(exact[name] + step[name], bits) for name in exact}
        restored = system.restored(exact)
        if all(map(positive_semidefinite, restored.values())):
            return restored
    return None


def _in_echelon_bases(reduction: Reduction, blocks: dict[Block, Floats]) -> _Blocks:
    found = {}
    for name, frame in reduction.unknowns.items():
        matrix = to_rationals((blocks[Block(*name)] + blocks[Block(*name)].T) / 2)
        found[name] = frame.change.transpose() * matrix * frame.change
    return found


class _System:
    """The equations as one integer linear system in the blocks' upper triangles."""

    def __init__(self, reduction: Reduction) -> None:
        self._images: dict[Stage, list[tuple[Name, int, fmpz_mat]]] = {}
        self._scales: dict[Stage, int] = {}
        for stage, frame in reduction.equations.items():
            selection, links = frame.selection(), reduction.links[stage]
            images = [reduction.face[link.unknown] * link.matrix * selection for link in links]
            fractions = [image.numer_denom() for image in images]
            self._scales[stage] = scale = lcm(*(int(below) ** 2 for _, below in fractions))
            self._images[stage] = [
                (link.unknown, link.sign * link.weight * scale // int(below) ** 2, above)
                for link, (above, below) in zip(links, fractions, strict=True)
            ]
        self._inverses = {s: frame.change.inv() for s, frame in reduction.equations.items()}
        # Idle registers come first, and so are preferred as pivots: their terms are the simplest.
        steps = range(reduction.constraints.queries + 1)
        self._entries: list[list[tuple[Name, int, int]]] = [[] for _ in steps]
        self._first: dict[Name, int] = {}
        for name in sorted(reduction.unknowns):
            entries, (a, b, _) = self._entries[name[0]], triangle(reduction.face[name].nrows())
            self._first[name] = len(entries)
            entries += [(name, int(r), int(c)) for r, c in zip(a, b, strict=True)]
        own, earlier = ([self._matrix(step, step - back) for step in steps] for back in (0, 1))
        self._linear = StagedSystem(own, earlier)

    def _matrix(self, stage_step: int, step: int) -> Ints:
        """The coefficients of one step's entries in the equations of one step."""
        width = len(self._entries[step]) if step >= 0 else 0
        parts = []
        for stage in (stage for stage in self._images if stage[0] == stage_step):
            r, c, _ = triangle(self._inverses[stage].nrows())
            parts.append(np.zeros((len(r), width), dtype=object))
            for name, weight, image in (term for term in self._images[stage] if term[0][0] == step):
                values, (a, b, _) = as_objects(image), triangle(image.nrows())
                first, second = values[a].T != 0, values[b].T != 0
                row, k = np.nonzero(first[r] & second[c] | second[r] & first[c])
                mirrored = values[b[k], r[row]] * values[a[k], c[row]] * (a[k] != b[k])
                pair = values[a[k], r[row]] * values[b[k], c[row]] + mirrored
                parts[-1][row, self._first[name] + k] = weight * pair
        return np.vstack(parts)

    def residuals(self, blocks: _Blocks) -> dict[Stage, fmpq_mat]:
        """What each equation lacks, on its pivot rows, times its scale."""
        found = {}
        for stage, terms in self._images.items():
            size = self._inverses[stage].nrows()
            arriving = self._scales[stage] if stage == START else 0
            total = fmpq_mat(size, size, [arriving] * size**2)
            for name, weight, image in terms:
                total -= weight * (image.transpose() * blocks[name] * image)
            found[stage] = total
        return found

    def orthonormal(self, residuals: dict[Stage, fmpq_mat]) -> list[Floats]:
        return [
            to_floats(inverse.transpose() * residuals[stage] * inverse / self._scales[stage])
            for stage, inverse in self._inverses.items()
        ]

    def restored(self, blocks: _Blocks) -> _Blocks:
        sides: list[list[fmpq]] = [[] for _ in self._entries]
        for (step, _), matrix in self.residuals(blocks).items():
            a, b, _ = triangle(matrix.nrows())
            sides[step] += [matrix[r, c] for r, c in zip(a.tolist(), b.tolist(), strict=True)]
        result = {name: fmpq_mat(matrix) for name, matrix in blocks.items()}
        for entries, changes in zip(self._entries, self._linear.solve(sides), strict=True):
            for column, change in changes.items():
                name, r, c = entries[column]
                result[name][r, c] = result[name][c, r] = blocks[name][r, c] + change
        return result
