"""The questions that the explorer asks, each with the way that its answer is read."""

import os
import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from qqtui.functions import restricting
from qqtui.functions.bits import parse_input
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import reading
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.functions.other_oracles.via import as_bits, via
from qqtui.knowledge.storage.kept import Family, family_in
from qqtui.lists.catalogue.collections import names_collection, open_collection, open_if_quick
from qqtui.lists.catalogue.kinds import Kind
from qqtui.lists.catalogue.single import function_in
from qqtui.support import limits
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted
from qqtui.tui import completion
from qqtui.tui.drawing import input_text
from qqtui.tui.screens.prompt import Prompt, Question, Reading
from qqtui.tui.work.session import Session

_FORMS = """\
exact:4:2  maj:5  dj:8  search:8  ordered:6   families
graph:4:triangle  nae:3@nae:3                 graphs, compositions
simon:2  identity:3 via or                    other oracles
x1 & (x2 | ~x3)  x1 + x2 + x3 >= 2            formulas
anf:x1*x2 + x3  poly:x1 + x2 - x1*x2          polynomials
0001  sym:00100  id:4:5865  0xe8              tables
table.csv  adder.pla#2  my:name               files, kept functions"""
_SAVED = """
maj:3..9  near:maj:3  restrictions:sel        collections
OR(x[i] & x[i+1] for i=1..n) for n=2..6       a family of your own
proof.json  run.npz  results.csv  list.txt    saved by qqtui; lists"""
_ORACLES = """\
or  and  parity   a query asks that of any set of bits
parallel:2        a query is a round that reads any 2 bits
parallel:1        a query reads one bit, as usual"""
_OPENED_AS = {
    "certificate": "A certificate: it will be checked, and shown in the Proof tab.",
    "algorithm": "An algorithm: the Algorithm tab will step through it.",
}
_Then = Callable[[BooleanFunction], object]


class Saved(NamedTuple):
    """Something to open that is not one function: a certificate, an algorithm or a collection."""

    kind: str
    name: str


def _as_read(verb: str, function: BooleanFunction) -> Reading[BooleanFunction]:
    """Say how a function was read. Its warnings are taken out, to stand by themselves."""
    notes = [note for note in function.notes if not note.endswith(function.warnings)]
    plain = function.made_from("").named("", *notes)
    return Reading(function, f"{verb}: {reading(plain)}", function.warnings)


def function(session: Session, title: str, then: _Then, value: str = "") -> Prompt[BooleanFunction]:
    """Ask for one function."""

    def interpret(text: str) -> Reading[BooleanFunction]:
        return _as_read("Read as", function_in(text, session.store))

    complete = partial(completion.functions, session.store)
    return Prompt(session, Question("function", title, _FORMS, interpret, complete), then, value)


def _collection_text(session: Session, name: str) -> str:
    if found := open_if_quick(name, session.store):
        return f"A collection of {counted(found.size, 'function')}."
    return "A collection whose classes are found when it opens. That may take minutes."


def collection(session: Session, kind: Kind, then: Callable[[str], object]) -> Prompt[str]:
    """Ask for the parameters of a kind of collection, starting from its example."""

    def interpret(text: str) -> Reading[str]:
        return Reading(text.strip(), _collection_text(session, text.strip()))

    question = Question("collection", f"{kind.title}: {kind.usage}", kind.hint, interpret)
    return Prompt(session, question, then, kind.example)


def anything(
    session: Session, then: Callable[[BooleanFunction | Saved], object]
) -> Prompt[BooleanFunction | Saved]:
    """Ask for a function, a collection, or a file that qqtui saved."""

    def interpret(text: str) -> Reading[BooleanFunction | Saved]:
        from qqtui.functions.readers.kinds import kind_of, lone_string

        name, kind = text.strip(), kind_of(text)
        if kind in ("table", "list") and not lone_string(name):
            path = os.path.abspath(os.path.expanduser(name))
            size = counted(open_collection(name).size, "function")
            return Reading(
                Saved("collection", path), f"A {kind} of {size}: it opens as a collection."
            )
        if kind in _OPENED_AS:
            return Reading(Saved(kind, name), _OPENED_AS[kind])
        if names_collection(name) and not session.store.mine().has_function(name):
            return Reading(Saved("collection", name), _collection_text(session, name))
        return Reading(*_as_read("Read as", session.store.resolve(text)))

    complete = partial(completion.functions, session.store)
    title = "Open a function, a collection or a file"
    return Prompt(session, Question("function", title, _FORMS + _SAVED, interpret, complete), then)


def _input_named(f: BooleanFunction, text: str) -> int:
    """Bits, runs of bits such as `0^2 1 0^9`, or `=z` for the first input whose output is z."""
    if (text := text.strip()).startswith("="):
        wanted = text[1:].strip()
        if (output := next((z for z in f.outputs if str(z) == wanted), None)) is None:
            raise InputError(f"no input has the output {quoted(wanted)}")
        if f.symmetric and not f.oracle:
            return (1 << f.values.index(str(output))) - 1
        return f.inputs[int((f.answers == f.code_of(output)).argmax())]
    if f.oracle:
        return f.read_input(text)
    bits = re.sub(r"([01])\^([0-9]{1,4})\b", lambda run: run[1] * int(run[2]), text)
    return parse_input(f.n, bits)


