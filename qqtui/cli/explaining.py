"""The command `explain`."""

import shlex
import shutil
from typing import Annotated

import typer

import qqtui
from qqtui.cli.common import AsJson, Fresh, Function, opened, progress, show
from qqtui.support import files

_WIDEST_TEXT = 96


def explain(
    function: Function,
    queries: Annotated[int | None, typer.Option("--queries", "-t", help="Q_E if unset.")] = None,
    out: Annotated[
        str | None, typer.Option(help="Save as .txt, .md or .tex, or as a certificate: .json.")
    ] = None,
    rule: Annotated[
        bool, typer.Option("--rule", help="Give EXACT_k or a threshold as one step and a rule.")
    ] = False,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Write out an exact algorithm that can be checked by hand."""
    from qqtui.knowledge.studies.feasibility import why_not_extract
    from qqtui.quantum.explanations.explanation import SUFFIXES
    from qqtui.quantum.explanations.model.tree import NoShortForm

    if out is not None:
        files.suffix_of(out, SUFFIXES, "an explanation")
        files.require_writable(out)
    with opened(function, fresh) as (f, store):
        try:
            with progress() as reporter:
                found = qqtui.explain(f, queries, rule=rule, store=store, reporter=reporter)
        except NoShortForm as error:
            command = shlex.join(["qqtui", "algorithm", function, "-t", str(error.queries)])
            offer = f"{command} gives the extracted algorithm, as unitaries"
            if obstacle := why_not_extract(f, error.queries):
                offer = f"no unitaries can be extracted either: {obstacle}"
            data = {"queries": error.queries, "tree": None, "reason": str(error)}
            show(as_json, f, data, [("algorithm", error), ("instead", offer)])
            raise typer.Exit(1) from None
    lines = [("algorithm", found.summary())]
    if out is not None:
        found.save(out)
        lines.append(("saved to", files.shown(out)))
    show(as_json, f, {"queries": found.queries, "tree": found.nested() if as_json else None}, lines)
    if not as_json and out is None:
        width = min(_WIDEST_TEXT, shutil.get_terminal_size((_WIDEST_TEXT, 0)).columns)
        print(f"\n{found.body(width)}", end="")
