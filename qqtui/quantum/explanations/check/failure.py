"""How an exact check says no."""

from qqtui.support.errors import QqtuiError


def need(condition: object, reason: str) -> None:
    """Stop, with the reason, unless the condition holds."""
    if not condition:
        raise QqtuiError(f"the explanation fails its exact check: {reason}")
