from itertools import permutations, product
from math import factorial

import numpy as np
import pytest

import qqtui
from qqtui.functions.automorphisms import canonical_member
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import find_group, symmetries
from tests.functions.symmetry.samples import moved, shuffled


def brute_force(f):
    """Every permutation and negation of the bits that keeps the promise and renames outputs."""
    known, found = dict(f.items()), []
    for order, signs in product(permutations(range(1, f.n + 1)), product((1, -1), repeat=f.n)):
        images = [i * sign for i, sign in zip(order, signs, strict=True)]
        pairs = {(z, known.get(moved(x, images))) for x, z in known.items()}
        if len(pairs) == len({b for _, b in pairs} - {None}) == len(f.outputs):
            found.append(images)
    return found


def small_functions():
    random = np.random.default_rng(1)
    for n, digits in product(range(1, 5), ("01", "001", "01*", "012*", "0***1")):
        for length, form in ((1 << n, "table"), (1 << n, "table"), (n + 1, "sym")):
            if (values := "".join(random.choice(list(digits), length))).strip("*"):
                yield qqtui.parse(f"{form}:{values}")
    yield from map(
        qqtui.parse, ["parity:4", "sym:0*0*0", "dj:4", "mod:4:3", "x1 & x4", "ordered:5"]
    )


def test_the_order_and_the_orbits_are_those_of_brute_force():
    for f in small_functions():
        every = brute_force(f)
        orbits = {tuple(sorted({abs(g[i]) for g in every})) for i in range(f.n)}
        assert symmetries(f) == (len(every), sorted(map(list, orbits))), f.text
        group = find_group(f)
        assert group.order == len(every)
        for element in group.random_elements(3, np.random.default_rng(0)):
            images = group.signed_images(element)
            assert images in every
            assert [moved(x, images) for x in f.inputs] == [f.inputs[k] for k in element[: f.size]]


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("nae:3@nae:3", 12**3 * 6),
        ("maj:3@maj:3", 6**4 * 2),
        ("graph:5:triangle", 120),
        ("search:20", factorial(20)),
        ("ordered:30", 2),
        ("bv:3", 8 * 168),  # the affine group of the secrets
        ("exact:100:50", 2 * factorial(100)),
    ],
)
def test_known_groups(text, order):
    assert symmetries(qqtui.parse(text))[0] == order


@pytest.mark.parametrize(
    "text", ["ip:8", "and:2@or:4", "search:13", "ordered:12", "bv:4", "random"]
)
def test_a_class_has_one_canonical_member(text):
    random = np.random.default_rng(2)
    f = BooleanFunction.from_table(random.integers(3, size=128)) if text == "random" else None
    f = f or qqtui.parse(text)
    member = canonical_member(f)
    assert all(canonical_member(shuffled(f, seed)) == member for seed in range(3))
    assert sorted(map(member.count, member.outputs)) == sorted(map(f.count, f.outputs))


def test_canonical_members_tell_apart_just_the_222_classes():
    random = np.random.default_rng(3)
    functions = [BooleanFunction.from_table(random.integers(2, size=16)) for _ in range(300)]
    assert all(qqtui.canonical(canonical_member(f)) == qqtui.canonical(f) for f in functions)
    assert len(set(map(canonical_member, functions))) == len(set(map(qqtui.canonical, functions)))
