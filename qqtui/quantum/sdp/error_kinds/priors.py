"""A prior on the inputs, from a file or a mapping of inputs and weights."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qqtui.functions.bits import Input
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.support import files, limits
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted

GivenPrior = files.PathLike | Mapping[Any, Any]
"""A file, or the weights by input."""

_BETWEEN_CELLS = re.compile(r"\s*[,;]\s*|\s+")
_Row = tuple[str, Any, Any]  # its place for a message, its input and its weight


@dataclass(frozen=True)
class Prior:
    """The inputs that have a positive chance, and those chances.

    The inputs are written as they were asked, so that one prior serves every oracle.
    """

    written: tuple[str, ...]
    chances: tuple[float, ...]
    source: str = field(compare=False)

    def support_text(self, function: BooleanFunction) -> str:
        """How much of the function's promise it gives a chance."""
        size = len(function.translations) if isinstance(function, OracleProblem) else function.size
        return f"positive on {counted(len(self.written), 'input')} of the {size:,} in the promise"

    def on(self, function: BooleanFunction) -> dict[int, float]:
        """The chances of the function's inputs, ascending. Refuses one that lacks an input."""
        chances: dict[int, float] = {}
        for text, chance in zip(self.written, self.chances, strict=True):
            with suppress(InputError):
                if _as_asked(function, text) == text and function(text) is not None:
                    x = function.read_input(text)
                    chances[x] = chances.get(x, 0.0) + chance
                    continue
            raise InputError(
                f"{self.source} is for other inputs: it gives weight to {quoted(text)}, "
                f"which is outside the promise of {function.label}"
            )
        return dict(sorted(chances.items()))


def read_prior(function: BooleanFunction, given: GivenPrior) -> Prior:
    """The weights, scaled to sum to 1. An input that is not listed has the weight 0.

    >>> from qqtui import parse
    >>> prior = read_prior(parse("or:2"), {"00": 3, "10": "1/1", "11": 0})
    >>> prior.written, prior.chances
    (('00', '10'), (0.75, 0.25))
    """
    rows: Iterable[_Row]
    if isinstance(given, Mapping):
        source, rows = "the prior", (("the prior", *pair) for pair in given.items())
    elif isinstance(given, str | Path):
        source, rows = f"the prior {files.shown(Path(given).name)}", _rows_of_file(function, given)
    else:
        raise InputError("a prior is a file, or a mapping from inputs to weights")
    weights: dict[str, float] = {}
    for place, written, weight in rows:
        try:
            if (x := _as_asked(function, written)) in weights:
                raise InputError(f"the input {quoted(str(written))} is given twice")
            weights[x] = _weight(weight)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        limits.require(len(weights), limits.ENUMERATED_INPUTS, "inputs in a prior")
    if not (largest := max(weights.values(), default=0.0)):
        raise InputError(f"{source} gives no input a positive weight")
    scaled = {x: weights[x] / largest for x in sorted(weights) if weights[x]}  # no sum overflows
    total = math.fsum(scaled.values())
    chances = tuple(weight / total for weight in scaled.values())
    prior = Prior(tuple(scaled), chances, source)
    prior.on(function)
    return prior


def uniform_prior(function: BooleanFunction) -> Prior | None:
    """None, unless some inputs as they were asked became one in the translation to bits."""
    if not isinstance(function, OracleProblem) or len(function.translations) == function.size:
        return None
    statement = function.statement
    return read_prior(function, {statement.written(word): 1 for word, _ in statement.rows})


def _as_asked(function: BooleanFunction, x: Input) -> str:
    if isinstance(function, OracleProblem):
        return function.as_asked(x)
    return function.input_text(function.read_input(x))


def _weight(written: object) -> float:
    above, slash, below = str(written).partition("/")
    try:
        weight = float(above) / (float(below) if slash else 1.0)
    except (ValueError, ZeroDivisionError):
        weight = math.nan
    if not 0 <= weight < math.inf:
        raise InputError(
            f"a weight is a number from 0 up, such as 3, 0.25 or 1/8; got {quoted(str(written))}"
        )
    return weight


def _rows_of_file(function: BooleanFunction, path: files.PathLike) -> Iterator[_Row]:
    """The entries of a JSON object, or the rows of a table whose last column has the weights."""
    source, text = files.shown(path), files.read_text(path, limits.FUNCTION_FILE_BYTES)
    if text.lstrip().startswith("{"):
        yield from ((source, *pair) for pair in files.parse_json(text, source).items())
        return
    may_be_header = True
    for number, line in enumerate(text.splitlines(), 1):
        if not (content := line.partition("#")[0].strip()):
            continue
        place = f"{source}, line {number}"
        cells = [cell.strip("\"'") for cell in _BETWEEN_CELLS.split(content)]
        if may_be_header and all(cell[:1].isalpha() for cell in cells):
            _require_in_order(function, cells, place)
        elif len(cells) < 2:
            raise InputError(f"{place}: a row is an input and its weight, as in 011,0.25")
        elif not function.oracle and len(cells) > 2 and any(len(cell) != 1 for cell in cells[:-1]):
            raise InputError(f"{place}: give the input in one column, or in one for each bit")
        else:
            yield place, " ".join(cells[:-1]), cells[-1]
        may_be_header = False


def _require_in_order(function: BooleanFunction, header: list[str], place: str) -> None:
    """Columns are read by their position, so a header that says otherwise is refused."""
    names = list(function.statement.variables) if isinstance(function, OracleProblem) else []
    if names and set(names) <= set(header):
        if header[:-1] != names:
            wanted = quoted(" ".join(names))
            raise InputError(f"{place}: the columns must be {wanted}, and then the weight")
        return
    numbers = [int(name[1:]) for name in header if re.fullmatch("[xX][0-9]{1,4}", name)]
    if numbers != sorted(numbers) or re.fullmatch("[xX][0-9]*|input", header[-1]):
        raise InputError(f"{place}: the columns must be the bits from x1 on, and then the weight")
