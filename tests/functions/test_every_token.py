"""Every token of a formula counts: none is dropped, merged or split without a word."""

import random
from itertools import product

import pytest

import qqtui
from qqtui import InputError, LimitError
from qqtui.functions.parse import read
from tests.oracles import random_functions

MEANINGS = {
    # O'Donnell, Analysis of Boolean Functions, section 1.2: the expansion of Maj3.
    "00010111": [
        "(x1 + x2 + x3 - x1*x2*x3)/2",
        r"f(x) = \frac12 x_1 + \frac12 x_2 + \frac{1}{2} x_3 - \tfrac12 x_1x_2x_3",
        r"\frac{x_1 + x_{2} + x_3 - x_1x_2x_3}{2}",
        "½x₁ + ½x₂ + ½x₃ − ½x₁x₂x₃",
        "0.5*a + 0.5*b + 0.5*c - 0.5*a*b*c",
        "1/2 e1(s) - 1/2 e3(s)",
        "e2 - 2 e3",
        "anf:f(x1, ..., x3) = e2",
        "MAJ(a,b,c) = ab | a c | bc",
    ],
    "11010001": ["x1 <= x2 <= x3", "a ≤ b ≤ c", "c >= b >= a", "x1 <= x2 and x2 <= x3"],
    "1001000000001001": ["(x1 = x2) & (x3 = x4)", "x1 = x2 ∧ x3 = x4", "f = (a = b)(c = d)"],
    "10000001": ["x1 = x2 = x3", "a = b = c"],
    "00100100": ["x1 ≠ x2 ≠ x3"],
    "10101001": ["x1x2 = x3", "x1*x2 = x3"],
    "1001": ["0 = x1 ^ x2", "false = a ^ b", "f(0) == f(1)", "x1 + x2 = 0 (mod 2)"],
    "0110": ["(x1 - x2)²", "x1 ⊕ x2 = 1", "y = a ^ b", "f = 0110", "y[0] = a ^ b"],
    "0101": ["s2"],
    "01111101": ["(x1 + x2) % 2 + x3 >= 1"],
    "0111": ["r + t >= 1", "E | F"],
    "0010": [
        "x[2,1] & ~x[10,1]",
        "x_{1,11} & ~x_{11,1}",
        "x1 > x2",
        "x1 = 1 ∧ x2 = 0",
        "poly:a > b",
    ],
    "00010110": ["2 = x1 + x2 + x3"],
    "00111101": ["f = (0,0,1,1,1,1,0,1)", "f(x,y,z) = (0011 1101)"],
    "0000000100010101": ["MAJ(x1, x2, x3) + x4 >= 2"],
    "01101010": ["(x1 + x2 >= 1) ⊕ x3"],
    "01010000": ["f(x3, ..., x1) = x1 & ~x3", "f(a, ..., c) = ~a & c"],
}


