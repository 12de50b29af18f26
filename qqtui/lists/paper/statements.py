"""The findings that the paper states, each checked by proof."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from qqtui.classical.trees import tree_depth
from qqtui.functions.bits import span_basis
from qqtui.functions.boolean import BooleanFunction, from_id
from qqtui.functions.five_bit_classes import four_bit_classes
from qqtui.functions.names import small_classes
from qqtui.functions.npn import class_ids, class_key, symmetric_classes
from qqtui.functions.strings import parse_string
from qqtui.functions.translations import agreements
from qqtui.knowledge.studies.study import Reporter, Study
from qqtui.lists.jobs.atlas import five_bit_measures
from qqtui.lists.jobs.executors import run_locally
from qqtui.lists.paper.printed_matrices import SOLVED, paper_solution
from qqtui.quantum.algorithms.nonadaptive import coset_radii, tetrachotomy

_LARGEST = 12


@dataclass(frozen=True)
class Statement:
    claim: str
    holds: bool
    evidence: str


def _proven_complexity(_: Reporter, key: str) -> int | None:
    study = Study(parse_string(key))
    return None if study.prove() else study.upper


def _prove_all(
    functions: Iterable[BooleanFunction], reporter: Reporter, workers: int | None
) -> dict[str, int | None]:
    """Q_E by class key; None where it is not proven."""
    keys, found = sorted(set(map(class_key, functions)), key=len, reverse=True), {}
    for (key,), value, _ in run_locally(_proven_complexity, ((key,) for key in keys), workers):
        found[key] = value
        reporter.advance(len(found), len(keys))
    return found


def check_findings(reporter: Reporter, workers: int | None, search: bool) -> list[Statement]:
    """Hold each formula and claim in the paper's text against what qqtui finds."""
    sizes = [(n, k) for n in range(1, _LARGEST + 1) for k in range(n + 1)]
    formulas = {
        "Q_E(EXACT_k) = max(k, n-k)": {f"exact:{n}:{k}": max(k, n - k) for n, k in sizes},
        "Q_E(Th_k) = max(k, n-k+1)": {f"th:{n}:{k}": max(k, n - k + 1) for n, k in sizes if k},
    }
    members = [parse_string(text) for expected in formulas.values() for text in expected]
    reporter.stage("the findings")
    proven = _prove_all([*small_classes(4), *members], reporter, workers)
    small = {f.name: proven[class_key(f)] for f in small_classes(4)}
    hardest = [name for name, value in small.items() if value is None or value > 3]
    easy = [name for name, value in small.items() if value is not None and value <= 2]
    majority = parse_string("maj:5")
    value, by_pairs = proven[class_key(majority)], tree_depth(majority, "pairs")
    statements = [
        Statement(
            "only AND needs 4 queries on 4 bits",
            hardest == ["id:4:1"] and small["id:4:1"] == 4,
            f"proven for {len(small)} classes; above 3: {', '.join(hardest)}",
        ),
        Statement(
            "25 classes on up to 4 bits have Q_E <= 2",
            len(easy) == 25 and None not in small.values(),
            f"proven: {len(easy)}; {sum(name.startswith('id:4') for name in easy)} use 4 bits",
        ),
        Statement(
            "MAJ on 5 bits needs 3 queries, against n+1-w(n) = 4",
            value == 3 and by_pairs == 4,
            f"proven: Q_E = {value}; the best tree of pair parities has depth {by_pairs}",
        ),
    ]
    for claim, expected in formulas.items():
        wrong = [t for t, q in expected.items() if proven[class_key(parse_string(t))] != q]
        evidence = (
            f"not shown for {', '.join(wrong)}" if wrong else f"proven in {len(expected)} cases"
        )
        statements.append(Statement(f"{claim} for n <= {_LARGEST}", not wrong, evidence))
    statements += [_tetrachotomy(), _printed_solutions()]
    return [*statements, _half_search(proven, reporter, workers)] if search else statements


def _tetrachotomy() -> Statement:
    functions, wrong = [f for n in range(1, 10) for f in symmetric_classes(n)], 0
    for f in functions:
        translations = span_basis(np.flatnonzero(agreements(f, [0, 1]) == 1 << f.n))
        wrong += int(coset_radii(f.n, translations)[1].min()) != tetrachotomy(f)[1]
    evidence = f"{len(functions)} symmetric classes on up to 9 bits; {wrong} differ"
    return Statement("the tetrachotomy agrees with the general theorem", not wrong, evidence)


def _printed_solutions() -> Statement:
    from qqtui.quantum.proofs.trusted.checker import check
    from qqtui.quantum.proofs.unitaries import as_certificate

    def valid(as_printed: bool) -> int:
        claims = (as_certificate(parse_string(f), 2, paper_solution(f, as_printed)) for f in SOLVED)
        return sum(check(claim).valid for claim in claims)

    return Statement(
        "the two solutions of section 6.2 are exact, once M_1 and M_3 change places",
        valid(as_printed=False) == len(SOLVED),
        f"in exact arithmetic {valid(False)} of 2 hold that way, and {valid(True)} as printed",
    )


def _half_search(
    proven: dict[str, int | None], reporter: Reporter, workers: int | None
) -> Statement:
    """Appendix A. If Q_E(f) <= q < D(f)/2, both halves of f have Q_E <= q, and deg f <= 2q."""
    least = four_bit_classes()[0]
    suspects, counts = [], ""
    for most in (1, 2):
        # A class without a proof is let through, so that the search can miss nothing.
        easy = [c for c in class_ids(4) if (proven[class_key(from_id(4, c))] or 0) <= most]
        halves = np.flatnonzero(np.isin(least, easy))
        ids = (halves[:, None] << 16 | halves).ravel()
        ids = ids[five_bit_measures.degrees(ids) <= 2 * most]
        ids = ids[five_bit_measures.depths(ids) > 2 * most]
        # Every class has a member whose first half is the least of its own class.
        anchored = ids[np.isin(ids >> 16, easy)]
        keys = sorted({class_key(from_id(5, number)) for number in anchored.tolist()})
        suspects += [(key, most) for key in keys]
        counts = f"{len(ids):,} candidates, where the paper has 13,608, in {len(keys):,} classes"
    reporter.stage("appendix A")
    left = []
    for done, ((key, _), refuted, _) in enumerate(run_locally(_refuted, suspects, workers), 1):
        left += [] if refuted else [key]
        reporter.advance(done, len(suspects))
    outcome = f"not refuted: {', '.join(left)}" if left else "each is proven to need more"
    return Statement("no function on up to 5 bits has Q_E < D/2", not left, f"{counts}; {outcome}")


def _refuted(_: Reporter, key: str, queries: int) -> bool:
    study = Study(parse_string(key))
    return study.summary.lower > queries or study.certify(queries).claim == "not-exact"
