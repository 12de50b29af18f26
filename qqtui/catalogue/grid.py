"""A collection's summary: its rows counted by two measures."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qqtui.catalogue.filters import UNKNOWN, column_named
from qqtui.catalogue.ranges import Columns, proven_range
from qqtui.errors import InputError, quoted
from qqtui.functions.bits import Ints

MEASURES = {
    "qe": "Q_E",
    "d": "D",
    "deg": "degree",
    "na": "Q_E^na",
    "f2": "F2 degree",
    "pairs": "pair depth",
    "parity": "parity depth",
    "n": "bits",
    "lower": "lower bound",
    "upper": "upper bound",
}
# A range low..high is sorted as the one number low * _SPAN + high. No measure comes near this.
_SPAN = 1 << 20
_UNKNOWN_CODE = _SPAN**2


class Band(NamedTuple):
    """A line of the grid: a proven value, a proven range of Q_E, or what is unknown."""

    label: str
    terms: str


@dataclass(frozen=True)
class Grid:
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

    def filter(self, i: int, j: int) -> str:
        """The filter that lists just this cell."""
        terms = dict.fromkeys(f"{self.rows[i].terms} {self.columns[j].terms}".split())
        return " ".join([*self.condition.split(), *terms])


def measure_named(text: str) -> str:
    if (name := column_named(text)) not in MEASURES:
        raise InputError(f"{quoted(text)} is no measure; choose from {', '.join(MEASURES)}")
    return name


def count(columns: Columns, rows: Ints, condition: str, down: str, across: str) -> Grid:
    """The grid of `rows`, which are those that pass `condition`."""
    down, across = measure_named(down), measure_named(across)
    (side, i), (top, j) = _bands(columns, rows, down), _bands(columns, rows, across)
    counts = np.bincount(i * len(top) + j, minlength=len(side) * len(top))
    table = counts.reshape(len(side), len(top)).tolist()
    return Grid(MEASURES[down], MEASURES[across], side, top, table, condition)


def _bands(columns: Columns, rows: Ints, name: str) -> tuple[list[Band], Ints]:
    """The bands that occur, and the band of each row. Numerical values place no row."""
    low, high = (end[rows] for end in proven_range(columns, name))
    known = low == high
    if name == "qe":
        low, high = columns["lower"][rows], columns["upper"][rows]
        known = ~np.isnan(high)
    codes = np.where(known, low * _SPAN + high, _UNKNOWN_CODE).astype(np.int64)
    present = np.unique(codes)
    estimates = name == "qe" and bool((columns["numerical"] == 1).any())
    bands = [_band(name, code, estimates) for code in present.tolist()]
    return bands, np.searchsorted(present, codes)


def _band(name: str, code: int, estimates: bool) -> Band:
    low, high = divmod(code, _SPAN)
    word = {"qe": "QE", "d": "D"}.get(name, name)
    if code == _UNKNOWN_CODE:
        return Band(UNKNOWN, f"{'upper' if name == 'qe' else word}={UNKNOWN}")
    if low < high:
        return Band(f"{low}..{high}", f"lower={low} upper={high}")
    return Band(str(low), f"{word}={low}{' proven' * estimates}")
