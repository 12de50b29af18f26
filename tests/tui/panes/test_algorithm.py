"""Explanations and unitaries in the Tree and Algorithm tabs."""

import re
from fractions import Fraction

import numpy as np
import pytest

import qqtui
from qqtui import parse
from qqtui.knowledge.studies import explaining
from qqtui.lists.paper.named import named_algorithm
from qqtui.quantum.explanations.model.tree import NoShortForm
from tests.tui.driving import SMALL, explorer, rush, settle
from tests.tui.panes.reading import UNKNOWN, WIDE, copied, footer, lines, show, tab


def amplitudes(step):
    """The values in a step's text."""
    found = re.findall(r"(?:= |x_i )(-?)(√?)\(?([\d/]+)\)?(?:$|  )", step, re.MULTILINE)
    return [
        float(f"{sign}1") * Fraction(size) ** (0.5 if root else 1) for sign, root, size in found
    ]


def nonzero(values):
    """Members of an orbit that all agree are shown once."""
    return {round(value, 9) for value in values if abs(value) > 1e-9}


async def test_each_step_shows_the_amplitudes_that_the_compiled_unitaries_give():
    async with explorer("exact:4:2", WIDE) as pilot:
        await settle(pilot)
        text = await tab(pilot, "3")
        assert "2 queries (the fewest possible)" in text and "▸ before query 1" in text
        assert "differ by a unitary" in text
        pane = pilot.app.bench.inspector.pane
        for state in pane.explanation.algorithm().states(0b0011):
            shown = amplitudes(copied(pilot.app)["this step, with its values"])
            assert nonzero(shown) == nonzero(state.tolist())
            await tab(pilot, "space")
        text = await tab(pilot, ",", "u")
        assert "→0·0" in text and "→1·0" in text and "this row answers 0" in text
        assert "P(1) > 1-1e-12" in text and "+1/√2" in text
        assert "Largest overlap across outputs: 0.000" in await tab(pilot, "g")
        rows = [line.split("│") for line in lines(pilot.app) if re.match(r" [01]{4}→", line)]
        assert [label.strip()[-1] for label, _ in rows] == ["0"] * 10 + ["1"] * 6
        assert all(cells.split()[10:16] == ["·"] * 6 for _, cells in rows[:10])
        assert "Largest overlap across outputs: 1.000" in await tab(pilot, "space")
        # With one query the best success is 4/7.
        text = await tab(pilot, "<", "u")
        assert "No algorithm with 1 query is exact" in text and "success 0.571429" in text


async def test_unitaries_are_called_numerical_and_their_unreached_columns_are_dim():
    async with explorer("exact:4:2", WIDE) as pilot:
        await settle(pilot)
        text = await tab(pilot, "3", "a", "a")
        assert "dimension 5, numerical unitaries" in text and "proven to exist" in text
        heatmap = pilot.app.bench.inspector.query_one("UnitariesView Heatmap")
        # A run starts in state 0, and the paper's first query is spread over x1 to x4.
        for dimmed in ([1, 2, 3, 4], [0], [0]):
            cells = list(heatmap.render_line(1))[3:8]
            assert [k for k, cell in enumerate(cells) if cell.style.dim] == dimmed
            assert "Dim columns: no input gets there" in text
            text = await tab(pilot, "space")


async def test_a_quantum_leaf_names_its_subfunction_and_leads_to_its_run(folder):
    async with explorer("x1 & (x2 | x3 | x4)", SMALL) as pilot:
        await settle(pilot)
        text = await tab(pilot, "2", "t", "t", "t")
        assert re.search(r"⟨Q1: x1 & \(x\d \| x\d\)⟩", text)
        await tab(pilot, "i", "ctrl+u", ["1111"], "enter")
        assert "to step through it" in await tab(pilot, "down", "left")
        assert "▸ query 1 asks" in await tab(pilot, "enter")
        inspector = pilot.app.bench.inspector
        tree = inspector.pane.explanation.tree
        assert tree.path(inspector.shown.x)[-1] in tree.leaves
        assert "▸ at the end" in await tab(pilot, ",")
        for name in ("e.md", "e.tex", "e.json"):
            await rush(pilot, "w", "enter", "ctrl+u", [name], "enter")
    assert "Q1" in (folder / "e.md").read_text() and r"\sqrt" in (folder / "e.tex").read_text()
    verdict = qqtui.verify("e.json")
    assert (verdict.valid, verdict.claim, verdict.queries) == (True, "exact", 3)


