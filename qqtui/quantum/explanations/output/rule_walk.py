"""A rule's run on one input, step by step.

A measurement has many possible outcomes, which all lead to the right answer. The run follows one
that keeps it going for as long as any does.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from qqtui.functions.describe import variables_text
from qqtui.functions.oracle import bit_sign
from qqtui.quantum.explanations.model.roots import Root
from qqtui.quantum.explanations.model.rules import LETTERS, Outcome, RuleAlgorithm
from qqtui.quantum.explanations.output.rule_exports import linear_form, setting
from qqtui.quantum.explanations.output.walk import (
    LISTED_MEMBERS,
    AmplitudeRow,
    StateBlock,
    Walk,
    and_more,
)

_Signs = dict[int, int]
"""The sign of each live bit, by its number."""


class Round(NamedTuple):
    """One query on the `live` bits. Its measurement gives `outcome`, for the bits in `named`.

    A last bit is only read, and has no outcome.
    """

    live: _Signs
    outcome: Outcome | None
    named: tuple[int, ...] = ()
    dropped: tuple[int, ...] = ()


def _value(outcome: Outcome, live: _Signs, total: int, named: tuple[int, ...]) -> int:
    """The outcome's linear form, where `total` is the sum of the live signs."""
    return outcome.total * total + sum(c * live[i] for c, i in zip(outcome.own, named, strict=True))


def _round(algorithm: RuleAlgorithm, live: _Signs) -> Round:
    """The first possible outcome, of those that name the most bits."""
    if len(live) == 1:
        return Round(live, None)
    total = sum(live.values())
    for outcome in sorted(algorithm.rule.outcomes, key=lambda each: -len(each.own)):
        # The first bit of each sign can stand for all that have it.
        firsts = sorted({sign: i for i, sign in reversed(live.items())}.values())
        for named in combinations(firsts, len(outcome.own)):
            if _value(outcome, live, total, named):
                others = (i for i in live if i not in named)
                dropped = (*named, next(others)) if len(named) == 1 else named
                return Round(live, outcome, named, dropped)
    raise AssertionError("the checked probabilities add up to 1, so some outcome is possible")


def rounds(algorithm: RuleAlgorithm, x: int) -> list[Round]:
    live = {i: bit_sign(bit) for i, bit in algorithm.live_bits(x).items()}
    found = [_round(algorithm, live)]
    while found[-1].dropped and len(live) > 2:
        live = {i: sign for i, sign in live.items() if i not in found[-1].dropped}
        found.append(_round(algorithm, live))
    return found


def last_step(algorithm: RuleAlgorithm, x: int) -> int:
    return 2 * len(rounds(algorithm, x))


def walk(algorithm: RuleAlgorithm, x: int, step: int) -> Walk:
    """Step 0 is the start. Step 2k-1 is after query k, and step 2k its measurement."""
    run = rounds(algorithm, x)
    step = min(step, 2 * len(run))
    place = max(0, (step - 1) // 2)
    now, number = run[place], place + 1
    before = [
        StateBlock(f"query {k}: {_conclusion(algorithm, each)}")
        for k, each in enumerate(run[:place], 1)
    ]
    heading = setting(algorithm)
    if place:
        heading = f"Now the live bits are {variables_text(list(now.live))}."
    if now.outcome is None and step:
        ((variable, sign),) = now.live.items()
        read = f"It counts as {(1 - sign) // 2}."
        if step % 2:
            return Walk(
                before, StateBlock(f"query {number} reads x{variable}", [], heading, read), []
            )
        return Walk(before, StateBlock("at the end", [], heading, _sentence(algorithm, now)), [])
    if step % 2 or not step:
        title = f"after query {number}" if step else "before query 1"
        return Walk(before, StateBlock(title, list(_query_rows(now.live, bool(step))), heading), [])
    rows = [row for outcome in algorithm.rule.outcomes for row in _outcome_rows(outcome, now.live)]
    heading += f" Their signs add up to S = {sum(now.live.values())}."
    title = f"the measurement after query {number}"
    return Walk(before, StateBlock(title, rows, heading, _sentence(algorithm, now)), [])


def _sentence(algorithm: RuleAlgorithm, now: Round) -> str:
    conclusion = _conclusion(algorithm, now)
    return f"{conclusion[0].upper()}{conclusion[1:]}."


def _conclusion(algorithm: RuleAlgorithm, now: Round) -> str:
    """What the round's measurement showed, and what is done about it."""
    if now.outcome is None:
        ((variable, sign),) = now.live.items()
        answer = algorithm.yes if sign < 0 else algorithm.no
        return f"the last live bit, x{variable}, gives the answer {answer}"
    start = f"say it gives {_outcome_name(tuple(map(str, now.named)))}: {now.outcome.shows}"
    if not now.dropped:
        return f"{start}, so the answer is {algorithm.no}"
    drop = f"{start}, so drop x{now.dropped[0]} and x{now.dropped[1]}"
    return (
        drop if len(now.live) > 2 else f"{drop}. No bit is left, so the answer is {algorithm.yes}"
    )


def _outcome_name(indices: tuple[str, ...]) -> str:
    return f"outcome {','.join(indices) or 'S'}"


def _query_rows(live: _Signs, queried: bool) -> Iterator[AmplitudeRow]:
    size = Root(1, Fraction(1, len(live)))
    if not queried:
        yield AmplitudeRow("reads x_i", str(size), "for all live i", size)
        return
    yield AmplitudeRow("reads x_i", f"{size} s_i", "for all live i")
    members = [
        AmplitudeRow(f"reads x{i}", f"{size} s{i}", "", Root(sign, size.square), member=True)
        for i, sign in live.items()
    ]
    yield from members if len(members) <= LISTED_MEMBERS else _one_for_each_value(members)


def _outcome_rows(outcome: Outcome, live: _Signs) -> Iterator[AmplitudeRow]:
    """The amplitudes of one kind of outcome: their formula, and one row for each value."""
    square, total, count = outcome.scale.square(len(live)), sum(live.values()), len(outcome.own)
    size, letters = str(Root(1, square)), tuple(LETTERS[:count])

    def row(named: tuple[int, ...]) -> AmplitudeRow:
        value = _value(outcome, live, total, named)
        amplitude = f"{size} {linear_form(outcome, [f's{i}' for i in named])}"
        root = Root(-1 if value < 0 else 1, square * value**2)
        return AmplitudeRow(
            _outcome_name(tuple(map(str, named))), amplitude, "", root, member=bool(named)
        )

    if not count:
        yield row(())
        return
    amplitude = f"{size} {linear_form(outcome, [f's_{letter}' for letter in letters])}"
    yield AmplitudeRow(_outcome_name(letters), amplitude, f"for all live {' < '.join(letters)}")
    alike: dict[int, list[tuple[int, ...]]] = {}
    for named in combinations(live, count):
        alike.setdefault(_value(outcome, live, total, named), []).append(named)
    for first, *others in alike.values():
        yield row(first)._replace(scope=and_more(len(others)))


def _one_for_each_value(members: list[AmplitudeRow]) -> Iterator[AmplitudeRow]:
    alike: dict[Root | None, list[AmplitudeRow]] = {}
    for member in members:
        alike.setdefault(member.value, []).append(member)
    for first, *others in alike.values():
        yield first._replace(scope=and_more(len(others)))
