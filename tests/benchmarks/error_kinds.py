"""The reference rows for the kinds of error, each from a cold start."""

from tests.benchmarks.measuring import duration, once, verdict
from tests.quantum.sdp.test_error_kinds import KINDS, REFERENCE

_SECONDS = 10
_ACCURACY = 3e-6  # the reference values are good to about 2e-6
_PRIOR = {1 << k: k + 1 for k in range(8)}


def reference_rows():
    yield "case", "every kind", "target"
    rows = {
        f"`{text}`, t={t}": (f"[qqtui.solve({text!r}, {t}, error=e).success for e in {KINDS}]", row)
        for (text, t), row in REFERENCE.items()
    }
    searching = f"[qqtui.solve('search:8', 1, error='average', prior={_PRIOR}).success]"
    rows["`search:8`, t=1, under a prior"] = searching, [0.844585]
    for case, (call, expected) in rows.items():
        ours = once(call, "import qqtui")
        right = all(abs(a - b) <= _ACCURACY for a, b in zip(ours.value, expected, strict=True))
        met = right and ours.seconds < _SECONDS
        yield case, duration(ours.seconds), verdict(f"{_SECONDS} s", met)
