import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qqtui import BooleanFunction, InputError, LimitError, parse
from qqtui.functions.describe import conventions, next_input, reading
from qqtui.functions.strings import parse_string
from tests.oracles import mixed_functions


@pytest.mark.parametrize(
    ("table", "texts"),
    [
        ("0001", ["0001", "table:0001", "id:2:1", "hex:8", "sym:001", "AND:2", "a AND b", "x1∧X2"]),
        (
            "00010111",
            ["0xe8", "hex:E8", "hex:3:e8", "maj:3", "th:3:2", "SYM(0, 0, 1, 1)", "maj(a,b,c)"],
        ),
        ("0111", ["or:2", "maj:2", "x1 || x2", "not (not a and not b)", "!(¬x1 & ~x2)"]),
        ("00110101", ["sel", "id:3:53", "SEL(x1, x2, x3)"]),
        ("01101001", ["parity:3", "mod:3:2", "x1 ⊕ x2 xor x3", "exact:3:1,3"]),
        ("01121220", ["mod:3:3", "sym:0120", "table:0112 1220"]),
        ("0**1*11**11*1**0", ["dj:4", "sym:0-1-0", "0--1-11--11-1--0"]),
        ("1101000110001011", ["ambainis"]),
        ("01111110", ["nae:3"]),
        ("00011111", ["x1 | x2 & x3", "x2 & x3 | x1"]),
        ("00011110", ["x1 ^ x2 & x3"]),
        ("0010", ["x1 & ~x2", "hex:2", "~b & a", "v2 & ~v10", "x0 & ~x1"]),
        ("01010101", ["x3", "hex:3:f0"]),
        ("0", ["0", "false", "id:0:0"]),
        ("1111", ["x2 | ~x2", "hex:f", "th:2:0"]),
    ],
)
def test_every_form_gives_its_table(table, texts):
    assert [parse_string(text).table_text for text in texts] == [table] * len(texts)


def test_the_papers_id_has_the_first_input_on_top():
    assert parse("id:4:5865").table_text == "0001011011101001"


def test_hexadecimal_puts_x1_last_and_says_so():
    assert parse("hex:aa") == parse("f(x1, x2, x3) = x1") != parse("10101010")
    assert "least significant" in reading(parse("hex:aa"))


def test_a_binary_table_is_never_taken_for_hex():
    assert parse("0110").n == 2
    assert parse("hex:0110").n == 4
    assert "binary table" in reading(parse("hex:0110"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5865", "id:n:5865"),
        ("010", "power of two"),
        ("table:01x1", "column 9"),
        ("x1 & & x2", "column 6"),
        ("(x1 | x2", "never closed"),
        ("x1 + x2", "column 4"),
        ("and x1", "column"),
        ("foo(x1)", "unknown function 'foo'"),
        ("SEL(x1, x2)", "3 arguments"),
        ("exact:4", "exact:n:k"),
        ("exact:4:5", "from 0 to 4"),
        ("exact:4:x", "column 9"),
        ("exakt:4:2", "unknown form 'exakt'; the forms are .* exact,"),
        ("ambanis", "the forms are .* ambainis"),
        ("id:2:16", "less than"),
        ("id:5865", "number of bits"),
        ("hex:e8e", "no power of two"),
        ("hex:2:e8", "more than"),
        ("dj:5", "even"),
        ("mod:4:1", "modulus"),
        ("SYM(0,10,1)", "one digit"),
        ("sym:**", "promise"),
        ("", "empty"),
        ("missing.csv", "no such file"),
    ],
)
def test_a_fault_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "and:1000000",
        "and:" + "9" * 5000,
        "id:4:" + "9" * 5000,
        "id:99:1",
        "hex:64:1",
        "x99",
        "(" * 10_000 + "x1" + ")" * 10_000,
        "x1|" * 20_000 + "x1",
        "sym:" + "01" * 200,
    ],
    ids=lambda text: text[:12],
)
def test_limits_are_refused(text):
    with pytest.raises(LimitError, match="limit"):
        parse(text)


def test_long_flat_formulas_and_the_deepest_nesting_are_read():
    assert parse("~" * 5001 + "x1").table_text == "10"
    assert parse("^".join(["x1"] * 5001)).table_text == "01"
    assert parse("x1|x2^x1&~(" * 100 + "x2" + ")" * 100).n == 2


def test_each_convention_reads_back_as_the_same_function():
    for f in mixed_functions(40, range(1, 7)):
        for form, text in conventions(f).items():
            again = parse(text)
            assert again.reduced() == f.reduced() if form == "formula" else again == f


def test_restricting_and_negating():
    assert parse("sel").restricted(1, 1).table_text == "0101"
    assert parse("exact:30:3").restricted(7, 1) == parse("exact:29:2")
    assert parse("0*11").negated().table_text == "1*00"
    with pytest.raises(InputError, match="outputs 0 and 1"):
        parse("mod:3:3").negated()


def test_stepping_through_inputs_stays_in_the_promise():
    assert [next_input(parse("0**1"), x, d) for x, d in [(0, 1), (3, 1), (0, -1), (1, -1)]] == [
        3,
        0,
        3,
        0,
    ]


_PIECES = [
    *"01*-_ ()&|^~!,:9²٣\n\0é",
    "x1",
    "x2",
    "a",
    "sel",
    "SYM",
    "id",
    "hex",
    "0x",
    "table",
    "mod",
]
_PIECES += ["exact", "dj", "not", "and", "xor", "maj", "true", "\ud800", "İ"]
_PIECES += [
    *"+'=[]{}.@\\$ā₁\u0305",
    "anf:",
    "f(",
    "...",
    "->",
    "nand",
    "ab",
    "_{",
    r"\bar",
    "mod 2",
]


@settings(max_examples=1500)
@given(st.lists(st.sampled_from(_PIECES), max_size=8).map("".join) | st.text(max_size=12))
def test_any_string_gives_a_function_or_our_own_error(text):
    try:
        function = parse_string(text)
    except InputError as error:
        assert str(error)
    else:
        assert isinstance(function, BooleanFunction)
        assert parse_string(function.text) == function
