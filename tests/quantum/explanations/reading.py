"""An evaluation of an explanation's JSON that shares no code with qqtui's own check."""

from fractions import Fraction
from functools import cache
from math import lcm, prod

import numpy as np

import qqtui


@cache
def explained(text, queries=None):
    return qqtui.explain(qqtui.parse(text), queries)


def quantum_leaves(node):
    if "steps" in node:
        return [node["steps"]]
    return [] if "output" in node else quantum_leaves(node["0"]) + quantum_leaves(node["1"])


def terms_of(steps):
    return [term for step in steps for term in step]


def queries_of(f, tree):
    """The most queries on any input, once every input is shown to get the right output."""

    def sign(i, x):
        return -1 if i and x >> (f.n - i) & 1 else 1

    def value(term, x):
        return sum(c * prod(sign(i, x) for i in monomial) for c, monomial in term["polynomial"])

    def run(steps, inputs):
        scale = lcm(*(Fraction(term["weight"]).denominator for term in terms_of(steps)))
        gram = np.full((len(inputs),) * 2, scale, dtype=object)
        for number, step in enumerate(steps, 1):
            weights = np.array([int(Fraction(term["weight"]) * scale) for term in step], object)
            values = np.array([[value(term, x) for x in inputs] for term in step], object)
            assert min(weights) > 0
            assert ((values.T * weights) @ values == gram).all(), "a unitary is missing"
            if number < len(steps):
                assert all(0 <= term["query"] <= f.n for term in step)
                values *= np.array([[sign(term["query"], x) for x in inputs] for term in step])
                gram = (values.T * weights) @ values
        for term, row in zip(steps[-1], values, strict=True):
            assert all(f(x) == term["output"] for x, a in zip(inputs, row, strict=True) if a)
        return len(steps) - 1

    def visit(node, inputs):
        assert inputs, "no input gets to this node"
        if "steps" in node:
            return run(node["steps"], inputs)
        if "output" in node:
            assert all(f(x) == node["output"] for x in inputs)
            return 0
        assert len(node["query"]) in (1, 2)
        sides = {"0": [], "1": []}
        for x in inputs:
            sides[str(int(prod(sign(i, x) for i in node["query"]) < 0))].append(x)
        return 1 + max(visit(node[answer], side) for answer, side in sides.items())

    return visit(tree, list(f.inputs))
