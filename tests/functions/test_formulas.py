import random
import re
from itertools import product

import pytest

from qqtui import InputError, parse
from qqtui.functions.parse import read

SPELLINGS = {
    "0001000100011110": [
        "x1x2 ⊕ x3x4",
        "x1 x2 xor x3 x4",
        "x₁x₂ ⊕ x₃x₄",
        "𝑥₁𝑥₂ ⊕ 𝑥₃𝑥₄",
        r"x_1x_2 \oplus x_3x_4",
        r"$f(x) = x_{1} \cdot x_{2} \oplus \left( x_3 \wedge x_4 \right)$",
        "f(x_1, …, x_4) := x1·x2 ⊻ x3*x4",
        "anf:x0*x1 + x2*x3",
        "anf:ab + cd",
        "x1x2 + x3x4 (mod 2)",
        "Xor(And(v[0], v[1]), And(v[2], v[3]))",
        r"Xor[a && b, c \[And] d]",
        "f(a,b,c,d) = ab ^ cd",
    ],
    "0000010100110110": ["x1y1 ⊕ x2y2", "f(x, y) = x_1y_1 ^ x_2y_2"],
    "00110101": [
        "ā ∧ b ∨ a ∧ c",
        "a\u0304b ∨ ac",
        "A'B + AC",
        "F = A'.B + A.C",
        "x̄₁x₂ ∨ x₁x₃",
        r"\bar{x}_1 x_2 \lor x_1 x_3",
        r"\overline{x_1}x_2 \vee x_1x_3",
        "(a | b)(~a | c)",
        r"(~a /\ b) \/ (a /\ c)",
        "ITE(a, c, b)",
        "If[a, c, b]",
    ],
    "00000111": ["a(b | c)", "x1[x2 ∨ x3]", "(x1)(x2 | x3)"],
    "1110": ["a NAND b", "a ↑ b", "Nand[a, b]", r"\overline{ab}", "(a b)'"],
    "1000": ["a nor b", "a ↓ b", "Nor(a, b)", "a\u0304b\u0304"],
    "1101": ["a -> b", "a ⇒ b", "a implies b", "Implies(a, b)", "a >> b", "b <- a", r"a \to b"],
    "1001": ["a <-> b", "a XNOR b", "a ≡ b", "a == b", "Equivalent[a, b]"],
    "0110": ["AB' + A'B", "a != b", "[0, 1, 1, 0]", "0,1,1,0", "[0. 1. 1. 0.]", "sym:0,1,0"],
    "0100": ["f(b, a) = a & ~b", "A' & B", "~x1x2"],
    "00000011": ["f(x1, x2, x3) = x1x2"],
    "11111101": ["a -> b -> c", "a & b -> c"],
    "10000001": ["Equivalent(a, b, c)"],
    "0000000100010111": ["Majority[a, b, c, d]"],
    "00010111": [r"\mathrm{MAJ}_3(x_1, x_2, x_3)", "MAJ3(a, b, c)", "x1x2 + x1x3 + x2x3"],
    "0001": ["sel & carry", "cin and en", "in1 & in2", "x[i] & y[i]", "x1x2", r"\text{ab} \land c"],
}


@pytest.mark.parametrize(("table", "text"), [(k, s) for k, v in SPELLINGS.items() for s in v])
def test_formulas_as_people_write_them(table, text):
    function = read(text)
    assert function.table_text == table
    assert not function.warnings or "text" in text


@pytest.mark.parametrize(
    ("text", "tables"),
    [
        ("x0 + x1 * x2", ["00011111", "00011110"]),
        ("AB + C", ["01010111", "01010110"]),
        ("f(b, a) = a + ~b", ["1101", "1001"]),
        ("a NAND b NAND c", ["10101011", "11111110"]),
        ("a & b NOR c", ["00001000", "10101000"]),
        ("a <-> b <-> c", ["01101001", "10000001"]),
    ],
)
def test_two_readings_are_refused_with_a_spelling_for_each(text, tables):
    with pytest.raises(InputError) as refusal:
        read(text)
    spellings = re.findall(r"  for .*? write (.*)", str(refusal.value))
    assert sorted(parse(each).table_text for each in spellings) == sorted(tables)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p v q", "operator or a variable"),
        ("a und b", "operator is missing"),
        ("a ~ b", "equivalence"),
        ("AB' | C", "product or one variable"),
        ("a\u0305b\u0305", "one bar or two"),
        ("x1 = x2", "compare"),
        ("MAJ(a, b, c) = 1", "compare"),
        ("f(a, b) = a & c", "not among the arguments"),
        ("g(a | b)", "unknown function"),
        ("MAJ(x)", "list the bits"),
        ("MAJ3(a, b)", "3 arguments"),
        ("x² | y", "superscript"),
        (r"x^1 \lor y", "power"),
        (r"x_1 \oplus \dots \oplus x_4", "every term"),
        (r"x_1 \nabla x_2", "unexpected"),
        ("(a | b]", "unexpected"),
        ("e8e8", "hex:e8e8"),
        ("sym:0 -1 1 -1 0", "-1 is ambiguous"),
        ("[1, -1, -1, 1]", "-1 is ambiguous"),
        ("0,1,,1,0", "missing"),
        ("a.csv", "no such file"),
    ],
)
def test_what_has_no_one_meaning_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "n", "doubt"),
    [
        ("ab | bc | ac", 3, "a & b"),
        ("xyz ^ w", 2, "x & y & z"),
        ("ax1 | bx2", 2, "a & x1"),
        ("not ambainis", 1, "no function"),
        ("~sel", 1, "no function"),
        ("MAJ3 ^ x1", 2, "no function"),
        ("parity_4 & a", 2, "no function"),
        ("aXORb & c", 2, "needs spaces"),
        ("a & ~A", 1, "same variable"),
        ("p ^ q -> r", 3, "XOR"),
        ("ab | c@or:2", 4, "a & b"),
    ],
)
def test_doubtful_names_stay_variables_with_a_warning(text, n, doubt):
    with pytest.warns(UserWarning) as raised:
        function = parse(text)
    assert function.n == n
    assert doubt in function.warnings[0]
    assert tuple(str(each.message) for each in raised) == function.warnings


def test_a_file_is_not_shadowed_in_silence(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("x1x2", "a.b"):
        (tmp_path / name).write_text("0\n1\n1\n0\n")
    assert "./" in read("x1x2").warnings[0]
    assert read("./x1x2") == read("a.b") == parse("0110")


# Variable, NOT, AND, OR and XOR. Python's own reading of the last is the oracle.
STYLES = [
    ("x_{{{}}}", r"\overline{{{}}}", "", r" \vee ", r" \oplus "),
    ("x{}", "({})'", "", " ∨ ", " ⊕ "),
    ("x[{}]", "Not[{}]", " && ", " || ", " ⊻ "),
    ("x[{} - 1]", "(1 ^ ({}))", " & ", " | ", " ^ "),
]


def random_formula(rng, depth, style):
    if depth == 0:
        return style[0].format(rng.randint(1, 4))
    left, right = (random_formula(rng, depth - 1, style) for _ in range(2))
    text = left + style[rng.choice([2, 2, 3, 4])] + right
    return rng.choice(["{}", "{}", "({})", style[1]]).format(text)


def test_random_formulas_agree_with_python_in_every_style():
    for seed in range(40):
        *texts, python = (random_formula(random.Random(seed), 3, style) for style in STYLES)
        table = "".join(str(eval(python, {"x": x})) for x in product((0, 1), repeat=4))
        assert [read(f"f(x1, ..., x4) = {text}").table_text for text in texts] == [table] * 3
