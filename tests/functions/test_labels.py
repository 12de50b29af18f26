import random

import pytest

from qqtui import parse
from qqtui.functions.labels import short_label


def table(seed, n):
    rng = random.Random(seed)
    return parse("table:" + "0001" * 4 + "".join(rng.choices("01", k=(1 << n) - 16)))


def test_a_table_on_six_bits_is_shown_whole_in_hexadecimal():
    for f in (table(seed, 6) for seed in range(20)):
        assert parse(short_label(f, 18)) == f


@pytest.mark.parametrize("width", [8, 17, 28])
def test_labels_that_start_alike_are_told_apart(width):
    paths = [" | ".join(f"x{i}&x{i + 1}" for i in range(1, n)) for n in range(3, 12)]
    functions = [*map(parse, paths), *(table(seed, n) for seed in range(20) for n in (6, 8))]
    labels = {short_label(f, width) for f in functions}
    assert len(labels) == len(functions) and max(map(len, labels)) <= width


def test_a_name_is_not_given_up_for_a_table():
    named = table(0, 6).named("table: the one from my second talk")
    assert short_label(named, 20).startswith("table: the one")
