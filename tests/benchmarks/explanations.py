"""How long an explanation takes to find, and how long it is."""

import statistics

from tests.benchmarks.measuring import duration, once, verdict

_SETUP = """
import random
from qqtui.knowledge.atlas.five_bit_table import ids
qqtui.explain(qqtui.parse("exact:3:1"))
def sizes(text):
    began = time.perf_counter()
    try:
        leaves = qqtui.explain(qqtui.parse(text)).tree.leaves.values()
    except qqtui.UndecidedError:
        return time.perf_counter() - began, None
    seconds, terms = time.perf_counter() - began, [sum(leaf.steps, ()) for leaf in leaves]
    lines = [sum(map(len, leaf.lines)) for leaf in leaves]
    denominators = [term.weight.denominator for leaf in terms for term in leaf]
    return seconds, [max(each, default=0) for each in (map(len, terms), lines, denominators)]
"""
_NAMED = ["maj:5", "dj:8", "search:4", "ordered:6", "exact:6:3"]
_FIVE_BITS = "[f'id:5:{k}' for k in random.Random(0).sample(ids().tolist(), 100)]"


def _measured(texts):
    return once(f"[sizes(text) for text in {texts}]", _SETUP).value


def _row(case, found):
    """The largest of each figure."""
    sizes = [max(each) for each in zip(*(size for _, size in found if size), strict=True)]
    return case, duration(max(seconds for seconds, _ in found)), *(f"{size:,}" for size in sizes)


def _within(found, seconds, terms, denominator=float("inf")):
    return all(s < seconds and z and z[0] <= terms and z[2] <= denominator for s, z in found)


def explanations():
    yield "case", "time", "terms in a leaf", "lines", "denominator", "target"
    small = _measured("qqtui.collection('npn:4')")
    goal = verdict("2 s, 30 terms, 64", _within(small, 2, 30, 64))
    yield *_row(f"the {len(small)} classes on up to 4 bits", small), goal
    for text in _NAMED:
        found = _measured([text])
        goal = verdict("10 s, 80 terms", _within(found, 10, 80)) if text == "maj:5" else ""
        yield *_row(f"`{text}`", found), goal
    rule = once("qqtui.explain(qqtui.parse('maj:31')).queries")
    goal = verdict("1 s", rule.seconds < 1 and rule.value == 16)
    yield "`maj:31`, as a rule, with imports", duration(rule.seconds), "", "", "", goal
    sample = _measured(_FIVE_BITS)
    trees = [each for each in sample if each[1] and not each[1][0]]
    quantum = [each for each in sample if each[1] and each[1][0]]
    failed = [seconds for seconds, size in sample if not size]
    for case, found in (("just a tree", trees), ("quantum leaves", quantum)):
        if found:
            yield *_row(f"100 seeded 5-bit classes: {len(found)} get {case}", found), ""
    if failed:
        times = f"{duration(max(failed))}, median {duration(statistics.median(failed))}"
        yield f"100 seeded 5-bit classes: {len(failed)} get no short form", times, "", "", "", ""
