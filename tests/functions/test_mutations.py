"""A change of one token or cell gives another function, a refusal or a warning."""

import random
from collections import Counter
from itertools import product

import pytest

from qqtui import InputError
from qqtui.functions.parse import read

STYLES = [
    {"bit": "x{}", "not": "~", "and": "&", "others": ["|", "^", "->"]},
    {"bit": "x_{{{}}}", "not": r"\neg", "and": r"\wedge", "others": [r"\vee", r"\oplus", "="]},
    {"bit": "x[{}]", "not": "not", "and": "and", "others": ["or", "xor", "<="]},
]
# Left out as harmless: another name for f, `1 =`, and a second index, which renames.
SUFFIXES = ["^1", "^2", "^{2}", "^0", "²", "(t)", "(t-1)", "(s)", "'", "1", " 2", "!"]
LEFT_SIDES = ["x1", "x9", "x1x2", "0", "2", "false", "~f", r"\bar{f}", "x[1]", "x(2)", "f'"]


def read_once(rng, bits, style):
    """The tokens of a formula in which each bit occurs once, so that every token matters."""
    if len(bits) == 1:
        return [style["not"]] * (rng.random() < 0.3) + [style["bit"].format(bits[0])]
    cut, sign = rng.randrange(1, len(bits)), rng.choice([style["and"], *style["others"]])
    left, right = read_once(rng, bits[:cut], style), read_once(rng, bits[cut:], style)
    return ["(", *left, sign, *right, ")"]


def threshold(rng):
    """A comparison in which each bit matters."""
    tokens = ["x1", "+", "x2", "+", "x3", "+", "x4"]
    return [*tokens, rng.choice([">=", "<="]), rng.choice("23")]


def changed_formula(rng):
    style = rng.choice(STYLES)
    is_sum = rng.random() < 0.2
    body = threshold(rng) if is_sum else read_once(rng, rng.sample(range(1, 5), 4), style)
    tokens = ["f", "=", *body]
    k = rng.choice([0, *range(2, len(tokens))])
    token, signs = tokens[k], [style["and"], *style["others"]]
    if k == 0:
        choices = LEFT_SIDES
    elif token.startswith("x") and token != "xor":
        bits = [style["bit"].format(i) for i in range(1, 7) if str(i) not in token]
        choices = [*bits, "", "0", "1", *(token + suffix for suffix in SUFFIXES)]
    elif is_sum:
        choices = [new for new in ("-", "*", "1", "10", "01", "==", "") if new != token]
    else:
        # To leave out AND is harmless: factors side by side are a product.
        choices = [new for new in (*signs, ",", "2") if new != token] + [""] * (token != signs[0])
    return " ".join(tokens), " ".join([*tokens[:k], rng.choice(choices), *tokens[k + 1 :]])


HEADERS = [
    ["x1", "x2", "x3", "f"],
    ["a", "b", "c", "verdict"],
    ["f(0)", "f(1)", "f(2)", "type"],
    ["out0", "out1", "out2", "class"],
    ["door", "key", "value", "status"],
    ["p", "q", "y", "kind"],
    ["a", "b", "f", "type"],
    ["a", "b", "c", ""],
    [],
]
CELLS = ["0", "1", "2", "", "-", "x", "10", "-1", "0.5", "l", "O", "low", "high", "low.", "Low"]


def changed_table(rng):
    """A table with a row for some inputs. A cell of its values changes: none is a mere remark."""
    header, outputs = rng.choice(HEADERS), rng.choice([["0", "1"], ["low", "high"]])
    inputs = list(product("01", repeat=3))
    inputs = rng.choice([inputs, [x for x in inputs if x.count("1") % 2], rng.sample(inputs, 6)])
    column = rng.sample(outputs * (len(inputs) // 2), len(inputs))
    rows = [[*x, output] for x, output in zip(inputs, column, strict=True)]
    changed = [row.copy() for row in rows]
    row, k = rng.choice(changed), rng.randrange(4)
    # A don't-care among the inputs is harmless if the row that it also covers agrees.
    covered = [*row[:k], "1" if row[k] == "0" else "0", *row[k + 1 :]]
    harmless = [row[k], *(["-", "x"] if covered in rows else [])]
    row[k] = rng.choice([cell for cell in CELLS if cell not in harmless])
    delimiter = rng.choice(",;\t")
    return [
        "\n".join(delimiter.join(r) for r in [header, *table] if r) for table in (rows, changed)
    ]


def outcome(text):
    try:
        return read(text)
    except InputError:
        return None


def check(seeds, changed, argument):
    seen = Counter()
    for seed in seeds:
        before, after = changed(random.Random(seed))
        if (original := outcome(argument(before))) is None:
            continue
        found = outcome(argument(after))
        kind = "refused" if found is None else "warned" if found.warnings else "read"
        assert kind != "read" or found != original, (seed, before, after)
        seen[kind] += 1
    assert seen.total() > 0.6 * len(seeds) and len(seen) == 3, seen


SEEDS = [range(250), pytest.param(range(250, 3000), marks=pytest.mark.long)]


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_no_token_of_a_formula_changes_unnoticed(seeds):
    check(seeds, changed_formula, str)


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
def test_no_cell_of_a_table_changes_unnoticed(seeds, tmp_path):
    def saved(text):
        (tmp_path / "t.csv").write_text(text)
        return tmp_path / "t.csv"

    check(seeds, changed_table, saved)
