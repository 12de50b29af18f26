"""A function's label in little room, in a form that still tells it from others."""

import re
import zlib
from base64 import b32encode

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import hex_digits

CUT = "…#"
"""Stands between the start of a cut label and its checksum."""

_CHECKSUM_LETTERS = 4
_TABLE = re.compile(r"(?i)(table|hex|id)\s*:|[01 _]+$")


def given_name(function: BooleanFunction) -> str:
    """Its name, such as `cyc:6`, if that is not just the string that it was read from."""
    return function.name if function.source not in ("", function.name) else ""


def short_label(function: BooleanFunction, width: int) -> str:
    """The label if it fits; or else a truth table in hexadecimal; or else its start and a checksum.

    >>> from qqtui import parse
    >>> short_label(parse("table:" + "0" * 62 + "10"), 20)
    '0x0000000080000000'
    """
    if len(label := function.label) <= width:
        return label
    is_unnamed = function.name in ("", function.source) and _TABLE.match(function.name or label)
    digits = (1 << function.n) // 4
    has_hex_form = function.total and function.boolean and not function.oracle and digits
    if is_unnamed and has_hex_form and len("0x") + digits <= width:
        return f"0x{hex_digits(function)}"
    checksum = zlib.crc32(f"{function.name} {function.text}".encode(errors="replace"))
    mark = CUT + b32encode(checksum.to_bytes(4)).decode().lower()[:_CHECKSUM_LETTERS]
    return label[: max(1, width - len(mark))].rstrip() + mark
