"""G@F, as a call."""

from qqtui.functions.boolean import BooleanFunction


def composed(outer: BooleanFunction, inner: BooleanFunction) -> BooleanFunction:
    """The same as `outer @ inner`, with no name."""
    return (outer @ inner).named("")
