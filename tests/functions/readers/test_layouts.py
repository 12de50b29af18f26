"""Random functions, saved as real tools save them, read back the same or are refused."""

import random
import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from qqtui import BooleanFunction, InputError
from qqtui.functions.parse import read

INPUT_NAMES = [
    lambda n: [f"x{i + 1}" for i in range(n)],
    lambda n: [f"in_{i}" for i in range(n)],
    lambda n: [f"{'xy'[2 * i >= n]}{i}" for i in range(n)],
    lambda n: list("ABCDE"[:n]),
    lambda n: list("pqrst"[:n]),
    lambda n: list("vwxyz"[-n:]),
    lambda n: ["sel", "en", "cin", "reset", "mode"][:n],
]
OUTPUT_NAMES = ["f", "F", "f(x)", "out", "Output", "Result", "value", "balanced", "carry", "F0"]
OUTPUTS = [[0, 1]] * 4 + [[0, 1, 2], [3, 10, 47, -5], ["red", "green", "blue"]]


def random_function(rng):
    n = rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5])
    inputs = range(1 << n)
    if n > 1 and rng.random() < 0.5:
        # Half of the inputs, chosen by parity, are what a table with two outputs looks like.
        even = [x for x in inputs if x.bit_count() % 2 == 0]
        inputs = rng.choice([even, sorted(rng.sample(inputs, rng.randint(2, (1 << n) - 1)))])
    outputs = rng.choice(OUTPUTS)
    return BooleanFunction.from_inputs(n, {x: rng.choice(outputs) for x in inputs})


def random_frame(f, rng):
    """The function as a data frame, with any of the things that people put beside it."""
    inputs = list(range(1 << f.n)) if rng.random() < 0.4 else list(f.inputs)
    order = rng.choice([inputs, inputs, inputs[::-1], rng.sample(inputs, len(inputs))])
    name, names = rng.choice(OUTPUT_NAMES), rng.choice(INPUT_NAMES)(f.n)
    bits = pd.DataFrame([list(map(int, f"{x:0{f.n}b}")) for x in order], order, names)
    frame = bits.astype(rng.choice([int, int, float, bool]))
    if rng.random() < 0.2:
        frame = pd.DataFrame({"x": [f"{x:0{f.n}b}" for x in order]}, order)
    if rng.random() < 0.5:
        frame = frame.reset_index(drop=True)
    frame[name] = list(map(f, order))
    extra = rng.choice(["", "", "", "", "first", "remarks", "helper", "weight", "gap", "other"])
    # Among words alone, with none that means an output, nothing tells which is the output.
    if extra == "first" and (name, names[0]) != ("balanced", "sel"):
        frame = frame[[name, *frame.columns[:-1]]]
    elif extra == "remarks":
        frame["Notes"] = ["see, above"] + [rng.choice(["", "ok"]) for _ in order[1:]]
    elif extra == "helper" and f.n > 1:
        both = (bits[names[0]] & bits[names[1]]).tolist()
        frame.insert(frame.shape[1] - 1, f"{names[0]} AND {names[1]}", both)
    elif extra == "weight":
        frame.insert(frame.shape[1] - 1, "weight", bits.sum(axis=1).tolist())
    elif extra == "gap":
        frame.insert(frame.shape[1] - 1, "", "")
    elif extra == "other":
        frame.insert(frame.shape[1] - 1, "sum", [rng.randint(0, 1) for _ in order])
    return frame, extra


def cells(frame):
    return [list(frame.columns), *frame.astype(object).where(frame.notna(), "*").values.tolist()]


def markdown(frame, rng):
    head, *body = ["| " + " | ".join(map(str, row)) + " |" for row in cells(frame)]
    rule = rng.choice(["|-", "|:-:", "| --- "]) * frame.shape[1] + "|"
    return "\n".join(["# My function", "", head, rule, *body, ""])


def boxed(frame, rng):
    bar, rule = rng.choice([("|", "+-----" * frame.shape[1] + "+"), ("│", "├" + "─" * 20 + "┤")])
    head, *body = [bar + bar.join(f"{v!s:^9}" for v in row) + bar for row in cells(frame)]
    return "\n".join([rule, head, rule, *body, rule])


def latex(frame, rng):
    head, *body = [" & ".join(f"${v}$" for v in row) + r" \\" for row in cells(frame)]
    return "\n".join([r"\begin{tabular}{ccc}", head + r" \hline", *body, r"\end{tabular}"])


