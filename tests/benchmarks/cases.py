"""How a solve is timed: from the function string to the value, in a process of its own."""

import random
from functools import partial

from tests.benchmarks.measuring import ROOT, once

FIVE_BITS, SIX_BITS = ("id:5:2260796480", 3), ("id:6:11122719909334721982", 3)
SEVEN_BITS = "table:" + "".join(random.Random(7).choices("01", k=128)), 3
# Tiny solves first, so that no contender pays for its imports or for the formula parser.
WARM = """
import flint, igraph
qqtui.info(qqtui.parse("0010"))
qqtui.solve(qqtui.parse("x1 & !x2"), 1)
qqtui.solve(qqtui.parse("0010"), 1, solver="interior", formulation="fourier")
"""
WARM_PROOFS = WARM + "qqtui.certify(qqtui.parse('0010'), 1), qqtui.certify(qqtui.parse('0110'), 1)"


def name(text, queries):
    return f"{'a seeded 7-bit table' if text == SEVEN_BITS[0] else f'`{text}`'}, t={queries}"


def solving(text, queries, folder=ROOT, first="", **options):
    """A call that measures `qqtui.solve` once. `first` is code to run before the clock starts."""
    call = f"qqtui.solve(qqtui.parse({text!r}), {queries}, **{options!r}).success"
    return partial(once, call, WARM + first, folder)


def solving_only(text, queries, first="", **options):
    """The same without the cheap bounds, which `qqtui.solve` works out too."""
    call = f"solve_sdp(qqtui.parse({text!r}), {queries}, **{options!r}).success"
    return partial(once, call, WARM + "from qqtui.quantum.sdp.optimum import solve_sdp\n" + first)


def reference(text, queries):
    """The dual value of a solve at its tightest: an upper bound, from another starting point."""
    setup = "from qqtui.quantum.sdp import formulations as forms\n"
    setup += "from qqtui.quantum.solvers.interior import method as interior\n"
    setup += f"f = qqtui.parse({text!r})"
    program = f"forms.formulate(f, {queries}, forms.choose_formulation(f, 'auto')).program()"
    start = "interior.Start(100.0, 10.0)"
    return once(f"interior.solve_interior({program}, None, {start}, None, 1e-11).dual", setup).value
