"""The subspaces on which every solution must live, by linear algebra over the rationals.

The two sides of an equation are sums of positive semidefinite matrices. So each term on one side
has its range inside the span of the ranges on the other. That is the only rule used.
"""

from collections import defaultdict
from collections.abc import Sequence

from flint import fmpq_mat, fmpz_mat

from qqtui.quantum.proofs.trusted.constraints import START, Constraints, Link, Name, Stage


def from_rows(rows: list[list[int]], width: int) -> fmpq_mat:
    return fmpq_mat(len(rows), width, [entry for row in rows for entry in row])


def selection(rows: Sequence[int], among: Sequence[int]) -> fmpz_mat:
    """The matrix that picks these rows, from the left, out of those labelled `among`."""
    picker, place = fmpz_mat(len(rows), len(among)), {x: k for k, x in enumerate(among)}
    for r, x in enumerate(rows):
        picker[r, place[x]] = 1
    return picker


def _basis(matrix: fmpq_mat) -> fmpq_mat:
    reduced, rank = matrix.rref()
    return selection(range(rank), range(matrix.nrows())) * reduced


def echelon(rows: list[list[int]], width: int) -> fmpq_mat:
    """The reduced echelon basis of the span of some rows."""
    return _basis(from_rows(rows, width))


def annihilator(matrix: fmpq_mat) -> fmpq_mat:
    """Rows that span {v : matrix v = 0}."""
    kernel, nullity = matrix.numer_denom()[0].nullspace()
    return fmpq_mat(selection(range(nullity), range(matrix.ncols())) * kernel.transpose())


def _gram(matrices: list[fmpz_mat], width: int) -> fmpz_mat:
    """The sum of M^T M, which has the same kernel as all the M stacked."""
    return sum((each.transpose() * each for each in matrices), fmpz_mat(width, width))


def spanning_columns(matrices: list[fmpz_mat], width: int) -> list[int]:
    """Columns of the stacked matrices, of which every other column is a combination."""
    reduced, _, rank = _gram(matrices, width).rref()
    return [next(c for c in range(r, width) if reduced[r, c]) for r in range(rank)]


def span(stage: Stage, links: list[Link], face: dict[Name, fmpq_mat], width: int) -> fmpq_mat:
    """All that these links, and the starting state if it belongs here, bring to an equation."""
    rows = [row for link in links for row in (face[link.unknown] * link.matrix).tolist()]
    if stage == START:
        rows.append([1] * width)
    return echelon(rows, width)


def links_by_stage(constraints: Constraints) -> dict[Stage, list[Link]]:
    stages = defaultdict(list)
    for link in constraints.links:
        stages[link.stage].append(link)
    return dict(sorted(stages.items()))


def find_faces(constraints: Constraints, zero_error: bool) -> dict[Name, fmpq_mat]:
    """For each unknown, the echelon basis of a subspace that holds its range in every solution.

    With `zero_error`, in every solution whose output z never occurs where f is not z.
    """
    face = {}
    for name, size in constraints.sizes.items():
        rows = list(range(size))
        if zero_error and name[0] == constraints.queries:
            rows = [r for r in rows if constraints.value[constraints.points[name[2]][r]] == name[1]]
        face[name] = fmpq_mat(selection(rows, range(size)))
    return narrowed(constraints, face)


def narrowed(constraints: Constraints, start: dict[Name, fmpq_mat]) -> dict[Name, fmpq_mat]:
    """Apply the rule forwards and backwards until no face shrinks."""
    face, stages = dict(start), list(links_by_stage(constraints).items())
    sweep = [(1, each) for each in stages] + [(-1, each) for each in reversed(stages)]
    shrunk = True
    while shrunk:
        shrunk = False
        for side, (stage, links) in sweep:
            width = len(constraints.points[stage[1]])
            images = [(face[link.unknown] * link.matrix).numer_denom()[0] for link in links]
            others = [each for link, each in zip(links, images, strict=True) if link.sign != side]
            if stage == START:
                others.append(fmpz_mat([[1] * width]))
            gram = _gram(others, width)
            normals = _basis(annihilator(fmpq_mat(gram))).numer_denom()[0].transpose()
            for link, image in zip(links, images, strict=True):
                if link.sign == side and not (stray := image * normals).is_zero():
                    kept = annihilator(fmpq_mat(stray.transpose())) * face[link.unknown]
                    face[link.unknown], shrunk = _basis(kept), True
    return face
