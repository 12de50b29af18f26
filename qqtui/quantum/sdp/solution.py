"""The result of a solve, and how its value may be written."""

import math
from dataclasses import dataclass

from qqtui.support.plurals import counted
from qqtui.support.results import Printable

PROVEN_EXACT = "proven exact"
PROVEN_NOT_EXACT = "proven not exact"
NUMERICAL = "numerical"
NO_SOLVER = "none"

RESOLUTION = 1e-7
"""No smaller error is shown as a figure, or told from zero."""
ACCURACY = 1e-6
"""How good the value of an `optimal` solve is. Its gap and residuals are within half of this."""


@dataclass(frozen=True, repr=False)
class Solution(Printable):
    """The best success probability with a number of queries, for the kind of error `error_kind`.

    `status` is `optimal` (good to 1e-6), `approximate` (the paper's form, good to about 1e-3) or
    `inaccurate`. `reason` is why the solver stopped. `standing` says what is known of exactness;
    the value itself is numerical, and less than 1, unless the standing is `proven exact`.
    """

    queries: int
    success: float
    status: str
    standing: str
    formulation: str
    solver: str
    reason: str
    iterations: int = 0
    gap: float = 0.0
    residual: float = 0.0
    seconds: float = 0.0
    error_kind: str = "worst"

    @property
    def error(self) -> float:
        return 1.0 - self.success

    @property
    def resolution(self) -> float:
        """The power of ten below which this solve cannot tell the error from zero."""
        floor = 1e-3 if self.status == "approximate" else RESOLUTION
        return float(f"1e{math.ceil(math.log10(max(floor, abs(self.gap), self.residual)) - 1e-9)}")

    @property
    def seems_exact(self) -> bool:
        return self.error < self.resolution

    def in_brief(self) -> str:
        known = "numerical, and " * (self.standing == PROVEN_NOT_EXACT) + self.standing
        kind = "" if self.error_kind == "worst" else f", error kind {self.error_kind}"
        return f"success {self.text()} with {counted(self.queries, 'query')}{kind} ({known})"

    def error_text(self) -> str:
        if self.standing == PROVEN_EXACT:
            return "0"
        if self.error < self.resolution:
            return f"below {_short(self.resolution, 0)}"
        return f"{self.error:.6f}" if self.error >= 1e-3 else _short(self.error, 2)

    def text(self, digits: int = 6) -> str:
        """The success probability. Only a proof makes it `1`; near 1, the error shows instead."""
        if self.standing == PROVEN_EXACT:
            return "1"
        doubt = "?" if self.status == "inaccurate" else ""
        return success_text(self.success, digits, self.resolution) + doubt


def success_text(success: float, digits: int, resolution: float = ACCURACY) -> str:
    """A numerical success probability, which never reads as 1."""
    if 1 - success < resolution:
        return f">1-{_short(resolution, 0)}"
    if 1 - success < 10.0**-digits:
        return f"1-{_short(1 - success, int(digits > 4))}"
    return f"{success:.{digits}f}"


def settled(queries: int, reason: str) -> Solution:
    """A case that a proof settles as exact, with no solve."""
    return Solution(queries, 1.0, "optimal", PROVEN_EXACT, "none", NO_SOLVER, reason)


def _short(value: float, digits: int) -> str:
    return f"{value:.{digits}e}".replace("e-0", "e-")
