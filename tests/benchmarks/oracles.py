"""The reference problems for other oracles: each row solved, and its Q_E proven."""

from tests.benchmarks.cases import WARM
from tests.benchmarks.measuring import duration, once, verdict
from tests.functions.other_oracles.reference import REFERENCE

_SECONDS = 10
_ACCURACY = 2e-6  # the reference values are rounded to six places


def reference_rows():
    yield "problem", "every success up to Q_E", "proving Q_E afresh", "target"
    for text, (_, _, exact, successes) in REFERENCE.items():
        solving = once(f"[qqtui.solve({text!r}, t).success for t in range(1, {exact + 1})]", WARM)
        proving = once(f"[(c := qqtui.complexity({text!r}, prove=True)).lower, c.upper]", WARM)
        pairs = zip(solving.value, [*successes, 1], strict=True)
        right = all(abs(ours - theirs) <= _ACCURACY for ours, theirs in pairs)
        met = right and proving.value == [exact, exact] and solving.seconds < _SECONDS
        times = duration(solving.seconds), duration(proving.seconds)
        yield f"`{text}`", *times, verdict(f"solved in {_SECONDS} s", met)
