"""Decision trees for an oracle whose answers have several bits. One query learns a whole answer.

A set of inputs is an integer with one bit for each. A question is the sets that its answers leave.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.functions.outputs import Output
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.budget import Budget
from qqtui.support.errors import LimitError

# Each level of the search takes three of the 1,000 frames on Python's stack.
_DEEPEST = limits.NESTED_DEPTH // 2
_Branches = list[tuple[int, int]]
"""The code of each answer that can occur, with the inputs that give it."""


class BranchNode(NamedTuple):
    """A node in preorder, which `answer` reaches from its `parent`.

    It asks the question at place `question`, counted from 1. A leaf has 0 there, and an `output`.
    """

    parent: int
    answer: int
    question: int
    output: Output


def _classes(values: Ints) -> _Branches:
    """Each distinct value, with the set of places that hold it."""
    distinct = np.unique(values)
    return list(zip(distinct.tolist(), integers(distinct[:, None] == values[::-1]), strict=True))


class _Search:
    def __init__(self, problem: OracleProblem) -> None:
        self._problem = problem
        self._questions = [_classes(question.codes) for question in problem.questions]
        self._with_output = dict(_classes(problem.answers))
        self._effort = Budget(limits.TREE_STEPS, "the search for the best tree")
        self._fitting: dict[tuple[int, int], bool] = {}
        self.everything = (1 << problem.size) - 1

    def _code(self, inputs: int) -> int:
        """That of the output on one of these inputs."""
        return int(self._problem.answers[inputs.bit_length() - 1])

    def _decided(self, inputs: int) -> bool:
        return not inputs & ~self._with_output[self._code(inputs)]

    def _splits(self, inputs: int) -> list[tuple[int, _Branches]]:
        """The questions that split these inputs, those whose largest branch is smallest first."""
        splits = []
        for place, question in enumerate(self._questions, 1):
            self._effort.spend(len(question) * (2 + inputs.bit_length() // 1024))
            branches = [(code, part) for code, among in question if (part := inputs & among)]
            if len(branches) > 1:
                splits.append((place, branches))
        return sorted(splits, key=lambda split: max(part.bit_count() for _, part in split[1]))

    def _hopeless(self, inputs: int, depth: int, splits: list[tuple[int, _Branches]]) -> bool:
        """Whether counting shows that no tree of this depth decides these inputs.

        A tree needs a leaf for each output. And if each question gets its commonest answer, it
        must rule out so many inputs that the rest can have one output.
        """
        self._effort.spend(len(self._with_output))
        counts = [k for alike in self._with_output.values() if (k := (inputs & alike).bit_count())]
        leaves = max(len(branches) for _, branches in splits) ** depth
        size = inputs.bit_count()
        most_ruled_out = size - max(part.bit_count() for _, part in splits[0][1])
        return len(counts) > leaves or size - depth * most_ruled_out > max(counts)

    def _first_question(self, inputs: int, depth: int) -> tuple[int, _Branches] | None:
        """The root of a tree of this depth for some undecided inputs, if there is such a tree."""
        splits = self._splits(inputs)
        if self._hopeless(inputs, depth, splits):
            return None
        for place, branches in splits:
            largest_first = sorted((part for _, part in branches), key=int.bit_count, reverse=True)
            if all(self._fits(part, depth - 1) for part in largest_first):
                return place, branches
        return None

    def _fits(self, inputs: int, depth: int) -> bool:
        if (decided := self._decided(inputs)) or not depth:
            return decided
        if (inputs, depth) not in self._fitting:
            self._fitting[inputs, depth] = self._first_question(inputs, depth) is not None
        return self._fitting[inputs, depth]

    def least_depth(self, inputs: int) -> int:
        for depth in range(_DEEPEST + 1):
            if self._fits(inputs, depth):
                return depth
        raise LimitError(f"a tree with many branches is sought to the limit of depth {_DEEPEST}")

    def nodes(self) -> Iterator[BranchNode]:
        """A tree in which every subtree has the least depth."""
        waiting, count = [(self.everything, 0, 0)], 0
        while waiting:
            inputs, parent, answer = waiting.pop()
            depth = self.least_depth(inputs)
            place, branches = (depth and self._first_question(inputs, depth)) or (0, [])
            yield BranchNode(parent, answer, place, self._problem.output_of(self._code(inputs)))
            waiting += [(part, count, code) for code, part in reversed(branches)]
            count += 1


@lru_cache(maxsize=64)
def least_depth(problem: OracleProblem) -> int:
    """D: the fewest questions that a deterministic classical algorithm asks on its worst input."""
    search = _Search(problem)
    return search.least_depth(search.everything)


def shallowest_tree(problem: OracleProblem) -> list[BranchNode]:
    return list(_Search(problem).nodes())
