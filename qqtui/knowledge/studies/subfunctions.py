"""Proven bounds on Q_E from subfunctions.

One query asks a bit, or the parity of two. Either answer leaves a function of one bit fewer, a
branch. An algorithm for f serves each branch with no more queries, so Q_E is at least that of any
branch. Asking first and then going on with the branch shows that Q_E is at most one more than that
of the harder branch. What is known of a branch comes from the shipped tables, the published
theorems or the simple bounds.

The work is capped, so a large function has only some of its questions tried.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, groupby, islice
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.branches import Question, all_questions, branch, question_text
from qqtui.functions.npn import simplest
from qqtui.knowledge.atlas import five_bit_table, symmetric_table
from qqtui.knowledge.atlas.listed import listed_bounds
from qqtui.knowledge.atlas.theorems import published_bounds
from qqtui.knowledge.studies.bounds import bounds_of, exact_value, fixing
from qqtui.knowledge.studies.five_bit_descent import descend
from qqtui.knowledge.studies.reasons import Bound, Reasons
from qqtui.knowledge.studies.restrictions import Restriction
from qqtui.support import limits
from qqtui.support.plurals import counted

_QUESTIONS = 36  # whose branches are built one by one: all of them on up to 8 bits
_BRANCH_INPUTS = 2**14  # in all those branches together
_SMALL_BRANCH = 5  # the most bits at which all of a branch's simple bounds take milliseconds
_THEOREM_RUNS = 5  # the most runs of equal outputs, by weight, in EXACT_k,l
_SIMPLE = "by a simple proof"


class _Cited(NamedTuple):
    """A bound on a subfunction, and a phrase that says where it comes from."""

    value: int
    source: str


def _at_least(restriction: Restriction, rest: _Cited, setting: str = "") -> Bound:
    """The bound from a restriction. `setting` describes it, if its own text would be too long."""
    needs = counted(rest.value, "query")
    reason = f"fixing {setting or restriction.text} leaves a subfunction that needs {needs}"
    return Bound(rest.value, f"{reason}, {rest.source}", restriction)


def _at_most(asking: int, asked: str, rest: _Cited) -> Bound:
    """The bound from spending so many queries on what is `asked`, and going on with the branch."""
    start = f"{counted(asking, 'query')} for {asked}"
    reason = f"{start}, and then at most {rest.value} for what is left, {rest.source}"
    return Bound(asking + rest.value, reason)


def _by_five_bits(function: BooleanFunction, core: BooleanFunction) -> Reasons:
    """From questions that lead down to the five-bit table."""
    found = descend(core.answers != core.codes[0], function.used_variables)
    source = further = "by the five-bit table"
    if len(found.hardest) > 1:
        further = "by such questions down to the five-bit table"
    lower = _at_least(Restriction(function, found.hardest), _Cited(found.lower, source))
    upper = _at_most(1, question_text(found.first_question), _Cited(found.upper - 1, further))
    return Reasons([lower], [upper])


def _by_weights(function: BooleanFunction, ones: int, bits: int, rest: _Cited) -> Bound:
    """The bound from a symmetric function's restriction to so many bits, with `ones` fixed to 1."""
    fixed = function.used_variables[bits:]
    setting = {variable: int(place < ones) for place, variable in enumerate(fixed)}
    return _at_least(Restriction.of_bits(function, setting), rest, fixing(ones, len(fixed) - ones))


def _by_symmetric_table(function: BooleanFunction, core: BooleanFunction) -> Reasons:
    """From fixing enough bits of a symmetric function to reach the atlas."""
    found = symmetric_table.restriction_bounds(symmetric_table.shipped(), core.values)
    if found is None:
        return Reasons([], [])
    count, source = core.n - found.bits, "by the atlas"
    lower = _by_weights(function, found.ones, found.bits, _Cited(found.lower, source))
    upper = _at_most(count, counted(count, "bit"), _Cited(found.branch_upper, source))
    return Reasons([lower], [upper])


def _by_theorems_on_weights(function: BooleanFunction, core: BooleanFunction) -> Reasons:
    """From the restrictions of a symmetric function that a theorem covers.

    A restriction keeps a range of weights. Those tried are a few whole runs of equal outputs.
    """
    run_lengths = (len(list(run)) for _, run in groupby(core.values))
    edges = list(accumulate(run_lengths, initial=0))
    best: Bound | None = None
    for place, start in enumerate(edges):
        for end in edges[place + 2 : place + 1 + _THEOREM_RUNS]:
            bits = end - start - 1
            if bits == core.n or (best and bits <= best.value):
                continue
            for theorem in published_bounds(BooleanFunction.from_weights(core.values[start:end])):
                if best is None or theorem.lower > best.value:
                    rest = _Cited(theorem.lower, f"by {theorem.reason}")
                    best = _by_weights(function, start, bits, rest)
    return Reasons([best] if best else [], [])


