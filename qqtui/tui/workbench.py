"""The main screen: it composes the two sides, and routes keys and results to them."""

from contextlib import ExitStack, closing, suppress
from functools import partial
from typing import Any

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.geometry import Size
from textual.screen import Screen

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.catalogue.catalogue import Member
from qqtui.tui.commands.dispatch import Dispatcher
from qqtui.tui.drawing import progress_text
from qqtui.tui.faults import Guarded, contained
from qqtui.tui.focus import Sides
from qqtui.tui.history import History, Visit
from qqtui.tui.keys.actions import EXPLORER
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.navigation import Navigator
from qqtui.tui.panes.base import Pane
from qqtui.tui.panes.inspector import Inspector
from qqtui.tui.saved_state import SETTING, Position
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Dialog, Menu
from qqtui.tui.screens.list_view import ListView
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.widgets.jobs import JobsPanel
from qqtui.tui.widgets.key_bar import KeyBar
from qqtui.tui.work.session import Session

_TICK_SECONDS = 0.1
_WARNING_SECONDS = 12
_WIDE_COLUMNS, _TALL_LINES = 110, 32
_BLANK_SECONDS = 0.3  # at launch, the longest that drawing waits for the list
_SAVE_SECONDS = 0.5  # the position is saved as it goes, since a closed terminal gives no warning


