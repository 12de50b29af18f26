"""Random keys, answers and resizes crash nothing: neither the screen nor a worker's task."""

import random
import re

import pytest

from qqtui import Store
from qqtui.lists.jobs.pool import Pool
from qqtui.tui.app import Explorer
from qqtui.tui.commands import dispatch
from qqtui.tui.scopes import SCOPES
from qqtui.tui.screens.destination import Destination
from qqtui.tui.screens.dialogs import Picker
from qqtui.tui.screens.prompt import Prompt
from qqtui.tui.screens.quantities import QuantityMenu
from qqtui.tui.widgets.field import Field
from tests.tui.driving import LARGE, SMALL, explorer, keys_taken, opening, send, settle

SIZES = [SMALL, LARGE, (200, 60), (30, 8), (5, 3)]
KEYS = sorted(
    {key for scope in SCOPES.values() for each in scope.actions for key in each.keys.split(",")}
    - {""}
)
# These lead to a function that no string gave, or cross it with a whole list.
CROSSING = [*"rrnnmmFFviecb%#s12345", "ctrl+p", "delete", "tab", "escape", "enter"]
CHANGES = [[], ["n"], ["r", ["x1=1"], "enter"], ["m", ["f"], "enter", "c", ["mine"], "enter"]]

FUNCTIONS = [
    *("maj:5", "exact:4:2", "th:6:2", "ip:4", "graph:3:triangle", "or:2@and:2", "or:2 ∘ and:2"),
    *("x1 & (x2 | ~x4)", "2*x1 + x2 + x3 + x4 >= 3", "hex:5:1b6e93d4", "0x0102011c101646a1"),
    *("0", "x1", "sym:1*", "table:00*0", "0*1*21*0", "dj:100", "mod:9:10", "and:256", "x1 & x16"),
    *("search:40", "ordered:4", "inputs:2:01=[b],10=a b", "my:f", "my:[b]", "my:maj:5"),
    *("or:3 via parity", "maj:3 via parallel:2", "distinct:3:3", "simon:2", "my:f:4"),
]
COLLECTIONS = [
    *("mine", "mine", "npn:3", "npn:0", "maj:3..6", "exact:64:0..3", "list.txt", "table.csv"),
    *("near:my:f", "restrictions:dj:4", "monotone:4", "symmetric:4", "or:2..3 via or"),
    *("OR(x[i] & x[i%n+1] for i=1..n) for n=3..5", "my:f:3..5", "random:3:4:0"),
]
QUANTITIES = ["D", "QE", "bs", "p1", "lambda", "D/QE", "D-QE", "2^n", "D^500", "1/(D-D)", "ADV"]
FILTERS = ["QE<D", "D/QE>1.5", "bs>s", "!proven", "p1>0.9", "2^lambda=0", "maj", "is:ltf", "n=99"]
PATHS = ["a.csv", "a.tex", "a.md", "a.json", "a.npz", "a.txt", "a.svg", "a.dot", "[b].csv", "a"]
ANSWERS = {
    "function": [*FUNCTIONS, *COLLECTIONS, "certificate.json", "algorithm.npz", "a.json"],
    "restriction": ["x1=1", "x1=0", "x2=1", "x1=x2=0", "x1=0 x2=1 x3=1", "x0=1", "x99=0"],
    "input": ["0", "01", "011", "0110", "00111", "=0", "=1", "1^9999"],
    "name": ["f", "f", "[b]", "maj:5", "f at x1=1", "a@b", "1..3", "名"],
    "epsilon": ["0.01", "1/3", "0", "1/0", "nan"],
    "oracle": ["or", "parity", "parallel:2", "parallel:0"],
}
ODD = ["", " ", "[/]", "{", "x1 &", "-1", "9" * 30, "my:", ":", "..", "é⊕", "\\", "'"]


def answers_for(app):
    """What might be typed where the keys now are. A path never leads out of the test's folder."""
    screen = app.screen
    if isinstance(screen, Destination):
        return PATHS
    if isinstance(screen, Prompt):
        return ANSWERS.get(screen._question.topic, ODD) * 6 + ODD
    if isinstance(screen, QuantityMenu):
        return QUANTITIES * 3 + ODD
    return COLLECTIONS + ODD if isinstance(screen, Picker) else FILTERS * 3 + ODD


def next_steps(rng, app):
    """An answer where text is asked for, and otherwise a key."""
    if isinstance(app.focused, Field):
        if isinstance(app.screen, Picker) and rng.random() < 0.7:
            pages = ["pagedown"] * rng.choice([0, 0, rng.randrange(8)])
            return ["ctrl+u", *pages, *["down"] * rng.randrange(rng.choice([3, 10])), "enter"]
        if isinstance(app.screen, Destination) and rng.random() < 0.5:
            return ["enter"]
        if rng.random() < 0.25:
            return [rng.choice(["escape", "escape", "escape", "tab", "up"])]
        return ["ctrl+e", "ctrl+u", [rng.choice(answers_for(app))], "enter"]
    if app.screen is not app.bench:
        return [rng.choice(rng.choice([KEYS, ["enter", "y", "x", "w", "t"], ["escape"]]))]
    if rng.random() < 0.1:
        return [*opening(rng.choice(FUNCTIONS)), *rng.choice(CHANGES)]
    return [rng.choice(CROSSING if rng.random() < 0.5 else KEYS)]


@pytest.fixture
def jobs(monkeypatch):
    """Every job that is started. Quitting does nothing, so that a walk goes on."""
    submit, started = Pool.submit, []

    def record(pool, job, first=False):
        started.append(job)
        return submit(pool, job, first)

    monkeypatch.setattr(Pool, "submit", record)
    monkeypatch.setattr(dispatch, "_LONGEST_WAIT", 2)  # keys go on while a long list loads
    monkeypatch.setattr(Explorer, "exit", lambda app: None)
    return started


@pytest.mark.parametrize(
    ("seed", "count"),
    [(0, 40), *(pytest.param(seed, 400, marks=pytest.mark.long) for seed in range(1, 13))],
)
async def test_random_keys_answers_and_resizes_crash_nothing(folder, jobs, seed, count):
    rng, route = random.Random(seed), []
    (folder / "list.txt").write_text("maj:3  # [b]mine\nx1 ^ x2 & x3\nsearch:4\n")
    try:
        async with explorer() as pilot:
            app = pilot.app
            await settle(pilot)
            for k in range(count):
                if k % 40 == 39:
                    route.append(size := rng.choice(SIZES))
                    await pilot.resize_terminal(*size)
                    app.bench.session.jobs.cancel_all()
                route.append(steps := next_steps(rng, app))
                send(app, *steps)
                await keys_taken(app)
                await pilot.pause(rng.choice([0, 0, 0.02, 0.15]))
            assert app.is_running and app._exception is None
    finally:
        print("The last steps:", route[-25:])
    # A refusal is a plain sentence. Any other failure starts with the name of its exception.
    assert not [
        (job.task, job.error) for job in jobs if re.match(r"\w+(Error|Exception): ", job.error)
    ]
    assert Store().setting("position")
