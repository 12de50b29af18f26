"""What a half-typed path, function or input may go on to be. Some of these read files."""

import os
import re
from collections.abc import Collection
from itertools import islice
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import shown_input
from qqtui.functions.families import SINGLE
from qqtui.functions.graph_properties import PROPERTIES
from qqtui.functions.strings import FORMS
from qqtui.knowledge.storage.store import Store

_MOST_ENTRIES_READ = 20_000  # of one folder, so that a huge one does not hold up typing
_RELATIVES = {
    "restrictions:": "all that is left of F when bits are fixed",
    "near:": "all that differs from F on one input",
}


class Completion(NamedTuple):
    """`text` replaces the whole line. `label` and `meaning` stand in the list of choices."""

    text: str
    label: str
    meaning: str = ""


def paths(text: str, suffixes: Collection[str] = ()) -> list[Completion]:
    """Folders, and files with one of the endings if any are given. Hidden ones need their dot."""
    start = os.path.basename(text)
    folder = text.removesuffix(start)
    found = []
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            for entry in islice(entries, _MOST_ENTRIES_READ):
                name = entry.name
                hidden = name.startswith(".") and not start
                if hidden or not (name.startswith(start) and name.isprintable()):
                    continue
                if os.path.isdir(entry):
                    found.append(name + os.sep)
                elif not suffixes or name.lower().endswith(tuple(suffixes)):
                    found.append(name)
    except (OSError, ValueError):
        return []
    return [Completion(folder + name, name) for name in sorted(found)]


def functions(store: Store, text: str) -> list[Completion]:
    """Families, kept functions and files. In `G@F` it is the last part that is completed."""
    for prefix in _RELATIVES:
        if text.startswith(prefix):
            inner = functions(store, text.removeprefix(prefix))
            return [each._replace(text=prefix + each.text) for each in inner]
    outer, at, last = text.rpartition("@")
    forms = [Completion(f"{name}:", f.usage, f.meaning) for name, f in FORMS.items()]
    forms += [Completion(name, name) for name in SINGLE]
    if graph := re.match(r"graph:[0-9]+:", last.lower()):
        forms = [
            Completion(graph[0] + name, name, f"the graph {described.meaning}")
            for name, described in PROPERTIES.items()
        ]
    found = [
        form._replace(text=outer + at + form.text)
        for form in forms
        if form.text.startswith(last.lower())
    ]
    found += [
        Completion(p, f"{p}F", meaning) for p, meaning in _RELATIVES.items() if p.startswith(text)
    ]
    mine = store.mine()
    kept = [Completion(f"my:{name}", f"my:{name}", "kept") for name in mine.functions]
    kept += [Completion(f"my:{name}:", f.usage, f.text) for name, f in mine.families.items()]
    found += [e._replace(text=outer + at + e.text) for e in kept if e.text.startswith(last)]
    return found + paths(text)


def oracles(text: str) -> list[Completion]:
    """What may follow `via`."""
    names = ("or", "and", "parity", "parallel:2")
    return [Completion(name, name) for name in names if name.startswith(text)]


def inputs(function: BooleanFunction, text: str) -> list[Completion]:
    """The inputs of a listed promise that begin with the text, or after `=`, its outputs."""
    if text.startswith("="):
        outputs = (f"={output}" for output in function.outputs)
        return [Completion(each, each) for each in outputs if each.startswith(text)]
    return [
        Completion(bits, shown_input(function, x), f"→ {output}")
        for x, output in function.items()
        if (bits := function.input_text(x)).startswith(text)
    ]
