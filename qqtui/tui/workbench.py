"""The main screen: it composes the two sides, and routes keys and results to them."""

from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.screen import Screen

from qqtui.functions.boolean import BooleanFunction
from qqtui.studies.summary import Summary
from qqtui.tui.actions import EXPLORER
from qqtui.tui.commands.dispatch import Dispatcher
from qqtui.tui.keymap import Keys
from qqtui.tui.navigation import Navigator
from qqtui.tui.position import Position
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Dialog
from qqtui.tui.session import Listener, Session
from qqtui.tui.sides import Sides
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.widgets.catalogue import CatalogueTable
from qqtui.tui.widgets.inspector import Inspector
from qqtui.tui.widgets.jobs import JobsPanel
from qqtui.tui.widgets.key_bar import KeyBar

_TICK_SECONDS = 0.1


class Workbench(Screen[None]):
    AUTO_FOCUS = "#catalogue"
    BINDINGS = EXPLORER.bindings()
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (110, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]  # noqa: RUF012

    def __init__(self, opened: BooleanFunction | None, keys: Keys) -> None:
        super().__init__()
        listener = Listener(self.call_later, self._learned, self._changed, self._warn)
        self.session = session = Session(listener, keys)
        self.browser, self.inspector = Browser(session), Inspector(session)
        self.jobs = JobsPanel(session)
        self.sides = Sides(self, self.browser, self.inspector, self.jobs)
        self.navigator = Navigator(session, self.sides, self._save_position)
        self._dispatcher = Dispatcher(self.app, session, self.sides, self.navigator)
        self._key_bar, self._opened = KeyBar(keys, self._dispatcher.obstacle), opened
        self._stale = self._restored = False

    def compose(self) -> ComposeResult:
        with Horizontal(id="sides"):
            yield self.browser
            yield self.inspector
        yield self.jobs
        yield self._key_bar

    def on_mount(self) -> None:
        self.session.in_thread(partial(Position.load, self.session.store), self._restore)
        self.app.theme_changed_signal.subscribe(self, lambda _: self._moved())
        self.set_interval(_TICK_SECONDS, self._tick)

    def on_unmount(self) -> None:
        self._save_position()
        self.session.close()

    async def action_perform(self, scope: str, name: str) -> None:
        await self._dispatcher.perform(scope, name)

    def action_export(self, first: str) -> None:
        self._dispatcher.viewing.export(first)

    def _restore(self, position: Position) -> None:
        navigator = self.navigator
        if position.theme in self.app.available_themes:
            self.app.theme = position.theme
        if self._opened is None and position.tab in self.inspector.panes:
            self.inspector.open_tab(position.tab)
        if first := self._opened or position.function:
            navigator.open(first, "" if self._opened else position.note)
        self._restored = True
        then = navigator.follow if first else navigator.select_first
        self.browser.load(position.collection, then)

    def _save_position(self) -> None:
        if self._restored and (catalogue := self.browser.table.catalogue):
            name, tab, at = catalogue.collection.name, self.inspector.pane.SCOPE, self.navigator
            position = Position(name, at.function, at.note, tab, self.app.theme)
            self.session.remember("position", position.to_json())

    def _moved(self) -> None:
        self._save_position()
        self._changed()

    @property
    def settled(self) -> bool:
        """Whether everything asked for has been computed and drawn."""
        return not (self.session.busy or self._stale or self.navigator.settling)

    def _changed(self) -> None:
        self._stale = True

    def _learned(self, key: str, summary: Summary) -> None:
        self.browser.learned(key, summary)
        self.inspector.learned(key, summary)
        if isinstance(top := self.app.screen, Dialog):
            top.learned(key, summary)
            self._changed()
        if isinstance(top, Compare) and key in top.summaries:
            top.summaries[key] = summary
        if self.inspector.shown and self.inspector.shown.selection.key == key:
            self._changed()

    def _warn(self, text: str) -> None:
        self.notify(text, severity="warning", timeout=12, markup=False)

    def _tick(self) -> None:
        if self._stale and not self.navigator.settling:
            self._stale = False
            self.inspector.redraw()
            if isinstance(self.app.screen, Dialog):
                self.app.screen.redraw()
        if not isinstance(self.app.screen, Compare):
            self.session.drop_stale_views()
        self.jobs.poll()
        self._show_keys()

    def _show_keys(self) -> None:
        scope = None if self.focused is self.browser.field else self.sides.scope
        self._key_bar.show(scope, any(job.active for job in self.session.jobs))

    def on_descendant_focus(self) -> None:
        self._show_keys()

    def on_catalogue_table_selected(self, message: CatalogueTable.Selected) -> None:
        self.navigator.pass_over(message.member.function, message.member.note)

    def on_inspector_tab_changed(self) -> None:
        self._save_position()
        if self.sides.scope in self.inspector.panes or self.focused is None:
            self.inspector.pane.focus()