async def test_with_no_short_form_the_smallest_algorithm_is_shown_with_the_reason(monkeypatch):
    def give_up(study, queries, rule):
        raise NoShortForm("no short form was found")

    monkeypatch.setattr(explaining, "explain", give_up)
    async with explorer("exact:4:2", SMALL) as pilot:
        await settle(pilot)
        text = await tab(pilot, "3")
        assert "No short form was found." in text
        assert "smallest" not in text  # the search for a small workspace may yet beat it
        assert "2 queries, dimension 5" in text and "x4" in text
        assert "explanation" not in {each.stem for each in pilot.app.bench.inspector.exports()}
        assert "No short form was found." in await tab(pilot, "2", "t", "t", "t")


@pytest.mark.long
async def test_work_that_moves_a_bound_waits_for_a_key():
    async with explorer(UNKNOWN, WIDE) as pilot:
        await settle(pilot)
        assert "Q_E may be as low as" in await tab(pilot, "3") and "build" not in footer(pilot.app)
        text = await tab(pilot, "<")
        assert "Press enter to seek an exact algorithm with 2 queries" in text
        assert "Q_E ≤ 3" in text
        text = await tab(pilot, "enter")
        assert "Q_E ≤ 3" not in text and "2 queries" in text and "▸ before query 1" in text


async def test_a_large_formula_says_why_it_has_no_algorithm_and_offers_no_key():
    formula = "x1&x2 | x3&x4 ^ x5&x6 | x7&x8 ^ x9&x10 | x11"
    async with explorer(formula, SMALL) as pilot:
        await settle(pilot)
        text = await tab(pilot, "3")
        assert "too large to extract" in text and "Press" not in text
        assert "build" not in footer(pilot.app) and "step" not in footer(pilot.app)


async def test_an_algorithm_from_a_file_is_run_on_the_function_that_it_names(folder):
    algorithm = named_algorithm(parse("parity:2"), "parity2")
    qqtui.save_algorithm(algorithm, "a.npz")
    arrays = {name: array for name, array in np.load("a.npz").items() if name != "function"}
    np.savez("bare.npz", **arrays)
    async with explorer("maj:3", WIDE) as pilot:
        inspector = pilot.app.bench.inspector
        await settle(pilot)
        inspector.open_saved("algorithm", "a.npz")
        text = await tab(pilot)
        assert "From a.npz" in text and "error below 1e-12" in text and "to exist" not in text
        assert "Ox[" in await tab(pilot, "space") and inspector.shown.function == parse("parity:2")
        await show(pilot, parse("and:2"))
        inspector.open_saved("algorithm", "bare.npz")
        assert "simulated success 0.000000" in await tab(pilot)


@pytest.mark.long
async def test_a_tree_too_deep_for_recursion_is_drawn():
    async with explorer(size=SMALL) as pilot:
        await show(pilot, parse("parity:2"), "2")
        view = pilot.app.screen.query_one("TreeView")
        view.disable_messages(view.Moved)  # the pane would look the cursor up in its own tree
        view.restore({"open": 2000, "cursor": 2998})
        view.show(Chain(), 0)
        await pilot.pause()
        await pilot.pause()
        assert "2998" in (text := "\n".join(lines(pilot.app))) and "3000" in text


class Chain:
    """Node 2k has the children 2k+1, a leaf, and 2k+2."""

    def children(self, node):
        return [node + 1, node + 2] if node % 2 == 0 and node < 3000 else []

    def path(self, x):
        return [0, 1]
