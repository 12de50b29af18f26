"""The questions that the explorer asks, each with the way that its answer is read."""

import os
import re
from collections.abc import Callable, Collection
from fractions import Fraction

from qqtui import files, limits
from qqtui.errors import InputError
from qqtui.functions.bits import bit_string, parse_input
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import reading
from qqtui.tui.screens.dialogs import Prompt
from qqtui.tui.session import Session

_FORMS = """\
exact:4:2  maj:5  th:6:2  mod:6:3  dj:8       families
x1 & (x2 | ~x3)  SEL(a, b, c xor d)           formulas
0001  sym:00100  id:4:5865  0xe8              tables
table.csv  adder.pla#2  my:name               files, kept functions"""
_Then = Callable[[BooleanFunction], object]


def function(session: Session, title: str, then: _Then, value: str = "") -> Prompt[BooleanFunction]:
    def interpret(text: str) -> tuple[BooleanFunction, str]:
        found = session.store.resolve(text)
        return found, f"Read as: {reading(found)}"

    return Prompt(session, title, _FORMS, interpret, then, value)


def output_text(f: BooleanFunction, x: int) -> str:
    return "outside the promise" if f(x) is None else f"f(x) = {f(x)}"


def shared_input(
    session: Session, f: BooleanFunction, x: int, then: Callable[[int], object]
) -> Prompt[int]:
    def interpret(text: str) -> tuple[int, str]:
        return (chosen := parse_input(f.n, text)), output_text(f, chosen)

    hint = "The tree, the algorithm and the coset all run on it. [ and ] step through the inputs."
    return Prompt(
        session, f"Input: {f.n} bits, x1 first", hint, interpret, then, bit_string(f.n, x)
    )


def restriction(session: Session, f: BooleanFunction, then: _Then) -> Prompt[BooleanFunction]:
    def interpret(text: str) -> tuple[BooleanFunction, str]:
        if not (match := re.fullmatch(r"\s*[xX]?([0-9]{1,9})\s*=\s*([01])\s*", text)):
            raise InputError("write a variable and a bit, as in x2=1")
        rest = f.restricted(int(match[1]), int(match[2]))
        return rest, f"Leaves: {reading(rest)}"

    hint = "As in x2=1. The later variables move down by one; b goes back."
    return Prompt(session, "Restrict a variable", hint, interpret, then)


def epsilon(session: Session, then: Callable[[float], object]) -> Prompt[float]:
    def interpret(text: str) -> tuple[float, str]:
        try:
            value = float(Fraction(text) if "/" in text else text)
        except (ValueError, ArithmeticError):
            raise InputError("write a number, such as 0.01 or 1/3") from None
        limits.require_epsilon(value)
        return value, f"ε = {value:g}"

    hint = "Q_ε is the fewest queries that err with probability at most ε on every input."
    return Prompt(session, "The error for Q_ε", hint, interpret, then)


def name(session: Session, then: Callable[[str], object]) -> Prompt[str]:
    def interpret(text: str) -> tuple[str, str]:
        return text, f"It will open as my:{text.strip()}"

    return Prompt(
        session, "Keep in My functions", "Press c to see that collection.", interpret, then
    )


def path_to_write(
    session: Session,
    title: str,
    stem: str,
    suffixes: Collection[str],
    then: Callable[[str], object],
) -> Prompt[str]:
    def interpret(text: str) -> tuple[str, str]:
        path = os.path.expanduser(text.strip())
        files.suffix_of(path, suffixes, "this")
        files.require_writable(path)
        verb = "REPLACES" if os.path.exists(path) else "Writes"
        return path, f"{verb} {files.shown(os.path.abspath(path))}"

    hint = f"The ending chooses the format: {' '.join(suffixes)}"
    name = files.unused_name(stem, next(iter(suffixes)))
    return Prompt(session, title, hint, interpret, then, name)
