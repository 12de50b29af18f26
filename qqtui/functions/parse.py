"""The one entry point that turns what a user gave into a function."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.via import split_via, via
from qqtui.functions.strings import names_file, parse_string
from qqtui.functions.templates import is_range, only_member
from qqtui.support import files
from qqtui.support.errors import InputError

Source = files.PathLike | Sequence[Any] | ArrayLike | Mapping[Any, Any] | Callable[..., Any]


def parse(text: Source, n: int | None = None, *, signed: bool | None = None) -> BooleanFunction:
    """Read a function string, a file, a table of outputs, or a Python function of `n` bits.

    A table is a list or array with f(0...0) first and None outside the promise; or a map from
    inputs; or a data frame. A callable takes n bits, or one tuple of them. Among such values -1 is
    an output if `signed`, is outside the promise if `signed` is False, and is otherwise refused.

    Each of the function's `warnings` is also raised as a UserWarning.

    >>> parse("exact:4:2").text
    'sym:00100'
    >>> parse("0xe8") == parse("MAJ(a, b, c)") == parse("id:3:23")
    True
    >>> parse([0, 1, 1, 0]) == parse(lambda a, b: a ^ b, 2) == parse(lambda x: sum(x) % 2, 2)
    True
    """
    if isinstance(text, str | os.PathLike):
        if signed is not None:
            raise InputError("signed= is for values in Python; after a path write #signed")
        function = read(text)
    else:
        from qqtui.functions.readers.objects import read_object

        function = read_object(text, n, signed)
    if n is not None and n != function.arity:
        raise InputError(f"this is a function of {function.arity} bits, and n is {n}")
    for doubt in function.warnings:
        warnings.warn(doubt, stacklevel=2)
    return function


def read(text: files.PathLike) -> BooleanFunction:
    """A function string, a range of one function, or a file. The caller shows any `warnings`."""
    if isinstance(text, str):
        text = text.strip()
        if is_range(text) and not files.exists(text):
            return only_member(text, read)
        if (asked := split_via(text)) and names_file(asked[0]) and not files.exists(text):
            return via(read(asked[0]), asked[1])
        if not names_file(text):
            function = parse_string(text).read_from(text)
            if not os.path.isfile(text):
                return function
            doubt = f"{files.shown(text)} is read as a function string; for the file write ./ first"
            return function.named(function.name, f"warning: {doubt}")
    from qqtui.functions.readers.formats import read_function

    return read_function(os.fspath(text))
