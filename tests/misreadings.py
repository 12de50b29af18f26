"""Inputs that were once misread or refused, for the library, the commands and the explorer."""

from typing import NamedTuple


class Case(NamedTuple):
    """An input has a `table`, perhaps with a `warning`, or else a `refusal` that says this.

    Labels in a table are numbered in the order in which they first occur.
    """

    argument: str
    table: str = ""
    warning: str = ""
    refusal: str = ""


FILES = {
    "oracle-kinds.csv": (
        "f(00),f(01),f(10),f(11),type\n0,0,0,0,constant\n0,0,1,1,balanced\n"
        "0,1,0,1,balanced\n0,1,1,0,balanced\n1,0,0,1,balanced\n"
        "1,0,1,0,balanced\n1,1,0,0,balanced\n1,1,1,1,constant\n"
    ),
    "deutsch.csv": ("f(0),f(1),type\n0,0,constant\n0,1,balanced\n1,0,balanced\n1,1,constant\n"),
    "accepted.json": ('["011", "101", "110", "111"]\n'),
    "stop.csv": ("x1,x2,verdict\n0,0,empty\n0,1,found\n1,0,found\n1,1,found.\n"),
    "one-formula.txt": ("x1 & (x2 | x3)\n"),
    "halves.csv": ("x,f(x),x,f(x)\n000,0,100,0\n001,0,101,1\n010,0,110,1\n011,1,111,1\n"),
    "rule.txt": ("111 110 101 100 011 010 001 000\n0 0 0 1 1 1 1 0\n"),
}
CASES = [
    Case("oracle-kinds.csv", "0**1*11**11*1**0"),
    Case("deutsch.csv", "0110"),
    Case("f(0) = f(1)", refusal="could define the function or compare"),
    Case("x1x2x3 == 101", refusal="a product or a string"),
    Case("01x1", refusal="table:01*1"),
    Case("accepted.json", refusal="the accepted inputs, or the outputs"),
    Case(r"(x_1^1 \vee x_2^1) \wedge (x_1^2 \vee x_2^2)", refusal="a power or an index"),
    Case("stop.csv", "0112", warning="'found' and 'found.'"),
    Case("EXACT_2^4", refusal="exact:4:2"),
    Case("{True, False, False, False}", "1000", warning="BooleanTable"),
    Case("x1(t) | x2(t)", refusal="an argument or a factor"),
    Case("E2F1 & !Rb", "00000010", warning="E2F1 is read as the product"),
    Case("(x1 + x2 + x3 - x1*x2*x3)/2", "00010111"),
    Case("x1 <= x2 <= x3", "11010001"),
    Case("(x1 = x2) & (x3 = x4)", "1001000000001001"),
    Case("f = (0,0,1,1,1,1,0,1)", "00111101"),
    Case("one-formula.txt", "00000111"),
    Case("halves.csv", "00010111"),
    Case(r"(x_{11} \vee x_{12}) \wedge (x_{21} \vee x_{22})", refusal="x_{1,1}"),
    Case("rule.txt", "01111000"),
    Case("(x1 - x2)²", "0110"),
    Case("sgn(x1 + x2 + x3)", refusal="x1 + x2 + x3 >= 2"),
]


def write_files(folder):
    for name, text in FILES.items():
        (folder / name).write_text(text)


def table_of(function):
    """The truth table, with each label as its number."""
    if function.tabular:
        return function.table_text
    outputs = [function(x) for x in range(1 << function.n)]
    labels = list(dict.fromkeys(z for z in outputs if z is not None))
    return "".join("*" if z is None else str(labels.index(z)) for z in outputs)
