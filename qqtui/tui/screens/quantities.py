"""Choosing a column, or typing arithmetic on columns: for a sort, a grid or a plot."""

from collections.abc import Callable, Sequence
from functools import partial

from qqtui.lists.catalogue.columns import COLUMNS, success_column
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.support.errors import InputError
from qqtui.tui.screens.dialogs import Hit, Picker, narrowed


class QuantityMenu(Picker):
    """`then` gets the name of a quantity, or "" for the line `nothing`, if there is one.

    There is a column for the success with each number in `queries`.
    """

    def __init__(
        self, title: str, queries: Sequence[int], then: Callable[[str], object], nothing: str = ""
    ) -> None:
        super().__init__(title, "a column, or arithmetic such as D-QE")
        self._then = then
        columns = [*COLUMNS.values(), *map(success_column, queries)]
        width = max(len(column.name) for column in columns) + 2
        self._lines: list[Hit] = [(nothing, partial(then, ""))] if nothing else []
        for column in columns:
            line = f"{column.name:{width}}{column.title}"
            if column.queries:
                line += f" ({column.heading})"
            self._lines.append((line, partial(then, column.name)))

    def search(self, query: str) -> None:
        """What reads as a quantity comes before the lines that only contain the text."""
        hits = narrowed(self._lines, query)
        try:
            typed = Quantity.parse(query)
        except InputError as mistake:
            self.found(query, hits, str(mistake))
            return
        own = [hit for hit in self._lines if hit[0].startswith(f"{typed.name} ")]
        if typed.column is None or not own:
            own = [(f"{typed.name}  as typed", partial(self._then, typed.name))]
        self.found(query, own + [hit for hit in hits if typed.column and hit not in own])
