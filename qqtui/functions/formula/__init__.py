"""Formulas as people write them. One that two conventions read differently is refused."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Literal

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.formula import conventions, indexed, products, surprises, syntax, variables
from qqtui.functions.formula.arithmetic import ArithmeticReader, shows_arithmetic
from qqtui.functions.formula.definition import (
    TWO_MEANINGS,
    arguments,
    definition_in,
    refuse_name_at_end,
)
from qqtui.functions.formula.evaluation import Evaluator
from qqtui.functions.formula.minterms import MINTERMS, read_minterms
from qqtui.functions.formula.real import NAME_THE_BITS, SIGN, SUM_OF_PRODUCTS, RealFormula
from qqtui.functions.formula.tokens import Reader, Token, names_in, plain_letters, require_matched
from qqtui.functions.number_lists import value_vector
from qqtui.support import limits
from qqtui.support.arithmetic.loops import inner_loops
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
        if not indexed.is_indexed(text := plain_letters(text)):
            return _Formula(text, start, over).function()
        plain = indexed.written_out(text, start)
        over = over or ("reals" if indexed.has_sum(text) else None)
        with plain.mistakes_as_typed():
            function = _Formula(plain.text, start, over).function()
        return function.named("", *indexed.wrapping_doubts(text, plain.text))
    except RecursionError:
        raise LimitError("the formula nests past the limit; write it more flatly") from None


def is_formula(text: str) -> bool:
    """Whether a text has an operator and the syntax of a formula. Nothing is evaluated."""
    text = plain_letters(text[: limits.FORMULA_LENGTH])
    if re.fullmatch(r"[^,;\ta-z]*+[a-z][^,;\t+]*+\+[^,;\t]*[<>≤≥]=?\s*+[0-9]++", text):
        return True
    if inner_loops(text):
        return True
    try:
        start = definition.end() if (definition := definition_in(text)) else 0
        if definition and MINTERMS.fullmatch(text, start):
            return True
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
        self._definition = definition_in(text, start)
        self._body = self._definition.end() if self._definition else start
        self._notes: list[str] = []

    def function(self) -> BooleanFunction:
        function = self._body_function()
        self._require_gate_as_named(function)
        return function

    def _body_function(self) -> BooleanFunction:
        if terms := MINTERMS.fullmatch(self._text, self._body):
            declared = self._declared([])
            places = {name: i for i, name in enumerate(declared, 1)}
            return self._noted(read_minterms(terms, declared, self._text), places)
        is_plain = self._definition and not (self._over or self._modulus)
        if is_plain and (vector := value_vector(self._text[self._body : self._end].strip(" $"))):
            declared = self._declared([])
            if len(declared) > 1 and len(declared) != vector.n:
                cause = f"{len(declared)} bits need {1 << len(declared)} values"
                raise fault(self._text, self._body, f"{cause}, and here are {1 << vector.n}")
            return vector
        if (tokens := self._arithmetic_tokens()) is not None:
            return self._real(tokens, self._modulus)
        return self._logic(over_f2=self._over == "F2" or self._modulus == 2)

    def _require_gate_as_named(self, function: BooleanFunction) -> None:
        """`MAJ(a, b, c) =` defines only what is that gate. Before anything else it may compare."""
        head = self._definition
        if not head or head["sign"] != "=" or not variables.names_call(head["name"]):
            return
        listed, gate = head["arguments"] or "", None
        with suppress(InputError):  # as for MAJ(x), which can only be a name
            gate = parse_formula(f"f({listed}) = {head['name']}({listed})")
        if gate is not None and gate != function:
            raise fault(self._text, head.start("sign"), TWO_MEANINGS)

    def _real(self, tokens: list[Token], modulus: int) -> BooleanFunction:
        """Read the body as arithmetic."""
        declared = self._declared(tokens)
        tokens = self._with_products_split(tokens, declared, mathematics=True)
        ending = [Token("OP", "modulo", self._end), Token("NUMBER", str(modulus), self._end)]
        doubts = self._doubts(tokens + ending if modulus else tokens, declared, is_arithmetic=True)
        formula = RealFormula(tokens, self._text, modulus, is_stated=self._over == "reals")
        function, places = formula.read(declared)
        names = names_in(tokens)
        is_signs = len(names) > 1 and not declared and not set(names) & set(places)
        if is_signs and all(token.kind == "NAME" for token in tokens):
            doubts.append(f"this product of signs is a parity; for AND write {' & '.join(names)}")
        return self._noted(function, places, doubts, names)

    def _doubts(
        self, tokens: list[Token], declared: Sequence[str], is_arithmetic: bool
    ) -> list[str]:
        """The warnings about how the body is written. What has two readings is refused."""
        if not self._definition:
            refuse_name_at_end(tokens, self._text)
        return [
            *variables.doubts(names_in(tokens)),
            *surprises.in_names(names_in(tokens) if len(declared) < 2 else [], is_arithmetic),
            *products.split_doubts(tokens, declared),
            *surprises.in_tokens(tokens, self._text),
        ]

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
        if function := self._as_info_prints(tokens, declared, over_f2):
            return function
        tokens = self._with_products_split(tokens, declared, reader.latex or over_f2)
        doubts = self._doubts(tokens, declared, is_arithmetic=False)
        surprises.refuse_arrows(tokens, text)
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
        return self._noted(BooleanFunction.from_table(table), places, doubts, names)

    def _as_info_prints(
        self, tokens: list[Token], declared: Sequence[str], over_f2: bool
    ) -> BooleanFunction | None:
        """`s1s2`, `e3` and `e3 + e4` over F2, which have no number to show that they are sums."""
        names = [name for name in names_in(tokens) if name.lower() not in declared]
        signs = {token.value for token in tokens if token.kind not in ("NAME", "CONSTANT")}
        if not names or len(names) < len(names_in(tokens)):
            return None
        if all(map(SIGN.fullmatch, names)) and not signs:
            return self._real(tokens, self._modulus)
        are_sums = all(map(SUM_OF_PRODUCTS.fullmatch, names)) and signs <= {"plus"}
        if are_sums and len(declared) > 1:
            return self._real(tokens, 2 if over_f2 else 0)
        if are_sums and over_f2 and len({token.position for token in tokens}) == len(tokens):
            raise fault(self._text, tokens[0].position, NAME_THE_BITS)
        return None

    def _noted(
        self,
        function: BooleanFunction,
        places: Mapping[str, int],
        doubts: Sequence[str] = (),
        names: Sequence[str] = (),
    ) -> BooleanFunction:
        """The function with notes on how it was read. `names` are the variables in its body."""
        written = {name: places[name.lower()] for name in names if name.lower() in places}
        doubts = [*doubts, *surprises.in_result(function, written)]
        notes = [*self._notes, *(f"warning: {doubt}" for doubt in doubts)]
        if any(name != f"x{i}" for name, i in places.items()):
            listed = ", ".join(f"x{i} = {name}" for name, i in places.items())
            notes.insert(0, f"variables: {listed}")
        return function.named("", *notes)
