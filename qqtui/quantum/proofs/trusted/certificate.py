"""The certificate, and how it is written to a file (docs/proofs.md)."""

import json
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.proofs.trusted.constraints import Name, Stage
from qqtui.quantum.proofs.trusted.scope import ORBITS as ORBITS
from qqtui.support import files

FORMAT = "qqtui-certificate"
VERSION = 3

EXACT = "exact"
NOT_EXACT = "not-exact"
SUCCESS = "success"
CLAIMS = (EXACT, NOT_EXACT, SUCCESS)

_SUCCESS_DIGITS = 9
_ERROR_DIGITS = 3


@dataclass(frozen=True, repr=False)
class Certificate:
    """A proof that `function` has (`exact`) or lacks (`not-exact`) an exact algorithm, or that its
    best `success` probability is from `success_lower` to `success_upper`.

    Its public parts are those, `queries`, `claim`, `summary` and `save`. The other fields hold the
    keys of the file, as docs/proofs.md describes them. `between` is the two bounds on the success,
    and `above` the dual point that proves the upper one.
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
        return None if self.between is None else as_fraction(self.between[0])

    @property
    def success_upper(self) -> Fraction | None:
        return None if self.between is None else as_fraction(self.between[1])

    @property
    def exactness(self) -> "Certificate | None":
        """The part of it that proves or refutes exactness, if any does."""
        if not self.between:
            return self
        if self.between[0] < 1:
            return self.above
        return replace(self, claim=EXACT, between=None)

    @property
    def shown_error_bound(self) -> str:
        """The error bound as a short decimal, rounded down."""
        return f"{_decimal(self.error_bound, _ERROR_DIGITS, ROUND_DOWN):g}"

    @property
    def summary(self) -> str:
        """What kind of proof it is, with any bounds, in one line."""
        if self.between and self.between[0] < 1:
            lower = _decimal(self.between[0], _SUCCESS_DIGITS, ROUND_DOWN)
            upper = _decimal(self.between[1], _SUCCESS_DIGITS, ROUND_UP)
            bounds = f"the success from {lower:f} to {upper:f}"
            if self.above:
                return f"a rational solution and dual point put {bounds}"
            return f"a rational solution puts {bounds}"
        if self.claim != NOT_EXACT:
            return "a rational solution with zero error"
        if self.distribution:
            return f"a rational dual point shows error >= {self.shown_error_bound}"
        return "an exact obstruction on the zero-error faces"

    def to_json(self) -> str:
        """In the oldest version that can hold it, so that as many readers as possible can."""
        data: dict[str, Any] = {
            "format": FORMAT,
            "version": self._oldest_version(),
            "function": self.function.text,
            "queries": self.queries,
            "claim": self.claim,
        }
        if self.between:
            data["success_lower"], data["success_upper"] = map(str, self.between)
        data |= self._body()
        if self.above:
            data["above"] = self.above._body()
        return json.dumps(data, separators=(",", ":")) + "\n"

    def _oldest_version(self) -> int:
        generators = self.generators + (self.above.generators if self.above else [])
        names_null_query = any(len(images) > self.function.n for images in generators)
        if names_null_query:
            return 3
        if self.form == ORBITS or self.claim == SUCCESS or not self.function.tabular:
            return 2
        return 1

    def _body(self) -> dict[str, Any]:
        """The solution or the dual point, without what it claims."""
        data: dict[str, Any] = {"form": self.form}
        if self.form == ORBITS:
            data["generators"] = self.generators
        if self.distribution:
            data["error_bound"] = str(self.error_bound)
            data["distribution"] = [str(chance) for chance in self.distribution]
        if self.multipliers:
            data["multipliers"] = {
                _key(stage): {"rows": points, "matrix": _strings(matrix.tolist())}
                for stage, (points, matrix) in sorted(self.multipliers.items())
            }
        if self.orbit_multipliers:
            data["orbit_multipliers"] = _strings(self.orbit_multipliers)
        data["blocks"] = {_key(name): self._block(name) for name in sorted(self.matrices)}
        return data

    def _block(self, name: Name) -> dict[str, Any]:
        block: dict[str, Any] = {"matrix": _strings(self.matrices[name].tolist())}
        if self.bases:
            block["basis"] = _strings(self.bases[name].tolist())
        if self.frames:
            block["frame"] = self.frames[name]
        return block

    def save(self, path: files.PathLike) -> None:
        files.write_text(path, self.to_json())


def as_fraction(value: fmpq) -> Fraction:
    """FLINT's rational as Python's."""
    return Fraction(int(value.p), int(value.q))


def _key(indices: Name | Stage) -> str:
    return ",".join(map(str, indices))


def _strings(rows: list[list[fmpq]]) -> list[list[str]]:
    return [list(map(str, row)) for row in rows]


def _decimal(value: fmpq, digits: int, rounding: str) -> Decimal:
    """A bound to so many significant digits. Round it the way that keeps it true."""
    context = Context(prec=digits, rounding=rounding)
    return context.divide(Decimal(str(value.p)), Decimal(str(value.q)))
