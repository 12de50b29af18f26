import operator

import numpy as np
import pandas as pd
import pytest

from qqtui import InputError, LimitError, parse

ROWS = [[0, 0, 0], [0, 1, 0], [1, 0, 1], [1, 1, 0]]


@pytest.mark.parametrize(
    "given",
    [
        [0, 0, 1, 0],
        (False, False, True, False),
        np.array([0.0, 0, 1, 0]),
        np.array([0, 0, 1, 0], dtype=bool),
        np.array(ROWS),
        {"00": 0, "01": 0, "10": 1, "11": 0},
        {(0, 0): 0, (0, 1): 0, (1, 0): 1, (1, 1): 0},
        {2: 1, 0: 0, 1: 0, 3: 0},
        pd.Series([0, 0, 1, 0])[::-1],
        pd.DataFrame(ROWS, columns=["a", "b", "f"])[::-1],
        lambda a, b: a and not b,
        lambda x: x[0] > x[1],
        lambda *x: x == (1, 0),
        operator.gt,
        np.greater,
    ],
)
def test_python_values(given):
    assert parse(given, 2).table_text == "0010"


def test_a_cube_has_x1_on_its_first_axis():
    assert parse(parse("sel").cube) == parse("sel")


def test_one_bit_may_be_taken_bare_or_in_a_tuple():
    assert parse(lambda a: not a, 1) == parse(lambda x: 1 - x[0], 1) == parse("10")


def test_promises_and_labels():
    assert parse([0, None, np.nan, 1]).table_text == "0**1"
    assert parse({10: 0, 11: 1}, 4).inputs == (10, 11)
    assert parse(lambda x: x.index(1) + 1 if sum(x) == 1 else None, 12) == parse("search:12")
    assert parse(["no", "one", "one", "two"])((1, 1)) == "two"


def test_minus_one_needs_a_choice():
    with pytest.raises(InputError, match=r"signed=True.*signed=False"):
        parse([1, -1, -1, 1])
    assert parse([1, -1, -1, 1], signed=True).outputs == (-1, 1)
    assert parse(parse("dj:4").table, signed=False) == parse("dj:4")


@pytest.mark.parametrize(
    ("given", "n", "cause"),
    [
        ([0, 1, 1], None, "power of two"),
        ([], None, "list of outputs"),
        ([0, 1, 1, 0], 3, "2 bits"),
        ([0, 0.5], None, "whole number"),
        ([0, object()], None, "no number"),
        ({0, 1}, None, "got set"),
        (6, None, "got int"),
        ({0: 0, 5: 1}, None, "needs n"),
        (any, None, "number of bits"),
        (lambda x: x % 2, 2, "one tuple of bits"),
        (lambda a, b: a, 3, "3 bits as its arguments"),
        (lambda a, b: ~a | b, 2, "write not"),
    ],
)
def test_faults_are_named(given, n, cause):
    with pytest.raises(InputError, match=cause):
        parse(given, n)


def test_a_callable_past_the_limit_is_never_called():
    with pytest.raises(LimitError):
        parse(lambda x: pytest.fail("called"), 21)


def test_a_callable_that_expects_a_number_gets_a_warning():
    with pytest.warns(UserWarning, match="tuple"):
        parse(lambda x: x == 5, 3)
