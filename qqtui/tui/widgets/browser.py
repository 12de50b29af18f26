"""The left side: a collection, its filter and its order."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from rich.cells import cell_len
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Input, Static

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.catalogue import Catalogue, Member
from qqtui.lists.catalogue.collections import open_collection
from qqtui.lists.catalogue.quantities import Quantity
from qqtui.support.errors import QqtuiError, printable
from qqtui.tui.drawing import shortened
from qqtui.tui.widgets.catalogue import CatalogueTable
from qqtui.tui.widgets.field import Field
from qqtui.tui.widgets.legend import legend_lines
from qqtui.tui.work.measurer import Measurer
from qqtui.tui.work.searching import ListChoices, SearchResult, search
from qqtui.tui.work.session import Session

_SHOWN_WARNINGS = 3
_BORDER_CELLS = 6  # of a border's line, those that a title cannot use
_NARROW_LEGEND = 50  # cells; a legend that is no wider gets a fourth line
_EXAMPLES = "QE<D, bs>s, is:monotone, or text"


def _counts_text(found: SearchResult) -> str:
    """What the filter could not settle, or settled with no proof."""
    matches = found.matches
    if matches.hint:
        return matches.hint
    parts = [f"{matches.undecided:,} undecided"]
    if matches.numerical:
        parts.append(f"{matches.numerical:,} listed on a numerical value")
    if matches.numerically_excluded:
        parts.append(f"{matches.numerically_excluded:,} left out on a numerical value")
    return "; ".join(parts)


class _Loading(Reporter):
    """The reading of one collection, which stops once it is `dropped` or the explorer closes."""

    def __init__(self, session: Session) -> None:
        self._threads = session.threads
        self.dropped = False
        self.status = "loading…"

    def advance(self, done: int, total: int) -> None:
        self._threads.require_open()
        if self.dropped:
            raise QqtuiError("another collection was chosen")
        self.status = f"finding the classes: {done / total:.0%}"


class Browser(Vertical):
    """`selected` hears of the cursor's moves, and `rearranged` of rows that change under it."""

    def __init__(
        self,
        session: Session,
        selected: Callable[[Member], object],
        rearranged: Callable[[], object],
    ) -> None:
        super().__init__(id="browser")
        self._session, self._rearranged = session, rearranged
        self.table = CatalogueTable(session.keys, selected, self.sort_by)
        self.field = Field(self._keep_filter, "", _EXAMPLES, session.typed["filter"])
        self._note, self._legend = Static(id="filter-note"), Static(id="legend")
        self._measurer = Measurer(session.jobs, self._mark_outdated, session.warn)
        self._found: SearchResult | None = None
        self._more = ""
        self._hidden: Sequence[Quantity] = ()
        self._drawn: tuple[object, ...] = ()  # the border's labels, the note and the legend
        self._loading: _Loading | None = None
        self._request = 0  # counts the searches, so that only the last one is shown
        self._outdated = False  # results have come in since the last search began
        self._searching = False
        self._chosen = False  # the search under way is for a choice of the user's
        self._must_select = False  # after it, some listed row must be the function in hand
        self._to_top = False  # after it, the first row must
        self.version = 0
        """Goes up whenever the rows, or their values, have been listed anew."""

    def compose(self) -> ComposeResult:
        yield self.field
        yield self._note
        yield self.table
        yield self._legend

    @property
    def condition(self) -> str:
        """The filter that the listed rows pass."""
        return self._found.condition if self._found else ""

    @property
    def work_left(self) -> str:
        """A phrase on the values that are still missing, if any are."""
        if self._found and self._found.refusal:
            return self._found.refusal
        return f"measuring {self._measurer.left:,} more…" if self._measurer.left else ""

    @property
    def settled(self) -> bool:
        """Whether the rows show every result that has come in."""
        return not self._outdated

    @property
    def behind(self) -> bool:
        """Whether the rows have yet to follow what the user last chose."""
        return bool(self._loading) or self.table.catalogue is None or self._chosen

    @property
    def untouched(self) -> bool:
        """Whether no collection has been asked for yet."""
        return not self._loading and self.table.catalogue is None

    @property
    def listing(self) -> ListChoices | None:
        if (catalogue := self.table.catalogue) is None:
            return None
        table, name = self.table, catalogue.collection.name
        view = table.sort, table.descending, table.top, table.skipped, self._more
        return ListChoices(name, self.field.value, *view)

    def load(self, listing: ListChoices, then: Callable[[], object]) -> None:
        """Read a collection on a thread, show it, and call `then`."""
        at_launch = self.table.catalogue is None

        def read() -> tuple[Catalogue, SearchResult]:
            collection = open_collection(name, self._session.store, loading)
            defer = at_launch or collection.outline is not None
            catalogue = Catalogue(collection, self._session.store, defer)
            return catalogue, search(catalogue, listing)

        def loaded(result: tuple[Catalogue, SearchResult]) -> None:
            if not loading.dropped:
                self._take(listing, *result)
                then()
                if not at_launch:
                    self.finish_loading()

        def failed(reason: str) -> None:
            if not loading.dropped:
                self.notify(reason, severity="error", markup=False)
                self._loading = None
                if self.table.catalogue is None and name != ListChoices().collection:
                    self.load(ListChoices(), then)

        if self._loading:
            self._loading.dropped = True
        name = listing.collection
        self._loading = loading = _Loading(self._session)
        self._draw_around()
        self._session.threads.run(read, loaded, failed)

    def _take(self, listing: ListChoices, catalogue: Catalogue, found: SearchResult) -> None:
        """Show a collection that has just been read."""
        self._request, self._loading = self._request + 1, None
        self._searching = self._chosen = self._must_select = self._to_top = False
        with self.field.prevent(Input.Changed):
            self.field.put(listing.filter)
        self.field.display = bool(listing.filter) or self.field.has_focus
        self.table.sort = found.asked[0].name if listing.sort and found.asked else ""
        self.table.descending, self._more = listing.descending, listing.more
        self._listed(catalogue, found)
        self.table.scroll_back(listing.top, listing.skipped)
        self._catch_up()
        if warnings := catalogue.warnings:
            lines = warnings[:_SHOWN_WARNINGS]
            if len(warnings) > _SHOWN_WARNINGS:
                lines.append(f"and {len(warnings) - _SHOWN_WARNINGS:,} more")
            self._session.warn("\n".join(lines))

    def _catch_up(self) -> None:
        """Take in the results that arrived while a thread was reading the store."""
        for key, summary in self._session.knowledge.recent.items():
            self.learned(key, summary)

    def finish_loading(self) -> None:
        """Look up the rows that were left for later, so as to draw the rest sooner."""

        def classified(_: None) -> None:
            self._catch_up()
            self._mark_outdated()

        if (catalogue := self.table.catalogue) and catalogue.deferred:
            threads = self._session.threads
            threads.run(partial(catalogue.classify_the_rest, threads.until_closed), classified)

    def _listed(self, catalogue: Catalogue, found: SearchResult) -> None:
        self._found = found
        self.version += 1
        self.table.show(catalogue, found.matches.rows, found.asked)
        if not catalogue.deferred:
            in_view = set(self.table.rows[self.table.top :][: self.size.height].tolist())
            todo = sorted(found.todo, key=lambda row: row not in in_view)
            self._measurer.want(catalogue, todo, found.keys)
        self._draw_around()

    def _mark_outdated(self) -> None:
        self._outdated = True

    def poll(self) -> None:
        """Results arrive by the hundred, so the list follows them a batch at a time."""
        if self._outdated and not self._searching:
            self._arrange(chosen=False)
        self._draw_around()

    def on_resize(self) -> None:
        self._draw_around()

    def _draw_around(self) -> None:
        """Bring the title, the note above the list and the legend under it up to date."""
        width = self.size.width - 1
        most = 4 if width <= _NARROW_LEGEND else 3
        legend = []
        if len(self.table.rows):
            legend = legend_lines(self.table.slots, self.table.text_in_view(), width, most)
        drawn = title, note, status, *_ = self._title(), self._note_text(), self._status(), legend
        if drawn == self._drawn:
            return
        self._drawn = drawn
        self.border_title, self.border_subtitle = Text(title), Text(status)
        self._note.update(Text(note))
        self._note.set_class(bool(self._found and self._found.fault), "-fault")
        self._note.display = bool(note)
        self._legend.styles.height = (
            most  # it is fixed, so that the rows in view do not depend on it
        )
        self._legend.update(Text("\n".join(legend)), layout=False)

    def _title(self) -> str:
        """The count is never cut: the collection's name gives way to it."""
        if (catalogue := self.table.catalogue) is None:
            return ""
        collection, listed = catalogue.collection, len(self.table.rows)
        count = f"{listed:,}"
        if listed != collection.size:
            count += f" of {collection.size:,}"
        room = max(1, self.outer_size.width - _BORDER_CELLS - len(f" ({count})"))
        name = os.path.basename(collection.title)
        if cell_len(name) > room:
            name = os.path.basename(collection.name)
        return f"{shortened(printable(name), room)} ({count})"

    def _status(self) -> str:
        if self._loading:
            return self._loading.status
        if (shown := self.table.catalogue) and shown.deferred and shown.collection.outline:
            return "loading…"
        if self._chosen:  # a property of thousands of rows takes seconds
            return "filtering…"
        return self.work_left if self._measurer.left else ""

    def _note_text(self) -> str:
        """A mistake in the filter gets a caret under its column."""
        if (found := self._found) is None:
            return ""
        if found.fault and found.fault.at_column:
            _, position, cause = found.fault.at_column
            note = f"column {position + 1}: {cause}"
            place = cell_len(self.field.value[:position]) - self.field.scroll_offset.x
            return f"{'^':>{place + 1}}\n{note}" if 0 <= place < self.size.width else note
        if found.fault:
            return str(found.fault)
        return "; ".join(
            filter(None, [_counts_text(found) if found.condition else "", found.refusal])
        )

    def _arrange(self, chosen: bool = True) -> None:
        """Filter and sort again, on a thread. `chosen` says that the user asked for it."""
        catalogue, listing = self.table.catalogue, self.listing
        if catalogue is None or listing is None:
            return
        self._request = request = self._request + 1
        self._outdated, self._searching, self._chosen = False, True, chosen

        def listed(found: SearchResult) -> None:
            if request == self._request:
                self._searching = self._chosen = False
                self._listed(catalogue, found)
                if self._to_top or (self._must_select and not self.table.current):
                    self.table.select(0)
                else:
                    self._rearranged()
                # While rows are being measured, the first that passes may be yet to come.
                waiting = not len(self.table.rows) and bool(self._measurer.left)
                self._must_select, self._to_top = self._must_select and waiting, False

        self._session.threads.run(partial(search, catalogue, listing, self._hidden), listed)

    def sort_by(self, column: str, descending: bool = False) -> None:
        """The cursor stays on its function, unless it is at the top: then it stays there."""
        table = self.table
        table.sort, table.descending, table.skipped = column, descending, -1
        self._to_top = table.current and table.cursor == 0
        self._arrange()

    def toggle_column(self, name: str) -> None:
        """Add a column to the list, or take away one that was added."""
        names = [each for each in self._more.split(",") if each]
        others = [each for each in names if each != name]
        self._more = ",".join(others if name in names else [*names, name])
        self._arrange()

    def also_measure(self, quantities: Sequence[Quantity]) -> None:
        """Have these computed for the listed rows, in place of any that were asked for before."""
        if list(quantities) != list(self._hidden):
            self._hidden = quantities
            self._arrange(chosen=False)

    def on_input_changed(self) -> None:
        self._arrange()

    def on_descendant_blur(self) -> None:
        self.field.display = bool(self.field.value) or self.screen.focused is self.field

    def edit_filter(self) -> None:
        self.field.display = True
        self.screen.set_focus(self.field)

    def _keep_filter(self) -> None:
        self.field.remember()
        self.screen.set_focus(self.table)
        self.set_filter(self.field.value)

    def set_filter(self, text: str) -> None:
        """If the function in the tabs does not pass, the first that does takes its place."""
        with self.field.prevent(Input.Changed):
            self.field.put(text)
        self.field.display = self._must_select = bool(text)
        self._arrange()

    def learned(self, key: str, summary: Summary) -> None:
        """Take in what is now known of a class."""
        if self.table.catalogue and self.table.catalogue.update(key, summary):
            self._outdated = True

    def follow(self, function: BooleanFunction, key: str) -> None:
        """Put the cursor on the function that the tabs show, or else on its class, if listed."""
        if (catalogue := self.table.catalogue) is None:
            return

        def likeness(place: int) -> tuple[bool, bool, bool]:
            listed = catalogue.member(int(rows[place])).function
            return listed == function, listed.label == function.label, place == self.table.cursor

        rows = self.table.rows
        for row in rows[self.table.cursor : self.table.cursor + 1].tolist():
            if catalogue.collection.outline and catalogue.member(row).function == function:
                catalogue.recognise(row, key)  # its turn to be measured may be yet to come
        places = np.flatnonzero(np.isin(rows, catalogue.rows_of(key))).tolist()
        self.table.place(max(places, key=likeness, default=self.table.cursor), bool(places))

    def select_row(self, row: int) -> None:
        """Put the cursor on a row of the collection, if it is still listed."""
        for place in np.flatnonzero(self.table.rows == row).tolist():
            self.table.select(place)

    def why_empty(self) -> str:
        return "" if len(self.table.rows) else "No function is listed."

    def functions(self, most: int | None = None) -> Iterator[BooleanFunction]:
        """The filtered list as it stands now, or at most so many from all along it."""
        catalogue, rows = self.table.catalogue, self.table.rows
        if most is not None and most < len(rows):
            rows = np.random.default_rng(0).choice(rows, most, replace=False)
        return (catalogue.member(int(row)).function for row in rows if catalogue)
