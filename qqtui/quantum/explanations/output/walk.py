"""A tree's run on one input, step by step: what the explorer shows, before it is laid out.

Steps are numbered as those of the compiled unitaries are. Step 2k is the state before query k+1,
or at the end, and step 2k+1 the state just after that query.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from qqtui.functions.describe import bit_symbol
from qqtui.quantum.explanations.model.roots import Root
from qqtui.quantum.explanations.model.terms import Leaf, Line, Term
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.quantum.explanations.output import wording

LISTED_MEMBERS = 24


class AmplitudeRow(NamedTuple):
    """Basis states with a `role`, such as `reads x_i`, their `amplitude`, and its `scope`.

    `value` is the amplitude on the chosen input, if it is one and the same for all these states.
    A `member` is one of the states of the last row that is none.
    """

    role: str
    amplitude: str
    scope: str = ""
    value: Root | None = None
    member: bool = False


class StateBlock(NamedTuple):
    """The rows of one state, under a `title`. A `heading` stands above it, a `remark` below."""

    title: str
    rows: Sequence[AmplitudeRow] = ()
    heading: str = ""
    remark: str = ""


class Walk(NamedTuple):
    """The state at the chosen step, with its values, and those `before` and `later` without."""

    before: list[StateBlock]
    here: StateBlock
    later: list[StateBlock]


class _Moment(NamedTuple):
    """The state before one query, or at the end, with its titles before and after the query."""

    title: str
    after: str
    lines: Sequence[Line]
    heading: str = ""
    is_question: bool = False

    def without_values(self) -> StateBlock:
        if self.is_question:
            return StateBlock(self.after)
        rows = [AmplitudeRow(line.role, line.amplitude, line.scope) for line in self.lines]
        return StateBlock(self.title, rows, self.heading)


def last_step(explanation: TreeAlgorithm, x: int) -> int:
    return 2 * (len(_stages(explanation, x)) - 1)


def walk(explanation: TreeAlgorithm, x: int, step: int) -> Walk:
    """The run on x at one step, or at its last if that is earlier."""
    stages = _stages(explanation, x)
    place, queried = divmod(min(step, 2 * (len(stages) - 1)), 2)
    stage, n = stages[place], explanation.function.n
    lines = [line.after_query() if queried else line for line in stage.lines]
    rows = [row for line in lines for row in _with_values(line, n, x)]
    remark = ""
    if explanation.function(x) is None:
        remark = "Outside the promise these need not form a state."
    return Walk(
        [each.without_values() for each in stages[:place]],
        StateBlock(stage.after if queried else stage.title, rows, stage.heading, remark),
        [each.without_values() for each in stages[place + 1 :]],
    )


def leaf_blocks(explanation: TreeAlgorithm, node: int) -> list[StateBlock]:
    """A quantum leaf's states, for no input in particular."""
    return [stage.without_values() for stage in _leaf_stages(explanation, node)]


def _stages(explanation: TreeAlgorithm, x: int) -> list[_Moment]:
    """The questions on the input's path, and then the steps of its leaf."""
    tree, stages = explanation.tree, []
    end = tree.path(x)[-1]
    for k, (query, answer) in enumerate(tree.known(end), 1):
        asks = f"query {k} asks {tree.question_text(query)}"
        terms = (Term(Fraction(1, 2), (), i) for i in (0, *query)[-2:])
        lines = [Line((term,), symbol=bit_symbol(explanation.function)) for term in terms]
        stages.append(_Moment(asks, f"{asks}, and gets {answer}", lines, is_question=True))
    if end in tree.leaves:
        return stages + _leaf_stages(explanation, end)
    output = tree.output(end)
    line = Line((Term(Fraction(1), (), output=output),))
    return [*stages, _Moment("at the end", f"the answer is {output}", [line], is_question=True)]


def _leaf_stages(explanation: TreeAlgorithm, node: int) -> list[_Moment]:
    tree = explanation.tree
    leaf: Leaf = tree.leaves[node]
    queries = enumerate(leaf.lines[:-1], len(tree.known(node)) + 1)
    stages = [_Moment(f"before query {k}", f"after query {k}", lines) for k, lines in queries]
    stages.append(_Moment("at the end", "at the end", leaf.lines[-1]))
    name = f"{tree.name(node)}: " if node else ""
    return [stages[0]._replace(heading=name + wording.leaf_title(leaf)), *stages[1:]]


def _with_values(line: Line, n: int, x: int) -> Iterator[AmplitudeRow]:
    """The line, and under it its members if their values differ: of many, one for each value."""
    values = [term.amplitude(n, x) for term in line.terms]
    counts = Counter(values)
    if len(counts) == 1:
        yield AmplitudeRow(line.role, line.amplitude, line.scope, values[0])
        return
    yield AmplitudeRow(line.role, line.amplitude, line.scope)
    places = range(len(values)) if len(values) <= LISTED_MEMBERS else map(values.index, counts)
    for place in places:
        member = Line((line.terms[place],), queried=line.queried, symbol=line.symbol)
        others = 0 if len(values) <= LISTED_MEMBERS else counts[values[place]] - 1
        yield AmplitudeRow(
            member.role, member.amplitude, and_more(others), values[place], member=True
        )


def and_more(count: int) -> str:
    """The scope of a member that stands for others with its value."""
    return f"and {count:,} more with this value" if count else ""
