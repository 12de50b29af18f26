"""The subspaces on which every solution must live, by linear algebra over the rationals.

The two sides of an equation are sums of positive semidefinite matrices. So each term on one side
has its range inside the span of the ranges on the other. That is the only rule used.
"""

from collections import defaultdict

from flint import fmpq_mat

from qqtui.proofs.trusted.constraints import START, Constraints, Link, Name, Stage


def from_rows(rows: list[list[int]], width: int) -> fmpq_mat:
    return fmpq_mat(len(rows), width, [entry for row in rows for entry in row])


def echelon(rows: list[list[int]], width: int) -> fmpq_mat:
    """The reduced echelon basis of the span of some rows."""
    reduced, rank = from_rows(rows, width).rref()
    return from_rows(reduced.tolist()[:rank], width)


def annihilator(matrix: fmpq_mat) -> fmpq_mat:
    """Rows that span {v : matrix v = 0}."""
    kernel, nullity = matrix.numer_denom()[0].nullspace()
    return from_rows(kernel.transpose().tolist()[:nullity], matrix.ncols())


def span(stage: Stage, links: list[Link], face: dict[Name, fmpq_mat], width: int) -> fmpq_mat:
    """All that these links, and the starting state if it belongs here, bring to an equation."""
    rows = [row for link in links for row in (face[link.unknown] * link.matrix).tolist()]
    return echelon(rows + [[1] * width] * (stage == START), width)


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
        face[name] = from_rows([[int(r == c) for c in range(size)] for r in rows], size)
    return narrowed(constraints, face)


def narrowed(constraints: Constraints, start: dict[Name, fmpq_mat]) -> dict[Name, fmpq_mat]:
    """Apply the rule forwards and backwards until no face shrinks."""
    face, stages = dict(start), list(links_by_stage(constraints).items())
    sweep = [(1, each) for each in stages] + [(-1, each) for each in reversed(stages)]
    shrunk = True
    while shrunk:
        shrunk = False
        for side, (stage, links) in sweep:
            others = [link for link in links if link.sign != side]
            width = len(constraints.points[stage[1]])
            normals = annihilator(span(stage, others, face, width)).transpose()
            for link in links:
                old = face[link.unknown]
                if link.sign == side and (stray := old * link.matrix * normals).rank():
                    kept = annihilator(stray.transpose()) * old
                    face[link.unknown], shrunk = echelon(kept.tolist(), old.ncols()), True
    return face
