"""Check a witness, as JSON, from its measure's definition. Nothing here imports qqtui.

A function is a dictionary from strings of bits to outputs.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import comb, prod

import numpy as np
import pytest


def bits_of(f):
    return len(next(iter(f)))


def flipped(x, block):
    return "".join("10"[int(bit)] if i in block else bit for i, bit in enumerate(x, 1))


def parity(x, variables):
    return sum(x[i - 1] == "1" for i in variables) % 2


def used(f):
    return [i for i in range(1, bits_of(f) + 1) if any(f.get(flipped(x, [i])) != f[x] for x in f)]


def weight(x, variables):
    return sum(x[i - 1] == "1" for i in variables)


def blocks(f, data, value, single=False):
    x, weights = data["input"], map(Fraction, data.get("weights", [1] * len(data["blocks"])))
    load, total = [0] * (bits_of(f) + 1), 0
    for block, share in zip(data["blocks"], weights, strict=True):
        assert f[flipped(x, block)] != f[x] and share > 0 and (len(block) == 1 or not single)
        total += share
        for i in block:
            load[i] += share
    assert max(load) <= 1 and total == value


def certificate(f, data, value):
    x = data["input"]

    def proves(variables):
        return all(f[y] == f[x] for y in f if all(x[i - 1] == y[i - 1] for i in variables))

    assert len(data["variables"]) == value and proves(data["variables"])
    assert not value or not any(map(proves, combinations(range(1, len(x) + 1), value - 1)))


def tree(f, data, value, width):
    def cost(x):
        node, asked = data["tree"], 0
        while "query" in node:
            assert len(node["query"]) <= width
            node, asked = node[str(parity(x, node["query"]))], asked + 1
        assert node["output"] == f[x]
        return asked

    assert max(map(cost, f)) == cost(data["input"]) == value


def evaluated(polynomial, x, variables):
    sign = {"bits": (0, 1), "signs": (1, -1)}[polynomial["in"]]
    total = 0
    for term in polynomial["terms"]:
        sets = [term["variables"]] if "variables" in term else combinations(variables, term["size"])
        products = sum(prod(sign[int(x[i - 1])] for i in each) for each in sets)
        total += Fraction(term["coefficient"]) * products
    return total


def degree_of(polynomial):
    return max(
        (term.get("size", len(term.get("variables", []))) for term in polynomial["terms"]),
        default=0,
    )


def polynomials(f, data, value, agrees):
    variables = used(f)
    for polynomial in data["polynomials"]:
        for x in f:
            assert agrees(evaluated(polynomial, x, variables), f[x] == polynomial["output"])
    assert max(map(degree_of, data["polynomials"])) == value


def rational(f, data, value):
    polynomials(f, data, value, lambda p, wanted: (p != 0) == wanted)
    assert {polynomial["output"] for polynomial in data["polynomials"]} == set(f.values())


def approximation(f, data, value):
    variables = used(f)
    for polynomial in data["polynomials"]:
        if "by_weight" in polynomial:
            assert np.abs(np.diff(polynomial["by_weight"], value + 1)).max(initial=0) < 1e-7
        else:
            assert degree_of(polynomial) <= value
        for x in map("".join, product("01", repeat=bits_of(f))):
            if "by_weight" in polynomial:
                found = polynomial["by_weight"][weight(x, variables)]
            else:
                found = evaluated(polynomial, x, variables)
            nearest = f[x] == polynomial["output"] if x in f else min(1, max(0, found))
            assert abs(found - nearest) <= 1 / 3 + 1e-7


def signs(f, data, value):
    variables = used(f)
    sign = {x: -1 if f[x] == data["negative_on"] else 1 for x in f}
    assert all(sign[x] * evaluated(data, x, variables) > 0 for x in f)
    assert degree_of(data) == value
    if "distribution" in data:
        chances = distribution(f, data)
        for size in range(value):
            for each in combinations(variables, size):
                assert not sum(p * sign[x] * (-1) ** parity(x, each) for x, p in chances.items())


def spectrum(f, data, value):
    variables = used(f)
    values = {(f[x], evaluated(data, x, variables)) for x in f}
    assert len(values) == len(set(f.values())) == len({p for _, p in values})
    assert {abs(p) for _, p in values} == {1}
    assert value == sum(
        comb(len(variables), t["size"]) if "size" in t else 1 for t in data["terms"]
    )


def eigenvector(f, data, value):
    variables, inputs = used(f), list(f)
    if "by_weight" in data:
        weights = [weight(x, variables) for x in inputs]
        vector = [data["by_weight"].get(str(w), 0) / weights.count(w) ** 0.5 for w in weights]
    else:
        vector = [data["vector"].get(x, 0) for x in inputs]
    edges = np.array(
        [[f[x] != f[y] and sum(map(str.__ne__, x, y)) == 1 for x in inputs] for y in inputs], float
    )
    assert np.linalg.norm(vector) == pytest.approx(1)
    assert edges @ vector == pytest.approx(value * np.array(vector), abs=1e-6)
    assert np.linalg.eigvalsh(edges)[-1] == pytest.approx(value, abs=1e-6)


def nonadaptive(f, data, value):
    n, variables = bits_of(f), used(f)
    if "code" in data:
        members = [int(data["leader"] or "0", 2)]
        for generator in data["code"]:
            members += [member ^ int(generator, 2) for member in members]
        sets = {
            tuple(i for i in range(1, n + 1) if m >> (n - i) & 1): Fraction(1, len(members))
            for m in members
        }
    elif "sets" in data:
        sets = {
            tuple(i for i in variables if s[i - 1] == "1"): Fraction(p)
            for s, p in data["sets"].items()
        }
    else:
        sets = {
            each: Fraction(p) / comb(len(variables), int(size))
            for size, p in data["by_size"].items()
            for each in combinations(variables, int(size))
        }
    assert sum(sets.values()) == 1 and max(map(len, sets)) == value
    for x, y in combinations(f, 2):
        overlap = sum(p * (-1) ** (parity(x, s) + parity(y, s)) for s, p in sets.items())
        assert f[x] == f[y] or overlap == 0


def adversary(f, data, value, negative):
    def image(x, images):
        y = [""] * len(x)
        for bit, to in zip(x, images, strict=True):
            y[abs(to) - 1] = bit if to > 0 else "10"[int(bit)]
        return "".join(y)

    inputs = list(f)
    matrix = np.zeros((len(f), len(f)))
    for orbit in data["orbits"]:
        pairs = [frozenset(orbit["pair"])]
        for pair in pairs:
            moved = {frozenset(image(x, g) for x in pair) for g in data["generators"]}
            pairs += moved.difference(pairs)
        assert len(pairs) == orbit["size"] and (negative or orbit["weight"] > 0)
        for x, y in pairs:
            assert f[x] != f[y]
            matrix[inputs.index(x), inputs.index(y)] = orbit["weight"]
    matrix += matrix.T
    for i in range(bits_of(f)):
        differ = np.array([[x[i] != y[i] for x in inputs] for y in inputs])
        assert np.linalg.norm(matrix * differ, 2) <= 1 + 1e-9
    assert np.linalg.norm(matrix, 2) == pytest.approx(value, abs=1e-4)


def distribution(f, data):
    if "distribution" in data:
        chances = {x: Fraction(p) for x, p in data["distribution"].items()}
    else:
        variables = used(f)
        weights = {x: str(weight(x, variables)) for x in f}
        sizes = {w: list(weights.values()).count(w) for w in data["weights"]}
        chances = {
            x: Fraction(data["weights"][w]) / sizes[w] for x, w in weights.items() if w in sizes
        }
    assert sum(chances.values()) == 1 and min(chances.values()) > 0 and set(chances) <= set(f)
    return chances


def splits(inputs):
    for i in range(len(inputs[0])):
        halves = [tuple(x for x in inputs if x[i] == bit) for bit in "01"]
        if all(halves):
            yield halves


def run_random_tree(nodes, x, output):
    """The expected and the largest number of queries, and the chance of this output."""

    @cache
    def run(number):
        cost = depth = right = 0
        assert sum(Fraction(choice["probability"]) for choice in nodes[number]) == 1
        for choice in nodes[number]:
            chance = Fraction(choice["probability"])
            if "output" in choice:
                right += chance * (choice["output"] == output)
            else:
                later = run(choice[x[choice["query"] - 1]])
                cost, depth = cost + chance * (1 + later[0]), max(depth, 1 + later[1])
                right += chance * later[2]
        return cost, depth, right

    return run(0)


def zero_error(f, data, value):
    def in_order(x, order):
        live = list(f)
        for read, i in enumerate(order):
            if len({f[y] for y in live}) == 1:
                return read
            live = [y for y in live if y[i - 1] == x[i - 1]]
        return len(order)

    @cache
    def least_cost(inputs):
        if len({f[x] for x in inputs}) == 1:
            return 0
        mass = sum(chances.get(x, 0) for x in inputs)
        return mass + min(sum(map(least_cost, halves)) for halves in splits(inputs))

    orders, chances = list(permutations(used(f))), distribution(f, data)
    for x in f:
        if "tree" in data:
            cost, _, right = run_random_tree(data["tree"], x, f[x])
            assert cost <= value and right == 1
        else:
            assert Fraction(sum(in_order(x, order) for order in orders), len(orders)) <= value
    assert least_cost(tuple(f)) == value


def bounded_error(f, data, value):
    @cache
    def best_success(inputs, depth):
        guess = max(sum(chances.get(x, 0) for x in inputs if f[x] == z) for z in set(f.values()))
        onward = (sum(best_success(half, depth - 1) for half in h) for h in splits(inputs) if depth)
        return max([guess, *onward])

    samples = list(combinations(used(f), value))
    for x in f:
        if "tree" in data:
            _, depth, right = run_random_tree(data["tree"], x, f[x])
            assert depth <= value
        else:
            rows = (data["by_ones"][weight(x, sample)] for sample in samples)
            right = sum(Fraction(row.get(str(f[x]), 0)) for row in rows) / len(samples)
        assert right >= Fraction(data["success"]) >= Fraction(2, 3)
    if value:
        chances = distribution(f, data)
        ceiling = Fraction(data["success_with_fewer"])
        assert best_success(tuple(f), value - 1) <= ceiling < Fraction(2, 3)


def symmetries(f, data, value):
    """The generators give just the moves that keep the promise and at most rename outputs."""

    def moved(x, images):
        bits = {abs(to): str(int(bit) ^ (to < 0)) for bit, to in zip(x, images, strict=True)}
        return "".join(bits[i] for i in sorted(bits))

    def is_symmetry(images):
        pairs = {(f[x], f.get(moved(x, images))) for x in f}
        return len(pairs) == len(set(f.values())) and all(z is not None for _, z in pairs)

    n = bits_of(f)
    group = waiting = {tuple(range(1, n + 1))}
    assert all(map(is_symmetry, data["generators"]))
    while waiting:
        waiting = {
            tuple(second[abs(to) - 1] * (1 if to > 0 else -1) for to in first)
            for first in waiting
            for second in data["generators"]
        } - group
        group = group | waiting
    assert len(group) == value
    if n <= 4:
        moves = product(permutations(range(1, n + 1)), product((1, -1), repeat=n))
        assert sum(is_symmetry(np.multiply(*move).tolist()) for move in moves) == value


CHECKS = {
    "D": lambda *given: tree(*given, width=1),
    "pairs_depth": lambda *given: tree(*given, width=2),
    "parity_depth": lambda *given: tree(*given, width=float("inf")),
    "zero_error_randomized": zero_error,
    "randomized": bounded_error,
    "nonadaptive": nonadaptive,
    "degree": lambda *given: polynomials(*given, lambda p, wanted: p == wanted),
    "f2_degree": lambda *given: polynomials(*given, lambda p, wanted: p % 2 == wanted),
    "nondeterministic_degree": lambda *given: polynomials(*given, lambda p, z: (p != 0) == z),
    "rational_degree": rational,
    "approximate_degree": approximation,
    "sign_degree": signs,
    "sparsity": spectrum,
    "sensitivity": lambda *given: blocks(*given, single=True),
    "block_sensitivity": blocks,
    "fractional_block_sensitivity": blocks,
    "certificate_complexity": certificate,
    "spectral_sensitivity": eigenvector,
    "adversary_positive": lambda *given: adversary(*given, negative=False),
    "adversary": lambda *given: adversary(*given, negative=True),
    "symmetries": symmetries,
}
