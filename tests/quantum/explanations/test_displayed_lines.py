"""Each line that the explorer shows is parsed back, and held against the algorithm's state."""

import re
from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import permutations, repeat
from math import prod

import numpy as np
import pytest

import qqtui
from qqtui.knowledge.atlas import solved_classes
from qqtui.quantum.explanations.check.states import unfolded
from qqtui.quantum.explanations.output import wording
from qqtui.quantum.explanations.output.walk import AmplitudeRow
from tests.quantum.explanations.reading import explained

WIDEST_COMPILED = 600
SAMPLES = ["exact:4:2", "id:4:2016", "ordered:6", "maj:5", "id:4:863", "dj:6", "mod:5:3", "id:3:7"]
SAMPLES += ["x1 & (x2 | x3 | x4)", "sym:000110", "balanced:6", "search:4", "ambainis", "bv:2"]


def number(text):
    root = re.fullmatch(r"sqrt\((.*)\)", text)
    return float(Fraction(root[1])) ** 0.5 if root else float(Fraction(text))


def value_of(amplitude, signs):
    """`signs` has the value of each symbol, such as s1, s_i or S."""

    def monomial(text):
        words = text.split()
        return prod(signs[word] if word in signs else int(word) for word in words)

    def polynomial(text):
        terms = re.findall(r"([-+]?) ?([^-+]+)", text)
        return sum(monomial(term) * (-1 if sign == "-" else 1) for sign, term in terms)

    size = re.match(r"sqrt\([\d/]+\)|[\d/]+", amplitude)
    rest = amplitude[size.end() :] if size else amplitude
    factors = [polynomial(inner) for inner in re.findall(r"\((.*?)\)", rest)]
    return (
        (number(size[0]) if size else 1) * prod(factors) * monomial(re.sub(r"\(.*?\)", " ", rest))
    )


def assignments(scope):
    """Every way to give the letters of a "for all" different indices."""
    found = [{}]
    for part in scope.removeprefix("for all ").split("; "):
        letters, _, among = part.rpartition(" in ")
        numbers = [int(k) for k in re.findall(r"\d+", among)]
        indices = range(numbers[0], numbers[1] + 1) if ".." in among else numbers
        names = list(dict.fromkeys(re.findall(r"\b[a-z]\b", letters)))
        order = re.findall(r"\b(?=([a-z]) < ([a-z]))", letters)
        choices = (
            dict(zip(names, each, strict=True)) for each in permutations(indices, len(names))
        )
        choices = [each for each in choices if all(each[a] < each[b] for a, b in order)]
        found = [earlier | each for earlier in found for each in choices]
    return found


def generators(note):
    """Each symmetry in a note: where it sends each sign, and each answer."""
    for text in re.findall(r"\((.*?)\)", note):
        signs = {int(i): int(m + j) for i, m, j in re.findall(r"s(\d+) → (-?)s(\d+)", text)}
        yield signs, dict(re.findall(r"answer (\S+) → ([^,]+)", text))


def expanded(row, n, note):
    """The role of each state in a row, and its amplitude on every string of n bits."""
    cube = 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n)[::-1] & 1)

    def state(role, amplitude, images):
        signs = {f"s{i}": np.sign(j) * cube[:, abs(j) - 1] for i, j in images.items()}
        return role, value_of(amplitude, signs) * np.ones(2**n)

    same = {i: i for i in range(1, n + 1)}
    if row.scope.startswith("for all"):
        return [
            state(*(re.sub(r"_([a-z])", lambda m, a=each: str(a[m[1]]), t) for t in row[:2]), same)
            for each in assignments(row.scope)
        ]
    found, waiting = {}, [(row.role, same)]
    for role, images in waiting:
        _, values = state(role, row.amplitude, images)
        key = role, tuple(np.round(values * np.sign(values[np.flatnonzero(values)[0]]), 9) + 0)
        if key not in found:
            found[key] = role, values
            for signs, answers in generators(note) if row.scope else ():
                kind, _, what = role.partition(" ")
                if kind == "reads":
                    what = f"x{abs(signs.get(int(what[1:]), int(what[1:])))}"
                moved = {i: np.sign(j) * signs.get(abs(j), abs(j)) for i, j in images.items()}
                waiting.append((f"{kind} {answers.get(what, what)}".strip(), moved))
    assert len(found) == 1 + int(re.search(r"\d+|$", row.scope)[0] or bool(row.scope))
    return list(found.values())


