"""Opening the structural collections, and filtering by a property."""

from tests.benchmarks.measuring import duration, once, verdict

_SETUP = "from qqtui.lists.catalogue.catalogue import Catalogue\nstore = qqtui.Store()\n"
_LARGEST = (
    *("monotone:6", "ltf:6", "read-once:10", "cyclic:6", "graph-properties:4"),
    *("random:13:5000:1", "invariant:5:(1 2 3)"),
)
_TARGET_SECONDS = 2


def structural():
    """Each is cold, with an empty store. Opening the list of all five-bit classes is the unit."""
    yield "case", "rows", "time", "against opening `npn:5`", "target"
    unit = once("Catalogue('npn:5', store).collection.size", _SETUP)
    cases = {
        f"open `{name}`": once(f"len(Catalogue({name!r}, store).view())", _SETUP)
        for name in _LARGEST
    }
    opened = _SETUP + "whole = Catalogue('npn:5', store)"
    for term in ("is:monotone", "is:ltf", "is:read-once"):
        cases[f"`{term}` on `npn:5`"] = once(f"len(whole.view({term!r}))", opened)
    for case, found in cases.items():
        target = verdict(f"{_TARGET_SECONDS} s", found.seconds < _TARGET_SECONDS)
        ratio = f"{found.seconds / unit.seconds:.2f}x"
        yield case, f"{found.value:,}", duration(found.seconds), ratio, target
