"""The two ways to ask: a line of text that is interpreted as it is typed, and a list."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static

from qqtui.studies.summary import Summary
from qqtui.tui.session import Session

T = TypeVar("T")


class Dialog(ModalScreen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]

    def action_close(self) -> None:
        if self.app.screen is self:
            self.app.pop_screen()

    def redraw(self) -> None:
        """Called when a result arrives while the dialog is open."""

    def learned(self, key: str, summary: Summary) -> None:
        """Called with each new fact, before `redraw`."""

    def frame(
        self, box: Vertical | VerticalScroll, title: str, keys: str
    ) -> Vertical | VerticalScroll:
        box.border_title, box.border_subtitle = Text(title), Text(keys)
        return box


class Page(Dialog):
    """A dialog that is mostly text to scroll through."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q", "close"),
        Binding("j", "roll(1)"),
        Binding("k", "roll(-1)"),
    ]

    def action_roll(self, lines: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=lines, animate=False)


class Prompt(Dialog, Generic[T]):
    """`interpret` turns the text into a value and a line on how it was read, or raises."""

    def __init__(
        self,
        session: Session,
        title: str,
        hint: str,
        interpret: Callable[[str], tuple[T, str]],
        then: Callable[[T], object],
        value: str = "",
    ) -> None:
        super().__init__()
        self._session, self._title, self._hint = session, title, hint
        self._interpret, self._then = interpret, then
        self._input, self._preview = Input(value, compact=True), Static(id="preview")
        self._read: tuple[str, T] | None = None

    def compose(self) -> ComposeResult:
        with self.frame(Vertical(classes="dialog"), self._title, "enter accepts, esc cancels"):
            yield self._input
            yield self._preview
            yield Static(Text(self._hint), classes="hint")

    def on_mount(self) -> None:
        self.set_focus(self._input)

    def on_input_changed(self, event: Input.Changed) -> None:
        self._try(event.value, accept=False)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if self._read and self._read[0] == event.value:
            self._accept(self._read[1])
        else:
            self._try(event.value, accept=True)

    def _accept(self, value: T) -> None:
        if self.app.screen is self:
            self.action_close()
            self._then(value)

    def _try(self, text: str, accept: bool) -> None:
        def say(line: str, fault: bool = True) -> None:
            if text == self._input.value and self.is_attached:
                self._preview.update(Text(line if text or accept else ""))
                self._preview.set_class(fault, "-fault")

        def understood(result: tuple[T, str]) -> None:
            self._read = text, result[0]
            say(result[1], fault=False)
            if accept and self.is_attached:
                self._accept(result[0])

        self._session.in_thread(partial(self._interpret, text), understood, say)


class Options(OptionList):
    """Paging goes to either end. Textual's own raises an error while the list has no size."""

    def action_page_up(self) -> None:
        self.action_first()

    def action_page_down(self) -> None:
        self.action_last()


class Choice(Dialog, Generic[T]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("j", "move(1)"), Binding("k", "move(-1)")]

    def __init__(
        self, title: str, options: Sequence[tuple[str, T]], then: Callable[[T], object]
    ) -> None:
        super().__init__()
        self._title, self._options, self._then = title, options, then

    def compose(self) -> ComposeResult:
        with self.frame(Vertical(classes="dialog"), self._title, "enter chooses, esc cancels"):
            yield Options(*(Text(label) for label, _ in self._options), compact=True)

    def action_move(self, rows: int) -> None:
        options = self.query_one(OptionList)
        (options.action_cursor_down if rows > 0 else options.action_cursor_up)()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.app.screen is self:
            self.action_close()
            self._then(self._options[event.option_index][1])
