"""The function type."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import Input, as_input, bit_rows, bit_string, integers, of_weight, weights
from qqtui.functions.blockwise import composed_rows, composed_table
from qqtui.functions.listing import Listing, listing_text
from qqtui.functions.outputs import Output, all_digits, as_output, codes_of, in_order
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, LimitError, quoted

OUTSIDE = -1
"""The entry of a truth table for an input outside the promise."""

# A table is sparse when at most one entry in so many is inside the promise.
_SPARSE = 4
_WARNING = "warning: "
_COMPOSING_ADVICE = "try smaller parts; qqtui compose G F gives bounds at any size"


def _numbers(digits: str) -> Ints:
    codes = np.frombuffer(digits.encode(), dtype=np.uint8).astype(np.int8)
    numbers = np.where(codes == ord("*"), np.int8(OUTSIDE), codes - ord("0"))
    numbers.flags.writeable = False
    return numbers


def digits_of(numbers: Ints) -> str:
    codes = np.where(numbers == OUTSIDE, ord("*"), numbers + ord("0"))
    return codes.astype(np.uint8).tobytes().decode()


def _by_weight(n: int, outputs: Mapping[int, Output]) -> str | None:
    """The digit for each weight, if the weight decides the output and the promise."""
    values = ["*"] * (n + 1)
    for (weight, digit), count in Counter((x.bit_count(), z) for x, z in outputs.items()).items():
        if count != comb(n, weight):
            return None
        values[weight] = str(digit)
    return "".join(values)


@dataclass(frozen=True)
class BooleanFunction:
    """An immutable function of n bits, total or under a promise, to integers or labels.

    Make one with `qqtui.parse` or `from_inputs`. It is held in the first of three ways that fits,
    so equal functions are equal however they were given: a digit for each Hamming weight
    (`symmetric`), a digit for each input (also `tabular`), or the list of its inputs.

    Arrays hold a code in place of each output: the digit if all outputs are digits, and otherwise
    the place in `outputs`.

    >>> import qqtui
    >>> f = qqtui.parse("x1 & x2")
    >>> f.n, f.symmetric, f.table_text, f("11")
    (2, True, '0001', 1)
    >>> g = BooleanFunction.from_inputs(3, {0b100: "left", 0b001: "right"})
    >>> g.text, g.size, g("100"), g.answers.tolist()
    ('inputs:3:001=right,100=left', 2, 'left', [1, 0])
    """

    n: int
    _held: str | Listing
    symmetric: bool
    name: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    source: str = field(default="", compare=False)
    """The function string that it was read from, if that is short. A `name` is only for people."""

    @classmethod
    def from_weights(cls, values: str) -> BooleanFunction:
        limits.require(len(values) - 1, limits.SYMMETRIC_BITS, "bits of a symmetric function")
        if not values.strip("*"):
            raise InputError("no input is inside the promise: give at least one output")
        return cls(len(values) - 1, values, symmetric=True)

    @classmethod
    def from_table(cls, table: Ints | str) -> BooleanFunction:
        n = len(table).bit_length() - 1
        if n < 0 or len(table) != 1 << n:
            near = f", such as {1 << n} or {2 << n}" if n >= 0 else ""
            raise InputError(
                f"a truth table's length is a power of two{near}; this one has {len(table)} entries"
            )
        limits.require(n, limits.TABLE_BITS, "bits in a truth table")
        numbers = _numbers(table) if isinstance(table, str) else table.astype(np.int8)
        by_weight = numbers[(1 << np.arange(n + 1)) - 1]
        if np.array_equal(by_weight[weights(n)], numbers):
            return cls.from_weights(digits_of(by_weight))
        return cls(n, digits_of(numbers), symmetric=False)

    @classmethod
    def from_inputs(cls, n: int, outputs: Mapping[Any, Any]) -> BooleanFunction:
        """The problem whose promise is these inputs: integers with x1 on top, or bits."""
        if n < 0:
            raise InputError(f"the number of bits cannot be negative, and is {n}")
        limits.require(n, limits.PROBLEM_BITS, "bits of a problem given by its inputs")
        if not outputs:
            raise InputError("no input is inside the promise: give at least one output")
        given: dict[int, Output] = {}
        for x, written in outputs.items():
            if given.setdefault(as_input(n, x), output := as_output(written)) != output:
                raise InputError(f"the input {quoted(str(x))} is given twice, with two outputs")
        if all_digits(given.values()):
            if n <= limits.SYMMETRIC_BITS and (values := _by_weight(n, given)):
                return cls.from_weights(values)
            if n <= limits.TABLE_BITS:
                table = np.full(1 << n, OUTSIDE, dtype=np.int8)
                table[list(given)] = list(given.values())
                return cls(n, digits_of(table), symmetric=False)
        limits.require(len(given), limits.PROBLEM_INPUTS, "inputs of a problem held as a list")
        inputs = tuple(sorted(given))
        return cls(n, Listing(inputs, tuple(given[x] for x in inputs)), symmetric=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """Leave the cached arrays behind when a function goes to a worker."""
        described = self.name, self.notes, self.source
        return BooleanFunction, (self.n, self._held, self.symmetric, *described)

    def __repr__(self) -> str:
        return f"<BooleanFunction {self.label}>"

    @property
    def tabular(self) -> bool:
        """Whether it has `values` and `entries`, and on up to 20 bits a `table`."""
        return isinstance(self._held, str)

    @property
    def listed(self) -> bool:
        """Whether to work on it, and show it, by its inputs: it has no table, or a sparse one."""
        return not self.tabular or (self.sparse and not self.symmetric)

    @property
    def sparse(self) -> bool:
        """Whether the promise is a small part of the cube. On few bits that hardly matters, unless
        each input has its own output, as in a search.
        """
        if self.size > min(limits.PROBLEM_INPUTS, (1 << self.n) // _SPARSE):
            return False
        return self.n > limits.CANONICAL_BITS or len(self.outputs) == self.size > 2

    @property
    def values(self) -> str:
        """A digit, or `*` outside the promise, for each weight if symmetric and else each input."""
        if isinstance(self._held, str):
            return self._held
        raise LimitError(
            f"this needs a truth table, which has at most {limits.TABLE_BITS} bits and outputs "
            f"from 0 to 9; {self.label} is a list of inputs"
        )

    @cached_property
    def entries(self) -> Ints:
        """`values` as numbers, with OUTSIDE for `*`."""
        return _numbers(self.values)

    @cached_property
    def table(self) -> Ints:
        """The truth table, f(0...0) first. A symmetric function builds it only when asked."""
        if not self.symmetric:
            return self.entries
        limits.require(self.n, limits.TABLE_BITS, "bits in a truth table")
        table = self.entries[weights(self.n)]
        table.flags.writeable = False
        return table

    @property
    def cube(self) -> Ints:
        """The truth table with one axis for each variable."""
        return self.table.reshape((2,) * self.n)

    @property
    def table_text(self) -> str:
        return digits_of(self.table)

    @property
    def domain(self) -> Ints:
        """The inputs inside the promise, in order."""
        return np.flatnonzero(self.table != OUTSIDE)

    @cached_property
    def size(self) -> int:
        """The number of inputs inside the promise."""
        if isinstance(self._held, Listing):
            return len(self._held.inputs)
        if self.symmetric:
            return sum(comb(self.n, w) for w, digit in enumerate(self._held) if digit != "*")
        return len(self._held) - self._held.count("*")

    def count(self, output: Output) -> int:
        """The number of inputs with this output."""
        if isinstance(self._held, Listing):
            return self._held.outputs.count(output)
        if output not in self.outputs:
            return 0
        if self.symmetric:
            return sum(comb(self.n, w) for w, z in enumerate(self._held) if z == str(output))
        return self._held.count(str(output))

    @cached_property
    def inputs(self) -> tuple[int, ...]:
        """The inputs inside the promise, ascending, as integers of any width."""
        if isinstance(self._held, Listing):
            return self._held.inputs
        if self.n <= limits.TABLE_BITS:
            return tuple(self.domain.tolist())
        limits.require(self.size, limits.ENUMERATED_INPUTS, "inputs to go through one by one")
        allowed = np.flatnonzero(self.entries != OUTSIDE).tolist()
        return tuple(sorted(x for weight in allowed for x in of_weight(self.n, weight)))

    @cached_property
    def bits(self) -> NDArray[np.uint8]:
        """A row for each of `inputs`, and a column for each variable."""
        rows = np.ascontiguousarray(bit_rows(self.n, self.inputs))
        rows.flags.writeable = False
        return rows

    @cached_property
    def answers(self) -> Ints:
        """The code of the output on each of `inputs`."""
        if isinstance(self._held, Listing):
            answers = np.array([self._codes[output] for output in self._held.outputs])
        elif self.n <= limits.TABLE_BITS:
            answers = self.table[self.domain].astype(np.int64)
        else:
            answers = self.entries[[x.bit_count() for x in self.inputs]].astype(np.int64)
        answers.flags.writeable = False
        return answers

    def items(self) -> Iterator[tuple[int, Output]]:
        """Each input inside the promise, with its output."""
        if isinstance(self._held, Listing):
            return zip(self._held.inputs, self._held.outputs, strict=True)
        return zip(self.inputs, self.answers.tolist(), strict=True)

    @cached_property
    def outputs(self) -> tuple[Output, ...]:
        """The outputs that occur: integers by value, then labels."""
        if isinstance(self._held, Listing):
            return in_order(self._held.outputs)
        return tuple(digit for digit in range(10) if str(digit) in self._held)

    @cached_property
    def codes(self) -> tuple[int, ...]:
        """The code of each of `outputs`."""
        return codes_of(self.outputs)

    @cached_property
    def _codes(self) -> dict[Output, int]:
        return dict(zip(self.outputs, self.codes, strict=True))

    def code_of(self, output: Output) -> int:
        if output not in self._codes:
            raise InputError(f"{quoted(str(output))} is not an output of {self.label}")
        return self._codes[output]

    def output_of(self, code: int) -> Output:
        """What users see for a code."""
        return int(code) if self.codes == self.outputs else self.outputs[code]

    @property
    def total(self) -> bool:
        return self.size == 1 << self.n

    @property
    def boolean(self) -> bool:
        return self.outputs in ((0,), (1,), (0, 1))

    @property
    def constant(self) -> bool:
        return len(self.outputs) == 1

    @cached_property
    def text(self) -> str:
        """A function string that names exactly this function."""
        if isinstance(self._held, Listing):
            return self.list_text
        return ("sym:" if self.symmetric else "table:") + self._held

    @property
    def list_text(self) -> str:
        """The function string that lists the inputs, which for a sparse table is the shorter."""
        return listing_text(self.n, self.items())

    @property
    def label(self) -> str:
        """The name that the user gave, or else the function string, cut to a readable length."""
        label = self.name or (self.list_text if self.listed and self.tabular else self.text)
        return label if len(label) <= limits.NAME_LENGTH else label[: limits.NAME_LENGTH - 1] + "…"

    def __call__(self, x: Input) -> Output | None:
        """The output on an input (an integer, or bits with x1 first); None outside the promise."""
        index = as_input(self.n, x)
        if isinstance(self._held, Listing):
            inputs, outputs = self._held
            place = bisect_left(inputs, index)
            return outputs[place] if inputs[place : place + 1] == (index,) else None
        digit = self._held[index.bit_count() if self.symmetric else index]
        return None if digit == "*" else int(digit)

    # A problem for another oracle overrides these: see `other_oracles/problem.py`.

    @property
    def oracle(self) -> str:
        """What a query does, in words. It is empty if a query reads one bit."""
        return ""

    @property
    def arity(self) -> int:
        """The number of variables as the problem was asked."""
        return self.n

    @property
    def on_bits(self) -> BooleanFunction:
        """The function on plain bits that solvers and certificates are about."""
        return self

    def bit_name(self, variable: int) -> str:
        return f"x{variable}"

    def input_text(self, x: int) -> str:
        """An input as a user writes it."""
        return bit_string(self.n, x)

    def read_input(self, x: Input) -> int:
        """The inverse of `input_text`."""
        return as_input(self.n, x)

    def require_bits(self, what: str) -> None:
        """Refuse a problem for another oracle. `what` is the thing that needs plain bits."""
        if self.oracle:
            raise InputError(
                f"{what} needs a function whose queries read one bit, and in {self.label} "
                f"a query {self.oracle}"
            )

    def named(self, name: str, *notes: str) -> BooleanFunction:
        return replace(self, name=name, notes=self.notes + notes)

    def read_from(self, text: str) -> BooleanFunction:
        """This function, with a function string that gives it as its `source`."""
        return replace(self, source=text if len(text) <= 2 * limits.NAME_LENGTH else "")

    @property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about whether the text was read as its author meant."""
        return tuple(
            note.removeprefix(_WARNING) for note in self.notes if note.startswith(_WARNING)
        )

    def made_from(self, name: str, *parts: BooleanFunction) -> BooleanFunction:
        """This function under a name, and with the doubts about its parts."""
        doubts = dict.fromkeys(doubt for part in parts for doubt in part.warnings)
        notes = tuple(_WARNING + doubt for doubt in doubts)
        return replace(self, name=name, notes=notes, source="")

    def negated(self) -> BooleanFunction:
        """NOT f."""
        if not self.boolean:
            raise InputError("only a function with outputs 0 and 1 can be negated")
        held: str | Listing
        if isinstance(self._held, Listing):
            held = Listing(self.inputs, tuple((1 - self.answers).tolist()))
        else:
            held = self._held.translate(str.maketrans("01", "10"))
        return BooleanFunction(self.n, held, self.symmetric).made_from(f"NOT ({self.label})", self)

    def __invert__(self) -> BooleanFunction:
        return self.negated()

    def __and__(self, other: BooleanFunction) -> BooleanFunction:
        return self._pointwise(other, "&", operator.and_)

    def __or__(self, other: BooleanFunction) -> BooleanFunction:
        return self._pointwise(other, "|", operator.or_)

    def __xor__(self, other: BooleanFunction) -> BooleanFunction:
        return self._pointwise(other, "^", operator.xor)

    def _pointwise(
        self, other: BooleanFunction, sign: str, combine: Callable[[Any, Any], Any]
    ) -> BooleanFunction:
        """Combine the outputs on each input that is inside both promises."""
        if not isinstance(other, BooleanFunction):
            raise TypeError(f"{sign} joins two functions; make the second with qqtui.parse")
        for function in (self, other):
            function.require_bits(sign)
        if not (self.boolean and other.boolean):
            raise InputError(f"{sign} joins only functions with outputs 0 and 1")
        if self.n != other.n:
            raise InputError(
                f"{sign} joins functions of the same bits, and these have {self.n} and {other.n}; "
                "they could share their first bits or have none in common, so write a formula"
            )

        def entries(ours: Ints, theirs: Ints) -> Ints:
            return np.where((ours == OUTSIDE) | (theirs == OUTSIDE), OUTSIDE, combine(ours, theirs))

        if self.symmetric and other.symmetric:
            joined = BooleanFunction.from_weights(digits_of(entries(self.entries, other.entries)))
        elif self.tabular and other.tabular:
            joined = BooleanFunction.from_table(entries(self.table, other.table))
        else:
            listed = other if self.tabular else self
            shared = [x for x in listed.inputs if None not in (self(x), other(x))]
            outputs = {x: combine(self(x), other(x)) for x in shared}
            joined = BooleanFunction.from_inputs(self.n, outputs)
        # Without its last words, the name `(a & b) ^ (b & c)` would claim to be that formula.
        return joined.made_from(f"({self.label}) {sign} ({other.label}) by position", self, other)

    def __matmul__(self, inner: BooleanFunction) -> BooleanFunction:
        """G@F, which is G(F, ..., F). The first block of bits goes to G's x1, and so on.

        An input is inside the promise when each block is inside F's, and F's outputs inside G's.

        >>> from qqtui import parse
        >>> parse("or:2") @ parse("and:2") == parse("x1 & x2 | x3 & x4")
        True
        """
        if not isinstance(inner, BooleanFunction):
            raise TypeError("@ joins two functions; make the second with qqtui.parse")
        for function in (self, inner):
            function.require_bits("G@F")
        if not inner.boolean:
            raise InputError(
                f"in G@F the outputs of F are the bits of G, so they must be 0 and 1; "
                f"{inner.label} has others"
            )
        if not self.n:
            composed = self
        elif self.tabular and max(self.n * inner.n, self.n) <= limits.TABLE_BITS:
            composed = BooleanFunction.from_table(composed_table(self.cube, inner.table))
        else:
            composed = self._composed_by_inputs(inner)
        return composed.made_from(f"({self.label})@({inner.label})", self, inner)

    def _composed_by_inputs(self, inner: BooleanFunction) -> BooleanFunction:
        """G@F where it has no truth table."""
        n = self.n * inner.n
        limits.require(n, limits.PROBLEM_BITS, "bits of G@F", _COMPOSING_ADVICE)
        zeros, ones = inner.count(0), inner.count(1)
        size = sum(count * ones**w * zeros ** (self.n - w) for w, count in self._weight_counts())
        what = f"inputs of G@F on more than {limits.TABLE_BITS} bits or with labels"
        limits.require(size, limits.PROBLEM_INPUTS, what, _COMPOSING_ADVICE)
        if not size:
            return BooleanFunction.from_inputs(n, {})  # which refuses an empty promise
        # A constant F reaches one input of G, whose promise may be too large to go through.
        reached = [(1 << self.n) - 1 if ones else 0] if inner.constant else self.inputs
        rows = ((bit_string(self.n, y), z) for y in reached if (z := self(y)) is not None)
        return BooleanFunction.from_inputs(n, dict(composed_rows(rows, inner.n, inner._preimage)))

    def _weight_counts(self) -> list[tuple[int, int]]:
        """Weights in the promise, each with a number of inputs that have it."""
        if self.symmetric:
            return [(w, comb(self.n, w)) for w, z in enumerate(self.values) if z != "*"]
        return [(x.bit_count(), 1) for x in self.inputs]

    def _preimage(self, output: int) -> list[int]:
        """The inputs with this output."""
        if self.symmetric:
            with_output = np.flatnonzero(self.entries == output).tolist()
            return [x for weight in with_output for x in of_weight(self.n, weight)]
        return [x for x, z in self.items() if z == output]

    def restricted(self, variable: int, bit: int) -> BooleanFunction:
        """The function of the other n-1 bits once x_variable is fixed. Later bits move down."""
        if not self.n:
            raise InputError(f"{self.label} has no bit to fix")
        if not 1 <= variable <= self.n or bit not in (0, 1):
            raise InputError(f"fix one of x1 to x{self.n} to 0 or 1; got x{variable}={bit}")
        if not self._takes(variable, bit):
            raise InputError(f"no input inside the promise of {self.label} has x{variable}={bit}")
        if self.symmetric:
            rest = BooleanFunction.from_weights(self.values[bit : self.n + bit])
        elif self.tabular:
            rest = BooleanFunction.from_table(self.cube.take(bit, axis=variable - 1).ravel())
        else:
            others = [i for i in range(1, self.n + 1) if i != variable]
            rest = self._part(self.bits[:, variable - 1] == bit, others)
        return rest.made_from(f"{self.label} at x{variable}={bit}", self)

    def _takes(self, variable: int, bit: int) -> bool:
        if self.symmetric:
            return bool(self.values[bit : self.n + bit].strip("*"))
        if self.tabular:
            return bool((self.cube.take(bit, axis=variable - 1) != OUTSIDE).any())
        return bool((self.bits[:, variable - 1] == bit).any())

    def _part(self, rows: NDArray[np.bool_], variables: list[int]) -> BooleanFunction:
        """The problem on some inputs, which differ in these variables alone."""
        inputs = integers(self.bits[rows][:, np.array(variables, dtype=int) - 1])
        outputs = map(self.output_of, self.answers[rows].tolist())
        return BooleanFunction.from_inputs(len(variables), dict(zip(inputs, outputs, strict=True)))

    @cached_property
    def used_variables(self) -> tuple[int, ...]:
        """The variables on which the output or the promise depends."""
        if self.symmetric:
            return tuple(range(1, self.n + 1)) if len(set(self.values)) > 1 else ()
        if self.listed:
            known = dict(self.items())
            return tuple(
                i
                for i in range(1, self.n + 1)
                if any(known.get(x ^ 1 << (self.n - i)) != z for x, z in known.items())
            )
        halves = (self.table.reshape(1 << i, 2, -1) for i in range(self.n))
        return tuple(i for i, h in enumerate(halves, 1) if h[:, 0].tobytes() != h[:, 1].tobytes())

    def reduced(self) -> BooleanFunction:
        """The same function on its used variables alone."""
        used = self.used_variables
        if len(used) == self.n:
            return self
        if self.listed:
            unused = np.delete(self.bits, np.array(used, dtype=int) - 1, axis=1)
            return self._part(unused.sum(axis=1) == 0, list(used))
        if not used:
            return BooleanFunction.from_weights(self.values[0])
        kept = tuple(slice(None) if i in used else 0 for i in range(1, self.n + 1))
        return BooleanFunction.from_table(self.cube[kept].ravel())


def from_id(n: int, number: int) -> BooleanFunction:
    """The function with the paper's ID: its truth table read as a binary number."""
    return BooleanFunction.from_table(format(number, f"0{1 << n}b"))
