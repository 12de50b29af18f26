"""The one registry: every scope of actions, by name."""

from qqtui.tui.actions import CATALOGUE, EXPLORER, JOBS, PANE_SCOPES, Scope
from qqtui.tui.widgets.inspector import PANES

_OF_PANES = [getattr(pane, "KEYS", None) or PANE_SCOPES[pane.SCOPE] for pane in PANES]
SCOPES: dict[str, Scope] = {scope.name: scope for scope in (EXPLORER, CATALOGUE, *_OF_PANES, JOBS)}
