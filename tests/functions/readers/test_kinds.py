"""What qqtui saves, it knows again: lists and tables open, and other files name their command."""

from pathlib import Path

import pytest

from qqtui import InputError, Store, parse
from qqtui.functions.parse import read
from qqtui.functions.readers.formats import require_kind
from qqtui.functions.readers.kinds import kind_of
from qqtui.functions.strings import FORMS
from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.collections import MENU, open_collection

STORED = Path(__file__).parents[2] / "stored"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def members(name):
    found = open_collection(name)
    return [found.entry(k).resolve(read) for k in range(found.size)]


@pytest.mark.parametrize(
    "path", [*STORED.glob("*/certificate*"), *STORED.glob("*/algorithm*")], ids=lambda p: p.name
)
def test_certificates_and_algorithms_point_to_their_commands(path):
    kind = "certificate" if path.name.startswith("certificate") else "algorithm"
    assert kind_of(path) == kind
    command = {"certificate": "qqtui verify", "algorithm": "qqtui run"}[kind]
    for opening in (parse, open_collection):
        with pytest.raises(InputError, match=command):
            opening(str(path))


@pytest.mark.parametrize(
    ("content", "texts"),
    [
        ("and:2\nmaj:3  # a note\n\n# another\n", ["and:2", "maj:3"]),
        ("f\nmaj:3\n", ["maj:3"]),
        ('Function\n"exact:4:1,3"\nx1x2,\n', ["exact:4:1,3", "x1 & x2"]),
        ("0110\n0001\n", ["0110", "0001"]),
        ("a | b\nsel\n0110 1001\n", ["or:2", "sel", "parity:3"]),
        ("[0, 1, 1, 0]\nmaj:3\n", ["0110", "maj:3"]),
        ("name,function\nmine,maj:3\n", ["maj:3"]),
    ],
)
def test_lists(content, texts):
    Path("mine.txt").write_text(content)
    assert kind_of("mine.txt") in ("list", "table")
    assert members("mine.txt") == list(map(parse, texts))
    if content == "f\nmaj:3\n":
        assert parse("mine.txt") == parse("maj:3")
        return
    with pytest.raises(InputError, match=r"qqtui list mine\.txt"):
        parse("mine.txt")


@pytest.mark.parametrize("texts", [["0110"], ["0110 1001", "01"]])
def test_bare_tables_are_a_list_when_a_list_is_asked_for(texts):
    Path("mine.txt").write_text("\n".join(texts))
    assert members("mine.txt") == list(map(parse, texts))


def test_a_list_names_the_line_of_a_fault_or_a_doubt():
    Path("mine.txt").write_text("# notes\nab | c\n\nmaj:x\n")
    found = open_collection("mine.txt")
    assert found.entry(0).resolve(read).warnings[0].startswith("mine.txt, line 2: ab")
    with pytest.raises(InputError, match=r"^mine\.txt, line 4: expected a whole number"):
        found.entry(1).resolve(read)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("f.csv", "a,b,function\n0,0,0\n0,1,1\n1,0,1\n1,1,0\n"),
        ("f.csv", "x,function\n00,constant\n01,balanced\n"),
        ("f.txt", "a & b\n0\n0\n0\n1\n"),
        ("f.md", "| a | f |\n|---|---|\n| 0 | 1 |\n| 1 | 0 |\n"),
        ("f.json", '{"function": "0110"}'),
        ("f.pla", ".i 1\n.o 1\n1 1\n"),
    ],
)
def test_a_function_file_is_one_function_even_as_a_collection(name, content):
    Path(name).write_text(content)
    assert kind_of(name) == "function"
    assert not parse(name).constant
    assert members(name) == [parse(name)]
    with pytest.raises(InputError, match="qqtui info"):
        require_kind(name, "certificate")


def test_strings_and_missing_files_have_no_kind():
    Path("sel").write_text("and:2\nor:2\n")
    assert [kind_of(text) for text in ("sel", "no.csv", ".", "", "a\0b")] == [None] * 5


@pytest.mark.parametrize("suffix", [".csv", ".jsonl", ".md", ".tex"])
def test_an_exported_table_opens_as_the_same_functions(suffix):
    Path("add.csv").write_text("a,b,sum,carry\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1\n")
    texts = ["exact:4:1,3", "x1 | ~x2", r"x_1 \oplus x_2", "-110", "0110", "add.csv#carry"]
    texts += ["table:" + "0001" * 63 + "0111", "search:12", "inputs:2:01=φ%20_,10=-1"]
    Path("mine.txt").write_text("\n".join(texts), encoding="utf-8")
    expected = list(map(parse, texts))
    with Store() as store:
        catalogue = Catalogue("mine.txt", store)
        rows = catalogue.table(catalogue.view())
        tables.save_table(f"out{suffix}", rows, tables.Columns(catalogue.queries))
    Path("add.csv").unlink()
    assert kind_of(f"out{suffix}") == "table"
    assert members(f"out{suffix}") == expected


def test_the_collections_hold_every_family():
    listed = {
        f.name.partition(":")[0] for name in ("families", "highlights") for f in members(name)
    }
    assert set(FORMS) - listed <= {"table", "hex", "anf", "poly", "inputs"}
    assert all(parse(form.example).n for form in FORMS.values())
    assert "exact-kl:20" in MENU
    assert members("exact-kl:20")[-1] == parse("exact:20:9,11")
