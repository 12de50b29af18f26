"""From a positive definite floating-point solution to a rational one that holds exactly.

Round every entry; then keep all but a set of pivot entries, and solve for those exactly. Pivots
are chosen to keep the numbers short, not for stability, so the point is first refined against
exact residuals until that no longer matters.
"""

from collections import defaultdict
from math import lcm, log2

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.direct.reduction import Reduction, rounded, to_rationals
from qqtui.quantum.proofs.numerics.linear import (
    Coefficients,
    StagedSystem,
    as_objects,
    integer_type,
)
from qqtui.quantum.proofs.numerics.nearest import Nearest
from qqtui.quantum.proofs.trusted.constraints import START, Name, Stage
from qqtui.quantum.proofs.trusted.definite import positive_semidefinite
from qqtui.quantum.solvers.margin import Margin
from qqtui.quantum.solvers.program import Block, Program, triangle
from qqtui.support.arrays import Floats

_Blocks = dict[Name, fmpq_mat]
_SPARE_BITS = 10  # by which an error is to stay below the least eigenvalue
_ATTEMPTS = 4
_LEAST_GAIN = 15  # the bits that a round of refinement is expected to add


def round_solution(reduction: Reduction, program: Program, margin: Margin) -> _Blocks | None:
    """Matrices in the echelon bases of the faces, or None if none was found."""
    system, nearest = _System(reduction), Nearest(program)
    blocks = _in_echelon_bases(reduction, margin.blocks)
    stretch = max(frame.stretch for frame in reduction.unknowns.values())
    # A change of 2^-harmless in each entry leaves the blocks positive definite.
    harmless = int(log2(stretch / margin.lower)) + _SPARE_BITS
    bits = harmless
    for _ in range(_ATTEMPTS):
        for _ in range(2 + (bits - harmless) // _LEAST_GAIN):
            change = nearest.change(system.orthonormal(system.residuals(blocks)))
            step = _in_echelon_bases(reduction, change)
            blocks = {name: rounded(blocks[name] + step[name], bits) for name in blocks}
            if max(np.abs(block).max() for block in change.values()) < stretch * 2.0**-bits:
                break
        restored, change_bits = system.restored(blocks)
        if all(map(positive_semidefinite, restored.values())):
            return restored
        # The pivots changed too much, and they change in proportion to the rounding errors.
        bits += max(harmless + change_bits, _SPARE_BITS)
    return None


def _in_echelon_bases(reduction: Reduction, blocks: dict[Block, Floats]) -> _Blocks:
    found = {}
    for name, frame in reduction.unknowns.items():
        matrix = to_rationals((blocks[Block(*name)] + blocks[Block(*name)].T) / 2)
        found[name] = frame.change.transpose() * matrix * frame.change
    return found


class _System:
    """The equations as one integer linear system in the blocks' upper triangles.

    Its unknowns are the entries of each block divided by the square of that block's scale.
    """

    def __init__(self, reduction: Reduction) -> None:
        images = [
            (stage, link, reduction.face[link.unknown] * link.matrix * selection)
            for stage, frame in reduction.equations.items()
            for selection in [frame.selection()]
            for link in reduction.links[stage]
        ]
        self._scales = dict.fromkeys(reduction.unknowns, 1)
        for _, link, image in images:
            self._scales[link.unknown] = lcm(self._scales[link.unknown], image.numer_denom()[1])
        self._images = defaultdict[Stage, list[tuple[Name, int, fmpz_mat]]](list)
        for stage, link, image in images:
            whole = (image * self._scales[link.unknown]).numer_denom()[0]
            self._images[stage].append((link.unknown, link.sign * link.weight, whole))
        self._frames = reduction.equations
        sizes = [len(triangle(len(frame.rows))[0]) for frame in self._frames.values()]
        self._steps_of_rows = np.repeat([step for step, _ in self._frames], sizes)
        # The last step comes first, since it has the fewest other equations to meet. Within a
        # step the idle register does, and so is preferred for pivots: its terms are the simplest.
        self._entries: list[tuple[Name, int, int]] = []
        self._columns: dict[Name, slice] = {}
        self._widths = [0] * (reduction.constraints.queries + 1)
        for name in sorted(reduction.unknowns, key=lambda name: (-name[0], name)):
            a, b, _ = triangle(reduction.face[name].nrows())
            self._columns[name] = slice(self._widths[name[0]], self._widths[name[0]] + len(a))
            self._widths[name[0]] += len(a)
            self._entries += [(name, r, c) for r, c in zip(a.tolist(), b.tolist(), strict=True)]
        steps = map(self._coefficients, reversed(range(len(self._widths))))
        self._linear = StagedSystem(sum(sizes), steps)

    def _coefficients(self, step: int) -> Coefficients:
        """Those of one step's entries, in the equations of that step and the next."""
        rows = np.flatnonzero(np.isin(self._steps_of_rows, (step, step + 1)))
        values, top = np.zeros((len(rows), self._widths[step]), dtype=np.int32), 0
        for stage in (stage for stage in self._frames if stage[0] in (step, step + 1)):
            r, c, _ = triangle(len(self._frames[stage].rows))
            for name, weight, image in (term for term in self._images[stage] if term[0][0] == step):
                entries, (a, b, _) = as_objects(image).T, triangle(image.nrows())
                entries = entries.astype(
                    integer_type(abs(weight) * max(np.abs(entries).max(), 1) ** 2)
                )
                values = values.astype(np.result_type(values, entries), copy=False)
                first, second = entries[:, a], entries[:, b]
                pairs = first[r] * second[c] + (second * (a != b))[r] * first[c]
                values[top : top + len(r), self._columns[name]] = weight * pairs
            top += len(r)
        return Coefficients(rows, values)

    def residuals(self, blocks: _Blocks) -> dict[Stage, fmpq_mat]:
        """What each equation lacks, on its pivot rows."""
        fractions = {}
        for name, block in blocks.items():
            numerators, denominator = block.numer_denom()
            fractions[name] = numerators, int(denominator) * self._scales[name] ** 2
        found = {}
        for stage, frame in self._frames.items():
            terms, size = self._images[stage], len(frame.rows)
            common = lcm(*(fractions[name][1] for name, _, _ in terms))
            total = fmpz_mat([[common]]) if stage == START else fmpz_mat(size, size)
            for name, weight, image in terms:
                numerators, denominator = fractions[name]
                total -= image.transpose() * numerators * image * (weight * common // denominator)
            found[stage] = fmpq_mat(total) / common
        return found

    def orthonormal(self, residuals: dict[Stage, fmpq_mat]) -> list[Floats]:
        return [frame.orthonormal(residuals[stage]) for stage, frame in self._frames.items()]

    def restored(self, blocks: _Blocks) -> tuple[_Blocks, int]:
        """The blocks with their pivot entries changed so that every equation holds.

        Also returns the binary logarithm of the largest change.
        """
        side = []
        for matrix in self.residuals(blocks).values():
            a, b, _ = triangle(matrix.nrows())
            side += [matrix[r, c] for r, c in zip(a.tolist(), b.tolist(), strict=True)]
        numerators, denominator = fmpq_mat([side]).numer_denom()
        values, common = self._linear.solve(as_objects(numerators)[0])
        result, sizes = {name: fmpq_mat(matrix) for name, matrix in blocks.items()}, []
        for column, value in zip(self._linear.pivots, values, strict=True):
            name, r, c = self._entries[column]
            if change := fmpq(value * self._scales[name] ** 2, common * denominator):
                result[name][r, c] = result[name][c, r] = blocks[name][r, c] + change
                sizes.append(change.p.bit_length() - change.q.bit_length())
        return result, max(sizes, default=0)
