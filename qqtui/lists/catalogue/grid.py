"""A list's summary: its rows counted by two quantities."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import QE
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.values import NOT_APPLICABLE, TOLERANCE, UNKNOWN

# The titles that scripts know from `summary --json`. Any other quantity goes by its heading.
_TITLES = {
    "deg": "degree",
    "f2": "F2 degree",
    "pairs": "pair depth",
    "parity": "parity depth",
    "n": "bits",
    "lower": "lower bound",
    "upper": "upper bound",
}
# Numerical values are seldom equal, so they are counted in bins of these widths.
_SUCCESS_BIN = Fraction(1, 10)
_MEASURE_BIN = Fraction(1, 2)
SHADES = "░▒▓█"


class Band(NamedTuple):
    """A line of the grid: its place in the order, its label, and the filter that lists it."""

    order: tuple[float, float]
    label: str
    terms: str


@dataclass(frozen=True)
class CountGrid:
    """`counts[i][j]` rows that pass `condition` lie in band i of `down` and band j of `across`."""

    down: str
    across: str
    rows: list[Band]
    columns: list[Band]
    counts: list[list[int]]
    condition: str

    @property
    def row_labels(self) -> list[str]:
        return [band.label for band in self.rows]

    @property
    def column_labels(self) -> list[str]:
        return [band.label for band in self.columns]

    @property
    def total(self) -> int:
        return sum(map(sum, self.counts))

    def shade(self, i: int, j: int) -> float:
        """From 0 for an empty cell to 1 for the fullest, by logarithm: counts span six digits."""
        return math.log1p(self.counts[i][j]) / math.log1p(max(map(max, self.counts)))

    def shade_mark(self, i: int, j: int) -> str:
        """The same as a character, for where there is no colour."""
        return SHADES[min(int(self.shade(i, j) * len(SHADES)), len(SHADES) - 1)]

    def filter(self, i: int, j: int) -> str:
        """The filter that lists just this cell."""
        terms = dict.fromkeys(f"{self.rows[i].terms} {self.columns[j].terms}".split())
        return " ".join([*self.condition.split(), *terms])


def count(
    catalogue: Catalogue, condition: str = "", down: str = "QE", across: str = "D"
) -> CountGrid:
    """The rows that pass a filter, counted by two columns, or by arithmetic on columns."""
    axes = Quantity.parse(down), Quantity.parse(across)
    profiles, indices = catalogue.profiles(catalogue.view(condition))
    sizes = np.bincount(indices)
    # A filter on Q_E also lists the rows that have a numerical estimate, unless it says `proven`.
    estimates = len(catalogue.view("numerical")) > 0
    cells = {
        index: [_band(axis, profile, estimates) for axis in axes]
        for index, profile in profiles.items()
    }
    side = sorted({band for band, _ in cells.values()})
    top = sorted({band for _, band in cells.values()})
    counts = [[0] * len(top) for _ in side]
    for index, (row, column) in cells.items():
        counts[side.index(row)][top.index(column)] += int(sizes[index])
    titles = [_TITLES.get(axis.name, axis.heading) for axis in axes]
    return CountGrid(titles[0], titles[1], side, top, counts, condition)


def _band(quantity: Quantity, profile: Profile, estimates: bool) -> Band:
    """The line of the grid that a row is counted in."""
    if quantity.column is QE:
        return _exact_quantum_band(profile, estimates)
    # One term with no space in it, which cannot be taken for the end of the term before it.
    name = "".join(quantity.name.split())
    name = f"({name})" if name.startswith(("-", "−")) else name
    value = quantity.value(profile)
    if value is None:
        return Band((math.inf, 1), NOT_APPLICABLE, f"{name}={NOT_APPLICABLE}")
    if value.number is None:
        return Band((math.inf, 0), UNKNOWN, f"{name}={UNKNOWN}")
    if not any(column.numerical and not column.whole for column in quantity.columns):
        return Band((float(value.number), 0), str(value.number), f"{name}={value.number}")
    is_success = any(column.queries for column in quantity.columns)
    width = _SUCCESS_BIN if is_success else _MEASURE_BIN
    # A value that is a hair under an edge counts as equal to it, as it does in a filter.
    low = min(value.likely.high, value.number + TOLERANCE) // width * width
    start, end = float(low), float(low + width)
    return Band((start, 0), f"[{start:g}, {end:g})", f"{start:g}<={name}<{end:g} {name}!=?")


def _exact_quantum_band(profile: Profile, estimates: bool) -> Band:
    """Q_E is counted by its proven bounds."""
    low, high = profile.lower, profile.upper
    if high is None:
        return Band((math.inf, 0), UNKNOWN, f"upper={UNKNOWN}")
    if low < high:
        return Band((low, high), f"{low}..{high}", f"lower={low} upper={high}")
    return Band((low, high), str(low), f"QE={low} proven" if estimates else f"QE={low}")
