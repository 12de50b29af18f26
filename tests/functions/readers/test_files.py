from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qqtui import InputError, LimitError, parse
from qqtui.functions.describe import reading

CSV = "a,b,f\n0,0,0\n0,1,0\n1,0,1\n1,1,0\n"
ADDER = "a,b,sum,carry\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1\n"


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        *(CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CSV.replace("a", "ä").encode("cp1252"),
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        *(CSV.replace(",", mark) for mark in (";", "\t", " , ", " ", "|")),
        "sep=;\n" + CSV.replace(",", ";"),
        "My table\n\n" + CSV,
        "Table 1, from the notes,\n,,\n" + CSV.replace("\n", "\n\n"),
        CSV.partition("\n")[2],
        "A,B,F\n1,1,0\n0,1,0\n1,0,1\n0,0,0",
        "a,b,f\n" + CSV[6:].replace("0", "FALSE").replace("1", "True"),
        CSV[6:].replace("0", "f").replace("1", "T"),
        CSV.replace("0", "0.0").replace("1", "1.0"),
        CSV.replace(",", ";").replace("0", "0,0").replace("1", "1,0"),
        CSV.replace("0", '"0"').replace("\n", ",,\n"),
        ",a,b,f\n0,0,0,0\n1,0,1,0\n2,1,0,1\n3,1,1,0\n",
        "x,f\n00,0\n01,0\n10,1\n11,0\n",
        "a,b,f\n0,-,0\n1,0,1\n1,1,0\n",
        "f\n0\n0\n1\n0\n",
        CSV + "1,0,1\n",
        "# notes\na,b,f,remark\n0,0,0\n0,1,0,see above\n1,0,1\n1,1,0\n",
    ],
    ids=count(),
)
def test_a_table_as_people_save_it(read, content):
    assert read(content).table_text == "0010"


@pytest.mark.parametrize(
    ("name", "content", "table"),
    [
        ("f.pla", ".i 2\n.o 1\n10 1\n.e\n", "0010"),
        ("f.pla", "# c\n.I 2\n.O 1\n.ilb a b\n.ob f\n.p 2\n1- 1\n11 -\n.E\n", "001*"),
        ("f.pla", ".i 2\n.o 1\n1- 1\n11 0\n", "0011"),
        ("f.pla", ".i 2\n.o 1\n.type fr\n10 1\n00 0\n11 -\n", "0*1*"),
        ("f.pla", ".i 2\n.o 1\n.e\n", "0000"),
        ("f.pla", ".i 2\n.o 1\n-- 1\n", "1111"),
        ("f.bf", "2\n0\n0\n1\n-1\n", "001*"),
        ("f.bf", "2\n11 0\n10 1\n00 0\n01 0\n", "0010"),
        ("f.json", '{"D": ["00", "10"], "E": ["0", "1"]}', "0*1*"),
        ("f.json", '{"d": ["1", "0"], "e": [true, 2.0]}', "21"),
        ("f.tsv", "0\t1\n1\t1\n", "11"),
        ("f.csv", "x1,x2,x3,f\n0,0,0,0\n0,1,1,1\n1,0,1,1\n1,1,0,0\n", "0**1*10*"),
    ],
)
def test_each_format(read, name, content, table):
    assert read(content, name).table_text == table
    assert read(content.replace("\n", " \r\n").encode("utf-16"), name).table_text == table


def test_missing_rows_are_counted(read):
    function = read(CSV.replace("0,1,0\n", ""))
    assert function.table_text == "0*10"
    assert "1 of 4 rows missing" in reading(function)


def test_choosing_among_outputs(read):
    assert read(ADDER, choice="#Sum").table_text == "0110"
    assert read(ADDER, choice="#2").table_text == "0001"
    assert read(ADDER, choice="#promise").n == 3
    assert read(".i 1\n.o 2\n.ob p q\n1 10\n0 01\n", "f.pla", "#q").table_text == "10"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("f.csv", CSV + "1,0,0\n", "line 6 conflicts with line 4"),
        ("f.csv", CSV.replace("0,1,0", "0,1"), "line 3: ragged"),
        ("f.csv", CSV.replace("0,1,0", "0,1,0,1"), "line 3: ragged"),
        ("f.csv", CSV.replace("1,0,1", "1,2,1"), "line 4, column 2"),
        ("f.csv", CSV[6:].replace("0,0,0", "0,o,0"), "line 1, column 2"),
        ("f.csv", CSV.replace("1,0,1", "1,0,-1"), "line 4: -1 is ambiguous"),
        ("f.csv", CSV.replace("0,1,0", "#DIV/0!,1,0"), "line 3, column 1"),
        ("f.csv", "a,b,f\n0,0,\n1,1,\n", "no input is inside the promise"),
        ("f.csv", ADDER, "several outputs"),
        ("f.csv", ADDER.partition("\n")[2], "several outputs"),
        ("f.csv", "0\n1\n1\n", "power of two"),
        ("f.csv", "5865\n", "no row"),
        ("f.csv", " \n", "empty"),
        ("f.pla", ".i 1\n.o 2\n1 10\n", "line 2: several outputs"),
        ("f.pla", ".i 2\n.o 1\n.type fr\n1- 1\n11 0\n", "line 5 conflicts with line 4"),
        ("f.pla", ".i 2\n.o 1\n101 1\n", "line 3"),
        ("f.pla", ".o 1\n10 1\n", "needs a .i"),
        ("f.pla", ".i 2\n.o 1\n.tpye fr\n", "line 3"),
        ("f.bf", "2\n0\n1\n1\n", "need 4 values"),
        ("f.bf", "2\n00 0\n1\n", "line 3: ragged"),
        ("f.json", '{"D": ["0"], "E": []}', "1 entries"),
        ("f.json", '{"D": ["0", "0"], "E": [0, 1]}', "entry 2 conflicts with entry 1"),
        ("f.json", '{"D": [10], "E": [0]}', "string"),
        ("f.json", '{"D": ["0"],\n', "line 2"),
        ("f.json", "[" * 100_000, "too deeply"),
    ],
    ids=count(),
)
def test_what_is_ambiguous_is_named(read, name, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, name)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(10**9)
    with pytest.raises(LimitError, match="1,000,000,000"):
        parse(tmp_path / "big.csv")


_PIECES = [
    *'0011,,;\t \n\n\n-*"#2x{}[]:',
    ".i 2\n",
    ".o 1\n",
    ".type fr\n",
    "-1",
    '"D"',
    '"E"',
    "a",
]
_STARTS = {"csv": "a,b,f\n", "pla": ".i 2\n.o 1\n", "bf": "1\n", "json": '{"D": ["0"], "E": '}
_STARTS |= {"cnf": "p cnf 2 1\n", "truth": "01", "txt": "0 1 | "}


@pytest.mark.parametrize("suffix", _STARTS)
@settings(max_examples=200)
@given(
    st.booleans(),
    st.lists(st.sampled_from(_PIECES), max_size=20).map("".join).map(str.encode) | st.binary(),
)
def test_any_file_gives_a_function_or_our_own_error(read, suffix, started, content):
    try:
        function = read(_STARTS[suffix].encode() * started + content, f"f.{suffix}")
    except InputError as error:
        assert f"f.{suffix}" in str(error)
    else:
        assert parse(function.text) == function
