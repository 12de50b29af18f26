"""The atlas's file of small classes, which also have their success probabilities."""

import json
from collections.abc import Iterable, KeysView
from functools import cache
from typing import Any

from qqtui.knowledge.atlas import DATA
from qqtui.knowledge.facts import encoding
from qqtui.knowledge.facts.records import Facts, name_of
from qqtui.quantum.sdp.solution import Solution
from qqtui.support import files

FORMAT = "qqtui-atlas"
VERSION = 1
COLLECTIONS = ("npn:4", "symmetric:5", "symmetric:6", "symmetric:7", "symmetric:8", "highlights")
_DECIMALS = 10  # of a success probability, which is good to six


@cache
def _classes() -> dict[str, str]:
    """The JSON text of each class's facts. `write` gives each class a line, so that a launch
    parses only the few that it shows.
    """
    _head, *lines, _end = (DATA / "atlas.json").read_text(encoding="utf-8").splitlines()
    pieces = (line.removeprefix('"').removesuffix(",").partition('":') for line in lines)
    return {key: facts for key, _, facts in pieces}


@cache
def _decoded(key: str) -> Facts:
    return encoding.from_json(json.loads(_classes()[key]))


def class_keys() -> KeysView[str]:
    """The keys of the classes in the file."""
    return _classes().keys()


def facts_of(key: str) -> Facts:
    """The measures, solves and claims of a class, or none if the file lacks it."""
    return _decoded(key) if key in _classes() else Facts()


def _steady_json(facts: Facts) -> dict[str, Any]:
    """The facts without timings or needless digits, so that a new atlas diffs well.

    What was given up at a limit is left out, since the atlas outlasts the limits.
    """
    values = encoding.to_json(facts)
    for solution in facts.of_kind(Solution):
        value = values[name_of(solution)]
        del value["seconds"]
        value["gap"] = float(f"{solution.gap:.0e}")
        value["residual"] = float(f"{solution.residual:.0e}")
        # Rounding must not make a numerical value 1.
        value["success"] = min(round(solution.success, _DECIMALS), 1 - 10**-_DECIMALS)
    return {name: value for name, value in values.items() if "reach" not in value}


def write(path: files.PathLike, classes: Iterable[tuple[str, Facts]]) -> None:
    """One class to a line, in the order of their keys."""
    lines = []
    for key, facts in sorted(classes, key=lambda pair: pair[0]):
        text = json.dumps(_steady_json(facts), sort_keys=True, separators=(",", ":"))
        lines.append(f"{json.dumps(key)}:{text}")
    head = f'{{"format":"{FORMAT}","version":{VERSION},"made_by":"qqtui atlas","classes":{{\n'
    files.write_text(path, head + ",\n".join(lines) + "\n}}\n")
