"""A list's summary: its rows counted by two quantities."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import QE
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.lists.catalogue.values import NOT_APPLICABLE, UNKNOWN, Value
from qqtui.support.arithmetic.intervals import End, floor_divide, point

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
# Past so many bins from zero, bins are ten times as wide, and so stay wider than a value's error.
_BINS_OF_ONE_WIDTH = 1000
_LONGEST_LABEL = 30  # characters of an exact value; if one is longer, its axis has bins too
SHADES = "░▒▓█"


class Band(NamedTuple):
    """A line of the grid: its place in the order, its label, and the filter that lists it."""

    order: tuple[End, End]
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
    bands = (_bands(axis, list(profiles.values()), estimates) for axis in axes)
    cells = dict(zip(profiles, zip(*bands, strict=True), strict=True))
    side = sorted({band for band, _ in cells.values()})
    top = sorted({band for _, band in cells.values()})
    counts = [[0] * len(top) for _ in side]
    for index, (row, column) in cells.items():
        counts[side.index(row)][top.index(column)] += int(sizes[index])
    titles = [_TITLES.get(axis.name, axis.heading) for axis in axes]
    return CountGrid(titles[0], titles[1], side, top, counts, condition)


def _bands(quantity: Quantity, profiles: list[Profile], estimates: bool) -> list[Band]:
    """The line of the grid that each profile is counted in."""
    if quantity.column is QE:
        return [_exact_quantum_band(profile, estimates) for profile in profiles]
    # One term with no space in it, which cannot be taken for the end of the term before it.
    name = _bracketed("".join(quantity.name.split()))
    values = list(map(quantity.value, profiles))
    numbers = [value.number for value in values if value]
    binned = any(column.numerical and not column.whole for column in quantity.columns)
    binned = binned or any(len(str(number)) > _LONGEST_LABEL for number in numbers)
    width = _SUCCESS_BIN if any(column.queries for column in quantity.columns) else _MEASURE_BIN
    # A comparison may follow from bounds alone, but such rows have a line of their own.
    known = f" {name}!={UNKNOWN}" if None in numbers and (binned or not quantity.column) else ""

    def band(value: Value | None) -> Band:
        if value is None:
            return Band((math.inf, 1), NOT_APPLICABLE, f"{name}={NOT_APPLICABLE}")
        if value.number is None:
            return Band((math.inf, 0), UNKNOWN, f"{name}={UNKNOWN}")
        if not binned:
            return Band((value.number, 0), str(value.number), f"{name}={value.number}{known}")
        low, high = _bin(value, width)
        start, end = _edge_text(low), _edge_text(high)
        return Band((low, 0), f"[{start}, {end})", f"{_bracketed(start)}<={name}<{end}{known}")

    return list(map(band, values))


def _bracketed(arithmetic: str) -> str:
    return f"({arithmetic})" if arithmetic.startswith(("-", "−")) else arithmetic


def _bin(value: Value, width: Fraction) -> tuple[Fraction, Fraction]:
    """The edges around a value. One within its error of an edge is equal to it, as in a filter."""
    place = int(floor_divide(value.likely, point(width)).high)
    while not -_BINS_OF_ONE_WIDTH <= place < _BINS_OF_ONE_WIDTH:
        place, width = place // 10, width * 10
    return place * width, (place + 1) * width


def _edge_text(edge: Fraction) -> str:
    """Exactly, as a filter reads it.

    >>> _edge_text(Fraction(9, 10)), _edge_text(Fraction(-905_000_000))
    ('0.9', '-9.05*10^8')
    """
    number = (Decimal(edge.numerator) / edge.denominator).normalize()
    return f"{number:f}" if abs(edge) < 10**6 else f"{number:e}".replace("e+", "*10^")


def _exact_quantum_band(profile: Profile, estimates: bool) -> Band:
    """Q_E is counted by its proven bounds."""
    low, high = profile.lower, profile.upper
    if high is None:
        return Band((math.inf, 0), UNKNOWN, f"upper={UNKNOWN}")
    if low < high:
        return Band((low, high), f"{low}..{high}", f"lower={low} upper={high}")
    return Band((low, high), str(low), f"QE={low} proven" if estimates else f"QE={low}")