@pytest.mark.parametrize(("table", "text"), [(k, s) for k, v in MEANINGS.items() for s in v])
def test_equations_chains_and_expansions_are_read(table, text):
    function = read(text)
    assert (function.table_text, function.warnings) == (table, ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "define the function or compare") for text in ("f(00) = f(11)", "ab = cd")),
        *((text, "define the function or compare") for text in ("y = z", "a ^ b = y", "f(0) = 1")),
        ("AND(a,b) = OR(a,b)", "define the function or compare"),
        ("e = (a = b)", "define the function or compare"),
        ("c = a >= b", "define the function or compare"),
        (r"\overline{F} = ab", "bar"),
        *((text, "product or a string") for text in ("x1x2 = 10", "5 < x1x2x3", "abc mod 3")),
        ("x1x2 == 01", "string of bits"),
        ("1x0x", r"table:1\*0\*"),
        ("x_1^2 - x_1^3", "power or an index"),
        (r"\mathrm{EXACT}_{1,3}^4", "exact:4:1,3"),
        ("MOD_3^6", "mod:6:3"),
        ("a(t-1) & b", "argument or a factor"),
        ("x1 ∧ x2 ≤ x3", "two ways"),
        ("not x1 <= x2", "binds differently"),
        *((text, "or compare") for text in ("f(0) = g(0)", "x_i = x_j", "left = right")),
        *((text, "superscript") for text in ("T_2^3", "Thr_2^4 | x1")),
        ("x_1^{a} | x_1^{b}", "power or XOR"),
        ("[0,1,x,1]", r"table:01\*1"),
        ("p > q", "arrow"),
        ("y1 <= x1 and x2;", "arrow"),
        ("f(x,y) = [0,1,1,0,1,1,1,1]", "2 bits need 4 values"),
        ("anf:e3 + e4", "name the bits"),
        *((text, "sum or to its last term") for text in ("a + b + c mod 2 = 0", "x1 + 2x2 % 3")),
        ("- 1", "constant sign or a table"),
    ],
)
def test_a_token_with_two_meanings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("x1 | x1 & x2", "x2 is written, but does not matter"),
        ("x1 + x2 >= 3", "0 on every input"),
        ("H3K4 & H3K9", "product H3 & K4"),
        ("hr + bp >= 2", "product h & r"),
        ("P(x) & Q(x)", "x as a variable"),
        ("x_1^1 | x_2^0", "not as a superscript"),
        ("x1^2 + x2^2 - 2x1x2", "not as an index"),
        ("x1x2 < x3x4", "not as a string"),
        ("x1x0", r"table:*1*0"),
        ("0x10", "table:0*10"),
        ("x11 & x12", "x_{1,1}"),
        ("f = {1,0,0,0}", "table:0001"),
        ("(1 + x1 + x2 - x1x2)/2", "-1 is read as the bit 1"),
        ("up + dn - 2 up dn", "product d & n"),
        ("s1s2", "s1 & s2"),
        ("x1 + x2 + x3 >= k", "k is read as a bit"),
        ("sum(w*x[i] for i=1..3) >= 2", "w is read as a bit"),
        ("weight mod 3", "weight is read as a bit"),
        ("x1 & x2 & x_n", "x_n is read as one more bit"),
        ("T F F F", "the constants are 1 and 0"),
        ("p | F", "the constants are 1 and 0"),
        ("(a) x1 | x2", "not as a label"),
        ("u.a & u.b", "the dot is read as AND"),
        ("OR(x[i] & x[(i+1)%4] for i=1..4)", "x[0] and x[4] are two bits"),
    ],
)
def test_a_surprise_is_a_warning(text, doubt):
    assert any(doubt in warning for warning in read(text).warnings)


@pytest.mark.parametrize(
    "text",
    [
        "f(x1,...,x99999999999) = x1",
        "f(x99999999999,...,x1) = x1",
        "f(x1,...,x" + "9" * 5000 + ") = x1",
        "x1 & x[99999999999]",
        "x1 - x" + "9" * 5000,
        "1/2 s99999999999",
        "2 e99999999999(s)",
    ],
    ids=lambda text: text[:30],
)
def test_a_huge_range_or_index_meets_the_limit_on_bits(text):
    with pytest.raises(LimitError, match="past the limit"):
        read(text)


def test_an_expansion_over_signs_may_have_bits_as_values():
    function = read("NAE_3(x) = 3/4 - 1/4 x1x2 - 1/4 x1x3 - 1/4 x2x3")
    assert function == read("nae:3") and "±1" in function.warnings[0]


def test_every_line_that_info_prints_reads_back():
    symmetric = ["maj:5", "nae:3", "parity:4", "xnor:3", "and:4", "or:6", "exact:30:3"]
    for f in [*map(read, [*symmetric, "x1 ^ x3"]), *random_functions(12, [3, 4], ["01"])]:
        found, head = qqtui.info(f, keys=()), f"f(x1, ..., x{f.n}) = "
        assert read(head + found.polynomial[1]) == f
        assert read(f"anf:{head}{found.f2_polynomial[1]}") == f
        assert read(head + found.fourier) == f
        assert f.n not in f.used_variables or read(found.fourier) == f


def test_comparisons_of_bits_mean_what_they_do_in_python():
    rng = random.Random(28)

    def chain():
        signs = rng.choices(["<", "<=", ">=", ">", "=", "≠"], k=rng.randint(1, 3))
        return "x1 " + " ".join(f"{sign} x{rng.randint(2, 4)}" for sign in signs)

    for _ in range(60):
        text = rng.choice(["{} and {}", "{} or {}", "({}) ^ ({})"]).format(chain(), chain())
        python = text.replace(" = ", " == ").replace("≠", "!=")
        cube = (
            dict(zip(("x1", "x2", "x3", "x4"), x, strict=True)) for x in product((0, 1), repeat=4)
        )
        table = "".join(str(int(eval(python, bits))) for bits in cube)
        assert read(f"f(x1, ..., x4) = {text}").table_text == table, text
