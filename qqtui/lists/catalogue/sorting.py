"""The order of a list that is sorted by a quantity."""

from collections.abc import Sequence

from qqtui.lists.catalogue.values import Value
from qqtui.support.arithmetic.intervals import End

# Whichever way a list is sorted, these groups come in this order.
_HAS_VALUE, _HAS_BOUNDS, _DOES_NOT_APPLY = range(3)


def ranks(values: Sequence[Value | None], descending: bool) -> list[int]:
    """The place of each value in the order, with one place for equal values.

    >>> ranks([Value.between(2, 9), None, Value.exact(3), Value.exact(1), Value.exact(3)], True)
    [2, 3, 0, 1, 0]
    """
    keys = [_key(value, descending) for value in values]
    places = {key: place for place, key in enumerate(sorted(set(keys)))}
    return [places[key] for key in keys]


def _key(value: Value | None, descending: bool) -> tuple[End, ...]:
    if value is None:
        return (_DOES_NOT_APPLY,)
    direction = -1 if descending else 1
    if value.number is None:
        return _HAS_BOUNDS, direction * value.proven.low, direction * value.proven.high
    return _HAS_VALUE, direction * value.number
