"""Getting to another function, and keeping one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from textual.app import App

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.via import as_bits
from qqtui.tui.commands import Command, Commands
from qqtui.tui.focus import Sides
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens import asking
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Confirm, Dialog
from qqtui.tui.work.session import Session

_LONGEST_SUGGESTION = 80


class Functions:
    """The commands that open, change, compare and keep a function."""

    def __init__(self, app: App[Any], session: Session, sides: Sides, navigator: Navigator) -> None:
        self._app, self._session, self._sides, self._navigator = app, session, sides, navigator

    def commands(self) -> Commands:
        session, navigator = self._session, self._navigator
        return {
            "open": Command(partial(asking.anything, session, self._open)),
            "back": Command(partial(navigator.travel, -1), partial(self._no_visit, -1)),
            "forward": Command(partial(navigator.travel, 1), partial(self._no_visit, 1)),
            "restrict": self._on_function(
                lambda f: asking.restriction(session, f, navigator.open),
                lambda f: "" if f.n else "This function has no bit to fix.",
            ),
            "negate": self._on_function(
                lambda f: navigator.open(f.negated()),
                lambda f: "" if f.boolean else "Only outputs 0 and 1 can be negated.",
            ),
            "oracle": self._on_function(
                lambda f: asking.oracle(session, f, navigator.open),
                lambda f: "" if as_bits(f) else "Only a function on bits takes another oracle.",
            ),
            "compare": self._on_function(self._compare),
            "keep": self._on_function(self._keep),
            "forget": self._on_function(
                self._forget,
                lambda f: "" if f.name.startswith("my:") else "This is not one of My functions.",
            ),
        }

    def _open(self, found: BooleanFunction | asking.Saved) -> None:
        if isinstance(found, BooleanFunction):
            self._navigator.open(found)
        elif found.kind == "collection":
            self._navigator.open_collection(found.name)
        else:
            self._sides.inspector.open_saved(found.kind, found.name)

    def open_string(self, text: str) -> None:
        """Read a function string on a thread, and open its function."""
        self._session.threads.run(partial(self._session.store.resolve, text), self._navigator.open)

    def _on_function(
        self,
        run: Callable[[BooleanFunction], object],
        obstacle: Callable[[BooleanFunction], str] = lambda function: "",
    ) -> Command:
        """A command that acts on the function in hand."""
        navigator = self._navigator

        def act() -> object:
            return run(navigator.function) if navigator.function else None

        def why_not() -> str:
            return obstacle(navigator.function) if navigator.function else "No function is open."

        return Command(act, why_not)

    def _no_visit(self, steps: int) -> str:
        if self._navigator.history.at(steps):
            return ""
        return f"No function was visited {'before' if steps < 0 else 'after'} this one."

    def _compare(self, function: BooleanFunction) -> Dialog:
        session = self._session

        def chosen(other: BooleanFunction) -> None:
            session.threads.run(
                lambda: (session.knowledge.selection(function), session.knowledge.selection(other)),
                lambda pair: self._app.push_screen(Compare(session, pair)),
            )

        last = self._navigator.history.at(-1)
        value = last.function.text if last else ""
        if len(value) >= _LONGEST_SUGGESTION:
            value = ""
        return asking.function(session, f"Compare {function.label} with", chosen, value)

    def _keep(self, function: BooleanFunction) -> Dialog:
        def named(name: str) -> None:
            work = partial(self._session.store.keep, name, function)
            self._session.threads.run(work, lambda _: self._kept(f"kept as my:{name.strip()}"))

        return asking.name(self._session, named)

    def _forget(self, function: BooleanFunction) -> Dialog:
        def forget() -> None:
            work = partial(self._session.store.forget, name)
            self._session.threads.run(work, lambda _: self._kept(f"forgot {name}"))

        name = function.name.removeprefix("my:")
        text = f"This takes {name} out of My functions. What is known of it stays in the store."
        return Confirm(f"Remove {name}?", text, "removes it", forget)

    def _kept(self, text: str) -> None:
        """My functions has changed: say so, and load it again if it is the list in view."""
        self._app.notify(text, markup=False)
        if (listing := self._sides.browser.listing) and listing.collection == "mine":
            self._sides.browser.load(listing, self._navigator.follow)
