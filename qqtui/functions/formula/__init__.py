"""Formulas as people write them. One that two conventions read differently is refused."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import conventions, products, syntax, variables
from qqtui.functions.formula.arithmetic import ArithmeticReader, shows_arithmetic
from qqtui.functions.formula.definition import DEFINITION, arguments
from qqtui.functions.formula.evaluation import Evaluator
from qqtui.functions.formula.minterms import MINTERMS, read_minterms
from qqtui.functions.formula.real import read_real
from qqtui.functions.formula.tokens import Reader, Token, names_in, plain_letters, require_matched
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, fault

Field = Literal["F2", "reals"] | None
"""What a prefix says a polynomial is over."""

_MODULO = re.compile(
    r"(?i)(\(\s*)?(?:\bmod\s+|\\[bp]?mod\s*)(?:([1-9][0-9]{0,8})|\{([1-9][0-9]{0,8})\})"
    r"\s*(?(1)\))[\s$.]*$"
)
_MODULO_REACH = 40  # characters from the end within which it is looked for
_NAMED_PRODUCTS = 6


def parse_formula(text: str, start: int = 0, over: Field = None) -> BooleanFunction:
    """The formula that begins at `start`. Over F2, + is XOR; over the reals, it adds."""
    limits.require(len(text), limits.FORMULA_LENGTH, "characters in a formula")
    try:
        return _Formula(plain_letters(text), start, over).function()
    except RecursionError:
        raise LimitError("the formula nests past the limit; write it more flatly") from None


def is_formula(text: str) -> bool:
    """Whether a text has an operator and the syntax of a formula. Nothing is evaluated."""
    text = plain_letters(text[: limits.FORMULA_LENGTH])
    definition = DEFINITION.match(text)
    start = definition.end() if definition else 0
    if definition and MINTERMS.fullmatch(text, start):
        return True
    if re.fullmatch(r"[^,;\t]*[a-z][^,;\t]*\+[^,;\t]*[<>≤≥]=?\s*[0-9]+", text):
        return True
    try:
        tokens = Reader(text, start, len(text)).tokens()
        require_matched(tokens, text)
        syntax.parsed(products.with_products(products.factored(tokens, text), text), text)
    except InputError:
        return False
    return any(token.kind == "NAME" for token in tokens) and len(tokens) > 1


class _Formula:
    """A text in its parts: a definition such as `f(a, b) =`, the body, and a final `mod m`."""

    def __init__(self, text: str, start: int, over: Field) -> None:
        self._text, self._start, self._over = text, start, over
        keeps_its_end = text.endswith(("...", r"\;", "\\ "))
        self._end, self._modulus = len(text if keeps_its_end else text.rstrip(" .;")), 0
        if modulo := _MODULO.search(text, max(start, len(text) - _MODULO_REACH)):
            self._end, self._modulus = modulo.start(), int(modulo[2] or modulo[3])
        self._definition = DEFINITION.match(text, start)
        self._body = self._definition.end() if self._definition else start
        self._notes: list[str] = []

    def function(self) -> BooleanFunction:
        if terms := MINTERMS.fullmatch(self._text, self._body):
            declared = self._declared([])
            places = {name: i for i, name in enumerate(declared, 1)}
            return self._noted(read_minterms(terms, declared, self._text), places, [])
        if (tokens := self._arithmetic_tokens()) is not None:
            declared = self._declared(tokens)
            tokens = self._with_products_split(tokens, declared, mathematics=True)
            is_stated = self._over == "reals"
            function, places = read_real(tokens, self._text, declared, self._modulus, is_stated)
            return self._noted(function, places, list(variables.doubts(names_in(tokens))))
        return self._logic(over_f2=self._over == "F2" or self._modulus == 2)

    def _arithmetic_tokens(self) -> list[Token] | None:
        """The tokens, if the formula is arithmetic and not logic."""
        reader, tokens = ArithmeticReader(self._text, self._body, self._end), None
        if self._over == "reals" or self._modulus not in (0, 2):
            tokens = reader.tokens()
        elif self._over is None:
            with suppress(InputError):  # the reader of logic then says what is wrong
                tokens = found if shows_arithmetic(found := reader.tokens()) else None
        if tokens is not None:
            require_matched(tokens, self._text)
        return tokens

    def _declared(self, tokens: list[Token]) -> list[str]:
        return arguments(self._definition, tokens, self._text) if self._definition else []

    def _with_products_split(
        self, tokens: list[Token], declared: Sequence[str], mathematics: bool
    ) -> list[Token]:
        """With each name such as `ab` as its factors, if the formula writes products so."""
        if not products.writes_products(tokens, declared, mathematics):
            return tokens
        factored = products.factored(tokens, self._text, declared)
        if split := [name for name in names_in(tokens) if name not in names_in(factored)]:
            self._notes.append(f"read as products: {', '.join(split[:_NAMED_PRODUCTS])}")
        return factored

    def _logic(self, over_f2: bool) -> BooleanFunction:
        """Read the body as a formula of logic, or as a polynomial over F2."""
        text, reader = self._text, Reader(self._text, self._body, self._end)
        tokens = reader.tokens()
        require_matched(tokens, text)
        declared = self._declared(tokens)
        if over_f2 and (power := re.search(r"\^\s*[01]", text)):
            raise fault(text, power.start(), "^ could be a power or XOR here; write + for XOR")
        tokens = self._with_products_split(tokens, declared, reader.latex or over_f2)
        products.refuse_primed_products(tokens, text)
        tree, names = syntax.parsed(products.with_products(tokens, text), text), names_in(tokens)
        if not (self._definition or self._over):
            symbols = sum(token.kind not in ("OPEN", "CLOSE") for token in tokens)
            variables.require_plain(text, symbols, names)
        places = variables.places({name.lower() for name in names}, declared)
        n = max(places.values(), default=0)
        limits.require(n, limits.TABLE_BITS, "variables in a formula")
        evaluator = Evaluator(n, places, text)
        readings: dict[int, syntax.Convention] = {}
        for convention in conventions.in_use(tokens, over_f2):
            readings.setdefault(evaluator.table(syntax.grouped(tree, convention)), convention)
        if len(readings) > 1:
            head = text[self._start : self._body].strip() + " " if self._definition else ""
            raise conventions.refusal(text, tokens, list(readings.values()), head)
        table = format(next(iter(readings)), f"0{1 << n}b")[::-1]
        doubts = [*variables.doubts(names), *conventions.caret_doubt(tokens)]
        return self._noted(BooleanFunction.from_table(table), places, doubts)

    def _noted(
        self, function: BooleanFunction, places: Mapping[str, int], doubts: list[str]
    ) -> BooleanFunction:
        """The function with notes on how it was read."""
        notes = [*self._notes, *(f"warning: {doubt}" for doubt in doubts)]
        if any(name != f"x{i}" for name, i in places.items()):
            listed = ", ".join(f"x{i} = {name}" for name, i in places.items())
            notes.insert(0, f"variables: {listed}")
        return function.named("", *notes)
