"""The query measures, each with its witness."""

from tests.benchmarks.measuring import duration, once, verdict

_SETUP = """
import random
from qqtui.knowledge.atlas.five_bit_table import ids
from tests.oracles import seeded_table
qqtui.info(qqtui.parse("id:3:7"), witnesses=True)
def timed(function, keys=None):
    began = time.perf_counter()
    found = qqtui.info(function, True, keys).measured
    return time.perf_counter() - began, all(found[key].value is not None for key in keys or found)
"""
_RANDOMIZED = ["zero_error_randomized", "randomized"]
_BY_BLOCKS = [
    "sensitivity",
    "block_sensitivity",
    "fractional_block_sensitivity",
    "certificate_complexity",
    "spectral_sensitivity",
    "D",
]
_FIVE_BITS = "(qqtui.parse(f'id:5:{k}') for k in random.Random(0).sample(ids().tolist(), 30))"
_SYMMETRIC = "qqtui.parse('sym:' + ''.join(random.Random(0).choices('01', k=65)))"
# What is measured, of what, the keys, the functions as code, and the most seconds.
_CASES = [
    ("all", "the slowest of 30 seeded 5-bit classes", None, _FIVE_BITS, 1),
    ("R0, R", "the seeded 7-bit table", _RANDOMIZED, "[seeded_table(7)]", 30),
    ("R0, R", "`maj:3@maj:3`", _RANDOMIZED, "[qqtui.parse('maj:3@maj:3')]", 30),
    ("R0, R", "a seeded symmetric function on 64 bits", _RANDOMIZED, f"[{_SYMMETRIC}]", 30),
    ("s, bs, fbs, C, λ, D", "the seeded 12-bit table", _BY_BLOCKS, "[seeded_table(12)]", 30),
    (
        "s, bs, fbs, C, λ, D",
        "`or:4@table:0001000000001000`",
        _BY_BLOCKS,
        "[qqtui.parse('or:4@table:0001000000001000')]",
        30,
    ),
]
_MOST_MEBIBYTES = 2048
_STAR_SECONDS = 5


def with_witnesses():
    yield "measures", "function", "time", "MiB", "target"
    for names, case, keys, functions, most in _CASES:
        whole = once(f"[timed(f, {keys}) for f in {functions}]", _SETUP)
        seconds = max(each for each, _ in whole.value)
        answered = all(has_values for _, has_values in whole.value)
        met = answered and seconds < most and whole.mebibytes < _MOST_MEBIBYTES
        yield names, case, duration(seconds), f"{whole.mebibytes:.0f}", verdict(f"{most} s", met)
    for text in ("maj:7", "dj:16"):
        found = once(f"qqtui.complexity(qqtui.parse({text!r})).star")
        goal = verdict(
            f"{_STAR_SECONDS} s", found.value is not None and found.seconds < _STAR_SECONDS
        )
        yield "★", f"`{text}`", duration(found.seconds), f"{found.mebibytes:.0f}", goal
