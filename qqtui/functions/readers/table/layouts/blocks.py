"""A long table that is printed as two or more blocks, side by side."""

import re
from dataclasses import replace

from qqtui.functions.readers.table.grid import Grid, Row


def stacked(grid: Grid) -> Grid | None:
    """The blocks one under another, if the header repeats the same names for each."""
    places = [k for k, name in enumerate(grid.header) if name]
    # pandas adds .1 to a name that it meets again.
    heads = [re.sub(r"\.[0-9]$", "", grid.header[k]) for k in places]
    if heads[:1] == heads[1:2] or heads[0] not in heads[1:]:
        return None
    width, named = heads.index(heads[0], 1), set(places)
    is_stray = any(cell and k not in named for row in grid.rows for k, cell in enumerate(row.cells))
    if heads != heads[:width] * (len(heads) // width) or is_stray:
        return None
    rows = []
    for row in grid.rows:
        cells = [row.cells[k] for k in places if k < len(row.cells)]
        rows += [Row(row.line, cells[k : k + width]) for k in range(0, len(cells), width)]
    return replace(grid, header=heads[:width], rows=[row for row in rows if row.filled])
