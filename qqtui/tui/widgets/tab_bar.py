"""The line of tabs above the panes.

Textual's `Tabs` chooses its tab by messages, and fails if the app exits while it is being mounted.
Here the tabs only show a choice that is held elsewhere, so they can be told of it at any time.
"""

from collections.abc import Mapping

from rich.text import Text
from textual import events
from textual.containers import Horizontal
from textual.widgets import Tab


class TabBar(Horizontal):
    """A tab for each name in `keys`, labelled with its key. A click posts `Tab.Clicked`."""

    def __init__(self, keys: Mapping[str, str]) -> None:
        self._keys = keys
        self._tabs = {name: Tab("", id=name) for name in keys}
        super().__init__(*self._tabs.values())

    def mark(self, active: str) -> None:
        """Highlight the tab of this name."""
        for name, tab in self._tabs.items():
            tab.set_class(name == active, "-active")

    def on_resize(self, event: events.Resize) -> None:
        """Each tab keeps its key. The gaps give way first, and then the ends of the names."""
        for letters in range(max(map(len, self._keys)), -1, -1):
            labels = [f"{key} {name.title()[:letters]}".strip() for name, key in self._keys.items()]
            if (needed := len(" ".join(labels))) <= event.size.width:
                break
        self.set_class(needed + len(labels) + 1 > event.size.width, "-tight")
        for tab, label in zip(self._tabs.values(), labels, strict=True):
            tab.label = Text(label)
