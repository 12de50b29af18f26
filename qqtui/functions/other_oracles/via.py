"""`F via ORACLE`: a function on bits, asked of another oracle."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from math import comb

import numpy as np

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.listing import escaped, unescaped
from qqtui.functions.other_oracles.problem import OracleProblem, Word
from qqtui.functions.other_oracles.questions import Alphabet, Question, checked_name, require_small
from qqtui.functions.outputs import Output
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted

_GATES = {
    "parity": ("⊕", np.bitwise_xor, "parity"),
    "or": ("∨", np.bitwise_or, "OR"),
    "and": ("∧", np.bitwise_and, "AND"),
}
ORACLES = "parity, or, and, or parallel:p"
_VIA = re.compile(r"(?<=\S)\s+via(?:\s+|$)", re.IGNORECASE)
_KNOWN = re.compile(r"(?i)parity|or|and|parallel\b.*|questions:.*", re.DOTALL)
_YES_NO = Alphabet.of("01")


@dataclass(frozen=True)
class OwnQuestion:
    """A user's question, with its answer on each input of the function."""

    name: str
    alphabet: Alphabet
    answers: tuple[str, ...]

    @property
    def text(self) -> str:
        alphabet, answers = (
            " ".join(map(escaped, each)) for each in (self.alphabet.letters, self.answers)
        )
        return f"{escaped(self.name)}={alphabet}:{answers}"


@dataclass(frozen=True)
class Via:
    """`kind` is a key of `_GATES`, `parallel` with its `width`, or `questions` with their `own`."""

    function: BooleanFunction
    kind: str
    width: int = 0
    own: tuple[OwnQuestion, ...] = ()

    @property
    def oracle_text(self) -> str:
        if self.own:
            return "questions:" + ",".join(question.text for question in self.own)
        return f"parallel:{self.width}" if self.width else self.kind

    @property
    def text(self) -> str:
        function = self.function
        return f"{function.list_text if function.listed else function.text} via {self.oracle_text}"

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(f"x{i}" for i in range(1, self.function.n + 1))

    @property
    def arity(self) -> int:
        """A user's own questions need not read the bits, so there they are counted instead."""
        return len(self.own) or self.function.n

    @cached_property
    def rows(self) -> list[tuple[Word, Output]]:
        return [(tuple(bit_string(self.function.n, x)), z) for x, z in self.function.items()]

    def shape(self) -> str:
        return counted(self.function.n, "bit")

    def query(self) -> str:
        if self.own:
            count = len(self.own)
            return (
                f"asks one of {count:,} given questions" if count > 1 else "asks the one question"
            )
        if self.width:
            return f"reads any {self.width} bits at once"
        return f"asks the {_GATES[self.kind][2]} of any set of bits"

    def questions(self) -> list[Question]:
        if self.own:
            return [Question(q.name, q.alphabet.coded(q.answers), q.alphabet) for q in self.own]
        return list(self._rounds() if self.width else self._gates())

    def _gates(self) -> Iterator[Question]:
        sign, gate, _ = _GATES[self.kind]
        n, names, bits = self.function.n, self.variables, self.function.bits.astype(np.int64)
        for size in range(1, n + 1):
            for chosen in combinations(range(n), size):
                answers = gate.reduce(bits[:, chosen], axis=1)
                yield Question(sign.join(names[i] for i in chosen), answers, _YES_NO)

    def _rounds(self) -> Iterator[Question]:
        n, names, bits = self.function.n, self.variables, self.function.bits.astype(np.int64)
        width = min(self.width, n)
        alphabet = Alphabet.of(bit_string(width or 1, code) for code in range(1 << width))
        for chosen in combinations(range(n), width):
            parts = tuple(names[i] for i in chosen)
            codes = bits[:, list(chosen)] @ (1 << np.arange(width)[::-1])
            yield Question(",".join(parts), codes, alphabet, parts)

    def written(self, word: Word) -> str:
        return "".join(word)

    def with_outputs(self, outputs: Sequence[Output | None]) -> "Via":
        inside = {row: z for row, z in enumerate(outputs) if z is not None}
        kept = {self.function.inputs[row]: z for row, z in inside.items()}
        own = (replace(q, answers=tuple(q.answers[row] for row in inside)) for q in self.own)
        function = BooleanFunction.from_inputs(self.function.n, kept)
        return replace(self, function=function, own=tuple(own))


