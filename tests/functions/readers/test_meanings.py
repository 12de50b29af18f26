"""Files that can pass for another function: each is read as its author meant, or refused."""

import json
from itertools import count

import pytest

import qqtui
from qqtui import InputError
from qqtui.functions.describe import reading

PARITY, EQUALITY = "01101001", "10000001"
EVEN, ODD = ["000", "011", "101", "110"], ["001", "010", "100", "111"]
COLUMNS = "/".join(f"{even},{odd}" for even, odd in zip(EVEN, ODD, strict=True))


def lines(text):
    return text.replace("/", "\n") + "\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The inputs of each output
        *((f"{heads}/{COLUMNS}", PARITY) for heads in ("0-inputs,1-inputs", "no,yes", "f=0,f=1")),
        *((f"{heads}/{COLUMNS}", PARITY) for heads in ("reject,accept", "0,1", "False,True")),
        (f"f^-1(1),f^-1(0)/{COLUMNS}", "10010110"),
        ("yes\tno/00\t01/11\t", "10*1"),
        ("no,yes/00,11/01,/10,", "0001"),
        (f"no,{','.join(EVEN)}/yes,{','.join(ODD)}", PARITY),
        (f"no: {' '.join(EVEN)}/yes: {' '.join(ODD)}", PARITY),
        (f"f,inputs/0,{' '.join(EVEN)}/1,{' '.join(ODD)}", PARITY),
        ("zeros,ones/0,1/3,2/5,4/6,7", PARITY),
        ("minterms/001/010/100/111", PARITY),
        # An output for all other inputs
        *((f"x f(x)/000 1/111 1/{last}", EQUALITY) for last in ("otherwise 0", "0 otherwise")),
        *((f"x,f/000,1/111,1/{last}", EQUALITY) for last in ("else,0", "Others,0", "default,0")),
        ("a,b,c,f/0,0,0,1/1,1,1,1/otherwise,,,0", EQUALITY),
        ("000 -> 1/111 -> 1/all other inputs give 0", EQUALITY),
        ("| x | f |/|---|---|/| 000 | 1 |/| 111 | 1 |/| otherwise | 0 |", EQUALITY),
        ("f(000) = f(111) = 1/f(x) = 0 otherwise", EQUALITY),
        ("x,f/000,1/111,1/otherwise,*", "1******1"),
        # Signs
        ("x1,x2,f/1,1,0/1,-1,1/-1,1,1/-1,-1,0", "0110"),
        ("x1 x2 f/+1 +1 +1/+1 -1 +1/-1 +1 +1/-1 -1 -1", "0001"),
        ("a,b,f/1,1,0/1,-1,1", "01**"),
        ('x,f/"(1, 1)",0/"(1, -1)",0/"(-1, 1)",1/"(-1, -1)",0', "0010"),
        ("x f/++ 0/+- 0/-+ 1/-- 0", "0010"),
        # Equations
        ("f(00) = 0/f(01) = 1/f(10) = 1/f(11) = 1", "0111"),
        ("My gate/g(0,0)=0, g(0,1)=0,/g(1, 0) = 1; g(1, 1) = 0.", "0010"),
        # Sideways, by weight
        (
            r"\begin{tabular}{c|cccc}/$|x|$ & 0 & 1 & 2 & 3 \\ \hline/$f(x)$ & 0 & 1 & 1 & 0",
            "01111110",
        ),
        ("|x| 0 1 2 3/f 0 1 1 0", "01111110"),
        ("weight | 0 1 2 3/f | 0 1 1 0", "01111110"),
        (r"| \|x\| | 0 | 1 | 2 | 3 |/|---|---|---|---|---|/| f | 0 | 1 | 1 | 0 |", "01111110"),
        # Headers
        ("label,x1,x2,f/low,0,0,0/low,0,1,1/high,1,0,1/high,1,1,0", "0110"),
        ("p q/0 0 : 1/0 1 : 0/1 0 : 0/1 1 : 0", "1000"),
    ],
    ids=count(),
)
def test_tables_are_read_as_meant(read, text, expected):
    function = read(lines(text))
    assert (function.table_text, function.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"no": EVEN, "yes": ODD}, PARITY),
        ({"1": ODD, "0": EVEN}, PARITY),
        ({"name": "AND", "accept": ["11"], "reject": ["00", "01", "10"]}, "0001"),
        ({"ones": [[1, 1]], "zeros": [[0, 0], [0, 1]]}, "00*1"),
        ({"n": 3, "minterms": [1, 3], "dont_cares": [2]}, "01*10000"),
        ({"000": 1, "111": 1, "otherwise": 0}, EQUALITY),
        ({"D": [[1, 1], [1, -1], [-1, 1], [-1, -1]], "E": [0, 1, 1, 0]}, "0110"),
    ],
    ids=count(),
)
def test_objects_are_read_as_meant_from_a_file_and_from_python(read, data, expected):
    assert read(json.dumps(data), "f.json").table_text == expected
    assert qqtui.parse(data).table_text == expected


