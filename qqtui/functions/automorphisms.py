"""A function as a coloured graph, whose automorphisms are its symmetries.

A symmetry permutes and negates bits, keeps the promise, and at most renames the outputs. The graph
has a vertex for each input, joined to its output's vertex and to those of its bits. A bit with a
rarer value has one vertex, for that value, which keeps the graph sparse. An evenly split bit has
two, joined to each other. BLISS, through igraph, finds the automorphisms and a canonical order.

Stored results have keys from `canonical_member`, so the graph and the hashes must not change.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import integers
from qqtui.functions.boolean import BooleanFunction
from qqtui.support import limits
from qqtui.support.arrays import Ints

Hashes = NDArray[np.uint64]
_HASHING_ROUNDS = 3  # more rarely tell apart anything new
_INPUT_COLOUR, _BIT_COLOUR, _OUTPUT_COLOUR = range(3)


class Automorphisms(NamedTuple):
    """Each generator is a row that permutes the inputs, then the variables, then the outputs."""

    order: int
    generators: Ints


def searchable(function: BooleanFunction) -> bool:
    """Whether the function is within the limit of `automorphisms` and `canonical_member`."""
    return function.size * function.n <= limits.SYMMETRY_ENTRIES


def output_places(function: BooleanFunction) -> Ints:
    """For each input, the place of its output in `function.outputs`."""
    return np.searchsorted(function.codes, function.answers)


def mixed(values: Hashes) -> Hashes:
    """Hash each value with SplitMix64's finaliser. A sum of hashes then identifies a multiset."""
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)


@lru_cache(maxsize=32)
def _distinct_literal_hashes(function: BooleanFunction) -> Hashes | None:
    """A hash for each value of each bit, which every symmetry keeps; or None if two are equal.

    This is colour refinement: inputs and literals are hashed in turn, each from its neighbours.
    If all hashes differ, the only symmetry is the identity. That takes far less time to find than
    importing igraph does.
    """
    literals = 2 * function.n
    literals_of_input = 2 * np.arange(function.n) + function.bits
    cells = output_places(function)[:, None] * literals + literals_of_input
    input_hashes = np.ones(function.size, dtype=np.uint64)
    for _ in range(_HASHING_ROUNDS):
        by_output = np.zeros((len(function.codes), literals), dtype=np.uint64)
        np.add.at(by_output.ravel(), cells.ravel(), input_hashes.repeat(function.n))
        by_output = mixed(by_output)
        literal_hashes: Hashes = by_output.sum(axis=0, dtype=np.uint64)
        if len(set(literal_hashes.tolist())) == literals:
            return literal_hashes.reshape(-1, 2)
        cell_hashes = mixed(by_output + mixed(literal_hashes)).ravel()
        input_hashes = mixed(input_hashes + cell_hashes[cells].sum(axis=1, dtype=np.uint64))
    return None


def plainly_rigid(function: BooleanFunction) -> bool:
    """True only if the function has no symmetry. It is quick, and misses a few that have none."""
    return _distinct_literal_hashes(function) is not None


class _ColouredGraph:
    """The graph of some rows of bits, each with the place of its output.

    Its vertices are, in order: inputs, bits, outputs, and the `twins`, which stand for the value 0
    of the `evenly_split` bits. A bit's own vertex stands for 0 where it is `negated`, else for 1.
    """

    def __init__(self, bits: NDArray[np.uint8], outputs: Ints) -> None:
        import igraph

        (size, n), output_count = bits.shape, int(outputs.max()) + 1
        ones = bits.sum(axis=0, dtype=np.int64)
        self.negated = 2 * ones > size
        self.evenly_split = np.flatnonzero(2 * ones == size)
        self.points = size + n + output_count
        self.twins = self.points + np.arange(len(self.evenly_split))
        edges = [
            np.argwhere(bits != self.negated) + np.array([0, size]),
            np.argwhere(bits[:, self.evenly_split] == 0) + np.array([0, self.points]),
            np.column_stack([np.arange(size), size + n + outputs]),
            np.column_stack([size + self.evenly_split, self.twins]),
        ]
        ends = np.vstack(edges).T.tolist()
        self.graph: Any = igraph.Graph(self.points + len(self.twins), zip(*ends, strict=True))
        colours = [_INPUT_COLOUR, _BIT_COLOUR, _OUTPUT_COLOUR, _BIT_COLOUR]
        self.colours = np.repeat(colours, [size, n, output_count, len(self.twins)]).tolist()


def automorphisms_of_rows(
    bits: NDArray[np.uint8], outputs: Ints, marks: Ints | None = None
) -> Automorphisms:
    """The symmetries of some distinct rows of bits, each with the place of its output.

    With `marks`, a number from 0 up for each row, a row goes only to rows with the same number.
    """
    coloured = _ColouredGraph(bits, outputs)
    if marks is not None:
        coloured.colours[: len(bits)] = (marks + _OUTPUT_COLOUR + 1).tolist()
    point_of_vertex = np.append(np.arange(coloured.points), len(bits) + coloured.evenly_split)
    moves = np.array(coloured.graph.automorphism_group(color=coloured.colours), dtype=np.int64)
    generators = point_of_vertex[moves.reshape(-1, len(point_of_vertex))[:, : coloured.points]]
    order = int(coloured.graph.count_automorphisms(color=coloured.colours))
    return Automorphisms(order, generators)


def automorphisms(function: BooleanFunction) -> Automorphisms:
    """The function's symmetries. Its size is for the caller to check."""
    if plainly_rigid(function):
        points = function.size + function.n + len(function.codes)
        return Automorphisms(1, np.zeros((0, points), dtype=np.int64))
    return automorphisms_of_rows(function.bits, output_places(function))


def canonical_member(function: BooleanFunction) -> BooleanFunction:
    """The same member of the class, whichever one is given. The function must be `searchable`."""
    hashes = _distinct_literal_hashes(function)
    if hashes is None:
        order, negated = _canonical_bits(function)
    else:
        order, negated = hashes.min(axis=1).argsort(), hashes[:, 0] < hashes[:, 1]
    moved = integers((function.bits ^ negated)[:, order])
    names: dict[int, int] = {}
    rows = sorted(zip(moved, function.answers.tolist(), strict=True))
    return BooleanFunction.from_inputs(
        function.n, {x: names.setdefault(z, len(names)) for x, z in rows}
    )


def _canonical_bits(function: BooleanFunction) -> tuple[Ints, NDArray[np.bool_]]:
    """The order of the bits, and which to negate, by BLISS's canonical labelling of the graph."""
    coloured = _ColouredGraph(function.bits, output_places(function))
    # Releases of igraph differ on which way a permutation reads, so igraph applies it.
    coloured.graph.vs["was"] = range(len(coloured.colours))
    labelling = coloured.graph.canonical_permutation(color=coloured.colours)
    place = np.argsort(coloured.graph.permute_vertices(labelling).vs["was"])
    rank = place[function.size : function.size + function.n]
    negated, even = coloured.negated, coloured.evenly_split
    negated[even] = place[coloured.twins] < rank[even]
    rank[even] = np.minimum(rank[even], place[coloured.twins])
    return rank.argsort(), negated
