"""Functions with a chosen group, and disguised copies of any function."""

import numpy as np

from qqtui.functions.boolean import BooleanFunction

# Signed permutations of the bits. The last three have irreducibles that are not of real type.
GROUPS = {
    "a swap": [[2, 1, 3, 4, 5]],
    "translations": [[-1, -2, 3, 4, 5], [1, -2, -3, -4, 5]],
    "dihedral": [[2, 3, 4, 5, 1], [5, 4, 3, 2, 1]],
    "wreath": [[2, 1, 3, 4, 5], [3, 4, 1, 2, -5]],
    "alternating": [[2, 3, 1, 4, 5], [2, 1, 4, 3, 5]],
    "cyclic": [[2, 3, 4, 5, 6, 1]],
    "negacyclic": [[2, 3, 4, 5, -1]],
    "quaternion": [[2, -1, 4, -3, 5, 6], [3, -4, -1, 2, 5, 6]],
}


def moved(x, images):
    """The input after bit i has gone to bit |images[i]|, negated where that is negative."""
    n = len(images)
    return sum(((x >> (n - 1 - i) & 1) ^ (to < 0)) << (n - abs(to)) for i, to in enumerate(images))


def shuffled(f, seed):
    """The same problem with its bits permuted and negated, and its outputs renamed."""
    random = np.random.default_rng(seed)
    images = ((random.permutation(f.n) + 1) * random.choice([1, -1], f.n)).tolist()
    names = dict(zip(f.outputs, random.permutation(len(f.outputs)).tolist(), strict=True))
    return BooleanFunction.from_inputs(f.n, {moved(x, images): names[z] for x, z in f.items()})


def invariant_function(generators, seed, outputs=(0, 1)):
    """A random function that these signed permutations keep. An output None leaves the promise."""
    random, n, values = np.random.default_rng(seed), len(generators[0]), {}
    for start in range(1 << n):
        output, waiting = outputs[random.integers(len(outputs))], [start]
        for x in waiting:
            if x not in values:
                values[x] = output
                waiting += [moved(x, images) for images in generators]
    return BooleanFunction.from_inputs(n, {x: z for x, z in values.items() if z is not None})


def null_query_function(generators, seed, outputs=(0, 1)):
    """A function on one bit fewer, whose program these keep if bit 1 stands for the null query."""
    n = len(generators[0])
    complement = [-i for i in range(1, n + 1)]
    doubled = invariant_function([*generators, complement], seed, outputs)
    return BooleanFunction.from_inputs(n - 1, {x: z for x, z in doubled.items() if not x >> n - 1})
