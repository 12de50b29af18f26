"""The tree of an explanation: ask bits and pair parities for as long as no query is wasted."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

from qqtui.classical.effort import few_inputs
from qqtui.classical.trees import DecisionTree, optimal_tree, tree_depth
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.quantum.explanations.search.subfunctions import (
    Part,
    Question,
    by_weights,
    questions,
    split,
)
from qqtui.support import limits
from qqtui.support.budget import Budget
from qqtui.support.errors import LimitError

# Work is counted in entries of a table. A split costs this much more than those that it reads;
# cheap bounds cost so much for each input; a solve so much times the cube of the inputs; and the
# best tree on a promise so much for each input and pair of bits.
_SPLIT, _BOUNDS, _SOLVE, _TREES = 2000, 2000, 64, 20
# A pair's parity can break a function's symmetry, which is worth it up to so many inputs.
_LISTED_SYMMETRIC = 8192


class SubfunctionValues(Protocol):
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
    count = 1 + sum(map(nodes, plans))
    # Pair parities at best halve a tree's depth, which takes the square root of its size.
    if count > (most := limits.EXPLANATION_NODES) ** 2:
        raise LimitError(
            f"the tree is too large to write down: it has far more than {most:,} nodes"
        )
    return Ask(question, tuple(zip(parts, plans, strict=True)), count)


@lru_cache(maxsize=256)
def _optimal_tree(function: BooleanFunction) -> DecisionTree:
    return optimal_tree(function, "pairs")


def _measure(function: BooleanFunction) -> int:
    """The size that work on a function follows."""
    return function.n + 1 if function.symmetric else function.size


def _tree_work(function: BooleanFunction) -> int:
    """That of a search for the best tree on a promise, which gives up by itself at some point."""
    work = _TREES * function.n**2 * function.size if few_inputs(function) else 0
    return min(work, limits.TREE_EFFORT // 4)


class Planner:
    def __init__(self, knowledge: SubfunctionValues) -> None:
        self._knowledge, self._effort = knowledge, Budget(limits.TREE_EFFORT)
        self._bounds: dict[str, tuple[int, int]] = {}
        self._depths: dict[BooleanFunction, int | None] = {}
        self._found: dict[tuple[BooleanFunction, int], Ask | None] = {}

    def plan(self, function: BooleanFunction, queries: int) -> Plan:
        """For a function with no unused bit, which so many queries are thought to compute."""
        if self._has_tree(function, queries):
            return self._tree(function, self._shallower(function, queries))
        ranked = sorted(
            self._splits(function, queries),
            key=lambda each: sum(self._load(part.function, queries - 1) for part in each[1]),
        )
        for question, parts in ranked:
            if self._all_fit(parts, queries - 1):
                plans = [self.plan(part.function, queries - 1) for part in parts]
                return _ask(question, parts, plans)
        return Quantum(queries)

    def _shallower(self, function: BooleanFunction, depth: int) -> int:
        """A tree is in hand, so a better one is worth only a little of the effort."""
        whole = self._effort
        with whole.part(1 / 20) as self._effort:
            while depth and self._has_tree(function, depth - 1):
                depth -= 1
        self._effort = whole
        return depth

    def _depth(self, function: BooleanFunction) -> int | None:
        """That of the best tree of pair parities, where the search for it is within its limits."""
        if function not in self._depths:
            if not self._effort.affords(_tree_work(function)):
                return None
            self._depths[function] = limits.within(lambda: tree_depth(function, "pairs"))
        return self._depths[function]

    def _has_tree(self, function: BooleanFunction, depth: int) -> bool:
        if function.constant:
            return True
        if (least := self._depth(function)) is not None:
            return least <= depth
        if (function, depth) not in self._found:
            self._found[function, depth] = self._search(function, depth)
        return self._found[function, depth] is not None

    def _tree(self, function: BooleanFunction, depth: int) -> Plan:
        """The one that `_has_tree` found."""
        if function.constant:
            return None
        if self._depths.get(function) is None:
            return self._found[function, depth]
        return _optimal_tree(function)

    def _search(self, function: BooleanFunction, depth: int) -> Ask | None:
        """Some tree of at most this depth, for a function too large to get the best one."""
        for question, parts in self._splits(function, depth):
            (zero, _), (one, _) = parts
            if not self._may_fit(parts, depth - 1):
                continue
            if self._has_tree(zero, depth - 1) and self._has_tree(one, depth - 1):
                return _ask(question, parts, [self._tree(each, depth - 1) for each in (zero, one)])
        return None

    def _splits(
        self, function: BooleanFunction, queries: int
    ) -> Iterator[tuple[Question, list[Part]]]:
        """The questions that the effort affords, less those that leave too many outputs."""
        for question in questions(function) if queries else ():
            read = 1 if by_weights(function, question) else function.size
            if function.symmetric and read > _LISTED_SYMMETRIC:
                continue
            if not self._effort.affords(_SPLIT + read * function.n + _tree_work(function) // 8):
                return
            parts = split(function, question)
            # A query multiplies the dimension of the states' span by at most n+1.
            if parts and all(len(f.outputs) <= (f.n + 1) ** (queries - 1) for f, _ in parts):
                yield question, parts

    def _may_fit(self, parts: list[Part], queries: int) -> bool:
        """Whether no cheap bound rules it out."""
        return all(f.n <= queries or self._known(f)[0] <= queries for f, _ in parts)

    def _known(self, function: BooleanFunction) -> tuple[int, int]:
        if (key := class_key(function)) not in self._bounds:
            if not self._effort.affords(_BOUNDS * _measure(function) + _tree_work(function)):
                return 1, function.n
            self._bounds[key] = self._knowledge.bounds(function)
        return self._bounds[key]

    def _fits(self, function: BooleanFunction, queries: int) -> bool:
        """By a solve where that is affordable, and else by whether some question will do."""
        if function.n <= queries:
            return True
        lower, upper = self._known(function)
        if lower <= queries < upper:
            if self._effort.affords(_SOLVE * _measure(function) ** 3):
                fits = self._knowledge.seems_exact(function, queries)
            else:
                splits = self._splits(function, queries)
                fits = any(self._all_fit(parts, queries - 1) for _, parts in splits)
            lower, upper = (lower, queries) if fits else (queries + 1, upper)
            self._bounds[class_key(function)] = lower, upper
        return upper <= queries

    def _all_fit(self, parts: list[Part], queries: int) -> bool:
        return self._may_fit(parts, queries) and all(self._fits(f, queries) for f, _ in parts)

    def _load(self, function: BooleanFunction, queries: int) -> int:
        """A guess at how much a branch leaves to quantum leaves. Symmetry makes them short."""
        return 0 if self._has_tree(function, queries) else _measure(function) * function.n
