"""Algorithms for problems given by their inputs: many bits, many outputs, and labels."""

import json
from math import asin, sin

import numpy as np
import pytest

import qqtui
from qqtui import BooleanFunction, parse
from qqtui.lists.paper.named import named_algorithm
from qqtui.quantum.algorithms.algorithm import chances_text
from qqtui.quantum.algorithms.extraction import extract_algorithm, require_extractable
from qqtui.quantum.algorithms.known import known_algorithms
from qqtui.quantum.algorithms.nonadaptive import run_coset
from tests.oracles import random_problems, shuffled, worst_error


def grams_of(function, queries, width, rng):
    """The Gram matrices of a random algorithm, and its chance of each answer on each input."""
    index = np.repeat(np.arange(function.n + 1), width)
    answer = rng.choice(function.codes, len(index))
    signs = np.vstack([np.ones(function.size), 1 - 2.0 * function.bits.T])[index]
    states, grams = np.eye(len(index), 1) * np.ones(function.size), {}
    for step in range(queries + 1):
        states = np.linalg.qr(rng.normal(size=(len(index),) * 2))[0] @ states
        registers = index if step < queries else answer
        for i in set(registers.tolist()):
            grams[step, i] = states[registers == i].T @ states[registers == i]
        states = signs * states
    return grams


def test_extraction_loses_no_success_and_wastes_no_state():
    rng = np.random.default_rng(0)
    for f in random_problems(12, [3, 9, 25], range(2, 12), seed=4):
        grams = grams_of(f, 2, 6, rng)
        right = [grams[2, z][k, k] if (2, z) in grams else 0 for k, z in enumerate(f.answers)]
        algorithm = extract_algorithm(f, 2, grams, 0)
        for (x, z), chance in zip(f.items(), right, strict=True):
            assert algorithm.probabilities(x).get(z, 0) > chance - 1e-6
        assert worst_error(algorithm, f) == pytest.approx(algorithm.simulate(f).error)
        ones = f.bits.sum(axis=0, dtype=int)
        widths = np.bincount(algorithm.query_index, minlength=f.n + 1)[1:]
        assert (widths <= np.minimum(ones, f.size - ones)).all()


def test_the_best_search_is_extracted_in_few_dimensions():
    for f in (parse("search:12"), shuffled(parse("search:12"))):
        found = qqtui.algorithm(f, 1).algorithm
        assert 1 - worst_error(found, f) == pytest.approx(sin(3 * asin(12**-0.5)) ** 2, abs=1e-6)
        assert found.dimension <= 24


@pytest.mark.parametrize("text", ["search:9", "ordered:9", "bv:3", "identity:4"])
def test_trees_and_nonadaptive_algorithms_are_exact_as_unitaries(text):
    f = shuffled(parse(text))
    assert {"pairs", "coset"} <= set(qqtui.algorithm_names(f))
    for name in ("pairs", "coset"):
        assert worst_error(named_algorithm(f, name), f) < 1e-20
    for x, z in list(f.items())[:3]:
        assert run_coset(f, qqtui.nonadaptive(f), x).answers[z] == pytest.approx(1)


def test_translations_are_found_whatever_the_outputs():
    pairs = {x: f"{x >> 2}{(x ^ x >> 1) & 1}!" for x in range(32)}
    found = qqtui.nonadaptive(BooleanFunction.from_inputs(5, pairs))
    assert found.translations == (0b11,) and found.queries == 4


@pytest.mark.parametrize("suffix", [".npz", ".json"])
@pytest.mark.parametrize("outputs", [(0, 1, 2), (-5, 11, 12), ("=1+1", "007", 7), (10**30, 0, 1)])
def test_files_keep_labels_and_wide_inputs(tmp_path, suffix, outputs):
    f = BooleanFunction.from_inputs(1024, dict(zip((0, 1, 1 << 1023), outputs, strict=True)))
    qqtui.save_algorithm(named_algorithm(f, "pairs"), path := tmp_path / f"a{suffix}")
    loaded = qqtui.load_algorithm(path)
    assert parse(loaded.function) == f and worst_error(loaded, f) < 1e-20
    assert loaded.probabilities("0" * 1024)[outputs[0]] == pytest.approx(1)


def test_the_lowest_version_that_will_do_is_written(tmp_path):
    for text, version in (("search:9", 1), ("search:10", 2)):
        qqtui.save_algorithm(named_algorithm(parse(text), "pairs"), path := tmp_path / "a.json")
        assert json.loads(path.read_text())["version"] == version


def test_many_chances_are_summed_up():
    chances = dict.fromkeys(range(-10, 10), 0.01) | {"a = >": 0.8}
    assert chances_text(chances).startswith("P(a = >) = 0.800000, P(-10) = 0.010000")
    assert chances_text(chances).endswith("the other 18 together = 0.180000")


def test_the_limit_on_extraction_follows_the_inputs():
    require_extractable(parse("ordered:200"))
    with pytest.raises(qqtui.LimitError, match="1,024"):
        require_extractable(parse("ip:12"))


def test_written_out_algorithms_bound_their_whole_class():
    assert {k.queries for k in known_algorithms(shuffled(parse("dj:8"))).values()} == {1}
    assert list(known_algorithms(parse("balanced:64"))) == ["balanced"]
    assert not known_algorithms(parse("maj:4")) and not known_algorithms(parse("search:12"))


@pytest.mark.parametrize(
    ("text", "names"),
    [("balanced:64", []), ("maj:15", []), ("identity:12", []), ("parity:20", ["coset"])],
)
def test_no_algorithm_is_offered_that_is_too_large_to_build(text, names):
    assert qqtui.algorithm_names(parse(text)) == names
