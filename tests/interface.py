"""List what scripts can depend on: the library's names, the commands' flags, and JSON keys.

To record a release, run this file in a checkout of it, with that checkout on PYTHONPATH:

    python tests/interface.py > tests/stored/interfaces/COMMIT.txt
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import re
import shlex
import tempfile
from pathlib import Path

import typer

import qqtui
from qqtui.cli.app import app

COMMAND_LINES = [
    "info maj:3 --adversary --epsilon 0.1",
    "solve and:3 -t 1",
    "complexity and:3",
    "tree maj:3",
    "nonadaptive maj:3",
    "explain exact:4:2",
    "algorithm parity:2 --out a.npz",
    "run a.npz --input 01",
    "certify and:2 -t 1 --out c.json",
    "verify c.json",
    "checker --out check.py",
    "compose parity:2 parity:2",
    "sdp and:2 -t 1 --out p.dat-s",
    "list npn:2",
    "summary npn:2",
    "plot and:2..3",
    "sweep npn:1 --out r.csv --workers 1",
    "keep and:2 --name mine",
    "forget mine",
]


def arguments(name, function):
    """Each argument by its keyword and by its position, and whether it may be left out."""
    for position, (key, each) in enumerate(inspect.signature(function).parameters.items()):
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{name}() takes", f"{position}:{key}"
        elif each.kind is each.KEYWORD_ONLY:
            yield f"{name}() takes", key
        if each.default is not each.empty:
            yield f"{name}() does without", key


def members(name, kind, page):
    """Those members of a class that its row in docs/library.md lists."""
    rows = [row for row in page.splitlines() if row.startswith("| `")]
    listed = " ".join(row for row in rows if f"`{name}`" in row.split("|")[1])
    fields = [each.name for each in dataclasses.fields(kind)] if "fields" in listed else []
    named = re.findall(r"`(?:\w+\.)?([a-z_]+)[`(]", listed)
    annotated = {key for base in kind.__mro__ for key in inspect.get_annotations(base)}
    for member in fields + named:
        if hasattr(kind, member) or member in annotated:
            yield f"{name} has", member


def library(page):
    for name in qqtui.__all__:
        public = getattr(qqtui, name)
        yield "qqtui has", name
        if inspect.isclass(public):
            yield from members(name, public, page)
        else:
            yield from arguments(name, public)


def commands():
    known = typer.main.get_command(app).commands
    for name, command in known.items():
        for parameter in command.params:
            for flag in parameter.opts + parameter.secondary_opts:
                if flag.startswith("-"):
                    yield f"qqtui {name} takes", flag
    for line in COMMAND_LINES:
        name, *rest = shlex.split(line)
        if name not in known:
            continue
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            app([name, *rest, "--json"], standalone_mode=False)
        for key, value in json.loads(printed.getvalue()).items():
            yield f"qqtui {name} prints", f"{key}:{type(value).__name__}"
            if key == "rows" and name == "list":
                yield from (("qqtui list prints in a row", column) for column in value[-1])


def interface():
    """Each subject, such as "solve() takes", with its words. It writes in the current folder."""
    page = Path(qqtui.__file__).parents[1] / "docs" / "library.md"
    found = {}
    for subject, word in [*library(page.read_text("utf-8")), *commands()]:
        found.setdefault(subject, set()).add(word)
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ["QQTUI_HOME"] = folder
        for subject, words in interface().items():
            print(f"{subject}: {' '.join(sorted(words))}")