def inner_products(states):
    """For each role, the inner products of the inputs' states within it."""
    found = defaultdict(float)
    for role, values in states:
        found[role] = found[role] + np.outer(values, values)
    return {role: gram for role, gram in found.items() if np.abs(gram).max() > 1e-9}


def true_states(explanation):
    """A call that gives each basis state's role, and its amplitudes on some inputs, at a step.

    They come from running the unitaries. An algorithm too wide to compile has only the exact
    states that its certificate is made of.
    """
    f, last = explanation.function, 2 * explanation.queries

    def role(query, output, step):
        return f"answer {output}" if step == last else f"reads x{query}" if query else "idle"

    def simulated(inputs, step):
        roles = map(role, algorithm.query_index, algorithm.output, repeat(step))
        return zip(roles, np.array([run(x)[step] for x in inputs]).T, strict=True)

    def exact(inputs, step):
        places = np.searchsorted(f.inputs, inputs)
        for state in steps[step // 2]:
            values = np.sqrt(float(state.weight)) * state.values[places].astype(float)
            if step % 2 and state.query:
                values *= 1 - 2 * f.bits[places, state.query - 1].astype(int)
            yield role(state.query, state.output, step), values

    steps = unfolded(explanation)
    if max(map(len, steps)) > WIDEST_COMPILED:
        return exact
    algorithm = explanation.algorithm()
    run = cache(algorithm.states)
    return simulated


def assert_step_is_true(explanation, states_at, inputs, step, rows):
    """The rows, as shown for the first of some inputs that all reach one leaf of the tree."""
    f, tree = explanation.function, explanation.tree
    end, is_last = tree.path(inputs[0])[-1], step == 2 * explanation.queries
    note = wording.images_note(tree.leaves[end]) if end in tree.leaves else ""
    # Each question that has been answered leaves a sign on the whole state, which is not shown.
    pairs = [query for query, _ in tree.known(end)[: step // 2] if len(query) == 2]
    common = np.array([prod(-1 if x >> f.n - i & 1 else 1 for i, _ in pairs) for x in inputs])
    shown, members = [], []
    for row in rows:
        states = expanded(row._replace(scope="") if row.member else row, f.n, note)
        if row.value is not None:
            on_x = [values[inputs[0]] for _, values in states]
            if row.scope.startswith("and its"):  # images are taken up to sign
                on_x = np.copysign(on_x, float(row.value))
            assert on_x == pytest.approx([float(row.value)] * len(states))
        if row.member:
            ((role, values),) = states
            alike = (v for r, v in members if r == role)
            assert any(np.allclose(values, v) or np.allclose(values, -v) for v in alike)
            continue
        members = states
        for role, values in states:
            waits = role.startswith("answer") and not is_last
            shown.append(("idle" if waits else role, values[inputs] * common))
    ours, theirs = inner_products(shown), inner_products(states_at(inputs, step))
    assert ours.keys() == theirs.keys()
    assert all(np.allclose(ours[role], theirs[role], atol=1e-9) for role in ours)


def assert_every_line_is_true(explanation):
    states_at, by_leaf = true_states(explanation), defaultdict(list)
    for x in explanation.function.inputs:
        by_leaf[explanation.tree.path(x)[-1]].append(x)
    for inputs in by_leaf.values():
        for step in range(explanation.last_step(inputs[0]) + 1):
            rows = explanation.at_step(inputs[0], step).here.rows
            assert_step_is_true(explanation, states_at, inputs, step, rows)


@pytest.mark.parametrize("text", SAMPLES)
def test_every_line_is_the_algorithms_state(text):
    assert_every_line_is_true(explained(text))


@pytest.mark.long
@pytest.mark.parametrize("part", range(8))
def test_every_line_in_the_atlas_is_the_algorithms_state(part):
    checked = 0
    for key in sorted(solved_classes.class_keys())[part::8]:
        try:
            explanation = qqtui.explain(qqtui.parse(key))
        except qqtui.UndecidedError:
            continue
        if isinstance(explanation, qqtui.Explanation):
            assert_every_line_is_true(explanation)
            checked += 1
    assert checked > 30


def test_the_sign_from_a_query_has_the_index_that_is_read():
    explanation = explained("exact:4:2")
    line = explanation.at_step(0b0011, 1).here.rows[0]
    assert line[:3] == ("reads x_i", "1/2 s_i", "for all i in 1..4")
    false_line = AmplitudeRow("reads x_i", "1/2 s1", "for all i in 1..4")
    with pytest.raises(AssertionError):
        assert_step_is_true(explanation, true_states(explanation), [*range(16)], 1, [false_line])
