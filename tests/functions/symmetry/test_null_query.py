"""The group of the query program, against brute force on the problem with one more bit."""

import numpy as np
import pytest

import qqtui
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import find_group, find_query_group, plainly_unreduced
from qqtui.functions.symmetry.null_query import null_query_stands_out
from tests.functions.symmetry.samples import GROUPS, moved, null_query_function, shuffled
from tests.functions.symmetry.test_group import brute_force, small_functions
from tests.oracles import seeded_table


def doubled(f):
    """Each input after a first bit 0, and its complement with the same output."""
    everything = (1 << f.n + 1) - 1
    complements = {x ^ everything: z for x, z in f.items()}
    return BooleanFunction.from_inputs(f.n + 1, dict(f.items()) | complements)


def test_the_group_is_that_of_brute_force():
    moving = 0
    for f in [*list(small_functions())[::2], qqtui.parse("ordered:5"), qqtui.parse("and:3")]:
        every = [images for images in brute_force(doubled(f)) if images[0] > 0]
        group = find_query_group(f)
        assert group.order == len(every), f.text
        assert group.register_orbits[0] == sorted({images[0] - 1 for images in every})
        assert not (null_query_stands_out(f) and group.moves_null_query)
        assert not (plainly_unreduced(f) and len(every) > 1)
        moving += group.moves_null_query
        elements = group.random_elements(3, np.random.default_rng(0))
        for element, signs in zip(elements, group.signs(elements), strict=True):
            images = group.register_images(element)
            assert images in every
            for x, place, sign in zip(f.inputs, element, signs, strict=False):
                complement = 0 if sign > 0 else (1 << f.n + 1) - 1
                assert moved(x, images) == f.inputs[place] ^ complement
    assert moving > 10


@pytest.mark.parametrize("items", [5, 16, 33, 100])
def test_ordered_search_gains_the_cyclic_shifts_however_it_is_disguised(items):
    for seed in range(2):
        f = shuffled(qqtui.parse(f"ordered:{items}"), seed)
        assert (find_group(f).order, find_query_group(f).order) == (2, 2 * items)


@pytest.mark.parametrize("name", GROUPS)
def test_the_quick_test_never_hides_a_symmetry_that_moves_the_null_query(name):
    for seed in range(6):
        f = null_query_function(GROUPS[name], seed, (0, 1, 2, None))
        assert not null_query_stands_out(shuffled(f, seed))


@pytest.mark.parametrize("bits", range(6, 10))
def test_a_random_table_needs_no_search_of_a_graph(bits):
    assert plainly_unreduced(seeded_table(bits))


def test_random_elements_spread_along_a_long_cycle():
    group = find_query_group(qqtui.parse("ordered:300"))
    images = group.random_elements(100, np.random.default_rng(0))[:, 0]
    assert set((images // 60).tolist()) == set(range(5))
