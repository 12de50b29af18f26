"""The Fourier form of the query program, for any function.

After j queries each amplitude is a polynomial of degree <= j, so the paper's M_i^(j) is
X_j A_i^(j) X_j^T with X_j[x, S] = (-1)^(x·S), |S| <= j. Querying bit i sends S to S xor {i}.
Unlike the paper's form, this one has strictly feasible points.

If f is invariant under the translations S_f, averaging over them makes each A block diagonal, with
one part for each coset of the dual code.
"""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from qqtui.functions.bits import Floats, Ints, characters, subsets, syndromes, variable_bit
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.translations import invariant_translations
from qqtui.solvers.program import Block, Equation, Program, Term, conservation, success_rows


def parts(n: int, degree: int, translations: tuple[int, ...]) -> dict[int, Ints]:
    """The sets of at most `degree` variables, by coset."""
    masks = subsets(n, degree)
    labels = syndromes(masks, translations)
    return {int(label): masks[labels == label] for label in np.unique(labels)}


@lru_cache(maxsize=8)
def _queries(
    n: int, queries: int, translations: tuple[int, ...]
) -> tuple[dict[Block, int], dict[tuple[int, int], list[Term]]]:
    """The blocks before each query and their terms, which many functions have in common."""
    sizes, terms = {}, defaultdict(list)
    shifts = syndromes(np.array([variable_bit(n, i) for i in range(n + 1)]), translations)
    for step in range(queries):
        after = parts(n, step + 1, translations)
        for part, masks in parts(n, step, translations).items():
            identity = np.eye(len(masks))
            for i in range(n + 1):
                block, target = Block(step, i, part), part ^ int(shifts[i])
                moved = after[target][:, None] == masks ^ variable_bit(n, i)
                sizes[block] = len(masks)
                terms[step, part].append(Term(block, 1.0, identity))
                terms[step + 1, target].append(Term(block, -1.0, moved.astype(float)))
    return sizes, dict(terms)


def fourier_program(function: BooleanFunction, queries: int) -> Program:
    n, translations = function.n, invariant_translations(function)
    shared_sizes, shared_terms = _queries(n, queries, translations)
    sizes, terms = dict(shared_sizes), {key: list(each) for key, each in shared_terms.items()}
    # Translates succeed alike, so one input stands for each coset of S_f.
    inputs = function.domain
    for translation in translations:
        inputs = inputs[inputs < inputs ^ translation]
    answers = []
    for part, masks in parts(n, queries, translations).items():
        values = characters(inputs, masks).astype(float)
        for z in function.outputs:
            block = Block(queries, z, part)
            sizes[block] = len(masks)
            terms.setdefault((queries, part), []).append(Term(block, 1.0, np.eye(len(masks))))
            answers.append(Term(block, 1.0, values * (function.table[inputs] == z)[:, None]))
    equations: list[Equation] = [
        conservation(step, each, np.ones(1) if step == 0 else None)
        for (step, _), each in sorted(terms.items())
    ]
    return Program(sizes, (*equations, success_rows(queries, answers)))


def fourier_grams(
    function: BooleanFunction, blocks: dict[Block, Floats]
) -> dict[tuple[int, int], Floats]:
    """The paper's matrices by (step, register), with a row for each input in the promise."""
    grams: dict[tuple[int, int], Floats] = {}
    translations = invariant_translations(function)
    by_step = {step: parts(function.n, step, translations) for step in {b.step for b in blocks}}
    for (step, register, part), matrix in blocks.items():
        values = characters(function.domain, by_step[step][part]).astype(float)
        grams[step, register] = grams.get((step, register), 0.0) + values @ matrix @ values.T
    return grams