def test_the_reading_says_which_sign_is_one(read):
    assert "-1 is the bit 1" in reading(read(lines("a,f/1,0/-1,1")))


@pytest.mark.parametrize("heads", ["", "X,Y/", "even,odd/"])
def test_sets_that_could_be_a_map_are_refused_with_both_readings(read, heads):
    with pytest.raises(InputError, match=r"FILE#sets.*FILE#promise"):
        read(lines(heads + COLUMNS))
    assert read(lines(heads + COLUMNS), choice="#sets").total
    assert read(lines(heads + COLUMNS), choice="#promise")("011") == "010"


def test_a_map_to_bit_strings_stays_a_map(read):
    assert read(lines(f"input,output/{COLUMNS}"))("000") == "001"


def test_other_is_a_label_where_it_stands_among_labels(read):
    assert read(lines("x,kind/00,low/01,low/10,high/11,other"))("11") == "other"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x f/000 1/111 1/sonst 0", "could be a footer, or give an output"),
        ("x f/000 1/otherwise 0/else 1", "a second output"),
        ("weight,f/0,1/otherwise,0", "FILE#weight=N"),
        ("a,b,f/0,-1,0/1,1,1", "signs, and others are bits"),
        ("f(00) = 0/g(01) = 1", "for f and for g"),
        ("f(00) = 0/f(01) 1/f(10) = 1", "line 2"),
        (r"a\bc 00 01 11 10/0 0 0 1 0/1 0 1 1 1", "Karnaugh map.*table:00010111"),
        (",00,01,11,10/00,0,0,0,0/01,0,0,0,0/11,1,1,1,1/10,0,0,0,1", "table:0000000000101111"),
        ("1 0 0 0/0 1 0 0/0 0 1 0/0 0 0 0/0 0 0 1/0 0 0 0/0 0 0 0/0 0 0 0", "matrix of outputs"),
        (".model top/.inputs a b/.outputs y/.names a b y/11 1/.end", "BLIF.*write_pla"),
        ("aag 3 2 0 1 1/2/4/6/6 2 4", "AIGER.*write_pla"),
        ("a//f", "no rows"),
    ],
    ids=count(),
)
def test_what_is_not_read_is_named(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(lines(text))


def test_a_binary_circuit_is_named(read):
    with pytest.raises(InputError, match="AIGER"):
        read(b"aig 3 2 0 1 1\n6\n\x02\x02\x00", "and.aig")


@pytest.mark.parametrize(
    "last", ["Every input not shown above has the value 0", "# the rest are all 0, as usual"]
)
def test_a_line_that_may_hold_an_output_gets_a_warning(read, last):
    (warning,) = read(lines(f"x f/000 1/111 1/{last}")).warnings
    assert "line 4" in warning and "otherwise 0" in warning


def test_abcs_truth_table_may_be_hexadecimal_with_no_prefix(read):
    assert "FILE#hex" in read("00000001\n", "nor5.truth").warnings[0]
    assert read("00000001\n", "nor5.truth", "#hex") == qqtui.parse("nor:5")
    chosen = read("00000001\n", "nor5.truth", "#binary")
    assert (chosen, chosen.warnings) == (qqtui.parse("nor:3"), ())
    assert read("0001\n8000\n", "two.truth", "#hex#2") == qqtui.parse("and:4")


@pytest.mark.parametrize(
    ("encoding", "even", "odd"),
    [("cp1251", "чёт", "нечет"), ("cp932", "偶数", "奇数"), ("cp949", "짝수", "홀수")],
)
def test_a_guessed_code_page_is_said_and_can_be_corrected(read, encoding, even, odd):
    data = lines(f"a,b,f/0,0,{even}/0,1,{odd}/1,0,{odd}/1,1,{even}").encode(encoding)
    guessed = read(data)
    assert len(guessed.outputs) == 2
    assert f"'{even}'" in guessed.warnings[0] and f"#encoding={encoding}" in guessed.warnings[0]
    chosen = read(data, choice=f"#encoding={encoding}")
    assert (chosen("00"), chosen("01"), chosen.warnings) == (even, odd, ())


@pytest.mark.parametrize("name", ["klingon", "rot13", "ascii"])
def test_an_encoding_that_does_not_fit_is_refused(read, name):
    with pytest.raises(InputError, match=name):
        read("x,f\n0,é\n1,è\n", choice=f"#encoding={name}")


@pytest.mark.parametrize("heading", ["Remarks", "source"])
def test_a_column_of_remarks_does_not_turn_sets_into_a_map(read, heading):
    rows = [f"{no},{yes},checked" for no, yes in zip(EVEN, ODD, strict=True)]
    function = read("\n".join([f"no inputs,yes inputs,{heading}", *rows]))
    assert function.table_text == PARITY and f"set aside: {heading}" in " ".join(function.notes)
    with pytest.raises(qqtui.InputError, match="#sets"):
        read("\n".join(["first,second,Remarks", *rows]))


def test_a_column_named_as_an_output_is_not_silently_an_input(read):
    text = "f,x1,x2,label\n0,0,0,low\n1,0,1,low\n1,1,0,high\n0,1,1,low"
    with pytest.raises(qqtui.InputError, match="#f"):
        read(text)
    assert read(text, choice="#f").table_text == "0110"


def test_sets_of_one_input_each_are_not_taken_for_one_row(read):
    text = json.dumps({"yes": ["11"], "no": ["00"], "maybe": ["01"]})
    with pytest.raises(InputError, match="#sets"):
        read(text, "f.json")
    assert dict(read(text, "f.json", "#sets").items()) == {0b11: "yes", 0b00: "no", 0b01: "maybe"}


def test_a_mistyped_first_row_is_not_taken_for_the_header_in_silence(read):
    assert "line 1 repeats a name" in read(lines("O,O,1/0,1,1/1,0,1/1,1,0")).warnings[0]


def test_undefined_is_outside_the_promise_among_bits_and_doubtful_among_labels(read):
    assert read(lines("x,f/00,0/01,1/10,undefined/11,1")).table_text == "01*1"
    assert "'undefined'" in read(lines("x,f/00,even/01,odd/10,undefined")).warnings[0]


def test_columns_headed_by_an_oracles_inputs_point_to_the_header_choice(read):
    text = lines("00,01,10,11,f/0,0,0,0,0/0,0,1,1,1/0,1,0,1,1")
    with pytest.raises(InputError, match=r"line 1.*#header"):
        read(text)
    assert dict(read(text, choice="#header#promise").items()) == {0b0000: 0, 0b0011: 1, 0b0101: 1}
