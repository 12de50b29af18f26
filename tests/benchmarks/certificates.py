"""Large certificates, searched for and checked on one thread, beside the last release."""

import os
import random
from unittest.mock import patch

from tests.benchmarks.cases import WARM_PROOFS
from tests.benchmarks.measuring import (
    ONE_THREAD,
    RELEASE,
    ROOT,
    duration,
    once,
    released,
    verdict,
)
from tests.oracles import seeded_table

_SIX_BIT_TABLES = 4
_MOST_GROWTH = 1.5  # of a file


def _cases():
    """A name, the functions, t, and the least ratio of the release's time to ours."""
    chance = random.Random(0)
    tables = [f"table:{chance.getrandbits(64):064b}" for _ in range(_SIX_BIT_TABLES)]
    yield f"mean of {len(tables)} random 6-bit tables", tables, 4, 4
    yield "the seeded 7-bit table", [f"table:{seeded_table(7).table_text}"], 4, 4
    yield "`graph:5:triangle`", ["graph:5:triangle"], 6, 2


def _cost(texts, queries, folder):
    """The mean seconds, the peak MiB, and the mean megabytes of a file. Each must be exact."""
    call = f"[qqtui.certify(qqtui.parse(text), {queries}) for text in {texts!r}]"
    files = "[[each.claim, len(each.to_json())] for each in value]"
    seconds, peak, found = once(call, WARM_PROOFS, folder, then=files)
    claims, sizes = zip(*found, strict=True)
    assert set(claims) == {"exact"}, claims
    return seconds / len(texts), peak, sum(sizes) / len(texts) / 1e6


def large_certificates():
    yield "case", "time", "MiB", "file, MB", f"the same in {RELEASE}", "faster by", "target"
    with patch.dict(os.environ, ONE_THREAD):
        for name, texts, queries, least in _cases():
            seconds, peak, size = _cost(texts, queries, ROOT)
            old_seconds, old_peak, old_size = _cost(texts, queries, released())
            ratio = old_seconds / seconds
            met = ratio >= least and peak <= old_peak and size <= _MOST_GROWTH * old_size
            yield (
                f"{name}, t={queries}",
                duration(seconds),
                f"{peak:.0f}",
                f"{size:.3g}",
                f"{duration(old_seconds)}, {old_peak:.0f} MiB, {old_size:.3g} MB",
                f"{ratio:.1f}x",
                verdict(f"{least}x, in no more memory and {_MOST_GROWTH}x the file", met),
            )
