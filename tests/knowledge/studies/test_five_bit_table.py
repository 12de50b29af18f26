import random
from importlib import resources
from pathlib import Path

import numpy as np
import pytest

import qqtui
from qqtui import Store, parse
from qqtui.functions.boolean import from_id
from qqtui.functions.five_bit_classes import enumerate_classes, exchanged, least_ids
from qqtui.functions.npn import canonical, class_key
from qqtui.knowledge.atlas import five_bit_table as table
from qqtui.knowledge.atlas import solved_classes
from qqtui.knowledge.facts.bounds import tightest
from qqtui.knowledge.facts.encoding import to_row
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.studies.bounds import basic_measures, bounds_of
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.summary import Summary
from qqtui.quantum.proofs.search import find_certificate

IDS, LOWER, UPPER, BITS = table.ids(), *map(table.column, ("lower", "upper", "n"))


def test_the_table_is_small_and_lists_each_class_once():
    folder = resources.files("qqtui.knowledge.atlas").joinpath("data/five_bits")
    assert sum(len(each.read_bytes()) for each in folder.iterdir()) < 10**6
    assert len(IDS) == 616_126 and (np.diff(IDS) > 0).all()
    # OEIS A000370: the classes on at most n bits.
    assert [(n >= BITS).sum() for n in range(5)] == [1, 2, 4, 14, 222]


def test_the_least_id_is_that_of_the_canonical_member():
    numbers = np.random.default_rng(0).integers(0, 2**32, 30)
    least = [int(canonical(from_id(5, each)).table_text, 2) for each in numbers.tolist()]
    assert least_ids(numbers).tolist() == IDS[table.rows_of(numbers)].tolist() == least


@pytest.mark.long
def test_the_classes_are_listed_again_and_both_ways_to_a_least_id_agree():
    assert np.array_equal(enumerate_classes(), IDS)
    moved = exchanged(IDS, 2)
    assert np.array_equal(least_ids(moved)[::20], least_ids(moved[::20]))


def test_the_table_is_whole_and_has_the_published_counts():
    assert np.array_equal(LOWER, UPPER)
    # Ambainis, Gruska and Zheng: only AND needs a query for every bit.
    assert IDS[UPPER == 5].tolist() == [1]
    # openreview.net/forum?id=Il6Z1SyvM4: 22 classes with Q_E = 2 on up to four bits, four on five.
    assert [((UPPER == 2) & side).sum() for side in (BITS < 5, BITS == 5)] == [22, 4]


def test_the_manual_counts_the_five_bit_classes_as_the_shipped_table_does():
    page = (Path(__file__).parents[3] / "docs" / "five-bits.md").read_text(encoding="utf-8")
    for queries in range(6):
        depths = np.bincount(table.column("d")[queries == UPPER], minlength=6)
        cells = [f"{count:,}" if count else "" for count in [*depths, depths.sum()]]
        assert f"| {queries} | {' | '.join(cells)} |" in page


@pytest.mark.parametrize("count", [4, pytest.param(150, marks=pytest.mark.long)])
def test_a_seeded_sample_is_proven_again_class_by_class(count):
    """Both bounds by a certificate for the class itself: no exchange, and no subfunction."""
    rng = random.Random(0)
    for queries in (2, 3, 4):
        rows = np.flatnonzero(queries == UPPER).tolist()
        for row in rng.sample(rows, min(len(rows), count * (1 + 2 * (queries == 3)) // 2)):
            f = from_id(5, int(IDS[row]))
            assert find_certificate(f, queries - 1, with_bound=False).claim == "not-exact"
            if queries < 4 or count > 4:
                assert find_certificate(f, queries).claim == "exact"
            else:  # a certificate for four queries takes seconds; an algorithm shows as much
                assert qqtui.algorithm(f, 4).simulation.error < 1e-6


def test_a_seeded_sample_of_the_five_bit_table_has_the_measures_that_are_computed_afresh():
    for row in [*random.Random(0).sample(range(len(IDS)), 20), *range(0, 400, 40)]:
        f = from_id(5, int(IDS[row]))
        own, listed = to_row(Facts(*basic_measures(f)), tightest(bounds_of(f))), table.cells(row)
        assert own.pop("lower") <= listed.pop("lower") <= listed.pop("upper") <= own.pop("upper")
        assert own == listed


def test_the_table_agrees_with_the_atlas_and_the_theorems():
    for text in qqtui.collection("npn:4") + qqtui.collection("symmetric:5"):
        own = Summary(solved_classes.facts_of(class_key(f := parse(text))))
        assert own.lower == own.upper == UPPER[table.row_of(f.reduced())]
    for k in range(1, 6):  # arXiv:1302.1235
        assert UPPER[table.row_of(parse(f"exact:5:{k}"))] == max(k, 5 - k)
        assert UPPER[table.row_of(parse(f"th:5:{k}"))] == max(k, 6 - k)


def test_any_five_bit_function_is_answered_from_the_table_unless_proofs_are_asked_for():
    f = parse("id:5:2675342405")
    with Store() as store:
        looked_up = qqtui.complexity(f, prove=False, store=store)
        assert (
            looked_up.proven and "five-bit table" in looked_up.lower_reason + looked_up.upper_reason
        )
        proven = qqtui.complexity(f, prove=True, store=store)
    assert proven.upper == proven.lower == looked_up.upper
    assert "certificate" in proven.lower_reason + proven.upper_reason
    assert "table" not in proven.lower_reason + proven.upper_reason


def test_unused_bits_and_other_outputs_do_not_hide_a_class():
    for text in ("MAJ(x1, x3, x9) & (x4 | x7)", "table:" + "3377" * 7 + "7373"):
        assert combined(class_key(parse(text))).proven
