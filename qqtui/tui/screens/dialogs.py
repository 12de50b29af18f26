"""What every dialog is, and the simple ones: a page, yes or no, and a list."""

import asyncio
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from qqtui.knowledge.studies.summary import Summary
from qqtui.tui.faults import Guarded
from qqtui.tui.widgets.field import Field
from qqtui.tui.widgets.options import Options

T = TypeVar("T")
Hit = tuple[str, Callable[[], object]]
"""A line of a list, and what choosing it does."""

_PAGE_ROWS = 10
_AROUND_THE_LIST = 7  # lines: the margins, the borders and the field


class Dialog(Guarded, ModalScreen[None]):
    """Keys wait for `ready`, which is clear while the dialog opens or reads its answer."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", priority=True)]

    def __init__(self) -> None:
        super().__init__()
        self.ready = asyncio.Event()

    def on_mount(self) -> None:
        self.call_later(self.ready.set)

    @property
    def is_open(self) -> bool:
        """Work on a thread may end after the dialog has closed and its widgets have gone."""
        return self in self.app.screen_stack

    def action_close(self) -> None:
        self.finish(lambda: None)

    def finish(self, then: Callable[[], object]) -> None:
        """Close, and act on the answer. An answer that comes after a close is dropped."""
        try:
            if self.app.screen is self:
                self.app.pop_screen()
                then()
        finally:
            self.ready.set()

    def redraw(self) -> None:
        """Called when a result arrives while the dialog is open."""

    def learned(self, key: str, summary: Summary) -> None:
        """Called with each new fact, before `redraw`."""

    def frame(
        self, box: Vertical | VerticalScroll, title: str, keys: str
    ) -> Vertical | VerticalScroll:
        """Put the title on the box's top border, and the keys on its bottom one."""
        box.border_title, box.border_subtitle = Text(title), Text(keys)
        return box


class Page(Dialog):
    """A dialog that is mostly text to scroll through."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q", "close", priority=True),
        Binding("j", "roll(1)"),
        Binding("k", "roll(-1)"),
        Binding("y", "app.copy_selection"),
    ]

    def action_roll(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)


class Confirm(Dialog):
    """A question of yes or no. `verb` says what yes does."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y,enter", "agree", priority=True),
        Binding("n", "close", priority=True),
    ]

    def __init__(self, title: str, text: str, verb: str, then: Callable[[], object]) -> None:
        super().__init__()
        self._title, self._verb, self._then = title, verb, then
        self.body = Static(Text(text), id="question")

    def compose(self) -> ComposeResult:
        keys = f"y or enter {self._verb}, n or esc goes back"
        with self.frame(Vertical(classes="dialog"), self._title, keys):
            yield self.body

    def action_agree(self) -> None:
        self.finish(self._then)


def narrowed(hits: Sequence[Hit], query: str) -> list[Hit]:
    """The hits that contain every word typed. Whole words come first, and then beginnings."""
    words = query.lower().split()

    def rank(hit: Hit) -> tuple[int, int]:
        own = [word.strip("(),") for word in hit[0].lower().split()]
        begun = sum(any(each.startswith(word) for each in own) for word in words)
        return -sum(word in own for word in words), -begun

    return sorted((hit for hit in hits if all(w in hit[0].lower() for w in words)), key=rank)


class Picker(Dialog):
    """A list that typing narrows. A subclass answers `search` with `found`, at once or later."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(keys, f"move({rows})", priority=True)
        for keys, rows in (
            ("down,tab", 1),
            ("up,shift+tab", -1),
            ("pagedown", _PAGE_ROWS),
            ("pageup", -_PAGE_ROWS),
            ("end", sys.maxsize),
            ("home", -sys.maxsize),
        )
    ]

    def __init__(self, title: str, placeholder: str) -> None:
        super().__init__()
        self._title, self._options = title, Options(compact=True)
        self._field = Field(self._submit, placeholder=placeholder)
        self._nothing = Static(id="nothing", classes="hint")
        self._hits: list[Hit] = []
        self._searched: str | None = None
        self._submitted = False

    def search(self, query: str) -> None:
        """Look for the hits of what has been typed."""
        raise NotImplementedError

    def found(self, query: str, hits: list[Hit], why_none: str = "Nothing matches.") -> None:
        """List the hits, unless more has been typed since."""
        if query != self._field.value or not self.is_open:
            return
        if query != self._searched:
            self._hits, self._searched = hits, query
            self._options.set_options(Text(text) for text, _ in hits)
            self._options.highlighted = 0 if hits else None
            self._nothing.update(Text(why_none))
            self._nothing.display = not hits
        if self._submitted:
            self._submitted = False
            self._choose(self._options.highlighted)

    def compose(self) -> ComposeResult:
        with self.frame(Vertical(classes="dialog"), self._title, "enter chooses, esc cancels"):
            yield self._field
            yield self._nothing
            yield self._options

    def on_mount(self) -> None:
        self._options.can_focus = False
        self.set_focus(self._field)
        self.search("")

    def on_resize(self) -> None:
        self._options.styles.max_height = max(1, self.size.height - _AROUND_THE_LIST)

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.value == self._field.value:
            self.search(event.value)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(event.option_index)

    def _submit(self) -> None:
        if self._field.value == self._searched:
            self._choose(self._options.highlighted)
        else:
            self._submitted = True
            self.ready.clear()
            self.search(self._field.value)

    def _choose(self, index: int | None) -> None:
        if index is not None and index < len(self._hits):
            self.finish(self._hits[index][1])
        self.ready.set()

    def action_move(self, rows: int) -> None:
        if self._field.value != self._searched:
            self.search(self._field.value)
        self._options.move(rows)


class Menu(Picker, Generic[T]):
    """A choice among fixed options. Where none matches, `other` may make one of the text."""

    def __init__(
        self,
        title: str,
        options: Sequence[tuple[str, T]],
        then: Callable[[T], object],
        other: Callable[[str], tuple[str, T] | None] = lambda text: None,
    ) -> None:
        super().__init__(title, "type to narrow the list")
        self._choices, self._then, self._other = options, then, other

    def search(self, query: str) -> None:
        def hits(options: Sequence[tuple[str, T]]) -> list[Hit]:
            return [(label, partial(self._then, value)) for label, value in options]

        found = narrowed(hits(self._choices), query)
        if not found and (other := self._other(query.strip())):
            found = hits([other])
        self.found(query, found)
