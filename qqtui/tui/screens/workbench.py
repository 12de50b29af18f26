"""What the keys that work everywhere do on the main screen."""

from functools import partial
from typing import Any

from textual.screen import Screen
from textual.widget import AwaitMount

from qqtui.catalogue.collections import MENU
from qqtui.errors import QqtuiError
from qqtui.functions.boolean import BooleanFunction
from qqtui.tui import asking, tasks
from qqtui.tui.actions import bindings
from qqtui.tui.exporting import Exporter
from qqtui.tui.panes.algorithm import AlgorithmPane
from qqtui.tui.panes.tree import TreePane
from qqtui.tui.screens.bench import Bench
from qqtui.tui.screens.compare import Compare
from qqtui.tui.screens.dialogs import Choice
from qqtui.tui.screens.help import Help
from qqtui.tui.screens.palette import Palette
from qqtui.tui.screens.reproduce import Reproduce
from qqtui.tui.widgets.catalogue import CatalogueTable


class Workbench(Bench):
    BINDINGS = bindings("explorer")

    def action_tab(self, scope: str) -> None:
        self.focus_scope(scope)

    def action_inspect(self) -> None:
        self.focus_scope(self.inspector.pane.SCOPE)

    def action_home(self) -> None:
        if self.focused in (self.browser.table, self.browser.field):
            self.browser.clear_filter()
        self.focus_scope("catalogue")

    def action_zoom(self) -> None:
        both, left = self.browser.display and self.inspector.display, self._scope == "catalogue"
        self.browser.display, self.inspector.display = left or not both, not (left and both)
        self.set_class(both, "-zoomed")

    def action_filter(self) -> None:
        self.focus_scope("catalogue")
        self.browser.edit_filter()

    def action_sort(self) -> None:
        table = self.browser.table
        options = [(text, name) for name, text, _ in table.columns()[2:]]
        self.ask(Choice("Sort by", [("the list's own order", ""), *options], self._sort))

    def _sort(self, column: str) -> None:
        self.browser.table.post_message(CatalogueTable.Resort(column, False))

    def ask(self, dialog: Screen[Any]) -> AwaitMount:
        return self.app.push_screen(dialog)

    def action_collection(self) -> None:
        options = [(f"{title:36}{name}", name) for name, title in MENU.items()]
        self.ask(Choice("Collections", options, self.open_collection))

    async def action_palette(self) -> None:
        await self.ask(Palette(self))

    async def action_open(self) -> None:
        await self.ask(asking.function(self.session, "Open a function", self.open))

    def action_travel(self, steps: int) -> None:
        if self._settling:
            self.open(self.function, self._note)
        if visit := self._history.travel(steps):
            self.open(*visit)

    def action_solve(self, verb: str = "solve") -> None:
        if self.function is not None:
            self.session.study(verb, getattr(tasks, verb), self.function)
            self.jobs.display = True

    def action_solve_all(self, verb: str = "solve") -> None:
        count = len(self.browser.table.rows)
        self.session.study_all(verb, getattr(tasks, verb), self.browser.functions(), count)
        self.jobs.display = True

    def action_cancel(self) -> None:
        active = [job for job in self.session.jobs if job.active]
        for job in [job for job in active if self.session.jobs[job] == self.function] or active[:1]:
            self.session.cancel(job)

    def action_cancel_all(self) -> None:
        self.session.cancel_all()

    def action_jobs(self) -> None:
        if self.jobs.display:
            self.jobs.display = False
        else:
            self.focus_scope("jobs")

    async def action_input(self) -> None:
        if shown := self.inspector.shown:
            function = shown.selection.function
            then = partial(self.inspector.choose_input, function)
            await self.ask(asking.shared_input(self.session, function, shown.x, then))

    def action_next_input(self, direction: int) -> None:
        self.inspector.step_input(direction)

    async def action_epsilon(self) -> None:
        await self.ask(asking.epsilon(self.session, self.inspector.choose_epsilon))

    async def action_restrict(self) -> None:
        if self.function is not None:
            await self.ask(asking.restriction(self.session, self.function, self.open))

    def action_negate(self) -> None:
        try:
            self.open(self.function and self.function.negated())
        except QqtuiError as error:
            self._warn(str(error))

    async def action_compare(self) -> None:
        def chosen(first: BooleanFunction, other: BooleanFunction) -> None:
            self.session.in_thread(
                lambda: (self.session.selection(first), self.session.selection(other)),
                lambda pair: self.ask(Compare(self.session, pair)),
            )

        if (function := self.function) is not None:
            last = self._history.previous()
            value = last.text if last and len(last.text) < 80 else ""
            title = f"Compare {function.label} with"
            await self.ask(asking.function(self.session, title, partial(chosen, function), value))

    async def action_keep(self) -> None:
        def named(function: BooleanFunction, name: str) -> None:
            work = partial(self.session.store.keep, name, function)
            self.session.in_thread(work, lambda _: self._kept(f"kept as my:{name.strip()}"))

        if self.function is not None:
            await self.ask(asking.name(self.session, partial(named, self.function)))

    def action_forget(self) -> None:
        def forget(name: str | None) -> None:
            if name is not None:
                work = partial(self.session.store.forget, name)
                self.session.in_thread(work, lambda _: self._kept(f"forgot {name}"))

        if self.function is not None and self.function.name.startswith("my:"):
            name = self.function.name.removeprefix("my:")
            self.ask(
                Choice(f"Remove {name}?", [("No, keep it", None), ("Yes, remove it", name)], forget)
            )

    def _kept(self, text: str) -> None:
        self.notify(text, markup=False)
        if (catalogue := self.browser.table.catalogue) and catalogue.collection.name == "mine":
            self.browser.load("mine", self._follow)

    def action_export(self, first: str = "") -> None:
        if shown := self.inspector.shown:
            kind, algorithm = self.query_one(TreePane).kind, self.query_one(AlgorithmPane).algorithm
            first = first or {"proof": "certificate"}.get(self._scope, self._scope)
            Exporter(self.app, self.session).ask(shown, self.browser.table, kind, algorithm, first)

    def action_reproduce(self) -> None:
        self.ask(Reproduce(self.session))

    def action_help(self) -> None:
        self.ask(Help(self._scope))
