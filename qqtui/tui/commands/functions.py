"""Getting to another function, and keeping one."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from textual.app import App

from qqtui.functions import templates
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.labels import given_name
from qqtui.functions.other_oracles.via import as_bits
from qqtui.knowledge.storage.kept import MENTION, PREFIX, Family
from qqtui.support.arithmetic.loops import FOR
from qqtui.tui.commands import Command, Commands
from qqtui.tui.focus import Sides
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens import asking
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Confirm, Dialog, Menu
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
                lambda f: "" if f.source.startswith(PREFIX) else "This is not one of My functions.",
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
        """While the list is a template, that can be kept too."""
        listing = self._sides.browser.listing
        text = listing.collection if listing else ""
        if not templates.is_range(text) or not FOR.search(text) or MENTION.search(text):
            return self._keep_function(function)
        options: list[tuple[str, Callable[[], Dialog]]] = [
            (f"the whole family, {text}", partial(self._keep_family, text)),
            (f"only this function, {function.label}", partial(self._keep_function, function)),
        ]
        return Menu("Keep in My functions", options, lambda ask: self._app.push_screen(ask()))

    def _keep_function(self, function: BooleanFunction) -> Dialog:
        def named(name: str) -> None:
            work = partial(self._session.store.keep, name, function)
            self._session.threads.run(work, lambda _: self._kept(f"kept as my:{name.strip()}"))

        return asking.name(self._session, named)

    def _keep_family(self, template: str) -> Dialog:
        """Keep the family, and show the same list under its new name."""

        def keep(family: Family) -> tuple[str, str]:
            self._session.store.keep(family.name, template)
            return family.usage, family.collection()

        def kept(names: tuple[str, str]) -> None:
            self._app.notify(f"kept as {names[0]}", markup=False)
            self._navigator.open_collection(names[1])

        def named(family: Family) -> None:
            self._session.threads.run(partial(keep, family), kept)

        return asking.family_name(self._session, template, named)

    def _forget(self, function: BooleanFunction) -> Dialog:
        def forget() -> None:
            work = partial(self._session.store.forget, name)
            self._session.threads.run(work, lambda _: self._kept(f"forgot {name}", name))

        name = what = function.source.removeprefix(PREFIX)
        if given_name(function) and (member := re.fullmatch(r"([\w-]+)(:[0-9]+)+", name)):
            name, what = member[1], f"the whole family {member[1]}"
        text = f"This takes {what} out of My functions. What is known of it stays in the store."
        return Confirm(f"Remove {name}?", text, "removes it", forget)

    def _kept(self, text: str, forgotten: str = "") -> None:
        """My functions has changed: say so, and load the list again if it depends on that."""
        self._app.notify(text, markup=False)
        listing = self._sides.browser.listing
        if listing and listing.collection == "mine":
            self._sides.browser.load(listing, self._navigator.follow)
        elif listing and forgotten and PREFIX + forgotten in listing.collection:
            self._navigator.open_collection("mine", keep_function=True)
