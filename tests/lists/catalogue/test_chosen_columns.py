"""Tables with just the columns that were asked for, from the command and from the library."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest

import qqtui
from tests.cli.conftest import cli  # noqa: F401
from tests.typesetting import typeset

# Q_E of EXACT_10,20 on 40 bits is open. Ambainis, Iraids and Smotrovs give 2 for MAJ on three bits.
FUNCTIONS = ["my:mine", "exact:40:10,20", "table:" + "0001001101011111" * 4]
MANY = "n,D,QE,bs,R0,s,C,deg,f2,na,ndeg,adeg,lambda,D-QE"


@pytest.fixture
def listed(cli):  # noqa: F811
    cli("keep", "maj:3", "--name", "mine")
    Path("list.txt").write_text("\n".join(FUNCTIONS))
    return lambda *options, **status: cli("list", "list.txt", *options, **status)


def test_every_format_has_the_function_and_just_the_chosen_columns_in_order(listed):
    first = {"function": "my:mine", "R0": "8/3", "QE": 2, "n": 3}
    options = "--columns", "R0,QE,n", "--filter", "D>=s", "--sort", "lower"
    assert listed(*options).split("\n")[0].split() == ["function", "R0", "Q_E", "n"]
    assert list(listed(*options, "--json")["rows"][0].items()) == list(first.items())
    lines = {}
    for suffix in ("csv", "jsonl", "md", "tex"):
        listed(*options, "--out", f"t.{suffix}")
        lines[suffix] = Path(f"t.{suffix}").read_text().splitlines()
    assert lines["csv"][:2] == ["function,R0,QE,n,lower,upper", "my:mine,8/3,2,3,2,2"]
    assert json.loads(lines["jsonl"][0]) == first
    assert lines["md"][:3:2] == [r"| function | R0 | Q\_E | n |", "| my:mine | 8/3 | 2 | 3 |"]
    assert r"\texttt{mine} & $8/3$ & $2$ & $3$ \\" in lines["tex"]


@pytest.mark.parametrize("suffix", ["csv", "jsonl", "md", "tex"])
def test_a_table_of_chosen_columns_opens_again_as_the_same_functions(listed, suffix):
    listed("--columns", "n,QE", "--out", f"t.{suffix}")
    with qqtui.Store() as store:
        again = qqtui.collection(f"t.{suffix}", store=store)
        assert list(map(store.resolve, again)) == list(map(store.resolve, FUNCTIONS))


def test_an_unproven_value_is_never_a_bare_whole_number(listed):
    listed("--columns", "QE,D-QE,adeg", "--out", "t.csv")
    row = list(csv.DictReader(Path("t.csv").read_text().splitlines()))[1]
    assert row["QE"] == row["D-QE"] == "" and int(row["lower"]) < int(row["upper"])
    assert row["adeg"].endswith(".0")
    assert f"{row['lower']}..{row['upper']}" in listed("--columns", "QE")


@pytest.mark.parametrize("columns", ["n,D,QE,bs,R0", "name,n,QE,p1", MANY])
@pytest.mark.parametrize("compiled", [False, pytest.param(True, marks=pytest.mark.long)])
def test_chosen_columns_make_one_latex_table_that_fits_a_page(listed, columns, compiled):
    listed("--columns", columns, "--out", "t.tex")
    assert Path("t.tex").read_text().count(r"\begin{tabular}") == 1
    if compiled:
        (page,) = typeset(Path("t.tex").absolute(), [])
        assert "mine" in page


@pytest.mark.parametrize(("columns", "message"), [(",", "at least one"), ("n,size", "no column")])
def test_columns_that_cannot_be_read_are_refused(listed, columns, message):
    assert message in listed("--columns", columns, status=2)


def test_rows_gives_what_list_gives(cli):  # noqa: F811
    printed = cli("list", "npn:3", "--filter", "QE<D", "--sort", "bs", "--json")["rows"]
    assert qqtui.rows("npn:3", filter="QE<D", sort="bs") == printed != []


def test_rows_takes_a_list_of_functions_strings_and_ranges_and_gives_numbers():
    functions = [qqtui.parse([0, 1, 1, 0]), "and:2", "maj:3..4"]
    rows = qqtui.rows(functions, columns=["degree", "R0"])
    assert [row["function"] for row in rows] == ["sym:010", "and:2", "maj:3", "maj:4"]
    assert rows[2] == {"function": "maj:3", "degree": 3, "R0": Fraction(8, 3)}
    assert qqtui.collection(functions) == [row["function"] for row in rows]
    assert qqtui.rows([]) == []
    with pytest.raises(TypeError, match="BooleanFunctions or their strings"):
        qqtui.rows([0, 1, 1, 0])


@pytest.mark.parametrize("call", [qqtui.rows, qqtui.plot, qqtui.collection])
def test_a_call_on_kept_functions_without_a_store_says_to_pass_one(call):
    with pytest.raises(qqtui.InputError, match=r"pass store=qqtui\.Store\(\)"):
        call("my:cyc:3..5")


def test_rows_that_comments_name_keep_their_names_among_chosen_columns(cli):  # noqa: F811
    Path("named.txt").write_text("x1 & x2  # both\n")
    assert qqtui.rows("named.txt", "n") == [{"function": "x1 & x2", "name": "both", "n": 2}]
    cli("list", "named.txt", "--columns", "n", "--out", "t.tex")
    assert "& both & $2$" in Path("t.tex").read_text()


def test_a_latex_table_names_each_member_of_a_kept_family_once(cli):  # noqa: F811
    cli("keep", "OR(x[i] for i=1..n)", "--name", "any")
    cli("list", "my:any:2..3", "--columns", "name,D", "--out", "t.tex")
    assert r"\texttt{any:3} & $3$ \\" in Path("t.tex").read_text().splitlines()
