import random
import re
from collections import Counter
from pathlib import Path

import pytest

import qqtui
from qqtui import InputError, parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.atlas import class_rows, solved_classes
from qqtui.knowledge.atlas.class_rows import ClassRow
from qqtui.knowledge.atlas.symmetric_table import lookup, shipped
from qqtui.knowledge.facts.bounds import Origin
from qqtui.knowledge.facts.records import Facts, name_of
from qqtui.knowledge.studies.known import combined
from qqtui.knowledge.studies.study import Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.atlas.symmetric import make_symmetric
from qqtui.quantum.proofs.search import find_certificate


def queries(text):
    """Q_E from our own proofs, with no theorem."""
    known = combined(class_key(parse(text))).facts
    summary = Summary(Facts(*(fact for fact in known if name_of(fact) != Origin.THEOREMS)))
    assert summary.proven
    return summary.upper


def test_every_symmetric_class_on_up_to_twelve_bits_is_proven():
    page = (Path(__file__).parents[3] / "docs" / "results.md").read_text(encoding="utf-8")
    for n in range(13):
        rows = [lookup(shipped(), text[4:]).bounds for text in qqtui.collection(f"symmetric:{n}")]
        assert all(row.lower == row.upper for row in rows)
        # Ambainis, Gruska and Zheng: only AND needs a query for every bit.
        assert sum(row.upper == n for row in rows) == 1
        counts = Counter(row.upper for row in rows)
        cells = (f"{counts[q]:,}" if counts[q] else "" for q in range(13))
        assert n == 0 or f"| {n} | {' | '.join(cells)} |" in page


def test_the_table_agrees_with_the_theorems_and_the_solved_classes():
    for n in range(9, 13):
        assert queries(f"parity:{n}") == (n + 1) // 2
        for k in range(1, n + 1):  # arXiv:1302.1235
            assert queries(f"exact:{n}:{k}") == max(k, n - k)
            assert queries(f"th:{n}:{k}") == max(k, n - k + 1)
    both = solved_classes.class_keys() & shipped().keys()
    assert len(both) > 250
    assert all(
        Summary(solved_classes.facts_of(key)).upper == ClassRow.read(shipped()[key]).bounds.upper
        for key in both
    )


def test_every_exact_kl_on_up_to_twenty_bits_has_the_conjectured_value():
    texts = qqtui.collection("exact-kl:20")
    assert len(texts) == 715
    for text in texts:  # arXiv:1608.02374
        n, low, high = map(int, re.findall(r"\d+", text))
        assert queries(text) == max(n - low, high) - 1


@pytest.mark.parametrize(
    ("collection", "count"),
    [
        ("symmetric:9", 2),
        ("symmetric:12", 1),
        ("exact-kl:12", 8),
        pytest.param("exact-kl:12", 161, marks=pytest.mark.long),
        pytest.param("symmetric:12", 25, marks=pytest.mark.long),
        pytest.param("exact-kl:20", 25, marks=pytest.mark.long),
    ],
)
def test_a_seeded_sample_is_proven_again_by_its_own_certificates(collection, count):
    for text in random.Random(0).sample(qqtui.collection(collection), count):
        f, value = parse(text), queries(text)
        assert find_certificate(f, value - 1, with_bound=False).claim == "not-exact"
        assert find_certificate(f, value).claim == "exact"


def test_the_command_resumes_and_makes_the_shipped_values(tmp_path):
    out = tmp_path / "symmetric.csv"
    class_rows.write(out, {key: line for key, line in shipped().items() if len(key) < 10})
    report = make_symmetric(out, Reporter(), bits=5, workers=1)
    made = class_rows.lines_by_key(out.read_text())
    assert report.proven == report.classes == len(made) == 37 and report.certificates
    for key, line in made.items():
        assert ClassRow.read(line).cells == ClassRow.read(shipped()[key]).cells


def test_another_file_is_never_overwritten(tmp_path):
    for text in ("a,b\n1,2\n", "notes\n"):
        (out := tmp_path / "other.csv").write_text(text)
        with pytest.raises(InputError, match="not a table of symmetric classes"):
            make_symmetric(out, Reporter(), bits=2)
        assert out.read_text() == text
