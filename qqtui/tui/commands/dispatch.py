"""From an action's name to its effect. Keys, the footer and the palette all come this way."""

import asyncio
import time
from functools import partial
from typing import Any

from textual.app import App
from textual.screen import Screen

from qqtui.tui.commands import Command
from qqtui.tui.commands.copying import Copying
from qqtui.tui.commands.functions import Functions
from qqtui.tui.commands.lists import Lists
from qqtui.tui.commands.viewing import Viewing
from qqtui.tui.commands.working import Working
from qqtui.tui.focus import Sides
from qqtui.tui.keys.actions import CATALOGUE, EXPLORER, JOBS
from qqtui.tui.navigation import Navigator
from qqtui.tui.screens.dialogs import Hit
from qqtui.tui.screens.palette import Palette
from qqtui.tui.work.session import Session

_LONGEST_WAIT = 2.0  # seconds that a key waits for the list and the tabs to catch up
_LOOK_SECONDS = 0.005


class Dispatcher:
    """Runs an action on its widget, or else the command of that name, unless it would fail."""

    def __init__(self, app: App[Any], session: Session, sides: Sides, navigator: Navigator) -> None:
        self._app, self._session, self._sides, self._navigator = app, session, sides, navigator
        self._patient = True
        self.viewing = Viewing(app, session, sides)
        self.copying = Copying(app, session, sides, navigator)
        self._functions = Functions(app, session, sides, navigator)
        self._lists = Lists(session, sides, navigator)
        self._commands = {
            **Working(session, sides, navigator, app.exit).commands(),
            **self._lists.commands(),
            **self._functions.commands(),
            **self.copying.commands(),
            **self.viewing.commands(),
            "palette": Command(self._palette),
        }

    def obstacle(self, scope: str, name: str) -> str:
        """Why an action would fail now, or nothing."""
        if not self._session.keys.scopes[scope].action(name).action:
            return self._commands[name].obstacle()
        if scope == JOBS.name:
            return self._sides.jobs.obstacle(name)
        pane = self._sides.inspector.panes.get(scope)
        return pane.obstacle(name) if pane else ""

    async def perform(self, scope: str, name: str) -> None:
        """Carry an action out, or say why it cannot be."""
        await self._catch_up(tabs=scope != CATALOGUE.name)
        if self._app.screen.selections and name not in self.copying.commands():
            self._app.screen.clear_selection()  # the text under it is about to change
        if reason := self.obstacle(scope, name):
            self._app.clear_notifications()  # a key that is held down would pile them up
            self._app.notify(reason, severity="warning", markup=False)
        elif action := self._session.keys.scopes[scope].action(name).action:
            await self._app.run_action(action, self._sides.owners[scope])
        else:
            outcome = self._commands[name].run()
            if asyncio.iscoroutine(outcome):
                outcome = await outcome
            if isinstance(outcome, Screen):
                await self._app.push_screen(outcome)

    async def _catch_up(self, tabs: bool) -> None:
        """A key that was typed ahead is meant for the list and the function that are on their way.

        If they are slow to come, one key waits in vain, and the next ones go by what is shown.
        """
        navigator, deadline = self._navigator, time.monotonic() + _LONGEST_WAIT

        def behind() -> bool:
            if self._sides.browser.behind or not self._sides.inspector.ready:
                return True
            if not tabs:
                return False
            navigator.rest()
            return navigator.visit is not None and navigator.selection is None

        while (late := behind()) and self._patient and time.monotonic() < deadline:
            await asyncio.sleep(_LOOK_SECONDS)
        self._patient = not late

    def _palette(self) -> Palette:
        """A palette of the actions that would work now."""

        def run(scope: str, name: str) -> None:
            if scope != EXPLORER.name:
                self._sides.focus(scope)
            self._app.call_later(self.perform, scope, name)

        keys, navigator = self._session.keys, self._navigator
        actions: list[Hit] = []
        for scope in keys.scopes:
            for action in keys.scopes[scope].actions:
                if action.name == "palette" or self.obstacle(scope, action.name):
                    continue
                label = f"{scope}: {action.title}"
                if keys.every(action.name, scope):
                    label += f" ({keys.shown(action.name, scope)})"
                actions.append((label, partial(run, scope, action.name)))
        actions += self._lists.kinds()
        return Palette(
            self._session, actions, navigator.open_collection, self._functions.open_string
        )
