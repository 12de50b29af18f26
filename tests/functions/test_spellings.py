"""Strings that can pass for another function: each is read as its author meant, or refused."""

import random
import re
from itertools import product

import pytest

import qqtui
from qqtui import InputError, parse
from qqtui.functions.parse import read
from tests.oracles import random_functions

MEANINGS = {
    "0111": ["poly:x1 + x2 - x1*x2", "x1 + x2 − x1x2", "1 - (1-a)(1-b)", "x1 + x2 > 0"],
    "0110": [
        "(x1 - x2)^2",
        "a + b - 2ab",
        "poly:x1 + x2 == 1",
        "(x1 + x2) % 2",
        "1/2 - 1/2 (1-2a)(1-2b)",
    ],
    "00010111": [
        *("x1 + x2 + x3 >= 2", r"x_1 + x_2 + x_3 \geq 2", "[x1 + x2 + x3 > 1.5]", "majority:3"),
        *("f(x1, ..., x3) = e2 - 2 e3", "threshold:3:2", "[2; 1, 1, 1]", "f(a,b,c) = Σm(3,5,6,7)"),
        "poly:1/2 s1 + 1/2 s2 + 1/2 s3 - 1/2 s1s2s3",
    ],
    "00010110": ["x1 + x2 + x3 == 2", "x1 + x2 + x3 = 2", "a + b + c ≡ 2 (mod 3)", "exactly:3:2"],
    "01111110": ["1 <= x1 + x2 + x3 <= 2", "x1+x2+x3 > 0 and x1+x2+x3 < 3", "not-all-equal:3"],
    "00000111": ["[3; 2,1,1]", "2x1 + x2 + x3 >= 3", "x1 & (x2 + x3 >= 1)", "[3: 2, 1, 1]"],
    "00100111": ["s ? a : b", "a if s else b", "(s & s) ? a : (b | b)"],
    "01*10100": ["f(a,b,c) = Σm(1,3,5) + d(2)", r"F(A,B,C) = \prod M(0,4,6,7) \cdot D(2)"],
    "0001000100011111": ["or:2 ∘ and:2", r"or:2 \circ and:2"],
    "01101001": ["xor:3", "XOR:3"],
    "11111110": ["nand:3"],
    "10000000": ["nor:3"],
    "01111000": ["BooleanFunction[30,3]"],
    "01121220": ["x1 + x2 + x3 mod 3"],
    "0112": ["poly:x1 + x2"],
    "0123": ["[0, 1, 2, 3]"],
    "0001": ["x1 and x2 & x2", "a && (b | b)"],
    "01": ["x1", "x[1]", "y2", "f(e8) = e8"],
}


@pytest.mark.parametrize(("table", "text"), [(k, s) for k, v in MEANINGS.items() for s in v])
def test_ordinary_spellings(table, text):
    function = read(text)
    assert (function.table_text, function.warnings) == (table, ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("e8", "hex:e8"),
        ("(f7)", "unknown function"),
        ("r30", "unknown function"),
        ("T[5,3]", "unknown function"),
        ("Threshold[5,3]", "threshold:5:3"),
        ("Threshold[5,3] & x1", "unknown function"),
        ("not Rule[30]", "unknown function"),
        ("EXACT(4,2)", "exact:4:2"),
        ("MAJ_5", "maj:5"),
        ("{1,2,4,7}", "Σm"),
        ("(4,2)", "table:42"),
        ("[1; 1,0,1]", "weighted vote or a table"),
        ("[0,1,1; 0]", "differ in length"),
        ("x1 + x2 + x3 == 1", "poly: in front"),
        ("-x1 + x2", "-1 on 10, and not 0 or 1"),
        ("poly:x1/2", "1/2 on 1, and an output must be a whole number"),
        ("e1 - e2", "fits 2 bits and 3.* name the bits"),
        ("x1 & x2 + x3 >= 2", "brackets|0 or 1"),
        ("poly:x^1 + x^2", "power or an index"),
        ("poly:x1/x2", "divide only by a number"),
        ("poly:(99999999999x1)^9", "past the limit"),
        ("a <= b", "unexpected"),
        ("Σm(1,3,5)", "how many bits"),
        ("f(a,b) = Σm(1,4)", "less than 4"),
        ("f(a,b,c) = Σm(001,011)", "binary or decimal"),
        ("x1 ∘ x2", "composes two functions"),
        ("majority:4", "maj:4 .* th:4:3"),
    ],
)
def test_what_is_not_plainly_one_function_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("text", ["nxor:3", "minority:3", "xand:3", "nmaj:3", "inexact:4:2", "nip"])
def test_no_function_is_suggested_for_its_looks(text):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert "did you mean" not in str(refusal.value)


def test_the_polynomials_that_info_prints_read_back():
    for f in [parse("ambainis"), parse("kushilevitz"), *random_functions(30, [3, 4, 5], ["01"])]:
        found, head = qqtui.info(f, keys=()), f"f(x1, ..., x{f.n}) = "
        assert parse(f"poly:{head}{found.polynomial[1]}") == f
        if f.n in f.used_variables and not f.symmetric:
            assert parse(f"poly:{found.fourier}") == f
    assert parse(qqtui.info(parse("ambainis")).polynomial[1]) == parse("ambainis")


def python_formula(rng, depth, operators):
    if depth == 0:
        return f"x{rng.randint(1, 4)}"
    left, right = (python_formula(rng, rng.randrange(depth), operators) for _ in range(2))
    text = f"{left} {rng.choice(operators)} {right}"
    return rng.choice(["{}", "{}", "{}", "({})", "(not {})"]).format(text)


def python_table(text):
    cube = product((0, 1), repeat=4)
    values = (eval(text, {f"x{i}": bit for i, bit in enumerate(x, 1)}) for x in cube)
    return "".join(str(int(value)) for value in values)


def test_a_formula_means_what_it_does_in_python_or_is_refused_with_that_reading():
    rng, outcomes = random.Random(20), []
    for trial in range(400):
        operators = ["and", "or", "&", "|", "^", *(["==", "!="] if trial % 4 == 0 else [])]
        text = python_formula(rng, 4, operators)
        for spelt in (text, text.replace(" and ", " && ").replace(" or ", " || ")):
            try:
                assert read(f"f(x1, ..., x4) = {spelt}").table_text == python_table(text), spelt
                outcomes.append("read")
            except InputError as refusal:
                outcomes.append("refused")
                if way := re.search("the languages' reading write (.*)", str(refusal)):
                    assert read(way[1]).table_text == python_table(text), spelt
    assert outcomes.count("read") > outcomes.count("refused") > 50


def test_arithmetic_means_what_it_does_in_python():
    rng = random.Random(21)

    def total():
        terms = (f"{rng.randint(2, 5)}*x{rng.randint(1, 4)}" for _ in range(rng.randint(1, 4)))
        return rng.choice([" + ", " - ", " * ", " + 1 - "]).join(terms)

    for _ in range(100):
        text = f"{total()} {rng.choice(['<', '<=', '==', '!=', '>=', '>'])} ({total()}) % 4"
        text = rng.choice(["{}", "not {}", "{} or x1 and x2", "0 < {}"]).format(text)
        assert read(f"f(x1, ..., x4) = {text}").table_text == python_table(text), text
