"""Read a certificate from its file (docs/proofs.md).

This need not be trusted. The checker tests whatever comes out of it, and its verdict names the
function, the number of queries and the claim that it tested.
"""

import re
from dataclasses import replace
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.quantum.proofs.trusted.certificate import (
    CLAIMS,
    FORMAT,
    NOT_EXACT,
    SUCCESS,
    VERSION,
    Certificate,
)
from qqtui.quantum.proofs.trusted.scope import FORM_NAMES, ORBITS, require_provable
from qqtui.support import files, limits
from qqtui.support.errors import InputError, quoted

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")
_INDEX = re.compile("0|[1-9][0-9]{0,3}")


def load_certificate(path: files.PathLike) -> Certificate:
    """The certificate in a file, not yet checked."""
    return from_json(files.read_text(path, limits.CERTIFICATE_BYTES), files.shown(path))


def from_json(text: str, source: str = "the certificate") -> Certificate:
    """The certificate in a text, not yet checked. `source` names the text in an error."""
    data = files.parse_json(text, source)
    files.require_format(data.get("format"), data.get("version"), FORMAT, VERSION, source)
    try:
        return _certificate(data)
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def _certificate(data: dict[str, Any]) -> Certificate:
    """The certificate in a JSON object. Nothing here checks that it is true."""
    function = parse_string(_field(data, "function", str))
    queries = _field(data, "queries", int)
    claim = data.get("claim")
    if claim not in CLAIMS:
        raise InputError("the claim is exact, not-exact or success")
    found = _body(data, function, queries, claim)
    if "above" in data:
        above = _body(_field(data, "above", dict), function, queries, NOT_EXACT)
        found = replace(found, above=above)
    if claim == SUCCESS or "success_lower" in data or "success_upper" in data:
        lower = _rational(_field(data, "success_lower", str))
        upper = _rational(_field(data, "success_upper", str))
        found = replace(found, between=(lower, upper))
    return found


def _body(data: dict[str, Any], function: BooleanFunction, queries: int, claim: str) -> Certificate:
    """A solution or a dual point: the keys that stand at the top of a file, or under `above`."""
    form = _field(data, "form", str)
    if form not in FORM_NAMES:
        raise InputError("the form is literal, blocks or orbits")
    require_provable(function, queries, form)
    widest = limits.ORBIT_PROOF_INPUTS if form == ORBITS else limits.PROOF_INPUTS
    data = {"multipliers": {}, "distribution": [], "generators": [], "orbit_multipliers": []} | data
    found = Certificate(
        function,
        queries,
        claim,
        form,
        {},
        distribution=[_rational(each) for each in _field(data, "distribution", list)],
        error_bound=_rational(data.get("error_bound", "0")),
        generators=[_integers(each, "a generator") for each in _field(data, "generators", list)],
        orbit_multipliers=_matrix(_field(data, "orbit_multipliers", list), None).tolist(),
    )
    for key, block in _field(data, "blocks", dict).items():
        step, register, part = _indices(key, 3)
        name = step, register, part
        found.matrices[name] = _matrix(_field(block, "matrix", list), widest, square=True)
        if "basis" in block:
            found.bases[name] = _matrix(_field(block, "basis", list), widest)
        if "frame" in block:
            found.frames[name] = _integers(block["frame"], "a frame")
    for key, entry in _field(data, "multipliers", dict).items():
        step, part = _indices(key, 2)
        rows = _integers(_field(entry, "rows", list), "a list of rows")
        matrix = _matrix(_field(entry, "matrix", list), widest, square=True)
        found.multipliers[step, part] = rows, matrix
    return found


def _integers(numbers: Any, what: str) -> list[int]:
    if not isinstance(numbers, list) or any(type(number) is not int for number in numbers):
        raise InputError(f"{what} is a list of whole numbers")
    return numbers


def _field(data: Any, key: str, kind: type) -> Any:
    """The value under a key of a JSON object, which must be there and be of this type."""
    if not isinstance(data, dict) or type(data.get(key)) is not kind:
        raise InputError(f'"{key}" is missing or has the wrong type')
    return data[key]


def _indices(key: str, count: int) -> list[int]:
    """The numbers in a key such as "2,0,1"."""
    parts = key.split(",")
    if len(parts) != count or not all(_INDEX.fullmatch(part) for part in parts):
        raise InputError(f"{quoted(key)} is not {count} numbers with commas between")
    return [int(part) for part in parts]


def _rational(text: Any) -> fmpq:
    if not isinstance(text, str) or not (match := _RATIONAL.fullmatch(text)):
        raise InputError(f'{quoted(str(text))} is not a rational in a string, such as "-3/8"')
    limits.require(len(text), limits.RATIONAL_LENGTH, "characters in a rational")
    return fmpq(fmpz(match[1]), fmpz(match[2] or "1"))


def _matrix(rows: list[Any], widest: int | None, square: bool = False) -> fmpq_mat:
    """A list of rows of rationals, with at most `widest` rows and columns."""
    width = len(rows)
    if rows and not square and isinstance(rows[0], list):
        width = len(rows[0])
    if widest is not None:
        limits.require(max(width, len(rows)), widest, "rows or columns in a block")
    if not all(isinstance(row, list) and len(row) == width for row in rows):
        raise InputError("a matrix has rows of the wrong length")
    return fmpq_mat(len(rows), width, [_rational(entry) for row in rows for entry in row])
