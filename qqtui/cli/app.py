"""The list of commands, and the explorer as the default one."""

import difflib
import os
import sys
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import qqtui
from qqtui.cli import (
    algorithms,
    batches,
    completion,
    explaining,
    functions,
    listing,
    plotting,
    proofs,
    shipped,
    solving,
)
from qqtui.cli.common import open_store, warn
from qqtui.cli.launching import has_terminal, launch_explorer
from qqtui.functions.boolean import BooleanFunction
from qqtui.support.errors import InputError, QqtuiError, quoted

# A word is taken for a mistyped command if its first so many letters are this like one, out of 1.
_LONGEST_TYPO = 20
_LIKENESS = 0.75


class _GroupedHelp(TyperGroup):
    """The help lists the commands under what the user is doing."""

    # Typer's context and formatter come from Click in some versions, and are its own in others.
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, _COMMANDS))
        for heading, names in _GROUPS.items():
            with formatter.section(heading):
                formatter.write_dl(
                    [(name.ljust(width), self.commands[name].short_help) for name in names]
                )


app = typer.Typer(
    cls=_GroupedHelp,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    help="Exact quantum query complexity of boolean functions.\n\n"
    "`qqtui`, `qqtui F` or `qqtui COLLECTION` opens the explorer. A function F is a family "
    "(exact:4:2, maj:5), a table (0001, sym:00100, id:4:5865, 0xe8), a formula ('x1 & (x2 | x3)') "
    "or a file. A collection is a list of functions (npn:4, maj:3..9, near:maj:5).",
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"qqtui {qqtui.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def _function_or_collection(text: str) -> BooleanFunction | str:
    """The function, or the collection's name. A bad one is refused before the screen opens."""
    from qqtui.lists.catalogue.collections import names_collection, open_if_quick

    with open_store() as store:
        if names_collection(text) and not os.path.exists(text):
            collection = open_if_quick(text, store)
            return collection.name if collection else text.strip()
        return store.resolve(text)


def explore(
    function: Annotated[
        str | None,
        typer.Argument(
            metavar="[F]",
            help="The function to open, or a collection such as npn:4 or maj:3..9.",
            autocompletion=completion.functions,
        ),
    ] = None,
) -> None:
    """Open the explorer (the default)."""
    opened = None if function is None else _function_or_collection(function)
    if not has_terminal():
        warn("the explorer needs a terminal; these commands do not")
        app(["--help"], prog_name="qqtui")
    raise typer.Exit(launch_explorer(opened))


_GROUPS: dict[str, dict[str, Callable[..., None]]] = {
    "Browse": {
        "explore": explore,
        "keep": functions.keep,
        "forget": functions.forget,
    },
    "Study one function": {
        "info": functions.info,
        "complexity": solving.complexity,
        "solve": solving.solve,
        "tree": functions.tree,
        "compose": algorithms.compose,
        "sdp": solving.sdp,
    },
    "Get an algorithm": {
        "explain": explaining.explain,
        "algorithm": algorithms.algorithm,
        "nonadaptive": algorithms.nonadaptive,
        "run": algorithms.run,
    },
    "Prove and check": {
        "certify": proofs.certify,
        "bundle": batches.bundle,
        "verify": proofs.verify,
        "checker": proofs.checker,
        "reproduce": batches.reproduce,
    },
    "Study many functions": {
        "list": listing.list_collection,
        "summary": listing.summary,
        "plot": plotting.plot,
        "sweep": batches.sweep,
    },
    "Remake the data that qqtui ships": {
        "atlas": shipped.atlas,
        "five-bits": shipped.five_bits,
        "symmetric-atlas": shipped.symmetric_atlas,
        "monotone-atlas": shipped.monotone_atlas,
        "results-atlas": shipped.results_atlas,
    },
}
_COMMANDS = {name: command for group in _GROUPS.values() for name, command in group.items()}
for _name, _command in _COMMANDS.items():
    # Left to itself, the list of commands cuts each summary to one line.
    _summary = " ".join((_command.__doc__ or "").partition("\n\n")[0].split())
    app.command(_name, short_help=_summary)(_command)


def run(arguments: list[str]) -> None:
    """Run a command line. Our own errors become a message and an exit status."""
    try:
        with completion.whole_words():
            app(_with_command(arguments), prog_name="qqtui")
    except QqtuiError as error:
        print(f"qqtui: {error}", file=sys.stderr)
        sys.exit(error.exit_status)
    except MemoryError:
        print("qqtui: the machine ran out of memory", file=sys.stderr)
        sys.exit(1)


def _with_command(arguments: list[str]) -> list[str]:
    """The arguments, with `explore` before them if they name no command."""
    if not arguments:
        return ["explore"]
    first = arguments[0]
    if first in _COMMANDS or first.startswith("-"):
        return arguments
    if first.isalpha() and not os.path.exists(first):
        close = difflib.get_close_matches(first[:_LONGEST_TYPO], _COMMANDS, 1, _LIKENESS)
        if close:
            raise InputError(f"unknown command {quoted(first)}; did you mean {close[0]}?")
    return ["explore", *arguments]
