"""The paper's tables, solved afresh and held against the printed figures.

The figures in published_tables.csv are those of Montanaro, Jozsa and Mitchison, "On exact
quantum query complexity" (arXiv:1111.0475). Nothing here reads the atlas or the store.
"""

import csv
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from importlib import resources

from qqtui.classical.polynomials import degree
from qqtui.classical.trees import tree_depth
from qqtui.functions.strings import parse_string
from qqtui.knowledge.studies.study import Reporter
from qqtui.lists.jobs.executors import run_locally
from qqtui.lists.paper.statements import Statement, check_findings
from qqtui.quantum.algorithms.nonadaptive import nonadaptive
from qqtui.quantum.sdp.optimum import solve_sdp
from qqtui.support.results import Printable

AGREES, ERRATUM, UNEXPLAINED = "agrees", "erratum", "unexplained"
TOLERANCE = 0.001
_NEAR_MISSES = {("sym:000110", 3), ("sym:0011101", 4)}
# The second row printed under this name holds the figures of the function after it.
_MISNAMED = {"sym:0010010": "sym:0010011"}
_Printed = dict[str, str]


@dataclass(frozen=True)
class Comparison:
    """One printed figure beside ours. `quantity` is `t=2`, `star t=2`, `D` or `F2 degree`.

    A success probability that was proven lies between the last two fields, which are rationals.
    """

    function: str
    quantity: str
    printed: str
    ours: str
    verdict: str
    note: str = ""
    success_lower: str | None = None
    success_upper: str | None = None


@dataclass(frozen=True, repr=False)
class Reproduction(Printable):
    """`cells`, `agree` and `errata` count success probabilities: numerical, but for the `proven`.

    `unexplained` counts every disagreement: in those, a star, D, a degree or a stated finding.
    """

    comparisons: tuple[Comparison, ...]
    findings: tuple[Statement, ...]

    def in_brief(self) -> str:
        return self.totals()

    def _count(self, *verdicts: str) -> int:
        return sum(c.verdict in verdicts for c in self.comparisons if c.quantity.startswith("t="))

    @property
    def cells(self) -> int:
        return self._count(AGREES, ERRATUM, UNEXPLAINED)

    @property
    def agree(self) -> int:
        return self._count(AGREES)

    @property
    def errata(self) -> int:
        return self._count(ERRATUM)

    @property
    def proven(self) -> int:
        return sum(each.success_lower is not None for each in self.comparisons)

    @property
    def unexplained(self) -> int:
        failed = sum(not finding.holds for finding in self.findings)
        return failed + sum(each.verdict == UNEXPLAINED for each in self.comparisons)

    def side_by_side(self) -> list[tuple[str, str, bool]]:
        """For each row of the tables: its name, its figures as `printed→ours`, and if all agree."""
        rows: list[list[Comparison]] = []
        for each in self.comparisons:
            if each.quantity in ("t=1", "row"):
                rows.append([])
            rows[-1].append(each)
        return [
            (
                row[0].function,
                "  ".join(
                    f"{c.quantity} {c.printed}→{c.ours}"
                    for c in row
                    if c.printed + c.ours != "nonenone"
                ),
                all(c.verdict == AGREES for c in row),
            )
            for row in rows
        ]

    def remarks(self) -> list[str]:
        """A line for each figure that differs, and for each finding."""
        return [
            f"{c.verdict}: {c.function} {c.quantity}, printed {c.printed}, ours {c.ours}; {c.note}"
            for c in self.comparisons
            if c.verdict != AGREES
        ] + [
            f"{'holds' if s.holds else UNEXPLAINED}: {s.claim} ({s.evidence})"
            for s in self.findings
        ]

    def totals(self) -> str:
        standing = f"{self.proven} of them proven to 1e-6" if self.proven else "all numerical"
        return (
            f"{self.cells} success probabilities, {standing}: {self.agree} agree within "
            f"{TOLERANCE}, {self.errata} are listed errata. {len(self.comparisons) - self.cells} "
            f"stars, depths and degrees compared. Unexplained: {self.unexplained}."
        )


