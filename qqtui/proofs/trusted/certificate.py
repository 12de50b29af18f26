"""The certificate, and its file format (docs/proofs.md)."""

import json
import re
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from qqtui import files, limits
from qqtui.errors import InputError, quoted
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.proofs.trusted.constraints import FORMS, Name, Stage
from qqtui.proofs.trusted.scope import require_provable

FORMAT = "qqtui-certificate"
VERSION = 2
EXACT = "exact"
NOT_EXACT = "not-exact"
SUCCESS = "success"
ORBITS = "orbits"
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


@dataclass(frozen=True, repr=False)
class Certificate:
    """A proof that `function` has (`exact`) or lacks (`not-exact`) an exact algorithm, or that its
    best `success` probability is from `success_lower` to `success_upper`.

    Its public parts are those, `queries`, `claim`, `summary` and `save`.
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
    generators: list[list[int]] = field(default_factory=list)
    frames: dict[Name, list[int]] = field(default_factory=dict)
    orbit_multipliers: list[list[fmpq]] = field(default_factory=list)
    between: tuple[fmpq, fmpq] | None = None
    above: "Certificate | None" = None

    def __repr__(self) -> str:
        return f"<Certificate: {self.function.label}, {self.queries} queries, {self.claim}>"

    @property
    def success_lower(self) -> Fraction | None:
        return None if self.between is None else _fraction(self.between[0])

    @property
    def success_upper(self) -> Fraction | None:
        return None if self.between is None else _fraction(self.between[1])

    @property
    def exactness(self) -> "Certificate | None":
        """The part of it that proves or refutes exactness, if any does."""
        if not self.between:
            return self
        return self.above if self.between[0] < 1 else replace(self, claim=EXACT, between=None)

    @property
    def summary(self) -> str:
        if self.between and self.between[0] < 1:
            low, high = _cut(self.between[0], 9, ROUND_DOWN), _cut(self.between[1], 9, ROUND_UP)
            source = "a rational solution" + " and dual point" * bool(self.above)
            return f"{source} put{'s' * (not self.above)} the success from {low:f} to {high:f}"
        if self.claim != NOT_EXACT:
            return "a rational solution with zero error"
        if self.distribution:
            return f"a rational dual point shows error >= {_cut(self.error_bound, 3, ROUND_DOWN):g}"
        return "an exact obstruction on the zero-error faces"

    def to_json(self) -> str:
        """In the oldest version that can hold it, so that as many readers as possible can."""
        old = self.function.tabular and self.form != ORBITS and self.claim != SUCCESS
        data: dict[str, Any] = {"format": FORMAT, "version": 1 if old else VERSION}
        data |= {"function": self.function.text, "queries": self.queries, "claim": self.claim}
        if self.between:
            data |= {"success_lower": str(self.between[0]), "success_upper": str(self.between[1])}
        data |= self._body() | ({"above": self.above._body()} if self.above else {})
        return json.dumps(data, separators=(",", ":")) + "\n"

    def _body(self) -> dict[str, Any]:
        def rows(matrix: list[list[fmpq]]) -> list[list[str]]:
            return [list(map(str, row)) for row in matrix]

        data: dict[str, Any] = {"form": self.form}
        if self.form == ORBITS:
            data["generators"] = self.generators
        if self.distribution:
            data["error_bound"] = str(self.error_bound)
            data["distribution"] = list(map(str, self.distribution))
        if self.multipliers:
            data["multipliers"] = {
                ",".join(map(str, stage)): {"rows": points, "matrix": rows(y.tolist())}
                for stage, (points, y) in sorted(self.multipliers.items())
            }
        if self.orbit_multipliers:
            data["orbit_multipliers"] = rows(self.orbit_multipliers)
        data["blocks"] = {
            ",".join(map(str, name)): {"matrix": rows(matrix.tolist())}
            | ({"basis": rows(self.bases[name].tolist())} if self.bases else {})
            | ({"frame": self.frames[name]} if self.frames else {})
            for name, matrix in sorted(self.matrices.items())
        }
        return data

    def save(self, path: files.PathLike) -> None:
        files.write_text(path, self.to_json())


def _fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _cut(value: fmpq, digits: int, rounding: str) -> Decimal:
    """A bound is only ever rounded the way that keeps it true."""
    return Context(prec=digits, rounding=rounding).divide(
        Decimal(str(value.p)), Decimal(str(value.q))
    )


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
    function, queries = parse_string(_field(data, "function", str)), _field(data, "queries", int)
    if (claim := data.get("claim")) not in (EXACT, NOT_EXACT, SUCCESS):
        raise InputError("the claim is exact, not-exact or success")
    found = _body(data, function, queries, claim)
    if "above" in data:
        found = replace(
            found, above=_body(_field(data, "above", dict), function, queries, NOT_EXACT)
        )
    if claim == SUCCESS or "success_lower" in data or "success_upper" in data:
        low, high = (_rational(_field(data, f"success_{end}", str)) for end in ("lower", "upper"))
        found = replace(found, between=(low, high))
    return found


def _body(data: dict[str, Any], function: BooleanFunction, queries: int, claim: str) -> Certificate:
    if (form := _field(data, "form", str)) not in (*FORMS, ORBITS):
        raise InputError("the form is literal, blocks or orbits")
    require_provable(function, queries, form)
    widest = limits.ORBIT_PROOF_INPUTS if form == ORBITS else limits.PROOF_INPUTS
    data = {"multipliers": {}, "distribution": [], "generators": [], "orbit_multipliers": []} | data
    c = Certificate(
        function,
        queries,
        claim,
        form,
        {},
        distribution=list(map(_rational, _field(data, "distribution", list))),
        error_bound=_rational(data.get("error_bound", "0")),
        generators=[_whole(each, "a generator") for each in _field(data, "generators", list)],
        orbit_multipliers=_matrix(_field(data, "orbit_multipliers", list), None).tolist(),
    )
    for key, block in _field(data, "blocks", dict).items():
        step, register, part = _indices(key, 3)
        c.matrices[step, register, part] = _matrix(_field(block, "matrix", list), widest, True)
        if "basis" in block:
            c.bases[step, register, part] = _matrix(_field(block, "basis", list), widest)
        if "frame" in block:
            c.frames[step, register, part] = _whole(block["frame"], "a frame")
    for key, entry in _field(data, "multipliers", dict).items():
        (step, part), rows = _indices(key, 2), _whole(_field(entry, "rows", list), "a list of rows")
        c.multipliers[step, part] = rows, _matrix(_field(entry, "matrix", list), widest, True)
    if c.multipliers if form == ORBITS else c.generators or c.frames or c.orbit_multipliers:
        raise InputError(f"it has keys that do not belong to the {form} form")
    return c


def _whole(numbers: Any, what: str) -> list[int]:
    if not isinstance(numbers, list) or any(type(number) is not int for number in numbers):
        raise InputError(f"{what} is a list of whole numbers")
    return numbers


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


def _matrix(rows: list[Any], widest: int | None, square: bool = False) -> fmpq_mat:
    width = len(rows[0]) if rows and not square and isinstance(rows[0], list) else len(rows)
    if widest is not None:
        limits.require(max(width, len(rows)), widest, "rows or columns in a block")
    if not all(isinstance(row, list) and len(row) == width for row in rows):
        raise InputError("a matrix has rows of the wrong length")
    return fmpq_mat(len(rows), width, [_rational(entry) for row in rows for entry in row])
