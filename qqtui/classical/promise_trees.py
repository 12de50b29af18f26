"""Decision trees by search over subsets of the promise, so that the number of bits hardly matters.

A set of inputs is an integer with one bit for each. A query is the set that answers 1.
"""

from collections.abc import Generator, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, combinations, pairwise
from typing import Any, NamedTuple

import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.budget import Budget
from qqtui.support.errors import LimitError

Queries = dict[int, tuple[int, ...]]
"""The variables whose parity each query reads, lightest first."""
_Call = Generator["_Call", Any, Any]

# Weighing a split takes about this many times as long as making it.
_WEIGHING = 10
# With no more outputs than this, the adversary tries each as the one that is left at the end.
_FEW_OUTPUTS = 4


class TreeNode(NamedTuple):
    """A node of a tree that is listed in preorder. A leaf has no query."""

    query: tuple[int, ...]
    code: int


def _run(call: _Call) -> Any:
    """Recursion by generators that yield their calls: trees can be deeper than Python's stack."""
    stack, result = [call], None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
    return result


def _halvings(count: int) -> int:
    return (count - 1).bit_length()


class _Promise:
    """The inputs in order of output, so that each output has one run of bits."""

    def __init__(self, function: BooleanFunction) -> None:
        order = np.argsort(function.answers, kind="stable")
        self.codes: list[int] = function.answers[order].tolist()
        self.everything = (1 << function.size) - 1
        self.columns = integers(function.bits[order[::-1]].T)
        ends = list(accumulate(np.unique(self.codes, return_counts=True)[1].tolist(), initial=0))
        self.runs = [(1 << end) - (1 << start) for start, end in pairwise(ends)]
        self._run_of = dict(zip(function.codes, self.runs, strict=True))
        self._firsts = sum(1 << start for start in ends[:-1])
        self._lasts = sum(1 << (end - 1) for end in ends[1:])

    def one_of_each(self, inputs: int) -> int:
        """The first input of each output. Subtracting 1 in every run at once finds them all."""
        return inputs & ~((inputs | self._lasts) - self._firsts)

    def outputs(self, inputs: int) -> int:
        return self.one_of_each(inputs).bit_count()

    def code(self, inputs: int) -> int:
        return self.codes[inputs.bit_length() - 1]

    def hardness(self, inputs: int) -> tuple[int, int]:
        """A guess at how deep a tree must be: the outputs, then pairs that must be told apart."""
        alike = (inputs & self._run_of[self.code(inputs)]).bit_count()
        return self.outputs(inputs), alike * (inputs.bit_count() - alike)

    def bits(self) -> Queries:
        queries: Queries = {}
        for i, column in enumerate(self.columns, 1):
            queries.setdefault(column, (i,))
        return queries

    def pairs(self, effort: Budget) -> Queries:
        bits = self.bits()
        limits.require(
            len(bits), limits.PAIR_TREE_BITS, "distinct bits, for a tree of pair parities"
        )
        effort.spend(len(bits) ** 2)
        queries = dict(bits)
        for (first, i), (second, j) in combinations(bits.items(), 2):
            queries.setdefault(first ^ second, i + j)
        return queries

    def parities(self, effort: Budget) -> Queries:
        bits = self.bits()
        effort.spend(len(bits) << len(self._echelon()))
        queries: Queries = {0: ()}
        newest = [0]
        for query in newest:
            for column, i in bits.items():
                if query ^ column not in queries:
                    queries[query ^ column] = tuple(sorted(queries[query] + i))
                    newest.append(query ^ column)
        return queries

    def _echelon(self) -> dict[int, tuple[int, int]]:
        """A basis of the parities, by top bit, each with the set of variables that gives it."""
        basis: dict[int, tuple[int, int]] = {}
        for i, column in enumerate(self.columns):
            rest, variables = _reduced(column, basis)
            if rest:
                basis[rest.bit_length()] = rest, variables ^ 1 << i
        return basis

    def spelling(self) -> Queries:
        """The binary digits of the output's number, if each is a parity or its negation."""
        basis, queries = self._echelon(), {}
        for digit in range(_halvings(len(self.runs))):
            ones = sum(run for number, run in enumerate(self.runs) if number >> digit & 1)
            for query in (ones, ones ^ self.everything):
                rest, variables = _reduced(query, basis)
                if not rest:
                    read = range(variables.bit_length())
                    queries[query] = tuple(i + 1 for i in read if variables >> i & 1)
                    break
            else:
                return {}
        return queries


