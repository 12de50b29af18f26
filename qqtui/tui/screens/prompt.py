"""A line of text that is interpreted as it is typed, with completion and a history."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, Generic, NamedTuple, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, Static

from qqtui.tui.completion import Completion
from qqtui.tui.drawing import colours
from qqtui.tui.screens.dialogs import Dialog
from qqtui.tui.widgets.field import Field
from qqtui.tui.work.session import Session

T = TypeVar("T")
_LISTED_COMPLETIONS = 6


class Reading(NamedTuple, Generic[T]):
    """What a typed line means, a sentence that says so, and any doubts about it."""

    value: T
    said: str
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Question(Generic[T]):
    """What a prompt asks. Questions on one `topic` share a history.

    `interpret` and `complete` run on a thread, and `interpret` raises if the line is wrong.
    """

    topic: str
    title: str
    hint: str
    interpret: Callable[[str], Reading[T]]
    complete: Callable[[str], list[Completion]] | None = None


def _next_in_cycle(texts: list[str], text: str, step: int) -> str:
    """The text after this one, or before it. From outside the cycle, it is the first or last."""
    if text in texts:
        return texts[(texts.index(text) + step) % len(texts)]
    return texts[0] if step > 0 else texts[-1]


class Prompt(Dialog, Generic[T]):
    """Shows what the line means after each key, and calls `then` with that value on enter."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "complete(1)", priority=True),
        Binding("shift+tab", "complete(-1)", priority=True),
    ]

    def __init__(
        self, session: Session, question: Question[T], then: Callable[[T], object], value: str = ""
    ) -> None:
        super().__init__()
        self._session, self._question, self._then = session, question, then
        self._field = Field(self._submit, value, history=session.typed[question.topic])
        self._preview, self._hint = Static(id="preview"), Static(classes="hint")
        self._read: tuple[str, T] | None = None
        self._cycle: list[Completion] = []

    def compose(self) -> ComposeResult:
        keys = "enter accepts, esc cancels"
        if self._field.history:
            keys = f"↑ recalls, {keys}"
        if self._question.complete:
            keys = f"tab completes, {keys}"
        with self.frame(Vertical(classes="dialog"), self._question.title, keys):
            yield self._field
            yield self._preview
            yield self._hint

    def on_mount(self) -> None:
        self.set_focus(self._field)
        self._offer("", [])

    def on_input_changed(self, event: Input.Changed) -> None:
        if (text := event.value) != self._field.value:
            return
        self._try(text, accept=False)
        if all(text != each.text for each in self._cycle):
            self._cycle = []
        if self._question.complete and text and not self._cycle:
            work = partial(self._question.complete, text)
            self._session.threads.run(work, partial(self._offer, text))
        else:
            self._offer(text, self._cycle)

    def _offer(self, text: str, found: list[Completion]) -> None:
        """List the completions in place of the hint."""
        if not self.is_open or (text and text != self._field.value):
            return
        place = next((k for k, each in enumerate(found) if each.text == text), 0)
        first = place - place % _LISTED_COMPLETIONS
        listed, lines = found[first : first + _LISTED_COMPLETIONS], []
        width = max((len(each.label) for each in listed), default=0)
        for each in listed:
            mark = "reverse" if self._cycle and each.text == text else ""
            lines.append(Text.assemble((each.label.ljust(width), mark), f"  {each.meaning}"))
        if more := len(found) - len(listed):
            lines.append(Text(f"and {more:,} more"))
        self._hint.update(Text("\n").join(lines) or Text(self._question.hint))

    def action_complete(self, step: int) -> None:
        """Go as far as all completions agree, and from there on through each in turn."""

        def found(completions: list[Completion]) -> None:
            texts = [
                each.text for each in completions if self.is_open and text == self._field.value
            ]
            if len(shared := os.path.commonprefix(texts)) > len(text):  # noqa: RUF071
                self._field.put(shared)
            elif len(texts) > 1:
                self._cycle = completions
                self._field.put(_next_in_cycle(texts, text, step))
            self.ready.set()

        text, cycle = self._field.value, [each.text for each in self._cycle]
        if text in cycle:
            self._field.put(_next_in_cycle(cycle, text, step))
        elif self._question.complete:
            self.ready.clear()
            self._session.threads.run(partial(self._question.complete, text), found)

    def _submit(self) -> None:
        if self._read and self._read[0] == self._field.value:
            self.accept(self._read[1])
        else:
            self.ready.clear()
            self._try(self._field.value, accept=True)

    def accept(self, value: T) -> None:
        """Close, and hand on what the line means."""
        self._field.remember()
        self.finish(partial(self._then, value))

    def _try(self, text: str, accept: bool) -> None:
        """Interpret the line on a thread. With `accept`, close if it has no fault."""

        def say(lines: Text, fault: bool) -> None:
            if text == self._field.value and self.is_open:
                self._preview.update(lines if text or accept else "")
                self._preview.set_class(fault, "-fault")

        def understood(reading: Reading[T]) -> None:
            self._read, lines = (text, reading.value), Text(reading.said)
            if self.is_open:
                for warning in reading.warnings:
                    lines.append(f"\nWarning: {warning}", f"bold {colours(self).numerical}")
                say(lines, fault=False)
                if accept and text == self._field.value:
                    self.accept(reading.value)
            if accept:
                self.ready.set()

        def failed(reason: str) -> None:
            say(Text(reason), fault=True)
            if accept:
                self.ready.set()

        self._session.threads.run(partial(self._question.interpret, text), understood, failed)