def shared_input(
    session: Session, f: BooleanFunction, x: int, then: Callable[[int], object]
) -> Prompt[int]:
    """Ask for the input that the tabs share, which is now `x`."""

    def interpret(text: str) -> Reading[int]:
        chosen = _input_named(f, text)
        return Reading(chosen, input_text(f, chosen))

    shape, how = f"{counted(f.n, 'bit')}, x1 first", "the bits, or runs as in 0^3 1 0^8"
    if isinstance(f, OracleProblem):
        shape, how = f.statement.shape(), "an input inside the promise"
    hint = session.keys.filled(
        f"Write {how}, or =z for the first input whose output is z. "
        "The tree, the algorithm and the coset all run on it. "
        "Outside this prompt, {previous_input} and {next_input} step through the inputs."
    )
    complete = partial(completion.inputs, f) if f.listed or f.oracle else None
    question = Question("input", f"Input: {shape}", hint, interpret, complete)
    return Prompt(session, question, then, f.input_text(x))


def _fixed_bits(text: str) -> dict[int, int]:
    """The bit for each variable, from `x1=0 x3=1` or `x1=x2=0, x4=1`."""
    fixed: dict[int, int] = {}
    for term in re.sub(r"\s*=\s*", "=", text).replace(",", " ").split() or [""]:
        if not re.fullmatch(r"(?:[xX]?[0-9]{1,9}=)+[01]", term):
            got = f"; got {quoted(term)}" if term else ""
            raise InputError(f"write variables and their bits, as in x2=1 x4=0{got}")
        *variables, bit = map(int, re.findall("[0-9]+", term))
        for variable in variables:
            if fixed.setdefault(variable, bit) != bit:
                raise InputError(f"x{variable} cannot be both 0 and 1")
    return fixed


def _fixed_letters(problem: OracleProblem, text: str) -> dict[str, str]:
    """The value of each variable by its name, as in `x1=2 x3=0` or `x1=x2=0`."""
    name = _one_of(problem.statement.variables) + r"\s*=\s*"
    letter = _one_of({each for word, _ in problem.statement.rows for each in word})
    term = re.compile(rf"(?P<names>(?:{name})+?)(?P<value>{letter})(?:[\s,]+|$)")
    fixed: dict[str, str] = {}
    rest = text.strip()
    while rest or not fixed:
        if not (found := term.match(rest)):
            raise InputError(f"write variables and their values, as in {_example(problem)}")
        for variable in re.findall(name, found["names"]):
            if fixed.setdefault(variable, found["value"]) != found["value"]:
                raise InputError(f"{quoted(variable)} cannot have two values")
        rest = rest[found.end() :]
    return fixed


def _one_of(known: Iterable[str]) -> str:
    """A pattern for a known text, which may hold spaces, commas or =, or else for any word."""
    return "(" + "|".join(map(re.escape, sorted(known, key=len, reverse=True))) + r"|[^\s,=]+)"


def _example(problem: OracleProblem) -> str:
    word, _ = problem.statement.rows[-1]
    return f"{problem.statement.variables[0]}={word[0]}"


def restriction(session: Session, f: BooleanFunction, then: _Then) -> Prompt[BooleanFunction]:
    """Ask which variables to fix."""

    def interpret(text: str) -> Reading[BooleanFunction]:
        if isinstance(f, OracleProblem):
            return _as_read("Leaves", f.fixing(_fixed_letters(f, text)))
        return _as_read("Leaves", restricting.restriction(f, _fixed_bits(text)))

    example = _example(f) if isinstance(f, OracleProblem) else "x2=1, or x1=0 x3=1, or x1=x2=0"
    hint = f"As in {example}. " + session.keys.filled("Afterwards {back} goes back.")
    return Prompt(session, Question("restriction", "Fix variables", hint, interpret), then)


def oracle(session: Session, f: BooleanFunction, then: _Then) -> Prompt[BooleanFunction]:
    """Ask which oracle a function on bits is to have."""
    plain = as_bits(f) or f

    def interpret(text: str) -> Reading[BooleanFunction]:
        return _as_read("Read as", via(plain, text))

    question = Question("oracle", f"Ask {plain.label} via", _ORACLES, interpret, completion.oracles)
    return Prompt(session, question, then)


def epsilon(session: Session, then: Callable[[float], object]) -> Prompt[float]:
    """Ask for the error that Q_ε allows."""

    def interpret(text: str) -> Reading[float]:
        try:
            value = float(Fraction(text) if "/" in text else text)
        except (ValueError, ArithmeticError):
            raise InputError("write a number, such as 0.01 or 1/3") from None
        limits.require_epsilon(value)
        return Reading(value, f"ε = {value:g}")

    hint = "Q_ε is the fewest queries that err with probability at most ε on every input."
    return Prompt(session, Question("epsilon", "The error for Q_ε", hint, interpret), then)


def name(session: Session, then: Callable[[str], object]) -> Prompt[str]:
    """Ask for the name to keep a function under."""

    def interpret(text: str) -> Reading[str]:
        return Reading(text, f"It will open as my:{text.strip()}")

    hint = session.keys.filled("Afterwards {collection} shows that collection.")
    return Prompt(session, Question("name", "Keep in My functions", hint, interpret), then)


def family_name(
    session: Session, template: str, then: Callable[[Family], object]
) -> Prompt[Family]:
    """Ask for the name to keep a template under."""

    def interpret(text: str) -> Reading[Family]:
        family = family_in(text.strip(), template)
        return Reading(family, f"It will open as {family.usage}, for example {family.collection()}")

    return Prompt(session, Question("name", "Keep the family as", template, interpret), then)