def _known(subfunction: BooleanFunction) -> tuple[_Cited, _Cited]:
    """The best lower and upper bound on a branch that cost little."""
    core = simplest(subfunction)
    if (row := five_bit_table.row_of(core)) is not None:
        proven, source = five_bit_table.measures(row), "by the five-bit table"
        return _Cited(proven.lower, source), _Cited(proven.upper, source)
    if core.symmetric and (found := symmetric_table.lookup(symmetric_table.shipped(), core.values)):
        return _Cited(found.lower, "by the atlas"), _Cited(found.upper, "by the atlas")
    lower, upper = 0, core.n
    if core.symmetric or core.n <= _SMALL_BRANCH:
        simple = bounds_of(core)
        lower, upper = simple.lowers[0].value, simple.uppers[0].value
    elif core.total:
        upper = exact_value(core, "nonadaptive") or core.n
    candidates = [(lower, upper, _SIMPLE)]
    candidates += [(each.lower, each.upper, "by the atlas") for each in listed_bounds(core)]
    candidates += [(each.lower, each.upper, f"by {each.reason}") for each in published_bounds(core)]
    lowers = [_Cited(value, source) for value, _, source in candidates]
    uppers = [_Cited(value, source) for _, value, source in candidates]
    return max(lowers, key=lambda each: each.value), min(uppers, key=lambda each: each.value)


def _affordable_questions(core: BooleanFunction) -> list[Question]:
    most = min(_QUESTIONS, _BRANCH_INPUTS // core.size)
    if core.symmetric:  # all bits are alike, and so are all pairs; a bit's branches cost nothing
        return [(1,), (1, 2)] if most > core.n else [(1,)]
    return list(islice(all_questions(core.n), most))


def _by_one_question(
    function: BooleanFunction, core: BooleanFunction, question: Question
) -> Reasons:
    """From the branches of one question about the used bits."""
    lowers, uppers = {}, []
    for answer in (0, 1):
        if subfunction := branch(core, question, answer):
            lowers[answer], upper = _known(subfunction)
            uppers.append(upper)
    hardest = max(lowers, key=lambda answer: lowers[answer].value)
    asked = tuple(function.used_variables[variable - 1] for variable in question)
    # Both branches' bounds are needed, so both sources are cited.
    sources = dict.fromkeys(upper.source for upper in uppers)
    rest = _Cited(max(upper.value for upper in uppers), " and ".join(sources))
    return Reasons(
        [_at_least(Restriction(function, ((asked, hardest),)), lowers[hardest])],
        [_at_most(1, question_text(asked), rest)],
    )


def _attempts(function: BooleanFunction) -> Iterator[Reasons]:
    """The bounds from each way of reaching subfunctions that suits the function."""
    core = function.reduced()
    if core.constant or core.n < 2:
        return
    if core.total and len(core.codes) == 2:
        if core.symmetric:
            yield _by_symmetric_table(function, core)
        if core.n <= limits.LISTED_BITS:
            yield _by_five_bits(function, core)
        if core.n <= five_bit_table.BITS + 1:  # that was every branch already
            return
    for question in _affordable_questions(core):
        yield _by_one_question(function, core, question)
    if core.symmetric:
        yield _by_theorems_on_weights(function, core)


def _candidates(function: BooleanFunction) -> Reasons:
    attempts = list(_attempts(function))
    lowers = [bound for attempt in attempts for bound in attempt.lowers]
    uppers = [bound for attempt in attempts for bound in attempt.uppers]
    return Reasons.ranked(lowers, uppers).best()


def subfunction_bounds(function: BooleanFunction) -> Reasons:
    """The best lower and upper bound that subfunctions give, unless it says nothing."""
    found = _candidates(function)
    twin = simplest(function)
    if twin != function.reduced() and twin.symmetric:
        lowers, uppers = ([bound.for_twin(twin) for bound in side] for side in _candidates(twin))
        found = found.joined(Reasons(lowers, uppers)).best()
    bits = len(function.used_variables)
    return Reasons(
        [bound for bound in found.lowers if bound.value > 1],
        [bound for bound in found.uppers if bound.value < bits],
    )


def quoted_bounds(function: BooleanFunction) -> Reasons:
    """The best bounds on the class itself in the shipped tables, and those of every theorem."""
    core = simplest(function)
    rows, theorems = listed_bounds(core), published_bounds(core)
    from_tables = Reasons.ranked(
        (Bound(row.lower, row.reason) for row in rows if row.lower),
        (Bound(row.upper, row.reason) for row in rows if row.upper < core.n or row.measures),
    )
    from_theorems = Reasons.ranked(
        (Bound(theorem.lower, theorem.reason) for theorem in theorems if theorem.lower),
        (Bound(theorem.upper, theorem.reason) for theorem in theorems),
    )
    return from_tables.best().joined(from_theorems)


def all_bounds(function: BooleanFunction) -> Reasons:
    """Every bound that needs no new certificate. Among equals, the simplest proof comes first."""
    return _all_bounds(function, function.label)


@lru_cache(maxsize=256)
def _all_bounds(function: BooleanFunction, label: str) -> Reasons:
    """`label` keeps the cache from mixing up a function's names, which restrictions carry."""
    return bounds_of(function).joined(quoted_bounds(function)).joined(subfunction_bounds(function))
