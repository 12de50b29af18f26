"""Functions given as Python values: lists, arrays, maps, data frames and callables."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from numbers import Integral
from typing import Any

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.questions import require_small
from qqtui.functions.other_oracles.via import via_own
from qqtui.functions.readers.choice import Choice
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.structured import read_data
from qqtui.support import limits
from qqtui.support.errors import InputError, printable


def read_object(given: Any, n: int | None, signed: bool | None) -> BooleanFunction:
    """The function in any value that `parse` takes, other than a string or a path."""
    if isinstance(given, BooleanFunction):
        return given
    if n is not None and (not isinstance(n, int | np.integer) or n < 0):
        raise InputError(f"n is a number of bits; got {n!r}")
    choice = Choice(words=frozenset([] if signed is None else ["signed" if signed else "dontcare"]))
    try:
        if callable(given):
            return _from_callable(given, n, choice)
        return _from_values(given, n, choice)
    except TableError as error:
        raise error.for_python() from None


def _from_values(given: Any, n: int | None, choice: Choice) -> BooleanFunction:
    """The function in a list, a map, an array or a data frame."""
    if hasattr(given, "to_dict") and hasattr(given, "notna"):  # pandas, which is not imported
        given = given.astype(object).where(given.notna(), None)
        if len(getattr(given, "columns", ())) != len(set(getattr(given, "columns", ()))):
            raise InputError("the table has two columns of one name")
        if not given.index.is_unique:
            raise InputError("the table's index repeats a value; reset it")
        given = given.to_dict()
        if len(given) == 1 and isinstance(only := next(iter(given.values())), Mapping):
            given = only
    if isinstance(given, Mapping) and given and all(type(x) is int for x in given):
        if not any(isinstance(value, Mapping) for value in given.values()):
            # These keys are numbers, though 10 and 11 would look like bits once written out.
            if n is None and sorted(given) != list(range(1 << max(given).bit_length())):
                raise InputError("a map from integers needs n, the number of bits")
            choice = Choice(words=choice.words, key="decimal", n=n or max(given).bit_length())
    elif not isinstance(given, Mapping | Sequence | np.ndarray) or isinstance(given, bytes):
        raise InputError(
            "expected a function string, a path, a list of outputs, a map from inputs or a "
            f"callable; got {type(given).__name__}"
        )
    return read_data(given, "the table", choice)


def _from_callable(rule: Callable[..., Any], n: int | None, choice: Choice) -> BooleanFunction:
    """The table of a Python function, found by calling it on every input."""
    if n is None:
        raise InputError("a Python function needs its number of bits, as in parse(f, 3)")
    limits.require(n, limits.TABLE_BITS, "bits of a Python function")
    spread, outputs = _takes_bits(rule, n), []
    for x in product((0, 1), repeat=n):
        try:
            outputs.append(rule(*x) if spread else rule(x))
        except Exception as error:
            how = f"{n} bits as its arguments" if spread else "one tuple of bits"
            raise InputError(f"the function, given {how}, failed on {x}: {error!r}") from error
    if not choice.words and any(isinstance(z, int | np.integer) and z < 0 for z in outputs):
        raise InputError(
            "the function returns negative numbers. Python's ~ makes them of bits: write not. If "
            "they are outputs, pass signed=True; if -1 is outside the promise, signed=False"
        )
    keys = {format(x, f"0{n}b"): output for x, output in enumerate(outputs)}
    tuples = any(isinstance(output, list | tuple | np.ndarray) for output in outputs)
    function = read_data(keys if tuples else outputs, "the function's values", choice, True)
    function = function.made_from(printable(getattr(rule, "__name__", "")).strip("<>"), function)
    if function.constant and n and not spread:  # such as x == 5 or x == "101"
        doubt = "the function is constant; it was given each input as a tuple such as (0, 1, 1)"
        return function.named(function.name, f"warning: {doubt}")
    return function


def read_questions(
    function: BooleanFunction, questions: Mapping[str, Callable[..., Any]]
) -> BooleanFunction:
    """A function whose queries ask these questions, each of which is called on every input."""
    function.require_bits("another oracle")
    if not isinstance(questions, Mapping) or not all(map(callable, questions.values())):
        raise InputError("the questions are a map from each name to a callable")
    if not questions:
        raise InputError("an oracle needs at least one question")
    require_small(function.label, function.size, len(questions))
    inputs = list(map(tuple, function.bits.tolist()))
    answers = {}
    for name, rule in questions.items():
        spread, given = _takes_bits(rule, function.n), []
        for x in inputs:
            try:
                given.append(_answer_text(rule(*x) if spread else rule(x)))
            except Exception as error:
                raise InputError(f"the question {name!r} failed on {x}: {error!r}") from error
        answers[str(name)] = given
    return via_own(function, answers)


def _answer_text(answer: Any) -> str:
    """An answer as a letter. A tuple of bits becomes a bit string."""
    if isinstance(answer, list | tuple | np.ndarray):
        parts = list(map(_answer_text, answer))
        return "".join(parts) if set(parts) <= {"0", "1"} else ",".join(parts)
    if isinstance(answer, Integral | np.bool_):
        return str(int(answer))
    if not isinstance(answer, str):
        raise TypeError(f"an answer is an integer, text, or a tuple of those; got {answer!r}")
    return answer


def _takes_bits(rule: Callable[..., Any], n: int) -> bool:
    """Whether it takes each bit as an argument, or all of them as one tuple."""
    if isinstance(rule, np.ufunc):
        return True
    try:
        parameters = list(inspect.signature(rule).parameters.values())
    except (TypeError, ValueError):  # max and min do not tell
        return False
    named = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    required = sum(p.default is p.empty for p in named)
    if required != 1 or any(p.kind == p.VAR_POSITIONAL for p in parameters):
        return True
    if n != 1:
        return False
    # The tuple (0,) is true, so `not a` would run on it and be wrong. A bit fails on x[0].
    try:
        rule(0), rule(1)
    except Exception:
        return False
    return True
