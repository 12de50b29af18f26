"""The inspector's former place."""

from qqtui.tui.panes.inspector import PANES, Inspector

__all__ = ["PANES", "Inspector"]
