"""The certificate, and its file format (docs/proofs.md)."""

import json
import re
from dataclasses import dataclass, field
from decimal import ROUND_DOWN, Context, Decimal
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from qqtui import files, limits
from qqtui.errors import InputError, quoted
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import inputs_outside
from qqtui.functions.strings import parse_string
from qqtui.proofs.trusted.constraints import FORMS, Name, Stage

FORMAT = "qqtui-certificate"
VERSION = 1
EXACT = "exact"
NOT_EXACT = "not-exact"
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


@dataclass(frozen=True, repr=False)
class Certificate:
    """A proof that `function` has (`exact`) or lacks (`not-exact`) an exact algorithm.

    Its public parts are `function`, `queries`, `claim`, `summary` and `save`.
    """

    function: BooleanFunction
    queries: int
    claim: str
    form: str
    matrices: dict[Name, fmpq_mat]
    bases: dict[Name, fmpq_mat] = field(default_factory=dict)
    multipliers: dict[Stage, tuple[list[int], fmpq_mat]] = field(default_factory=dict)
    distribution: list[fmpq] = field(default_factory=list)
    error_bound: fmpq = 0

    def __repr__(self) -> str:
        return f"<Certificate: {self.function.label}, {self.queries} queries, {self.claim}>"

    @property
    def summary(self) -> str:
        if self.claim == EXACT:
            return "a rational solution with zero error"
        if self.distribution:
            # Cut, never rounded up: the figure is a lower bound.
            above, below = (Decimal(str(part)) for part in (self.error_bound.p, self.error_bound.q))
            shown = Context(prec=3, rounding=ROUND_DOWN).divide(above, below)
            return f"a rational dual point shows error >= {shown:g}"
        return "an exact obstruction on the zero-error faces"

    def to_json(self) -> str:
        def rows(matrix: fmpq_mat) -> list[list[str]]:
            return [list(map(str, row)) for row in matrix.tolist()]

        data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
        data |= {"function": self.function.text, "queries": self.queries}
        data |= {"claim": self.claim, "form": self.form}
        if self.distribution:
            data["error_bound"] = str(self.error_bound)
            data["distribution"] = list(map(str, self.distribution))
        if self.multipliers:
            data["multipliers"] = {
                ",".join(map(str, stage)): {"rows": points, "matrix": rows(y)}
                for stage, (points, y) in sorted(self.multipliers.items())
            }
        data["blocks"] = {
            ",".join(map(str, name)): {"matrix": rows(matrix)}
            | ({"basis": rows(self.bases[name])} if self.bases else {})
            for name, matrix in sorted(self.matrices.items())
        }
        return json.dumps(data, separators=(",", ":")) + "\n"

    def save(self, path: files.PathLike) -> None:
        files.write_text(path, self.to_json())


def require_provable(function: BooleanFunction, queries: int, form: str) -> None:
    """Refuse what would be too large to check. The search keeps to the same limits."""
    limits.require_queries(queries)
    if form == "blocks" and function.symmetric:
        limits.require(function.n, limits.PROOF_SYMMETRIC_BITS, "bits for a symmetric certificate")
    else:
        inside = (1 << function.n) - inputs_outside(function)
        limits.require(inside, limits.PROOF_INPUTS, "inputs for a certificate")
    limits.require(queries, limits.PROOF_SYMMETRIC_BITS, "queries in a certificate")


def load_certificate(path: files.PathLike) -> Certificate:
    return from_json(files.read_text(path, limits.CERTIFICATE_BYTES), files.shown(path))


def from_json(text: str, source: str = "the certificate") -> Certificate:
    data = files.parse_json(text, source)
    files.require_format(data.get("format"), data.get("version"), FORMAT, VERSION, source)
    try:
        return _decoded(data)
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None


def _decoded(data: dict[str, Any]) -> Certificate:
    function = parse_string(_field(data, "function", str))
    queries, claim, form = (
        _field(data, "queries", int),
        data.get("claim"),
        _field(data, "form", str),
    )
    if claim not in (EXACT, NOT_EXACT) or form not in FORMS:
        raise InputError("the claim is exact or not-exact, and the form is literal or blocks")
    require_provable(function, queries, form)
    matrices, bases, multipliers = {}, {}, {}
    for key, block in _field(data, "blocks", dict).items():
        step, register, part = _indices(key, 3)
        matrices[step, register, part] = _matrix(_field(block, "matrix", list), square=True)
        if "basis" in block:
            bases[step, register, part] = _matrix(_field(block, "basis", list), square=False)
    for key, entry in _field({"multipliers": {}} | data, "multipliers", dict).items():
        (step, part), rows = _indices(key, 2), _field(entry, "rows", list)
        if any(type(row) is not int for row in rows):
            raise InputError("the rows of a multiplier are whole numbers")
        multipliers[step, part] = rows, _matrix(_field(entry, "matrix", list), square=True)
    chances = [
        _rational(each) for each in _field({"distribution": []} | data, "distribution", list)
    ]
    bound = _rational(data.get("error_bound", "0"))
    return Certificate(function, queries, claim, form, matrices, bases, multipliers, chances, bound)


def _field(data: Any, key: str, kind: type) -> Any:
    if not isinstance(data, dict) or type(data.get(key)) is not kind:
        raise InputError(f'"{key}" is missing or has the wrong type')
    return data[key]


def _indices(key: str, count: int) -> list[int]:
    parts = key.split(",")
    if len(parts) != count or not all(re.fullmatch("0|[1-9][0-9]{0,3}", part) for part in parts):
        raise InputError(f"{quoted(key)} is not {count} numbers with commas between")
    return list(map(int, parts))


def _rational(text: Any) -> fmpq:
    if not isinstance(text, str) or not (match := _RATIONAL.fullmatch(text)):
        raise InputError(f'{quoted(str(text))} is not a rational in a string, such as "-3/8"')
    limits.require(len(text), limits.RATIONAL_LENGTH, "characters in a rational")
    return fmpq(fmpz(match[1]), fmpz(match[2] or "1"))


def _matrix(rows: list[Any], square: bool) -> fmpq_mat:
    width = len(rows[0]) if rows and not square and isinstance(rows[0], list) else len(rows)
    limits.require(max(width, len(rows)), limits.PROOF_INPUTS, "rows or columns in a block")
    if not all(isinstance(row, list) and len(row) == width for row in rows):
        raise InputError("a matrix has rows of the wrong length")
    return fmpq_mat(len(rows), width, [_rational(entry) for row in rows for entry in row])
