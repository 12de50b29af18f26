import re

import pytest

import qqtui
from qqtui import Store, parse
from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.known import combined
from qqtui.lists.catalogue import tables
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.support import latex
from tests.typesetting import typeset

NAMES = [
    "φ_1 Δ",
    "Erdős ñ ß x̄ x₁²",
    "中文 🙂 привет",
    r"\input{a}%#$&^~_",
    '[1]*<>|"!`--',
    "W" * 40,
]


def drawn(text):
    """The tree that the pictures show, in the form of `nested`."""
    pictures = [
        dict(re.findall(r"\\node\[box.*?\] \((n[01]*)\) at \(.*?\) \{(.*)\};", picture))
        for picture in text.split(r"\begin{tikzpicture}")[1:]
    ]

    def subtree(nodes, name):
        if named := re.fullmatch(r"\$T_\{(\d+)\}\$", nodes[name]):
            return subtree(pictures[int(named[1])], "n")
        if query := re.findall(r"x_\{(\d+)\}", nodes[name]):
            return {"query": list(map(int, query))} | {a: subtree(nodes, name + a) for a in "01"}
        return {"output": int(nodes[name])}

    return subtree(pictures[0], "n")


@pytest.mark.parametrize("text", ["maj:7", "parity:9", "1", "id:6:81985529216486895"])
def test_the_pictures_together_show_the_whole_tree(text, tmp_path):
    qqtui.save_tree(tree := qqtui.tree(parse(text)), tmp_path / "t.tex")
    assert drawn((tmp_path / "t.tex").read_text()) == tree.nested()


def test_escaped_text_is_ascii_and_keeps_different_characters_apart():
    assert all(latex.escaped(chr(code)).isascii() for code in range(0x3000))
    assert len({latex.escaped(char) for char in "φϕΦ中文🙂éèe?"}) == 10


def test_every_name_on_four_bits_is_set_as_mathematics(tmp_path):
    with Store() as store:
        catalogue = Catalogue("npn:4", store)
        rows = catalogue.table(catalogue.view())
        tables.save_table(tmp_path / "t.tex", rows, tables.Columns(catalogue.queries))
    text = (tmp_path / "t.tex").read_text()
    assert r"x_{1}{}\wedge{}(x_{2}{}\vee{}x_{3})" in text
    assert "textasciicircum" not in text and "surd" not in text


@pytest.mark.long
@pytest.mark.parametrize("packages", [None, []], ids=["alone", "in a paper"])
@pytest.mark.parametrize("name", ["npn:4", "families", "exact-kl:9"])
def test_a_table_compiles_with_every_row_on_a_page(name, packages, tmp_path):
    with Store() as store:
        catalogue = Catalogue(name, store)
        catalogue.measure(qqtui.Reporter())
        rows = catalogue.table(catalogue.view())
        tables.save_table(tmp_path / "t.tex", rows, tables.Columns(catalogue.queries))
    words = " ".join(typeset(tmp_path / "t.tex", packages)).split()
    assert set(words) >= set(qqtui.collection(name))
    assert ("After." in words) == (packages is not None)


@pytest.mark.long
def test_any_name_compiles(tmp_path):
    every = "".join(filter(str.isprintable, map(chr, [*range(0x500), *range(0x2000, 0x2300)])))
    names = [*NAMES, "table:" + "01" * 2**18, *re.findall(".{1,12}", every)]
    rows = [tables.ResultRow(name, name, 2, combined("sym:001")) for name in names]
    tables.save_table(tmp_path / "t.tex", rows, tables.Columns([1, 2]))
    assert r"φ" in typeset(tmp_path / "t.tex")[0].replace("ϕ", "φ")


@pytest.mark.long
@pytest.mark.parametrize("packages", [None, ["tikz"]], ids=["alone", "in a paper"])
@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("maj:5", "classical"),
        ("parity:9", "classical"),
        ("maj:11", "classical"),
        ("maj:7", "pairs"),
        ("id:6:81985529216486895", "parity"),
        ("search:100", "classical"),
        ("labels", "classical"),
    ],
)
def test_a_tree_compiles_and_fits_its_pages(text, kind, packages, tmp_path):
    f = BooleanFunction.from_inputs(3, dict(enumerate(NAMES))) if text == "labels" else parse(text)
    qqtui.save_tree(qqtui.tree(f, kind), tmp_path / "t.tex")
    assert "x" in "".join(typeset(tmp_path / "t.tex", packages))
