"""The sparse form of the query program: the Fourier form on the whole cube, with no group.

After j queries the state is the sum of (-1)^(x·S) |v_S> over sets S of at most j variables. The
block of a register is the Gram matrix of the parts of the |v_S> in which that register is read or
answered. A query of bit i sends S to S xor {i}, so each entry of a block stands in at most two
equations. docs/solving.md has the method.

A vector of this form holds the blocks, step by step, and then each input's success probability.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from qqtui.functions.bits import characters, subsets
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp import sparse_bounds
from qqtui.quantum.sdp.sparse_sizing import block_sides
from qqtui.quantum.solvers.first_order.stacks import Stack
from qqtui.support.arrays import Floats, Ints

# The scales change how fast the method converges, and not what it finds. They were tuned on random
# tables of 6 to 8 bits. A step's blocks are stored divided by (last side / their side)^_GROWTH.
_GROWTH = 0.6
_ANSWER_SCALE = 1.5  # the last step's blocks are stored divided by this
_SUCCESS_SCALE = 0.6  # and the success probabilities by this times the norm of their rows
_STEP = 2.0  # over the last side


class SparseForm:
    """The program for `queries` queries, as the `SplitProblem` of the first-order method."""

    def __init__(self, function: BooleanFunction, queries: int) -> None:
        self.function, self.queries = function, queries
        n = function.n
        sides = block_sides(n, queries)
        counts = [n + 1] * queries + [len(function.outputs)]
        stacks: list[Stack] = []
        for count, side in zip(counts, sides, strict=True):
            stacks.append(Stack(stacks[-1].stop if stacks else 0, count, side))
        self.stacks: Sequence[Stack] = stacks
        self.block_entries = stacks[-1].stop
        self.size = self.block_entries + function.size

        self.scales = [(sides[-1] / side) ** _GROWTH for side in sides[:-1]] + [_ANSWER_SCALE]
        self.unit = _SUCCESS_SCALE * _ANSWER_SCALE * sides[-1]
        self.step = _STEP / sides[-1]

        sets = subsets(n, queries)
        self.characters: Floats = characters(np.array(function.inputs), sets).astype(float)
        self.answers: Ints = np.unique(function.answers, return_inverse=True)[1]
        self.moves = [_query_moves(n, sets, side) for side in sides[:-1]]

    @cached_property
    def conservation(self) -> scipy.sparse.csr_array:
        """The rows that say that a step's blocks add up to what the last query left.

        The first row, for the start, equals 1. The others equal 0.
        """
        first_rows = np.cumsum([0] + [stack.entries for stack in self.stacks])
        rows, columns, values = [], [], []
        for step, stack in enumerate(self.stacks):
            own = np.arange(stack.start, stack.stop)
            rows.append(first_rows[step] + np.tile(np.arange(stack.entries), stack.count))
            columns.append(own)
            values.append(np.full(len(own), self.scales[step]))
            if step < self.queries:
                move = self.moves[step]
                later = self.stacks[step + 1].places[move[:, stack.rows], move[:, stack.columns]]
                rows.append(first_rows[step + 1] + later.ravel())
                columns.append(own)
                values.append(np.full(len(own), -self.scales[step]))
        places = np.concatenate(rows), np.concatenate(columns)
        return scipy.sparse.csr_array((np.concatenate(values), places))

    def project(self, vector: Floats) -> Floats:
        """The nearest vector that meets every equation.

        Conservation sees only the sum of the outputs' blocks. Given that sum, success depends only
        on their differences from their mean. So the two projections do not disturb each other.
        """
        result = vector.copy()
        self._project_conservation(result[: self.block_entries])
        self._project_success(result)
        return result

    @cached_property
    def _conservation_factor(self) -> scipy.sparse.linalg.SuperLU:
        return scipy.sparse.linalg.splu(
            (self.conservation @ self.conservation.T).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )

    def _project_conservation(self, blocks: Floats) -> None:
        excess = self.conservation @ blocks
        excess[0] -= 1.0
        blocks -= self.conservation.T @ self._conservation_factor.solve(excess)

    @cached_property
    def _success_factor(self) -> tuple[Floats, bool]:
        """The Cholesky factor of the Gram matrix of the success rows."""
        same_output = self.answers[:, None] == self.answers[None, :]
        gram = (self.scales[-1] * self.characters @ self.characters.T) ** 2
        gram *= same_output - 1 / self.stacks[-1].count
        gram += self.unit**2 * np.eye(len(gram))
        factor, lower = scipy.linalg.cho_factor(gram, overwrite_a=True)
        return factor, lower

    @cached_property
    def inputs_by_output(self) -> list[tuple[Ints, Floats]]:
        """For each output, the inputs that have it, and their rows of characters."""
        places = [np.flatnonzero(self.answers == code) for code in range(self.stacks[-1].count)]
        return [(inputs, self.characters[inputs]) for inputs in places]

    def successes(self, answering: Floats) -> Floats:
        """On each input, the probability that these blocks give to the right output."""
        found = np.empty(self.function.size)
        for (inputs, rows), block in zip(self.inputs_by_output, answering, strict=True):
            found[inputs] = np.einsum("xs,xs->x", rows @ block, rows)
        return found

    def weighted_inputs(self, weights: Floats) -> Floats:
        """The adjoint of `successes`: for each output, its inputs' weighted outer products."""
        return np.array([(rows.T * weights[each]) @ rows for each, rows in self.inputs_by_output])

    def _project_success(self, vector: Floats) -> None:
        stack, scale = self.stacks[-1], self.scales[-1]
        triangles, success = stack.triangles(vector), vector[self.block_entries :]
        differences = stack.unpacked(triangles - triangles.mean(axis=0))
        excess = scale * self.successes(differences) + 1 / stack.count - self.unit * success
        multipliers = scipy.linalg.cho_solve(self._success_factor, excess, check_finite=False)
        change = scale * stack.packed(self.weighted_inputs(multipliers))
        triangles -= change - change.mean(axis=0)
        success += self.unit * multipliers

    def feasible_blocks(self, point: Floats) -> list[Floats]:
        """The blocks of an algorithm near this point, with a stack for each step."""
        steps = zip(self.stacks, self.scales, strict=True)
        blocks = [stack.matrices(point) * scale for stack, scale in steps]
        return sparse_bounds.conserving_blocks(blocks, self.moves)

    def lower_bound(self, point: Floats) -> float:
        """The worst-case success of an algorithm near this point."""
        return float(self.successes(self.feasible_blocks(point)[-1]).min())

    def upper_bound(self, slack: Floats) -> float:
        """What no algorithm exceeds on average, under the slack's distribution of inputs."""
        weights = slack[self.block_entries :]
        steps = zip(self.stacks, self.scales, strict=True)
        slacks = [stack.matrices(slack) / scale for stack, scale in steps]
        rewards = self.weighted_inputs(weights / weights.sum())
        return min(1.0, sparse_bounds.dual_value(rewards, slacks, self.moves))

    def grams(self, point: Floats) -> dict[tuple[int, int], Floats]:
        """The paper's matrices by (step, register), with a row for each input in the promise."""
        found = {}
        for step, blocks in enumerate(self.feasible_blocks(point)):
            registers = self.function.codes if step == self.queries else range(len(blocks))
            basis = self.characters[:, : blocks.shape[1]]
            for register, block in zip(registers, blocks, strict=True):
                found[step, register] = basis @ block @ basis.T
        return found


def _query_moves(n: int, sets: Ints, side: int) -> Ints:
    """Row i has the place to which a query of bit i sends each of the first `side` sets.

    Row 0 is the null query, which moves none.
    """
    place = np.zeros(1 << n, dtype=np.int64)
    place[sets] = np.arange(len(sets))
    bits = np.array([0] + [1 << (n - i) for i in range(1, n + 1)])
    return np.asarray(place[sets[None, :side] ^ bits[:, None]])
