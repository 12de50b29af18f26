"""The cells of a table of results, as a mathematician would type them in LaTeX."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from qqtui.knowledge.measures.table import BY_KEY
from qqtui.lists.catalogue.columns import COLUMNS, QE, column_named, success_column
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.rows import MORE, Columns, ResultRow, exactness, record
from qqtui.lists.catalogue.values import NOT_APPLICABLE, Value, value_text
from qqtui.quantum.sdp.solution import Solution
from qqtui.support import latex

_DIGITS = 6
_TOKEN = re.compile(
    r"x(?P<bit>[0-9]+)|(?P<word>[A-Z]{2,}|Th)(?:_(?P<index>[0-9,]+))?"
    r"|(?P<other>[<>=]=|[0-9&|^~(),+*< ])"
)
_OPERATORS = {"&": r"{}\wedge{}", "|": r"{}\vee{}", "^": r"{}\oplus{}", "~": r"\neg ", " ": ""}
_OPERATORS |= {">=": r"\geq ", "<=": r"\leq ", "==": "=", "*": ""}
_POWER_OF_TEN = re.compile(r"([0-9.]+)e-([0-9]+)")
_STARS = {True: r"\rlap{$^\star$}", None: r"\rlap{$^?$}", False: ""}
_NOT_KNOWN = "--"


class Cell(NamedTuple):
    """`source` is LaTeX for text mode, and the plain text `like` is about as wide when typeset."""

    source: str
    like: str


def is_formula(text: str) -> bool:
    """Whether a name, such as `x1 & MAJ(x2, x3, x4)` or `EXACT_2`, can be set as mathematics."""
    return not _TOKEN.sub("", text) and any(char.isalpha() for char in text)


def formula(text: str) -> str:
    r"""A formula, or one line of it.

    >>> print(formula("~x1 ^ Th_2"))
    $\neg x_{1}{}\oplus{}\mathrm{Th}_{2}$
    """

    def typeset(token: re.Match[str]) -> str:
        if token["bit"]:
            return f"x_{{{token['bit']}}}"
        if token["word"]:
            index = f"_{{{token['index']}}}" if token["index"] else ""
            space = r"\ " if re.match(" [A-Z]", text[token.end() :]) else ""
            return rf"\mathrm{{{token['word']}}}{index}{space}"
        return _OPERATORS.get(token["other"], token["other"])

    return f"${_TOKEN.sub(typeset, text)}$"


def _words(text: str) -> Cell:
    return Cell(latex.escaped(text), text)


def _as_wide(math: str) -> str:
    """Plain text that is about as wide as some mathematics, with the space around its operators."""
    plain = re.sub(r"\\(mathrm|widetilde|underline|overline)|\\(?=deg)|[{}_^ ]", "", math)
    return re.sub(r"\\[a-z]+|[-+]", "M", plain) + " "


def number_headings(columns: Columns) -> list[Cell]:
    """The headings of every column after the function and its name."""
    leading = [(BY_KEY["D"].latex, "D"), (QE.latex, "QE"), (BY_KEY["nonadaptive"].latex, "Qna")]
    symbols = [] if columns.only else leading
    symbols += [(quantity.latex, _as_wide(quantity.latex)) for quantity in columns.quantities]
    symbols += [(success_column(t).latex, f"p{t}") for t in columns.solved]
    cells = [Cell(f"${symbol}$", like) for symbol, like in symbols]
    cells += [_words(f"exact at {t}") for t in columns.screened]
    for name in columns.more:
        cells.append(_words(name) if name == "atlas" else Cell(f"${COLUMNS[name].latex}$", name))
    return cells


def number_cells(row: ResultRow, columns: Columns) -> list[Cell]:
    """A row's cells under the `number_headings`."""
    verdicts = [_words(exactness(row.summary, t)) for t in columns.screened]
    if columns.only:
        return [*(_chosen(row, quantity) for quantity in columns.quantities), *verdicts]
    data = record(row, Columns(()))
    data["atlas"] = "yes" if data["atlas"] else "no"

    def field(key: str) -> Cell:
        return Cell(_NOT_KNOWN, "0") if data[key] is None else _words(str(data[key]))

    return [
        *(field("D"), _exact_quantum(row), field("nonadaptive")),
        *(_value(row.value(quantity)) for quantity in columns.quantities),
        *(_success(row.summary.solution(t)) for t in columns.solved),
        *verdicts,
        *(field(MORE[name]) for name in columns.more),
    ]


