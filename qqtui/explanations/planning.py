"""The tree of an explanation: ask bits and pair parities for as long as no query is wasted."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

from qqtui import limits
from qqtui.classical.trees import DecisionTree, optimal_tree, tree_depth
from qqtui.errors import LimitError
from qqtui.explanations.allowance import Allowance
from qqtui.explanations.subfunctions import Part, Question, by_weights, questions, split
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key

# Work is counted in entries of a table. A split costs this much more than those that it reads;
# cheap bounds cost so much for each input; and a solve so much times the cube of the inputs.
_SPLIT, _BOUNDS, _SOLVE = 2000, 2000, 64


class Knowledge(Protocol):
    """Q_E of subfunctions. A wrong answer here can lose an explanation, but not falsify one."""

    def bounds(self, function: BooleanFunction) -> tuple[int, int]:
        """A lower and an upper bound that need no solve."""

    def seems_exact(self, function: BooleanFunction, queries: int) -> bool: ...


@dataclass(frozen=True)
class Quantum:
    queries: int


@dataclass(frozen=True)
class Ask:
    question: Question
    branches: tuple[tuple[Part, "Plan"], ...]
    nodes: int


Plan = DecisionTree | Quantum | Ask | None
"""None is the plan for a constant."""


def nodes(plan: Plan) -> int:
    if isinstance(plan, DecisionTree):
        return len(plan.graph)
    return plan.nodes if isinstance(plan, Ask) else 1


def _ask(question: Question, parts: list[Part], plans: list[Plan]) -> Ask:
    return Ask(question, tuple(zip(parts, plans, strict=True)), 1 + sum(map(nodes, plans)))


def _measure(function: BooleanFunction) -> int:
    """The size that work on a function follows."""
    return function.n + 1 if function.symmetric else function.size


class Planner:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge, self._effort = knowledge, Allowance(limits.TREE_EFFORT)
        self._bounds: dict[str, tuple[int, int]] = {}
        self._depths: dict[BooleanFunction, int | None] = {}
        self._found: dict[tuple[BooleanFunction, int], Ask | None] = {}

    def plan(self, function: BooleanFunction, queries: int) -> Plan:
        """For a function with no unused bit, which so many queries are thought to compute."""
        if function.constant:
            return None
        if (depth := self._depth(function)) is not None:
            if depth <= queries:
                return optimal_tree(function, "pairs")
        else:
            for depth in range(self._known(function)[0], queries + 1):
                if found := self._search(function, depth):
                    return found
        ranked = sorted(
            self._splits(function, queries),
            key=lambda each: sum(self._load(part.function, queries - 1) for part in each[1]),
        )
        for question, parts in ranked:
            if all(self._fits(part.function, queries - 1) for part in parts):
                plans = [self.plan(part.function, queries - 1) for part in parts]
                return _ask(question, parts, plans)
        return Quantum(queries)

    def _depth(self, function: BooleanFunction) -> int | None:
        """That of the best tree of pair parities, where the search for it is within its limits."""
        if function not in self._depths:
            self._depths[function] = limits.within(lambda: tree_depth(function, "pairs"))
        return self._depths[function]

    def _has_tree(self, function: BooleanFunction, depth: int) -> bool:
        if function.constant or (least := self._depth(function)) is None:
            return function.constant or bool(self._search(function, depth))
        return least <= depth

    def _search(self, function: BooleanFunction, depth: int) -> Ask | None:
        """Some tree of at most this depth, for a function too large to get the best one."""
        if (function, depth) not in self._found:
            self._found[function, depth] = None
            for question, parts in self._splits(function, depth):
                (zero, _), (one, _) = parts
                if self._has_tree(zero, depth - 1) and self._has_tree(one, depth - 1):
                    plans = [self.plan(zero, depth - 1), self.plan(one, depth - 1)]
                    self._found[function, depth] = _ask(question, parts, plans)
                    break
        return self._found[function, depth]

    def _splits(
        self, function: BooleanFunction, queries: int
    ) -> Iterator[tuple[Question, list[Part]]]:
        """The questions after which no cheap bound rules out finishing in time."""
        for question in questions(function) if queries else ():
            read = 1 if by_weights(function, question) else function.size
            if not self._effort.affords(_SPLIT + read * function.n):
                return
            with suppress(LimitError):
                parts = split(function, question)
                if parts and all(self._may_fit(part.function, queries - 1) for part in parts):
                    yield question, parts

    def _may_fit(self, function: BooleanFunction, queries: int) -> bool:
        if function.constant or function.n <= queries:
            return True
        # One query tells apart at most n+1 orthogonal states, and so on for more.
        possible = queries > 0 and len(function.outputs) <= (function.n + 1) ** queries
        return possible and self._known(function)[0] <= queries

    def _known(self, function: BooleanFunction) -> tuple[int, int]:
        if (key := class_key(function)) not in self._bounds:
            if not self._effort.affords(_BOUNDS * _measure(function)):
                return 1, function.n
            self._bounds[key] = self._knowledge.bounds(function)
        return self._bounds[key]

    def _fits(self, function: BooleanFunction, queries: int) -> bool:
        if function.constant or function.n <= queries:
            return True
        lower, upper = self._known(function)
        if lower <= queries < upper and self._effort.affords(_SOLVE * _measure(function) ** 3):
            if self._knowledge.seems_exact(function, queries):
                upper = queries
            else:
                lower = queries + 1
            self._bounds[class_key(function)] = lower, upper
        return upper <= queries

    def _load(self, function: BooleanFunction, queries: int) -> int:
        """A guess at how much a branch leaves to quantum leaves. Symmetry makes them short."""
        return 0 if self._has_tree(function, queries) else _measure(function) * function.n
