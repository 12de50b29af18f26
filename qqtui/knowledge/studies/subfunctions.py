"""Proven bounds on Q_E from subfunctions.

One query asks a bit, or the parity of two. Either answer leaves a function of one bit fewer, a
branch. An algorithm for f serves each branch with no more queries, so Q_E is at least that of any
branch. Asking first and then going on with the branch shows that Q_E is at most one more than that
of the harder branch. What is known of a branch comes from the shipped tables, the published
theorems or the simple bounds.

The work is capped, so a large function has only some of its questions tried.
"""

from collections.abc import Iterator
from itertools import accumulate, groupby, islice

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.branches import Question, all_questions, branch, question_text
from qqtui.functions.npn import simplest
from qqtui.knowledge.atlas import five_bit_table, symmetric_table
from qqtui.knowledge.atlas.listed import ATLAS, FIVE_BIT_TABLE, quoted_bounds, tabled_bounds
from qqtui.knowledge.atlas.theorems import published_bounds
from qqtui.knowledge.facts.bounds import Bounds, Origin, improvements
from qqtui.knowledge.facts.restrictions import Restriction
from qqtui.knowledge.studies.bounds import bounds_of, exact_value, fixing, from_twin
from qqtui.knowledge.studies.five_bit_descent import descend
from qqtui.support import limits
from qqtui.support.plurals import counted

_QUESTIONS = 36  # whose branches are built one by one: all of them on up to 8 bits
_BRANCH_INPUTS = 2**14  # in all those branches together
_SMALL_BRANCH = 5  # the most bits at which all of a branch's simple bounds take milliseconds
_THEOREM_RUNS = 5  # the most runs of equal outputs, by weight, in EXACT_k,l


def _by(rest: Bounds) -> str:
    """A phrase that says where the bounds on a subfunction come from."""
    return f"by {rest.reason if rest.origin is Origin.THEOREMS else rest.source}"


def _at_least(restriction: Restriction, rest: Bounds, setting: str = "") -> Bounds:
    """The bound from a restriction. `setting` describes it, if its own text would be too long."""
    needs = f"needs {counted(rest.lower, 'query')}, {_by(rest)}"
    reason = f"fixing {setting or restriction.text} leaves a subfunction that {needs}"
    return Bounds(rest.lower, reason=reason, origin=Origin.SUBFUNCTIONS, restriction=restriction)


def _at_most(asking: int, asked: str, *branches: Bounds) -> Bounds:
    """The bound from spending so many queries on what is `asked`, and going on with the branch."""
    rest = max(each.upper for each in branches)
    sources = " and ".join(dict.fromkeys(map(_by, branches)))
    start = f"{counted(asking, 'query')} for {asked}"
    reason = f"{start}, and then at most {rest} for what is left, {sources}"
    return Bounds(upper=asking + rest, reason=reason, origin=Origin.SUBFUNCTIONS)


def _by_five_bits(function: BooleanFunction, core: BooleanFunction) -> Iterator[Bounds]:
    """From questions that lead down to the five-bit table."""
    found = descend(core.answers != core.codes[0], function.used_variables)
    hardest = Bounds(lower=found.lower, source=FIVE_BIT_TABLE)
    yield _at_least(Restriction(function, found.hardest), hardest)
    further = "such questions down to " if len(found.hardest) > 1 else ""
    rest = Bounds(upper=found.upper - 1, source=further + FIVE_BIT_TABLE)
    yield _at_most(1, question_text(found.first_question), rest)


def _by_weights(function: BooleanFunction, ones: int, bits: int, rest: Bounds) -> Bounds:
    """The bound from a symmetric function's restriction to so many bits, with `ones` fixed to 1."""
    fixed = function.used_variables[bits:]
    setting = {variable: int(place < ones) for place, variable in enumerate(fixed)}
    return _at_least(Restriction.of_bits(function, setting), rest, fixing(ones, len(fixed) - ones))


