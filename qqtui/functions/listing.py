"""A problem as the list of its inputs, and the function string for that: `inputs:3:001=a,010=b`."""

import re
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple
from urllib.parse import unquote

from qqtui.functions.bits import bit_string
from qqtui.functions.outputs import Output, as_output
from qqtui.support import limits
from qqtui.support.errors import InputError, fault, quoted

USAGE = "inputs:n:BITS=OUTPUT,BITS=OUTPUT,..."
# Part of the stored formats, since keys and certificates hold the string.
_WRITTEN_IN_BINARY = 32

_TO_ESCAPE = re.compile(r"(?![0-9A-Za-z_.+-])[\x00-\x7f]")


class Listing(NamedTuple):
    """The inputs in ascending order, and the output on each."""

    inputs: tuple[int, ...]
    outputs: tuple[Output, ...]


def escaped(output: Output) -> str:
    """Only ASCII is escaped, so that the string does not depend on Python's Unicode tables."""
    return _TO_ESCAPE.sub(lambda m: f"%{ord(m[0]):02X}", str(output))


def unescaped(text: str) -> str:
    try:
        return unquote(text, errors="strict")
    except UnicodeError:
        raise InputError(f"write % in a label as %25; got {quoted(text)}") from None


def listing_text(n: int, items: Iterable[tuple[int, Output]]) -> str:
    written = partial(bit_string, n) if n <= _WRITTEN_IN_BINARY else hex
    return f"inputs:{n}:" + ",".join(f"{written(x)}={escaped(output)}" for x, output in items)


def read_listing(text: str, start: int = len("inputs:")) -> tuple[int, dict[int, Output]]:
    """The number of bits and the outputs in a string whose prefix ends at `start`.

    An input is n bits, or `0x` and the same number in hexadecimal; x1 is on top in both.
    """
    head = re.compile(r"\s*([0-9]{1,9})\s*:").match(text, start)
    if not head:
        raise fault(text, start, f"the number of bits is missing: write {USAGE}")
    n, start = int(head[1]), head.end()
    limits.require(n, limits.PROBLEM_BITS, "bits of a problem given by its inputs")
    limits.require(text.count(",") + 1, limits.PROBLEM_INPUTS, "inputs in a list")
    outputs: dict[int, Output] = {}
    for pair in text[start:].split(","):
        written, equals, label = pair.partition("=")
        if not equals or not label.strip():
            raise fault(text, start, "write each input with its output, as in 011=yes")
        x = _input(n, written.strip())
        if x is None:
            raise fault(text, start, f"{quoted(written.strip())} is no input of {n} bits")
        try:
            output = as_output(unquote(label.strip(), errors="strict"))
        except UnicodeError:
            raise fault(text, start, "write % in a label as %25") from None
        if outputs.setdefault(x, output) != output:
            raise InputError(
                f"the input {quoted(written.strip())} has two outputs: {outputs[x]} and {output}"
            )
        start += len(pair) + 1
    return n, outputs


def _input(n: int, written: str) -> int | None:
    if re.fullmatch(r"0[xX][0-9a-fA-F]+", written):
        x = int(written, 16)
        return None if x >> n else x
    return int(written or "0", 2) if len(written) == n and not written.strip("01") else None
