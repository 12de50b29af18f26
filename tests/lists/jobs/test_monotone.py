"""The shipped table of monotone classes, and the command that makes it."""

import random
from collections import Counter

import pytest

import qqtui
from qqtui import InputError, parse
from qqtui.functions.classes.least_tables import bits_of_key
from qqtui.functions.classes.monotone import monotone_keys
from qqtui.knowledge.atlas import DATA, class_rows, monotone_table
from qqtui.knowledge.atlas.class_rows import ClassRow
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.atlas.monotone import bounded, make_monotone
from qqtui.quantum.proofs.search import find_certificate
from tests.oracles import random_isomorph

ROWS = {key: ClassRow.read(line) for key, line in monotone_table.shipped().items()}
CERTIFIED = [key for key, row in ROWS.items() if row.certificates]


@pytest.mark.parametrize("bits", [5, pytest.param(6, marks=pytest.mark.long)])
def test_the_table_has_the_classes_that_are_listed_afresh(bits):
    assert sorted(key for key in ROWS if bits_of_key(key) <= bits) == sorted(monotone_keys(bits))


def test_the_table_proves_every_monotone_class():
    assert len(ROWS) == 8282
    assert all(row.bounds.meet for row in ROWS.values())
    # Ambainis, Gruska and Zheng; and Ambainis, Iraids and Smotrovs.
    assert [key for key, row in ROWS.items() if row.bounds.lower == 6] == ["sym:0000001"]
    assert [ROWS[key].bounds.lower for key in ("sym:0000011", "sym:0000111")] == [5, 4]


def test_the_manual_has_the_tables_counts(request):
    counts = Counter((row.bounds.lower, row.cells["D"]) for row in ROWS.values())
    page = (request.config.rootpath / "docs" / "results.md").read_text("utf-8")
    for queries in range(7):
        row = [counts[queries, depth] for depth in range(7)]
        cells = [str(queries), *(f"{count:,}" if count else "" for count in [*row, sum(row)])]
        assert f"| {' | '.join(cells)} |" in page


@pytest.mark.parametrize("count", [1, pytest.param(20, marks=pytest.mark.long)])
def test_a_seeded_sample_is_proven_afresh_by_a_certificate_for_each_bound(count):
    generator = random.Random(count)
    six_bits = [key for key in ROWS if len(key) > 64 and ROWS[key].bounds.lower == 4]
    for key in generator.sample(CERTIFIED, count) + generator.sample(six_bits, count - 1):
        member, queries = random_isomorph(parse(key), generator), ROWS[key].bounds.lower
        assert find_certificate(member, queries - 1, with_bound=False).claim == "not-exact"
        assert find_certificate(member, queries).claim == "exact"


def test_a_line_with_no_certificate_follows_from_subfunctions_and_simple_proofs():
    for key in random.Random(0).sample(sorted(set(ROWS) - set(CERTIFIED)), 20):
        assert bounded(Reporter(), key) == ROWS[key].line


def test_any_member_of_a_monotone_class_gets_the_tables_value():
    generator = random.Random(0)
    for key in generator.sample([key for key in CERTIFIED if key.startswith("table")], 8):
        found = qqtui.complexity(random_isomorph(parse(key), generator), prove=False)
        assert (found.lower, found.upper) == (ROWS[key].bounds.lower,) * 2
        assert "table of monotone classes" in found.lower_reason + found.upper_reason


@pytest.mark.long
def test_the_command_resumes_and_closes_a_gap_with_a_certificate(tmp_path):
    out = tmp_path / "monotone.csv"
    left_open = ClassRow({**ROWS["sym:0011"].cells, "upper": 3}, "")
    class_rows.write(out, {"sym:0011": left_open.line})
    report = make_monotone(out, Reporter(), bits=3, workers=1)
    assert (report.classes, report.proven, report.undecided) == (6, 6, [])
    made = class_rows.lines_by_key(out.read_text())
    assert all(ClassRow.read(line).cells == ROWS[key].cells for key, line in made.items())


def test_the_table_of_symmetric_classes_is_never_taken_for_this_one(tmp_path):
    (out := tmp_path / "other.csv").write_bytes(before := (DATA / "symmetric.csv").read_bytes())
    with pytest.raises(InputError, match="not a table of monotone classes"):
        make_monotone(out, Reporter(), bits=2)
    assert out.read_bytes() == before
