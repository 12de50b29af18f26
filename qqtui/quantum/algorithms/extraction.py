"""From a solution of the query program to unitaries (section 4.1 of the paper)."""

from dataclasses import replace

import numpy as np

from qqtui.classical.trees import DecisionTree
from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.algorithms.building import answering, registers, require_room, transition
from qqtui.support import limits
from qqtui.support.arrays import Floats, Ints

Grams = dict[tuple[int, int], Floats]
"""M_i^(j) under (j, i) and Γ_z under (t, code of z), with a row for each input in the promise."""

# A solver leaves small eigenvalues where the optimum has none. The boldest cut that holds is used.
_CUTS = (1e-6, 1e-8, 1e-10, 1e-13)


def require_extractable(function: BooleanFunction) -> None:
    """Refuse, before any solve, a problem whose Gram matrices could not be held."""
    core = function.reduced()
    limits.require(core.size, limits.ALGORITHM_INPUTS, "inputs, to make unitaries from a solution")
    entries = (core.n + 1 + len(core.outputs)) * core.size**2
    what = "inputs² × (bits + outputs), to make unitaries from a solution"
    limits.require(entries, limits.ALGORITHM_ENTRIES, what)


def extract_algorithm(
    function: BooleanFunction, queries: int, grams: Grams, most_error: float
) -> Algorithm:
    """Real unitaries, with the workspace cut to the rank as far as `most_error` allows."""
    spectra = {key: _factor(gram) for key, gram in grams.items()}
    tried = []
    for cut in _CUTS:
        factors = {
            key: rows[values > cut * function.size] for key, (values, rows) in spectra.items()
        }
        algorithm = from_factors(function, queries, factors)
        tried.append((algorithm.simulate(function).error, algorithm))
        if tried[-1][0] <= most_error:
            break
    return min(tried, key=lambda pair: pair[0])[1]


def _factor(gram: Floats) -> tuple[Floats, Floats]:
    """The eigenvalues above the least cut, largest first, and rows R with R^T R = gram."""
    values, vectors = np.linalg.eigh(gram)
    kept = np.flatnonzero(values > _CUTS[-1] * len(values))[::-1]
    return values[kept], _signed((vectors[:, kept] * np.sqrt(values[kept])).T)


def _signed(rows: Floats) -> Floats:
    """A row's sign is arbitrary, so its first sizeable entry is made positive."""
    typical = np.sqrt((rows**2).mean(axis=1, keepdims=True))
    leading = (np.abs(rows) > 1e-3 * typical).argmax(axis=1)
    signed: Floats = rows * np.sign(rows[np.arange(len(rows)), leading])[:, None]
    return signed


def _moved(factors: Grams, key: tuple[int, int], needed: Ints, to: tuple[int, int]) -> None:
    """Turn a register so that only len(needed) rows touch those inputs, and hand on the rest."""
    rows = factors[key]
    if len(rows) > len(needed):
        turned = np.linalg.qr(rows[:, needed], mode="complete")[0].T @ rows
        factors[key] = _signed(turned[: len(needed)])
        gathered = np.vstack([factors.get(to, rows[:0]), turned[len(needed) :]])
        if len(gathered) > rows.shape[1]:
            gathered = np.linalg.qr(gathered)[1]
        factors[to] = gathered


def _trimmed(function: BooleanFunction, queries: int, factors: Grams) -> tuple[Grams, Ints]:
    """The same algorithm with no register wider than it need be, and the width of each."""
    factors, widths = dict(factors), np.zeros(function.n + 1, dtype=int)
    # A row that vanishes wherever x_i takes its rarer value learns nothing from x_i, and can idle.
    for step, i in [key for key in factors if key[0] < queries and key[1]]:
        column = function.bits[:, i - 1]
        rarer = np.flatnonzero(column == (2 * int(column.sum()) < len(column)))
        _moved(factors, (step, i), rarer, (step, 0))
    for (step, i), rows in factors.items():
        if step < queries:
            widths[i] = max(widths[i], len(rows))

    def shortage() -> int:
        final = sum(len(rows) for (step, _), rows in factors.items() if step == queries)
        return max(0, final - int(widths.sum()))

    # A row that vanishes wherever its answer is right may as well give another.
    for code in function.codes[1:]:
        if (queries, code) in factors and shortage():
            right = np.flatnonzero(function.answers == code)
            _moved(factors, (queries, code), right, (queries, function.codes[0]))
    widths[0] += shortage()
    return factors, widths


def from_factors(function: BooleanFunction, queries: int, factors: Grams) -> Algorithm:
    """As `extract_algorithm`, given rows R with R^T R in place of each Gram matrix."""
    factors, widths = _trimmed(function, queries, factors)
    index, starts = registers(widths, queries), np.cumsum(widths) - widths
    finals = {z: factors[queries, z] for z in function.codes if (queries, z) in factors}
    answers = [function.output_of(z) for z, rows in finals.items() for _ in rows]
    unitaries = np.empty((queries + 1, len(index), len(index)))
    shell = Algorithm(function.n, unitaries, index, answering(answers, len(index)))
    signs, states = shell.oracle(function.inputs), np.zeros((len(index), function.size))
    states[0] = 1.0
    for step in range(queries + 1):
        targets = np.zeros_like(states)
        if step == queries:
            targets[: len(answers)] = np.vstack(list(finals.values()))
        for i, start in enumerate(starts if step < queries else ()):
            rows = factors.get((step, i), targets[:0])
            targets[start : start + len(rows)] = rows
        # Each unitary starts from the states as they really are, so errors do not pile up.
        unitaries[step] = transition(states, targets)
        states = signs * (unitaries[step] @ states)
    return replace(shell, function=function.text)


def widened(algorithm: Algorithm, function: BooleanFunction, queries: int) -> Algorithm:
    """An algorithm for `function.reduced()` as one for `function`, padded to `queries`.

    Idle steps go first: a query changes basis state 0 by a global phase at most.
    """
    require_room(algorithm.dimension, queries)
    idle = np.tile(np.eye(algorithm.dimension), (queries - algorithm.queries, 1, 1))
    return replace(
        algorithm,
        n=function.n,
        unitaries=np.concatenate([idle, algorithm.unitaries]),
        query_index=np.array([0, *function.used_variables])[algorithm.query_index],
        function=function.text,
        tree=algorithm.tree and _on_used_variables(algorithm.tree, function),
    )


def _on_used_variables(tree: DecisionTree, function: BooleanFunction) -> DecisionTree:
    graph = tree.graph.copy()
    for node in filter(tree.query, graph):
        graph.nodes[node]["query"] = tuple(function.used_variables[i - 1] for i in tree.query(node))
    return replace(tree, n=function.n, graph=graph)
