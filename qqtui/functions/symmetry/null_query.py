"""Symmetries that may exchange the null query with a bit.

Give each input a bit x0 = 0, and add its complement with the same output. The oracles of the two
differ by a global sign, so this problem on n+1 bits has the same success with any number of
queries. Its symmetries, up to that complement, are symmetries of the query program.
"""

from functools import lru_cache

import numpy as np

from qqtui.functions.automorphisms import (
    Automorphisms,
    automorphisms_of_rows,
    mixed,
    output_places,
)
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.oracle import oracle_signs
from qqtui.support.arrays import Ints

_HASHING_ROUNDS = 3
# A weight keeps this many bits of its hash, so that sums of weights are exact as floats.
_WEIGHT_BITS = 16
# With more entries than this in the outputs' tables of correlations, all outputs share one table.
_MOST_CORRELATIONS = 2**16


@lru_cache(maxsize=32)
def null_query_stands_out(function: BooleanFunction) -> bool:
    """True only if no symmetry moves the null query. It is quick, and misses a few such functions.

    With s_i = (-1)^(x_i), a symmetry permutes the correlations C_z[i, j], the sums of s_i s_j over
    the inputs with output z, up to sign. So each register is hashed by its rows of the |C_z|. A
    later round weights each input by a hash of s^T C_z s, which symmetries keep too.
    """
    signs = oracle_signs(function.bits).astype(float)
    if len(function.codes) * signs.shape[1] ** 2 <= _MOST_CORRELATIONS:
        classes = [signs[function.answers == code] for code in function.codes]
    else:
        classes = [signs]
    weights = [np.ones(len(rows)) for rows in classes]
    for _ in range(_HASHING_ROUNDS):
        tables = [(rows.T * weight) @ rows for rows, weight in zip(classes, weights, strict=True)]
        of_pairs = mixed(np.abs(tables).astype(np.uint64)).sum(axis=0, dtype=np.uint64)
        of_registers = mixed(of_pairs).sum(axis=1, dtype=np.uint64)
        if of_registers[0] not in of_registers[1:]:
            return True
        forms = [np.vecdot(rows @ table, rows) for rows, table in zip(classes, tables, strict=True)]
        hashes = [mixed(form.astype(np.uint64)) for form in forms]
        weights = [1.0 + each % np.uint64(2**_WEIGHT_BITS) for each in hashes]
    return False


def automorphisms_with_null_query(
    function: BooleanFunction, marks: Ints | None = None
) -> Automorphisms:
    """The symmetries, as permutations of the inputs, variables, outputs and the null query.

    With `marks`, a number for each input, just those that keep the numbers.
    """
    size, n, outputs = function.size, function.n, len(function.codes)
    bits = np.pad(function.bits, ((0, 0), (0, 1)))
    doubled = automorphisms_of_rows(
        np.vstack([bits, 1 - bits]),
        np.tile(output_places(function), 2),
        None if marks is None else np.tile(marks, 2),
    )
    # The doubled problem's points: inputs, their complements, variables, the null query, outputs.
    own_point = np.concatenate(
        [
            np.tile(np.arange(size), 2),
            size + np.arange(n),
            [size + n + outputs],
            size + n + np.arange(outputs),
        ]
    )
    first_doubled_point = np.unique(own_point, return_index=True)[1]
    generators = own_point[doubled.generators[:, first_doubled_point]]
    # The complement, and nothing else, has become the identity.
    moves_something = (generators != np.arange(generators.shape[1])).any(axis=1)
    return Automorphisms(doubled.order // 2, generators[moves_something])
