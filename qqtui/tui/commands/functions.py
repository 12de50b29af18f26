"""Getting to another function, and keeping one."""

from collections.abc import Callable
from functools import partial
from typing import Any

from textual.app import App

from qqtui.functions.boolean import BooleanFunction
from qqtui.tui.commands import Command, Commands
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens import asking
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Choice, Dialog
from qqtui.tui.session import Session
from qqtui.tui.widgets.browser import Browser

_LONGEST_SUGGESTION = 80


class Functions:
    def __init__(
        self, app: App[Any], session: Session, browser: Browser, navigator: Navigator
    ) -> None:
        self._app, self._session, self._browser, self._navigator = app, session, browser, navigator

    def commands(self) -> Commands:
        session, navigator = self._session, self._navigator
        return {
            "open": Command(partial(asking.function, session, "Open a function", navigator.open)),
            "back": Command(partial(navigator.travel, -1)),
            "forward": Command(partial(navigator.travel, 1)),
            "restrict": self._on_function(lambda f: asking.restriction(session, f, navigator.open)),
            "negate": self._on_function(lambda f: navigator.open(f.negated())),
            "compare": self._on_function(self._compare),
            "keep": self._on_function(self._keep),
            "forget": self._on_function(self._forget),
        }

    def _on_function(self, run: Callable[[BooleanFunction], object]) -> Command:
        return Command(lambda: self._navigator.function and run(self._navigator.function))

    def _compare(self, function: BooleanFunction) -> Dialog:
        session = self._session

        def chosen(other: BooleanFunction) -> None:
            session.in_thread(
                lambda: (session.selection(function), session.selection(other)),
                lambda pair: self._app.push_screen(Compare(session, pair)),
            )

        last = self._navigator.history.previous()
        value = last.text if last and len(last.text) < _LONGEST_SUGGESTION else ""
        return asking.function(session, f"Compare {function.label} with", chosen, value)

    def _keep(self, function: BooleanFunction) -> Dialog:
        def named(name: str) -> None:
            work = partial(self._session.store.keep, name, function)
            self._session.in_thread(work, lambda _: self._kept(f"kept as my:{name.strip()}"))

        return asking.name(self._session, named)

    def _forget(self, function: BooleanFunction) -> Dialog | None:
        def forget(name: str | None) -> None:
            if name is not None:
                work = partial(self._session.store.forget, name)
                self._session.in_thread(work, lambda _: self._kept(f"forgot {name}"))

        if not function.name.startswith("my:"):
            return None
        name = function.name.removeprefix("my:")
        return Choice(f"Remove {name}?", [("No, keep it", None), ("Yes, remove it", name)], forget)

    def _kept(self, text: str) -> None:
        self._app.notify(text, markup=False)
        if (catalogue := self._browser.table.catalogue) and catalogue.collection.name == "mine":
            self._browser.load("mine", self._navigator.follow)