def spreadsheet(frame, rng):
    separator, decimal = rng.choice([(",", "."), (";", ","), ("\t", ",")])
    lines = frame.to_csv(sep=separator, decimal=decimal, index=False).splitlines()
    margin, pad = separator * rng.randint(0, 1), separator * frame.shape[1]
    above = rng.choice([[], ["Truth table 2" + pad, pad]])
    below = rng.choice([[], [pad, "Source: my notes" + pad]])
    return "\r\n".join([*above, *(margin + line for line in lines), *below, ""])


def unnamed(frame):
    return frame.set_axis(range(frame.shape[1]), axis=1)


def saved_by_numpy(frame, rng, path, named):
    if not all(map(pd.api.types.is_numeric_dtype, frame.dtypes)):
        return frame.to_csv(index=False)
    delimiter = rng.choice([" ", ","])
    header = delimiter.join(name.replace(" ", "·") or "_" for name in frame.columns) * named
    style = rng.choice(["%.18e", "%g"])
    np.savetxt(path, frame.to_numpy(dtype=float), style, delimiter, header=header)
    return path.read_text()


def outputs_alone(f, rng, path):
    values = pd.Series([f(x) for x in range(1 << f.n)], name=rng.choice(["f", None]))
    if rng.random() < 0.3:
        return values.to_frame().T.to_csv(index=False, header=rng.random() < 0.5)
    return values.to_csv(index=rng.random() < 0.5, header=rng.random() < 0.7)


NAMED = {
    "pandas": lambda frame, rng: frame.to_csv(index=rng.random() < 0.5, sep=rng.choice(",;\t")),
    "pandas, twice": lambda frame, rng: frame.reset_index(names="Unnamed: 0").to_csv(),
    "printed": lambda frame, rng: frame.to_string(index=rng.random() < 0.5),
    "R": lambda frame, rng: frame.set_axis(range(1, len(frame) + 1)).to_csv(quoting=2),
    "JSON": lambda frame, rng: frame.to_json(orient=rng.choice(["records", "columns", "split"])),
    "sideways": lambda frame, rng: frame.T.to_csv(header=rng.random() < 0.5),
    "Markdown": markdown,
    "boxed": boxed,
    "LaTeX": latex,
    "spreadsheet": spreadsheet,
}
# With no names, nothing tells an extra column from an input: these get plain tables only.
NAMELESS = {
    "no header": lambda frame, rng: frame.to_csv(index=False, header=False),
    "numbered columns": lambda frame, rng: unnamed(frame).to_csv(index=rng.random() < 0.5),
}


def written(seed, path):
    rng = random.Random(seed)
    f = random_function(rng)
    frame, extra = random_frame(f, rng)
    layout = rng.choice([*NAMED, "numpy", "outputs", *([] if extra else [*NAMELESS, "bare numpy"])])
    if layout == "outputs":
        text = outputs_alone(f, rng, path)
    elif "numpy" in layout:
        text = saved_by_numpy(frame, rng, path, named=layout == "numpy")
    else:
        text = (NAMED | NAMELESS)[layout](frame, rng)
    path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])))
    return f, layout, text


def check(seeds, path):
    tried, same = Counter(), Counter()
    for seed in seeds:
        f, layout, text = written(seed, path)
        tried[layout] += 1
        try:
            found = read(path)
        except InputError as refusal:
            # Where it offers rival readings, each choice must work, and one must be ours.
            if "ways:" in str(refusal) and not re.search("AND|sum|Notes", text):
                choices = re.findall(r"FILE(#[\w,:-]*\w)", str(refusal))
                assert f in (read(f"{path}{c}") for c in choices if c != "#all"), (seed, text)
        else:
            assert found == f, (seed, text)
            same[layout] += 1
    # Refusing everything would be safe, and useless.
    assert sum(same.values()) > 0.6 * len(seeds)
    assert all(same[layout] > count / 5 for layout, count in tried.items()), (same, tried)


def test_a_saved_function_reads_back_the_same_or_is_refused(tmp_path):
    check(range(600), tmp_path / "table.txt")


@pytest.mark.long
def test_many_more_saved_functions(tmp_path):
    check(range(600, 12_000), tmp_path / "table.txt")
