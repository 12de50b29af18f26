"""What the tabs show, and how the screen looks."""

from functools import partial
from typing import Any

from textual.app import App

from qqtui.tui.commands import Command, Commands
from qqtui.tui.focus import Sides
from qqtui.tui.keys.actions import TABS
from qqtui.tui.screens import asking
from qqtui.tui.screens.dialogs import Dialog, Menu
from qqtui.tui.work.session import Session


class Viewing:
    """The commands that choose a tab, an input or a theme, export, and give help."""

    def __init__(self, app: App[Any], session: Session, sides: Sides) -> None:
        self._app, self._session, self._sides = app, session, sides

    def commands(self) -> Commands:
        session, sides, inspector = self._session, self._sides, self._sides.inspector
        return {
            **{tab: Command(partial(sides.focus, tab)) for tab in TABS},
            "inspect": Command(lambda: sides.focus(inspector.pane.SCOPE)),
            "zoom": Command(sides.zoom),
            "input": Command(self._input, self._why_no_other_input),
            "next_input": Command(partial(inspector.step_input, 1), self._why_no_other_input),
            "previous_input": Command(partial(inspector.step_input, -1), self._why_no_other_input),
            "epsilon": Command(partial(asking.epsilon, session, inspector.choose_epsilon)),
            "error_kind": Command(self._error_kind),
            "export": Command(self.export),
            "dark": Command(self._app.action_toggle_dark),
            "theme": Command(self._theme),
            "help": Command(self._help),
        }

    def _help(self) -> Dialog:
        from qqtui.tui.screens.help import Help

        return Help(self._session.keys.scopes[self._sides.scope], self._session.keys)

    def _why_no_other_input(self) -> str:
        shown = self._sides.inspector.shown
        return "This function has no bits." if shown and not shown.selection.function.n else ""

    def _input(self) -> Dialog | None:
        if (shown := self._sides.inspector.shown) is None:
            return None
        then = partial(self._sides.inspector.choose_input, shown.selection.function)
        return asking.shared_input(self._session, shown.selection.function, shown.x, then)

    def _error_kind(self) -> Dialog | None:
        from qqtui.tui.screens.error_kinds import menu

        inspector = self._sides.inspector
        if inspector.shown is None:
            return None
        return menu(self._app, self._session, inspector.shown.function, inspector.choose_error_kind)

    def export(self, first: str = "") -> None:
        """Ask what to export. The offer whose file stem is `first` stands on top."""
        from qqtui.tui.exporting import Exporter

        Exporter(self._app, self._session, self._sides.browser).ask(self._sides.inspector, first)

    def _theme(self) -> Dialog:
        def chosen(name: str) -> None:
            self._app.theme = name

        names = sorted(name for name in self._app.available_themes if "ansi" not in name)
        return Menu("Theme", [(name, name) for name in names], chosen)
