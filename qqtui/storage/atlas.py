"""The atlas: shipped facts on every class of up to 4 bits and every symmetric one of up to 8."""

import json
from collections.abc import Iterable
from functools import cache
from importlib import resources

from qqtui import files
from qqtui.storage.store import Store
from qqtui.studies.summary import Facts, Summary

FORMAT = "qqtui-atlas"
VERSION = 1
COLLECTIONS = ("npn:4", "symmetric:5", "symmetric:6", "symmetric:7", "symmetric:8", "highlights")


@cache
def atlas() -> dict[str, Facts]:
    text = resources.files("qqtui").joinpath("data/atlas.json").read_text(encoding="utf-8")
    classes: dict[str, Facts] = json.loads(text)["classes"]
    return classes


def combined(key: str, stored: Facts) -> Summary:
    """The user's own results, with the atlas filling in what they lack."""
    shipped = atlas().get(key, {})
    return Summary(shipped | stored, frozenset(shipped.keys() - stored.keys()))


def known(store: Store, key: str) -> Summary:
    return combined(key, store.facts(key))


def write_atlas(path: files.PathLike, classes: Iterable[tuple[str, Facts]]) -> None:
    """One class to a line, without timings or needless digits, so that a new atlas diffs well."""
    lines = []
    for key, facts in sorted(classes):
        for name, fact in facts.items():
            if name.startswith("solve:"):
                fact.pop("seconds")
                fact |= {each: float(f"{fact[each]:.0e}") for each in ("gap", "residual")}
                fact["success"] = min(round(fact["success"], 10), 1 - 1e-10)
        lines.append(
            f"{json.dumps(key)}:{json.dumps(facts, sort_keys=True, separators=(',', ':'))}"
        )
    head = f'{{"format":"{FORMAT}","version":{VERSION},"made_by":"qqtui atlas","classes":{{\n'
    files.write_text(path, head + ",\n".join(lines) + "\n}}\n")
