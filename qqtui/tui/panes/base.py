"""What every pane is: a widget that draws the selection and its own choices, and nothing else."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.geometry import Offset
from textual.message import Message
from textual.widget import Widget

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.studies.summary import Summary
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ErrorKind
from qqtui.tui.keys.actions import Action, Scope
from qqtui.tui.widgets.prose import Layout, Prose
from qqtui.tui.widgets.scrolling import Anchored
from qqtui.tui.work import tasks
from qqtui.tui.work.jobs import Task
from qqtui.tui.work.knowledge import SelectedFunction
from qqtui.tui.work.session import Session
from qqtui.tui.work.views import Views

State = dict[str, Any]
"""All that the user chose in a pane, ready for JSON. An empty one is a pane as it opens."""

COPIED_WIDTH = 100
_PAST_ANY_PAGE = 10**6
SAVE = Action("save", "w", "screen.export('')", "save what this tab shows", "save")
SCROLLING = [
    Action("down", "down,j", "roll(1)", "scroll down"),
    Action("up", "up,k", "roll(-1)", "scroll up"),
    Action("page_down", "pagedown,space", "roll(0, 1)", "scroll a page down"),
    Action("page_up", "pageup", "roll(0, -1)", "scroll a page up"),
    Action("last", "end,G", "roll(0, 1000)", "scroll to the end"),
    Action("first", "home,g", "roll(0, -1000)", "scroll to the top"),
]


@dataclass(frozen=True)
class Shown:
    """The selection, with the choices that the tabs share: an input, ε for Q_ε, a kind of error.

    Once it is `bounded`, no better bound will arrive unless the user asks for work.
    """

    selection: SelectedFunction
    x: int
    epsilon: float
    bounded: bool = False
    error_kind: ErrorKind = WORST

    @property
    def function(self) -> BooleanFunction:
        return self.selection.function

    @property
    def summary(self) -> Summary:
        return self.selection.summary


def ask_for_bounds(views: Views, function: BooleanFunction, summary: Summary) -> bool:
    """Have a worker find the quick bounds on Q_E, if they are not known. Say whether they are."""
    if summary.complete:
        return True
    job = views.get(tasks.complete, function)
    return summary.upper is not None and not job.active


@dataclass(frozen=True)
class Export:
    """Something that a tab can save.

    A worker runs `task(*arguments(), path)`. `arguments` may read the store.
    """

    stem: str
    title: str
    suffixes: Collection[str]
    task: Task
    arguments: Callable[[], tuple[Any, ...]]


class Pane(Widget, can_focus=True):
    """One tab. Every pane is given `shown`, and only the visible one is drawn."""

    SCOPE: ClassVar[str]
    KEYS: ClassVar[Scope]

    @dataclass
    class Jump(Message):
        """Show another tab, on this input."""

        tab: str
        x: int

    @dataclass
    class ChooseInput(Message):
        """Make this the input that the tabs share."""

        x: int

    @dataclass
    class Open(Message):
        """Open another function in this tab. Going back returns."""

        function: BooleanFunction
        tab: str = "overview"

    @dataclass
    class Ask(Message):
        """Let the user choose among some labelled values, and hand the choice to `then`."""

        title: str
        options: Sequence[tuple[str, Any]]
        then: Callable[[Any], object]

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(id=f"{self.SCOPE}-pane", classes="pane")
        self.session, self.redraw = session, redraw
        self.shown: Shown | None = None

    def draw(self, shown: Shown) -> None:
        raise NotImplementedError

    def state(self) -> State:
        """What the user has chosen here, for `restore`."""
        raise NotImplementedError

    def restore(self, state: State) -> None:
        raise NotImplementedError

    def reset(self) -> None:
        """Another function has been selected."""
        self.restore({})

    def about(self, function: BooleanFunction) -> bool:
        """Whether this is the selected function, or its translation to bits."""
        selected = self.shown.function if self.shown else None
        return selected is not None and function in (selected, selected.on_bits)

    def leave(self) -> None:
        """Another tab is showing. What this one drew last would only grow stale."""

    def take_file(self, opened: Any) -> None:
        """Show what a worker has read from a file, once its function is selected."""

    def obstacle(self, name: str) -> str:
        """Why one of the pane's actions would fail now, or nothing."""
        return ""

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        """The values that the pane shows, each after its name."""
        return []

    def exports(self, shown: Shown) -> list[Export]:
        """What the pane can save of the function."""
        return []

    def keyed(self, text: str) -> str:
        """Our own text, with the key of each `{action}` filled in."""
        return self.session.keys.filled(text, self.SCOPE)


class _Sheet(Anchored):
    """The scrolling area of a page. `home` is asked of its pane."""

    def __init__(self, home: Callable[[], Offset]) -> None:
        super().__init__(classes="sheet")
        self._home = home

    def home(self) -> Offset:
        return self._home()


class TextPane(Pane):
    """A pane that is one scrolling page."""

    def __init__(self, session: Session, redraw: Callable[[], None]) -> None:
        super().__init__(session, redraw)
        self._scroller, self._prose = _Sheet(self._home), Prose()

    def compose(self) -> ComposeResult:
        with self._scroller:
            yield self._prose

    def page(self, shown: Shown) -> Layout:
        """Ask for the views now, and lay them out once the width is known."""
        raise NotImplementedError

    def home_line(self, lines: list[str]) -> int:
        """Which of the page's lines is at the top, until the user scrolls."""
        return 0

    def _home(self) -> Offset:
        lines = self._prose.text(self._prose.size.width).splitlines()
        return Offset(0, max(0, self.home_line(lines)))

    def draw(self, shown: Shown) -> None:
        self._prose.lay_out(self.page(shown))

    def state(self) -> State:
        return {"origin": self._scroller.origin_state()}

    def restore(self, state: State) -> None:
        self._scroller.go_to(state.get("origin"))

    def copyable(self, shown: Shown) -> list[tuple[str, str]]:
        return [("this tab as text", self._prose.text(COPIED_WIDTH))]

    def show_end(self) -> None:
        """Scroll to the end, and stay there as the page grows."""
        self._scroller.go_to([0, _PAST_ANY_PAGE])

    def action_roll(self, lines: int, pages: int = 0) -> None:
        self._scroller.roll(lines + pages * max(1, self.size.height - 1))


def fixed(parts: Iterable[RenderableType]) -> Layout:
    """A page that is the same at every width, but for its wrapping."""
    kept = list(parts)
    return lambda width: kept