def _by_symmetric_table(function: BooleanFunction, core: BooleanFunction) -> Iterator[Bounds]:
    """From fixing enough bits of a symmetric function to reach the atlas."""
    if found := symmetric_table.restriction_bounds(symmetric_table.shipped(), core.values):
        count, rest = core.n - found.bits, Bounds(found.lower, found.branch_upper, source=ATLAS)
        yield _by_weights(function, found.ones, found.bits, rest)
        yield _at_most(count, counted(count, "bit"), rest)


def _by_theorems_on_weights(function: BooleanFunction, core: BooleanFunction) -> Iterator[Bounds]:
    """From the restrictions of a symmetric function that a theorem covers, in rising order.

    A restriction keeps a range of weights. Those tried are a few whole runs of equal outputs.
    """
    run_lengths = (len(list(run)) for _, run in groupby(core.values))
    edges, best = list(accumulate(run_lengths, initial=0)), 0
    for place, start in enumerate(edges):
        for end in edges[place + 2 : place + 1 + _THEOREM_RUNS]:
            bits = end - start - 1
            if bits == core.n or bits <= best:
                continue
            for theorem in published_bounds(BooleanFunction.from_weights(core.values[start:end])):
                if theorem.lower > best:
                    best = theorem.lower
                    yield _by_weights(function, start, bits, theorem)


def _known(subfunction: BooleanFunction) -> list[Bounds]:
    """The bounds on a branch that cost little."""
    core = simplest(subfunction)
    if tabled := tabled_bounds(core):
        return [tabled]
    if core.symmetric or core.n <= _SMALL_BRANCH:
        return bounds_of(core) + quoted_bounds(core)
    nonadaptive = exact_value(core, "nonadaptive") if core.total else None
    return [Bounds(upper=nonadaptive or core.n), *quoted_bounds(core)]


def _affordable_questions(core: BooleanFunction) -> list[Question]:
    most = min(_QUESTIONS, _BRANCH_INPUTS // core.size)
    if core.symmetric:  # all bits are alike, and so are all pairs; a bit's branches cost nothing
        return [(1,), (1, 2)] if most > core.n else [(1,)]
    return list(islice(all_questions(core.n), most))


def _by_one_question(
    function: BooleanFunction, core: BooleanFunction, question: Question
) -> Iterator[Bounds]:
    """From the branches of one question about the used bits."""
    asked = tuple(function.used_variables[variable - 1] for variable in question)
    uppers = []
    for answer in (0, 1):
        if subfunction := branch(core, question, answer):
            known = _known(subfunction)
            hardest = max(known, key=lambda each: each.lower)
            yield _at_least(Restriction(function, ((asked, answer),)), hardest)
            uppers.append(min(known, key=lambda each: each.upper))
    yield _at_most(1, question_text(asked), *uppers)


def _candidates(function: BooleanFunction) -> Iterator[Bounds]:
    """The bounds from each way of reaching subfunctions that suits the function."""
    core = function.reduced()
    if core.constant or core.n < 2:
        return
    if core.total and len(core.codes) == 2:
        if core.symmetric:
            yield from _by_symmetric_table(function, core)
        if core.n <= limits.LISTED_BITS:
            yield from _by_five_bits(function, core)
        if core.n <= five_bit_table.BITS + 1:  # that was every branch already
            return
    for question in _affordable_questions(core):
        yield from _by_one_question(function, core, question)
    if core.symmetric:
        yield from _by_theorems_on_weights(function, core)


def subfunction_bounds(function: BooleanFunction) -> list[Bounds]:
    """The best lower and the best upper bound that subfunctions give, unless it says nothing."""
    found, twin = list(_candidates(function)), simplest(function)
    if twin != function.reduced() and twin.symmetric:
        found += from_twin(twin, list(_candidates(twin)), found)
    return improvements(found, Bounds(1, len(function.used_variables)))