def published_rows() -> list[_Printed]:
    text = resources.files(__package__).joinpath("published_tables.csv").read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))


def compare_row(_: Reporter, row: _Printed, repeat: bool, prove: bool = False) -> list[Comparison]:
    """`repeat` says that an earlier row has the same name."""
    name, function = row["function"], parse_string(row["function"])
    parallel = nonadaptive(function).queries
    found = []
    exact = {"D": (row["D"], tree_depth(function))}
    exact["F2 degree"] = row["f2_degree"], degree(function, over_f2=True)
    for t in (t for t in range(1, 6) if row[f"q{t}"]):
        cell = _compare_cell(name, t, row[f"q{t}"], repeat)
        found.append(_with_proof(cell, t) if prove else cell)
        star = "*" if row[f"q{t}"].endswith("*") else "none"
        ours = "*" if parallel <= t else "none"
        found.append(Comparison(name, f"star t={t}", star, ours, _verdict(star == ours)))
    for quantity, (printed, value) in exact.items():
        if printed:
            found.append(
                Comparison(name, quantity, printed, str(value), _verdict(int(printed) == value))
            )
    return found


def _verdict(agrees: bool) -> str:
    return AGREES if agrees else UNEXPLAINED


def _compare_cell(name: str, queries: int, printed: str, repeat: bool) -> Comparison:
    """A listed erratum counts only if its explanation is confirmed here and now."""
    function, figure = parse_string(name), float(printed.rstrip("*"))
    solution = solve_sdp(function, queries)
    close = solution.status == "optimal" and abs(solution.success - figure) <= TOLERANCE
    verdict, note = _verdict(close and (figure < 1 or solution.error < 1e-6)), ""
    if close and verdict != AGREES and (name, queries) in _NEAR_MISSES:
        from qqtui.quantum.proofs.search import find_certificate

        if (certificate := find_certificate(function, queries)).claim == "not-exact":
            verdict, note = ERRATUM, f"printed as 1, but proven not exact: {certificate.summary}"
    if not close and repeat and name in _MISNAMED:
        other = solve_sdp(parse_string(_MISNAMED[name]), queries)
        if abs(other.success - figure) <= TOLERANCE:
            verdict, note = ERRATUM, f"the row is {_MISNAMED[name]}, which gives {other.text()}"
    return Comparison(name, f"t={queries}", printed, solution.text(), verdict, note)


def _with_proof(cell: Comparison, queries: int) -> Comparison:
    """An agreement stands only if the proven bounds bear it out, and a printed 1 only if exact."""
    from qqtui.quantum.proofs.success import find_success_certificate

    found = find_success_certificate(parse_string(cell.function), queries)
    low, high, figure = found.success_lower, found.success_upper, Fraction(cell.printed.rstrip("*"))
    assert low is not None and high is not None
    agrees = low == 1 if figure == 1 else max(figure - low, high - figure) <= TOLERANCE
    if agrees != (cell.verdict == AGREES):
        cell = replace(cell, verdict=UNEXPLAINED, note=found.summary)
    ours = "1" if low == 1 else cell.ours
    return replace(cell, ours=ours, success_lower=str(low), success_upper=str(high))


def reproduce(
    reporter: Reporter,
    findings: bool = True,
    search: bool = False,
    workers: int | None = None,
    prove: bool = False,
) -> Reproduction:
    """Solve every cell of the paper's tables afresh, and check its findings if asked."""
    rows, seen = published_rows(), Counter[str]()
    stream = []
    for row in rows:
        stream.append((row, seen[row["function"]] > 0, prove))
        seen[row["function"]] += 1
    reporter.stage("the tables")
    by_row = {}
    for arguments, result, error in run_locally(compare_row, stream, workers):
        failed = [Comparison(arguments[0]["function"], "row", "", "", UNEXPLAINED, error)]
        by_row[stream.index(arguments)] = result or failed
        reporter.advance(len(by_row), len(rows))
    statements = check_findings(reporter, workers, search) if findings or search else []
    return Reproduction(tuple(c for k in sorted(by_row) for c in by_row[k]), tuple(statements))