def split_via(text: str) -> tuple[str, str] | None:
    """The function's text and the oracle's, if the text names an oracle.

    In a label or a file's name, `via` may be an ordinary word. There a known oracle must follow.

    >>> split_via("maj:5 via parallel:2"), split_via("inputs:1:0=by air,1=go via Rome")
    (('maj:5', 'parallel:2'), None)
    """
    if "via" not in text.lower() or not (found := list(_VIA.finditer(text))):
        return None
    function, oracle = text[: found[-1].start()], text[found[-1].end() :].strip()
    may_be_a_word = re.search(r"=[^=]|\.[a-zA-Z]|/", text) or re.search(r"[&|^)]", oracle)
    return None if may_be_a_word and not _KNOWN.fullmatch(oracle) else (function, oracle)


def via(function: BooleanFunction, oracle: str) -> BooleanFunction:
    """A function asked of the oracle that is written after `via`.

    >>> from qqtui import parse
    >>> via(parse("maj:3"), "parallel:2").bit_names
    ('x1', 'x2', 'x3', 'x1⊕x2', 'x1⊕x3', 'x2⊕x3')
    """
    function.require_bits("another oracle")
    kind, colon, rest = (part.strip() for part in oracle.partition(":"))
    kind, n = kind.lower(), function.n
    if kind == "questions" and colon:
        return _asked(function, Via(function, kind, own=_read_own(rest, function.size)))
    if kind in _GATES and not colon:
        return _asked(function, Via(function, kind), (1 << n) - 1)
    if kind != "parallel":
        raise InputError(f"after via write {ORACLES}; got {quoted(oracle)}")
    if not re.fullmatch("[0-9]{1,9}", rest) or not (width := int(rest)):
        raise InputError(f"write parallel:p, for rounds of p >= 1 bits; got {quoted(oracle)}")
    if width == 1:
        return function
    parities = sum(comb(n, size) for size in range(1, min(width, n) + 1))
    return _asked(function, Via(function, kind, width), parities)


def as_bits(function: BooleanFunction) -> BooleanFunction | None:
    """The F in `F via ...`, or a plain function itself. A problem on letters has none."""
    if not isinstance(function, OracleProblem):
        return function
    return function.statement.function if isinstance(function.statement, Via) else None


def via_own(function: BooleanFunction, answers: Mapping[str, Sequence[str]]) -> BooleanFunction:
    """A function asked of named questions, given the answers of each on the function's inputs."""
    own = (OwnQuestion(checked_name(k), Alphabet.of(a), tuple(a)) for k, a in answers.items())
    return _asked(function, Via(function, "questions", own=tuple(own)))


def _asked(function: BooleanFunction, statement: Via, bits: int = 0) -> BooleanFunction:
    """The translated problem. It has at most so many `bits`, unless its questions are a user's."""
    oracle = counted(len(statement.own), "question") if statement.own else statement.oracle_text
    name = f"{function.label} via {oracle}"
    if statement.own:
        bits = sum(question.mask_count() for question in statement.questions())
    require_small(name, function.size, bits)
    source = f"{function.source} via {oracle}" if function.source and not statement.own else ""
    return OracleProblem.of(statement).named(name, *function.notes).read_from(source)


def _read_own(text: str, size: int) -> tuple[OwnQuestion, ...]:
    """The inverse of `Via.oracle_text`, for a function with `size` inputs."""
    own = []
    for part in text.split(","):
        name, *lists = re.split("[=:]", part)
        letters, answers = ([*map(unescaped, each.split())] for each in [*lists, "", ""][:2])
        if len(lists) != 2 or len(answers) != size or not set(answers) <= set(letters):
            raise InputError(
                "write each question as NAME=LETTERS:ANSWERS, with one of its letters for each of "
                f"the {size:,} inputs; got {quoted(part)}"
            )
        name = checked_name(unescaped(name.strip()))
        own.append(OwnQuestion(name, Alphabet.of(letters), tuple(answers)))
    return tuple(own)