class Workbench(Guarded, Screen[None]):
    """Results only mark the screen as stale. A timer draws it, so a burst costs one drawing."""

    AUTO_FOCUS = "#catalogue"
    BINDINGS = EXPLORER.bindings()

    def __init__(self, opened: BooleanFunction | str | None, keys: Keys) -> None:
        super().__init__()
        tell = partial(self.notify, markup=False)
        session = Session(keys, self.call_later, self._learned, self._changed, self._warn, tell)
        self.session = session
        self.browser = Browser(session, self._passed_over, lambda: self.navigator.follow())
        self.inspector, self.jobs = Inspector(session), JobsPanel(session)
        self.sides = Sides(self, self.browser, self.inspector, self.jobs)
        self.navigator: Navigator = Navigator(session, self.sides)
        self.dispatcher = Dispatcher(self.app, session, self.sides, self.navigator)
        self._key_bar, self._opened = KeyBar(keys, self.dispatcher.obstacle), opened
        self._blank = ExitStack()
        self._stale = False
        self._progress: list[str] = []
        self._saved: dict[str, Any] | None = None

    def compose(self) -> ComposeResult:
        self._set_size_classes(self.app.size)  # now, so that no widget is styled twice
        with Horizontal(id="sides"):
            yield self.browser
            yield self.inspector
        yield self.jobs
        yield self._key_bar

    def on_resize(self, event: events.Resize) -> None:
        self._set_size_classes(event.size)

    def _set_size_classes(self, size: Size) -> None:
        classes = {"-wide": size.width >= _WIDE_COLUMNS, "-tall": size.height >= _TALL_LINES}
        self.update_classes(classes, animate=False)

    def on_mount(self) -> None:
        self._blank.enter_context(self.app.batch_update())
        self.set_timer(_BLANK_SECONDS, self._first_drawing)
        self.session.threads.run(partial(Position.load, self.session.store), self._restore)
        self.app.theme_changed_signal.subscribe(self, lambda _: self._changed())
        guarded = contained(self.app)  # a timer's callback does not come as a message
        self.set_interval(_SAVE_SECONDS, guarded(self._save_position))
        self.set_interval(_TICK_SECONDS, guarded(self._tick))

    def _first_drawing(self) -> None:
        """The screen is first drawn with its list filled. The hidden tabs are built after that."""
        self._blank.close()
        self.call_after_refresh(self.inspector.mount_tabs)
        self.call_after_refresh(self.browser.finish_loading)

    def on_unmount(self) -> None:
        with closing(self.session):
            self._save_position()

    async def action_perform(self, scope: str, name: str) -> None:
        await self.dispatcher.perform(scope, name)

    def action_export(self, first: str) -> None:
        self.dispatcher.viewing.export(first)

    def _restore(self, position: Position) -> None:
        """Go back to where the explorer was left, unless the user has asked for another place."""

        def restore_tabs() -> None:
            with suppress(TypeError, KeyError, ValueError):  # saved by another release
                self.inspector.restore(position.tabs)

        def listed() -> None:
            navigator.follow_or_select()
            self._first_drawing()

        navigator, visit = self.navigator, position.visit
        if position.theme in self.app.available_themes:
            self.app.theme = position.theme
        for topic, lines in position.typed.items():
            self.session.typed[topic][:0] = lines
        if visit and navigator.visit is None:
            visits = [*position.before, visit, *position.after]
            navigator.history = History(visits, len(position.before))
        if isinstance(self._opened, str):
            navigator.open_collection(self._opened)
        elif self._opened:
            navigator.open(self._opened)
        elif visit and navigator.visit is None:
            if position.tab in self.inspector.panes:
                self.inspector.open_tab(position.tab)
            navigator.go(visit, restore_tabs)
        if self.browser.untouched:  # keys typed at launch may have chosen a collection already
            self.browser.load(position.listing, listed)
        self._saved = {}

    def _save_position(self) -> None:
        listing, history = self.browser.listing, self.navigator.history
        if self._saved is None or listing is None:
            return
        # While the cursor is on its way, the history's present visit is already a past one.
        past = history.place + 1 if self.navigator.settling else history.place
        position = Position(
            listing,
            self.navigator.visit,
            history.visits[: max(0, past)],
            history.visits[history.place + 1 :],
            self.inspector.pane.SCOPE,
            self.inspector.state(),
            self.app.theme,
            self.session.typed,
        ).to_json()
        if position != self._saved:
            self._saved = position
            self.session.knowledge.remember(SETTING, position)

    @property
    def settled(self) -> bool:
        """Whether everything asked for has been computed and drawn."""
        waiting = self.session.busy or self._stale or self.navigator.settling
        pictures = [each.settled for each in self._dialogs() if isinstance(each, ListView)]
        return self.browser.settled and self.inspector.ready and all(pictures) and not waiting

    def _changed(self) -> None:
        self._stale = True

    def _learned(self, key: str, summary: Summary) -> None:
        """Pass a new fact to whatever shows its class."""
        self.browser.learned(key, summary)
        self.inspector.learned(key, summary)
        for dialog in self._dialogs():
            dialog.learned(key, summary)
            self._changed()
        if self.inspector.shown and self.inspector.shown.selection.key == key:
            self._changed()

    def _dialogs(self) -> list[Dialog]:
        return [
            each for each in self.app.screen_stack if isinstance(each, Dialog) and each.is_mounted
        ]

    def _warn(self, text: str) -> None:
        self.notify(text, severity="warning", timeout=_WARNING_SECONDS, markup=False)

    def _tick(self) -> None:
        """Draw whatever has gone stale since the last tick."""
        if self._stale and not self.navigator.settling:
            self._stale = False
            self.inspector.redraw()
            for dialog in self._dialogs():
                dialog.redraw()
        if not any(isinstance(dialog, Compare) for dialog in self._dialogs()):
            self.session.views.cancel_unwanted()
        self._show_progress()
        self.browser.poll()
        self.jobs.poll()
        self._show_keys()

    def _show_progress(self) -> None:
        """Draw again when a view that a tab waits for has more to say of how it goes."""
        progress = sorted(filter(None, map(progress_text, self.session.views.running())))
        if progress and progress != self._progress:
            self._changed()
        self._progress = progress

    def _show_keys(self) -> None:
        scope = None if self.focused is self.browser.field else self.sides.scope
        self._key_bar.show(scope)

    def on_descendant_focus(self) -> None:
        self._show_keys()

    def _passed_over(self, member: Member) -> None:
        self.navigator.pass_over(Visit(member.function, member.note))

    def on_inspector_opened(self, message: Inspector.Opened) -> None:
        self.navigator.go(Visit(self.navigator.history.as_visited(message.function)))
        self.sides.focus(message.tab)

    def on_pane_open(self, message: Pane.Open) -> None:
        self.navigator.open(message.function)
        self.sides.focus(message.tab)

    def on_pane_ask(self, message: Pane.Ask) -> None:
        self.app.push_screen(Menu(message.title, message.options, message.then))

    def on_inspector_tab_changed(self) -> None:
        on_tabs = self.sides.scope in self.inspector.panes or self.focused is None
        if on_tabs and self.inspector.ready:
            self.set_focus(self.inspector.pane)
