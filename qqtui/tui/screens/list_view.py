"""A dialog that pictures the whole list, and follows it as results arrive."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from qqtui.lists.catalogue.quantities import Quantity
from qqtui.tui.drawing import sentence
from qqtui.tui.screens.dialogs import Dialog
from qqtui.tui.widgets.browser import Browser
from qqtui.tui.work.session import Session

Picture = TypeVar("Picture")
_LOOK_SECONDS = 0.2


class ListView(Dialog, Generic[Picture]):
    """A subclass says which `quantities` it needs, how to `compute` its picture, and shows it."""

    def __init__(self, session: Session, browser: Browser) -> None:
        super().__init__()
        self.session, self.browser = session, browser
        self._request = 0  # counts the computations, so that only the last one is shown
        self._computing = False
        self._seen: tuple[int, str] | None = None

    def quantities(self) -> list[Quantity]:
        """What the list is to have measured while this is open."""
        raise NotImplementedError

    def compute(self) -> Callable[[], Picture]:
        """The work for a thread."""
        raise NotImplementedError

    def show(self, picture: Picture, /) -> None:
        raise NotImplementedError

    def refuse(self, reason: str) -> None:
        self.session.warn(reason)

    @property
    def work_left(self) -> str:
        """A sentence on the values that are still missing, if any are."""
        return sentence(self.browser.work_left) if self.browser.work_left else ""

    @property
    def settled(self) -> bool:
        return not self._computing and self._seen == self._state_of_list

    @property
    def _state_of_list(self) -> tuple[int, str]:
        return self.browser.version, self.browser.work_left

    def on_mount(self) -> None:
        self.start_again()
        self.set_interval(_LOOK_SECONDS, self._follow)

    def finish(self, then: Callable[[], object]) -> None:
        self.browser.also_measure(())
        super().finish(then)

    def _follow(self) -> None:
        if self.is_open and not self._computing and not self.settled:
            self.start_again()

    def start_again(self) -> None:
        """Compute the picture anew, since the list or the user's choice has changed."""

        def ended(request: int, handle: Callable[..., None], outcome: object) -> None:
            if request == self._request:
                self._computing = False
                if self.is_open:
                    handle(outcome)

        self.browser.also_measure(self.quantities())
        self._request += 1
        self._computing, self._seen = True, self._state_of_list
        shown, refused = (partial(ended, self._request, each) for each in (self.show, self.refuse))
        self.session.threads.run(self.compute(), shown, refused)