def _reduced(vector: int, basis: dict[int, tuple[int, int]]) -> tuple[int, int]:
    variables = 0
    while pivot := basis.get(vector.bit_length()):
        vector, variables = vector ^ pivot[0], variables ^ pivot[1]
    return vector, variables


class _Search:
    def __init__(self, promise: _Promise, queries: Queries, effort: Budget) -> None:
        self.promise, self.queries, self.effort = promise, queries, effort
        self._depths: dict[int, tuple[int, int]] = {}
        self._chosen: dict[tuple[int, int], tuple[int, int]] = {}

    def _spend(self, steps: int, inputs: int) -> None:
        self.effort.spend(steps + steps * inputs.bit_length() // 1024)

    def _splits(self, inputs: int, live: list[int]) -> list[int]:
        """One query for each way to split these inputs in two."""
        self._spend(len(live) + _WEIGHING, inputs)
        found: dict[int, int] = {}
        for query in live:
            ones = inputs & query
            found.setdefault(min(ones, inputs ^ ones), query)
        found.pop(0, None)
        return list(found.values())

    def _most_even(self, inputs: int, live: list[int]) -> list[tuple[int, int, int]]:
        """Each query with its harder and its easier side, the likeliest to succeed first."""
        self._spend(_WEIGHING * len(live), inputs)
        hardness = self.promise.hardness
        weighed: list[tuple[Any, ...]] = []
        for query in live:
            sides = inputs & query, inputs & ~query
            easy, hard = sorted((hardness(side), side) for side in sides)
            weighed.append((hard[0], easy[0], len(weighed), (query, hard[1], easy[1])))
        return [split[-1] for split in sorted(weighed)]

    def _known(self, inputs: int) -> tuple[int, int]:
        """Bounds on the depth. Every query that is worth asking rules out an input."""
        if known := self._depths.get(inputs):
            return known
        outputs = self.promise.outputs(inputs)
        return _halvings(outputs), inputs.bit_count() - 1 if outputs > 1 else 0

    def _adversary(self, inputs: int, live: list[int]) -> int:
        """A depth that is needed when every query gets the answer that rules out fewer inputs."""
        self._spend(_WEIGHING * len(live) // 2, inputs)
        chosen = self.promise.one_of_each(inputs)
        left = outputs = chosen.bit_count()
        most = max(min(k := (chosen & query).bit_count(), outputs - k) for query in live)
        distinct = 0
        while left > 1:
            left, distinct = max(left - most, (left + 1) // 2), distinct + 1
        if outputs == inputs.bit_count():
            return distinct
        self._spend(len(self.promise.runs), inputs)
        smaller = [min(inputs & query, inputs & ~query, key=int.bit_count) for query in live]
        alike = [inputs & run for run in self.promise.runs if inputs & run]
        if outputs > _FEW_OUTPUTS:
            others = inputs.bit_count() - max(map(int.bit_count, alike))
            return max(distinct, _needed(others, smaller))
        by_output = (
            _needed((inputs ^ kept).bit_count(), [side & ~kept for side in smaller])
            for kept in alike
        )
        return max(distinct, min(by_output))

    def fits(self, inputs: int, depth: int, live: list[int]) -> _Call:
        """Whether some tree of this depth decides these inputs."""
        low, high = self._known(inputs)
        if not low <= depth < high:
            return depth >= high
        live = self._splits(inputs, live)
        if inputs not in self._depths:
            low, high = max(low, self._adversary(inputs, live)), min(high, len(live))
        if low <= depth < high:
            for _, hard, easy in self._most_even(inputs, live):
                if (yield from self._both_fit(hard, easy, depth - 1, live)):
                    high = depth
                    break
            else:
                low = depth + 1
        self._depths[inputs] = low, high
        return depth >= high

    def _both_fit(self, hard: int, easy: int, depth: int, live: list[int]) -> _Call:
        self._spend(_WEIGHING, hard)
        if self._known(hard)[0] > depth or self._known(easy)[0] > depth:
            return False
        return (yield self.fits(hard, depth, live)) and (yield self.fits(easy, depth, live))

    def least_depth(self, most: int) -> int | None:
        everything, depth = self.promise.everything, 0
        while (depth := max(depth, self._known(everything)[0])) <= most:
            if _run(self.fits(everything, depth, list(self.queries))):
                return depth
            depth += 1
        return None

    def _leaves(self, inputs: int, depth: int, live: list[int], fewest: bool) -> _Call:
        """Choose queries for a tree that fits, and count its leaves."""
        outputs = self.promise.outputs
        if outputs(inputs) == 1:
            return 1
        if (inputs, depth) not in self._chosen:
            live = self._splits(inputs, live)
            # Where each input has its own output and every tree fits, all trees are as good.
            free = outputs(inputs) == inputs.bit_count() == depth + 1
            floor, best = max(outputs(inputs), self._known(inputs)[0] + 1), (1 << 30, 0)
            for query, hard, easy in self._most_even(inputs, live[:1] if free else live):
                if outputs(hard) + outputs(easy) >= best[0]:
                    continue
                if (yield from self._both_fit(hard, easy, depth - 1, live)):
                    count = yield self._leaves(hard, depth - 1, live, fewest)
                    count += yield self._leaves(easy, depth - 1, live, fewest)
                    best = (count, query) if count < best[0] else best
                    if count == floor or not fewest:
                        break
            self._chosen[inputs, depth] = best
        return self._chosen[inputs, depth][0]

    def tree(self, depth: int, fewest: bool) -> list[tuple[TreeNode, int]]:
        """The nodes in preorder, each with its level."""
        self._chosen.clear()
        _run(self._leaves(self.promise.everything, depth, list(self.queries), fewest))
        nodes, stack = [], [(self.promise.everything, 0)]
        while stack:
            inputs, level = stack.pop()
            _, query = self._chosen.get((inputs, depth - level), (1, 0))
            variables = self.queries[query] if query else ()
            nodes.append((TreeNode(variables, self.promise.code(inputs)), level))
            if query:
                stack += [(inputs & query, level + 1), (inputs & ~query, level + 1)]
        return nodes


def _needed(count: int, sides: list[int]) -> int:
    """How many of these sets it takes to hold so many inputs, and at most all of them."""
    totals = accumulate(sorted(map(int.bit_count, sides), reverse=True))
    return next((k for k, total in enumerate(totals, 1) if total >= count), len(sides))


def _query_sets(promise: _Promise, kind: str, effort: Budget) -> Iterator[tuple[Queries, bool]]:
    """Queries of the kind, and whether they are all. Some often do, where all are too many."""
    yield promise.bits(), kind == "classical"
    if kind == "pairs":
        yield promise.pairs(effort), True
    elif kind == "parity":
        if spelling := promise.spelling():
            yield spelling, False
        yield promise.parities(effort), True


def _solved(function: BooleanFunction, kind: str, effort: Budget) -> tuple[_Search, int, bool]:
    promise = _Promise(function)
    for queries, complete in _query_sets(promise, kind, effort):
        # No tree of any kind is shallower than it takes to have a leaf for each output.
        most = function.size if complete else _halvings(len(function.outputs))
        search = _Search(promise, queries, effort)
        if (depth := search.least_depth(most)) is not None:
            return search, depth, complete
    raise AssertionError("reading every bit decides a function")


@lru_cache(maxsize=64)
def least_depth(function: BooleanFunction, kind: str) -> int:
    return _solved(function, kind, Budget(limits.SEARCH_STEPS, "the search for the best tree"))[1]


def greedy_depth(function: BooleanFunction, kind: str) -> int:
    """The depth of the tree that always takes the most even split: an upper bound."""
    promise, effort = _Promise(function), Budget(limits.SEARCH_STEPS, "making a tree")
    queries = promise.bits() if kind == "classical" else promise.pairs(effort)
    return max(level for _, level in _Search(promise, queries, effort).tree(function.size, False))


def best_tree(function: BooleanFunction, kind: str) -> tuple[list[TreeNode], int, bool]:
    """A tree of least depth in preorder, that depth, and whether its nodes are surely fewest."""
    what = "the search for the best tree"
    search, depth, complete = _solved(function, kind, Budget(limits.TREE_STEPS, what))
    found = search.tree(depth, fewest=False)
    least = 2 * max(len(function.outputs), depth + 1) - 1
    if len(found) > least:
        search.effort = Budget(limits.SEARCH_STEPS, what)
        with suppress(LimitError):
            if not complete:
                *_, (queries, _) = _query_sets(search.promise, kind, search.effort)
                search = _Search(search.promise, queries, search.effort)
            found = search.tree(depth, fewest=True)
            least = len(found)
    return [node for node, _ in found], depth, len(found) == least
