"""The query program in SDPA sparse format."""

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp.formulations import choose_formulation, formulate
from qqtui.quantum.sdp.sizing import require_memory
from qqtui.support import files, limits
from qqtui.support.errors import InputError, printable


def save_sdp(
    function: BooleanFunction, queries: int, path: files.PathLike, formulation: str = "auto"
) -> None:
    """Write the program as a `.dat-s` file whose optimal value is the success probability.

    It reads: maximise F0•Y subject to Fi•Y = ci and Y ⪰ 0. Block 1 is diagonal, and holds the
    success probability and then the slack of each input.
    """
    from scipy import sparse

    from qqtui.quantum.solvers.standard import StandardForm

    limits.require_queries(queries)
    formulation, useful = choose_formulation(function, formulation), min(queries, function.n)
    if formulation == "paper":
        raise InputError("the paper's form has no interior point; export fourier or blocks")
    posed = formulate(function, useful, formulation)
    require_memory(posed.shape.bytes_needed(structured=True), None)
    form = StandardForm(posed.program())
    slacks = len(form.slack_rows)
    sizes = [form.program.sizes[block] for block in form.offsets]
    # For each entry of x: its block, row and column in the file, with the row never the larger.
    places = [(1, k + 2, k + 2) for k in range(slacks)] + [
        (number, min(a, b) + 1, max(a, b) + 1)
        for number, size in enumerate(sizes, 2)
        for a in range(size)
        for b in range(size)
    ]
    entries, where = np.unique(np.array(places), axis=0, return_inverse=True)
    share = 1 / np.bincount(where)[where]
    merged = form.matrix() @ sparse.csr_array((share, (np.arange(form.length), where)))
    merged = sparse.coo_array(merged.sorted_indices())
    name = printable(function.text[:80])
    lines = [
        f"* qqtui: success of {name} with {queries} queries, {formulation} form",
        str(len(form.constant)),
        str(1 + len(sizes)),
        " ".join(map(str, [-1 - slacks, *sizes])),
        " ".join(map(repr, form.constant.tolist())),
        "0 1 1 1 1.0",
        *(f"{row + 1} 1 1 1 {d!r}" for row, d in enumerate(form.direction.tolist()) if d),
    ]
    for row, entry, value in zip(
        merged.row, entries[merged.col], merged.data.tolist(), strict=True
    ):
        lines.append(f"{row + 1} {entry[0]} {entry[1]} {entry[2]} {value!r}")
    files.write_text(path, "\n".join(lines) + "\n")
