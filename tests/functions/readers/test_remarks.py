"""A column is a remark only if it cannot be the output, and no list is taken for granted."""

import json

import pytest

import qqtui
from qqtui import InputError

CONSTANT, BALANCED = ("0000", "1111"), ("0011", "0101", "0110", "1001", "1010", "1100")
KINDS = dict.fromkeys(CONSTANT, "constant") | dict.fromkeys(BALANCED, "balanced")
DEUTSCH_JOZSA = qqtui.BooleanFunction.from_inputs(4, KINDS)


def table(header, row="{bits},{kind}"):
    rows = (row.format(k=k, x=x, bits=",".join(x), kind=KINDS[x]) for k, x in enumerate(KINDS, 1))
    return "\n".join([header, *rows])


def lines(text):
    return text.replace("/", "\n") + "\n"


@pytest.mark.parametrize(
    "text",
    [
        *(table(f"{stem}(0),{stem}(1),{stem}(2),{stem}(3),type") for stem in ("f", "y", "out")),
        table("f(0,0),f(0,1),f(1,0),f(1,1),class"),
        table("f(a),f(b),f(c),f(d),kind"),
        table("f_{00},f_{01},f_{10},f_{11},answer"),
        table("out0,out1,out2,out3,verdict"),
        table("f,f(00),f(01),f(10),f(11),type,notes", "f{k},{bits},{kind},see {k}"),
        table("f,type", "{x},{kind}"),
        table("n,outputs,type", "{k},{x},{kind}"),
    ],
    ids=lambda text: text.partition("\n")[0],
)
def test_the_values_of_an_oracle_are_inputs(read, text):
    function = read(text)
    assert (function, function.warnings) == (DEUTSCH_JOZSA, ())


def test_deutsch_and_jozsas_own_table_needs_one_query(read):
    found = qqtui.complexity(read(table("f(00),f(01),f(10),f(11),type")))
    assert (found.lower, found.upper) == (1, 1)


def test_a_numbered_row_of_outputs_keeps_its_empty_end(read):
    assert read(lines("0,1,2,3,4,5,6,7/0,1,,1,,,,")).table_text == "01*1****"


def test_rows_may_have_a_name_before_and_a_label_after(read):
    text = "name,f(0),f(1),type/f1,0,0,same/f2,0,1,differ/f3,1,0,differ/f4,1,1,same"
    assert read(lines(text))("10") == "differ"


@pytest.mark.parametrize("header", ["a,b,c,y,type", "a,b,c,d", "door,key,seat,alarm,status"])
def test_labels_that_the_header_does_not_settle_are_a_second_reading(read, header):
    with pytest.raises(InputError, match="2 ways"):
        read(table(header))
    assert read(table(header), choice="#promise") == DEUTSCH_JOZSA


@pytest.mark.parametrize("header", ["a,b,c,f,type", "a,b,c,result,group", "a,b,c,alarm,source"])
def test_labels_that_the_header_sets_aside_get_a_warning(read, header):
    (warning,) = read(table(header)).warnings
    assert "FILE#1-4:5" in warning
    assert read(table(header), choice="#1-4:5") == DEUTSCH_JOZSA


def test_labels_that_only_rename_the_output_get_no_warning(read):
    function = read(lines("a,b,f,type/0,0,0,even/0,1,1,odd/1,0,1,odd/1,1,0,even"))
    assert (function.table_text, function.warnings) == ("0110", ())


@pytest.mark.parametrize(
    "text",
    [
        "x,f,x,f,x,f/000,0,011,1,110,1/001,0,100,0,111,1/010,0,101,1,,",
        "x,f,,x.1,f.1/000,0,,100,0/001,0,,101,1/010,0,,110,1/011,1,,111,1",
        "Majority/|111|110|101|100|011|010|001|000|/|---|---|/|1|1|1|0|1|0|0|0|",
        "# mine/MAJ(a, b, c)  # of three",
        "x1 + x2 + x3 >= 2",
        "x1x2 - 2x1x2x3 + x1x3 + x2x3",
        "f = (0,0,0,1,0,1,1,1)",
        "f = 00010111",
    ],
)
def test_blocks_rules_and_lone_strings_are_read(read, text):
    function = read(lines(text))
    assert (function.table_text, function.warnings) == ("00010111", ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("00,0,10,0/01,0,11,1", "two halves"),
        ("x,f,x,f/0,0,1,0/1,1,0,0", "conflicts"),
        ("no,yes,maybe/000,011,110/001,101,1l1", "line [13]"),
        ("a,b,type/about 0,0,even/0,1,odd/1,0,odd/1,1,even", "line 2"),
        ("x1 + x2", "line 1: . could be OR or XOR"),
        ("x1 x2 f", "list of functions"),
    ],
)
def test_doubtful_blocks_and_strings_are_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(lines(text))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("x,f/00,not found/01,not-found/10,found/11,found", "two outputs"),
        ("x,f/00,no/01,yes/10,yes/11,yes!", "two outputs"),
        ("T/F/F/F", "reverse"),
        ("{1, 0, 0, 0}", "BooleanTable"),
        ("3/5/6/7", "minterms"),
        ("[3, 5, 6, 7]", "minterms"),
    ],
)
def test_a_surprise_in_a_file_is_a_warning(read, text, doubt):
    assert doubt in read(lines(text)).warnings[0]


def test_a_bare_list_of_bit_strings_needs_a_key(read):
    strings = ["011", "101", "110", "111"]
    with pytest.raises(InputError, match="accepted inputs"):
        qqtui.parse(strings)
    assert read(json.dumps({"yes": strings}), "f.json") == qqtui.parse("maj:3")
    labels = read(json.dumps({"outputs": strings}), "f.json")
    assert labels == qqtui.parse(lambda a, b: strings[2 * a + b], 2)
    assert labels("00") == "011"
