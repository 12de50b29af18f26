"""Proofs under a group, and of success probabilities, against theorems and published values."""

from fractions import Fraction
from math import asin, comb, sin

import pytest

import qqtui
from qqtui import parse
from qqtui.quantum.proofs.direct.search import DirectSearch
from qqtui.quantum.proofs.orbits.search import OrbitSearch
from qqtui.quantum.proofs.progress import SILENT
from qqtui.quantum.proofs.reading import from_json
from qqtui.quantum.proofs.trusted.checker import check
from qqtui.support import limits
from tests.functions.symmetry.samples import GROUPS, invariant_function, shuffled

long = pytest.mark.long


def claims(function, *queries):
    """After a round trip through the file's text."""
    certificates = [from_json(qqtui.certify(function, t).to_json()) for t in queries]
    assert all(check(each).valid and each.function == function for each in certificates)
    return [each.claim for each in certificates]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("bv:5", 1),
        ("search:12", 3),
        ("identity:6", 6),
        ("ip:6", 4),
        ("graph:4:triangle", 4),
        ("nae:3@nae:3", 4),
        pytest.param("maj:3@maj:3", 5, marks=long),
        pytest.param("ip:8", 5, marks=long),
        pytest.param("ip:10", 6, marks=long),
    ],
)
def test_both_bounds_on_a_disguised_copy(text, value):
    assert claims(shuffled(parse(text), 0), value - 1, value) == ["not-exact", "exact"]


@pytest.mark.parametrize(("queries", "items"), [(2, 6), pytest.param(3, 56, marks=long)])
def test_the_published_limits_of_ordered_search(queries, items):
    assert claims(parse(f"ordered:{items}"), queries) == ["exact"]
    assert claims(parse(f"ordered:{items + 1}"), queries) == ["not-exact"]


@pytest.mark.parametrize("name", GROUPS)
def test_the_group_decides_as_the_literal_form_does(name):
    f = invariant_function(GROUPS[name], 7, (0, 1, None) if len(GROUPS[name][0]) > 5 else (0, 1))
    for t in (2, 3):
        search = OrbitSearch(f, t, SILENT, limits.PROOF_EQUATIONS)
        found = search.error_bound() or search.exact()
        assert found.generators and check(found).valid
        assert found.claim == DirectSearch(f, t, "literal", SILENT, 4000).decide().claim
        if found.claim == "exact":
            break


def test_a_promise_with_no_symmetry_on_many_bits_is_proven_by_its_inputs():
    rows = {pow(3, 400 + 7 * k, 1 << 200) & pow(5, 300 + k, 1 << 200): f"[{k}]" for k in range(7)}
    f = qqtui.BooleanFunction.from_inputs(200, rows)
    found = qqtui.complexity(f)
    assert found.proven and claims(f, found.upper - 1, found.upper) == ["not-exact", "exact"]


@pytest.mark.parametrize(
    ("text", "queries", "value"),
    [
        *((f"and:{n}", 1, Fraction(1, 2) + Fraction(n, n * n + 1)) for n in (2, 3, 9)),
        ("x1 & ~x2 & x3", 1, Fraction(4, 5)),
        ("identity:6", 3, Fraction(sum(comb(6, i) for i in range(4)), 64)),
        ("search:12", 2, sin(5 * asin(12**-0.5)) ** 2),
        ("sel", 0, Fraction(1, 2)),
        ("exact:4:2", 2, 1),
        ("search:12", 3, 1),
    ],
)
def test_the_proven_success_holds_the_known_value(text, queries, value):
    found = from_json(qqtui.certify(parse(text), queries, success=True).to_json())
    assert found.claim == "success" and qqtui.verify(found).valid
    assert found.success_lower <= value <= found.success_upper
    assert found.success_upper - found.success_lower <= (Fraction(1, 10**6) if value < 1 else 0)


@pytest.mark.parametrize(
    ("text", "queries"), [("ip:6", 4), ("search:12", 3), ("bv:4", 1), ("ip:6", 3)]
)
def test_unitaries_come_from_a_solution_under_the_group(text, queries):
    f = shuffled(parse(text), 1)
    found = qqtui.algorithm(f, queries)
    assert found.simulation.success == pytest.approx(qqtui.solve(f, queries).success, abs=1e-6)
    assert (found.standing == "proven exact") == (found.simulation.error < 1e-12)