def _chosen(row: ResultRow, quantity: Quantity) -> Cell:
    if quantity.queries:
        return _success(row.summary.solution(quantity.queries))
    return _value(row.value(quantity))


def _exact_quantum(row: ResultRow) -> Cell:
    summary = row.summary
    if summary.upper is None:
        return Cell(_NOT_KNOWN, "0")
    value = Value.between(summary.lower, summary.upper)
    cell = _value(value if summary.estimate is None else value.estimated(summary.estimate))
    return cell._replace(source=cell.source + _STARS[summary.marked_star])


def _value(value: Value | None) -> Cell:
    text = value_text(value, _DIGITS)
    if value is None:
        return _words(NOT_APPLICABLE)
    if text == "?":
        return Cell(_NOT_KNOWN, "0")
    if value.number is None and ".." in text:
        low, high = (Fraction(end) for end in value.proven)
        return Cell(f"$[{low}, {high}]$", f"[{low}, {high}]")
    for sign, command in (("≈", "approx"), ("≥", "geq"), ("≤", "leq")):
        text = text.replace(sign, rf"{{\{command}}}\,")
    return Cell(f"${text}$", value_text(value, _DIGITS) + ("" if text.isdigit() else " "))


def _success(solution: Solution | None) -> Cell:
    r"""`1-3.5e-6` becomes $1-3.5\cdot10^{-6}$."""

    def power(found: re.Match[str]) -> str:
        factor = "" if float(found[1]) == 1 else rf"{found[1]}\cdot "
        return f"{factor}10^{{-{found[2]}}}"

    if solution is None:
        return Cell(_NOT_KNOWN, "0")
    text = solution.text(_DIGITS)
    if "e" not in text:
        return Cell(text, text)
    return Cell(f"${_POWER_OF_TEN.sub(power, text).replace('>', '{>}')}$", f"{text}MMM")


def notes(columns: Columns, cells: str) -> Iterator[str]:
    """Sentences that explain the symbols, and those marks that occur in the source `cells`."""
    if not columns.only:
        yield "$D$ is the classical and $Q_E$ the exact quantum query complexity;"
        yield rf"${BY_KEY['nonadaptive'].latex}$ allows no adaptive query."
    used = [column for quantity in columns.quantities for column in quantity.columns]
    used += [column_named(name) for name in columns.more if name != "atlas"]
    for column in dict.fromkeys(used):
        if not column.queries and (columns.only or column.name not in ("D", QE.name)):
            title = latex.escaped(column.title).replace(r"Q\_E", "$Q_E$")
            yield f"${column.latex}$: {title}."
    if columns.solved or any(column.queries for column in used):
        yield "$p_t$ is the best success probability with $t$ queries: numerical, unless it is 1."
    marks = {
        _STARS[True]: r"$^\star$~$Q_E$ is less than the depth of every parity tree.",
        _STARS[None]: "$^?$~It is not known whether $Q_E$ is less than the parity-tree depth.",
        "$[": "An interval gives proven bounds.",
        r"\approx": r"$\approx$ marks a numerical value.",
        f"& {_NOT_KNOWN}": "A dash: not known.",
        "SEL": r"$\mathrm{SEL}(a,b,c)$ is $b$ if $a=0$, and $c$ if $a=1$.",
    }
    yield from (sentence for mark, sentence in marks.items() if mark in cells)
