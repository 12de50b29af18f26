"""Commands on a function itself: `info`, `tree`, `keep` and `forget`."""

from dataclasses import asdict, replace
from typing import Annotated, Any

import typer

import qqtui
from qqtui.classical.tree_export import FORMATS, tree_text
from qqtui.classical.trees import KINDS, asked_for
from qqtui.cli import completion
from qqtui.cli.common import AsJson, Fresh, Function, open_store, opened, show
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.knowledge.measures.model import OF_ANSWERS, Status
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.lists.catalogue.single import function_in
from qqtui.support import files, limits

_LONGEST_FORM = 300
_NO_CLASS = f"not named past {limits.CANONICAL_BITS} bits, unless it is symmetric"
_NO_GROUP = f"not counted: inputs × bits is past the limit of {limits.SYMMETRY_ENTRIES:,}"


def info(
    function: Function,
    adversary: Annotated[bool, typer.Option("--adversary", help="Add ADV+ and ADV±.")] = False,
    epsilon: Annotated[float | None, typer.Option(help="Add Q_ε for this error.")] = None,
    witnesses: Annotated[
        bool, typer.Option("--witnesses", help="Show what attains each measure, ADV± included.")
    ] = False,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Show how a function was read, its class, its polynomials and its measures."""
    with opened(function, fresh) as (f, store):
        queries = None if epsilon is None else qqtui.bounded_error(f, epsilon, store=store)
    if adversary:
        qqtui.adversary_bound(f)  # it was asked for by name, so a limit is an error
    measures = [each for each in MEASURES if adversary or witnesses or not each.on_request]
    found = qqtui.info(f, witnesses, [measure.key for measure in measures])

    lines: list[tuple[str, object]] = [("name", found.name)] if found.name else []
    if isinstance(f, OracleProblem):
        lines.append(("solved as", f.legend()))
        lines += [("note", OF_ANSWERS)] if f.yes_no else []
    else:
        lines.append(("class", found.npn_class or _NO_CLASS))
    forms = {form: text for form, text in found.forms.items() if len(text) < _LONGEST_FORM}
    lines += [(f"as {form}", text) for form, text in forms.items()]
    if not f.oracle:
        lines.append(("properties", found.property_text()))
        lines.append(("symmetries", found.symmetry_text() or _NO_GROUP))
    lines += [(measure.label, found.measured[measure.key].text()) for measure in measures]
    data = _info_data(found, witnesses)
    if epsilon is not None:
        lines.append((f"Q_ε at ε = {epsilon:g}", f"{queries} (numerical)"))
        data["bounded_error"] = queries
        data["numerical"].insert(0, "bounded_error")
    show(as_json, f, data, [*lines, *found.formulas()])
    if not as_json:
        for key, witness in found.witnesses.items():
            print(f"\n{BY_KEY[key].label} = {found.measured[key].short()}")
            print("\n".join(f"  {line}" for line in witness.lines))


def _info_data(found: "qqtui.Info", witnesses: bool) -> dict[str, Any]:
    """The JSON keys. `measured` has each measure's status, and its bounds where it has no value."""
    data = asdict(replace(found, measured={}, witnesses={}, subject=None))
    data |= {key: result.json_value() for key, result in found.measured.items()}
    data["measured"] = {key: result.to_json() for key, result in found.measured.items()}
    data["numerical"] = [
        key
        for key, result in found.measured.items()
        if BY_KEY[key].numerical or result.status is Status.NUMERICAL
    ]
    del data["witnesses"]
    if witnesses:
        data["witnesses"] = {key: witness.data for key, witness in found.witnesses.items()}
    return data


def tree(
    function: Function,
    kind: Annotated[
        str, typer.Option(help="classical, pairs or parity.", autocompletion=lambda: list(KINDS))
    ] = "classical",
    out: Annotated[str | None, typer.Option(help="Save as .txt, .dot, .graphml or .tex.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find a decision tree of least depth."""
    if out is not None:
        files.suffix_of(out, FORMATS, "a tree")
    with opened(function) as (f, _):
        found = qqtui.tree(f, kind)
    if out is not None:
        qqtui.save_tree(found, out)
    lines = [("queries", asked_for(f, kind)), ("depth", f"{found.depth} (proven least)")]
    nested = limits.within(found.nested) if as_json else None
    show(as_json, f, {"kind": kind, "depth": found.depth, "tree": nested}, lines)
    if not as_json:
        print(f"\n{tree_text(found)}" if out is None else f"saved to {files.shown(out)}\n", end="")


def keep(
    function: Function,
    name: Annotated[str, typer.Option(help="Its name; my:NAME then stands for it.")],
    as_json: AsJson = False,
) -> None:
    """Keep a function in "My functions", or a family such as 'OR(x[i] for i=1..n)'."""
    name, f = name.strip(), None
    with open_store() as store:
        if store.mine().defines_family(function):
            store.keep(name, function)
            family = store.mine().families[name]
            data = {"name": name, "family": family.text, "parameters": family.parameters}
            lines = [("family", family.text), ("kept as", family.usage)]
            lines.append(("for example", f"{family.example()} or {family.collection()}"))
        else:
            store.keep(name, f := function_in(function, store))
            data, lines = {"name": name}, [("kept as", f"my:{name}")]
    show(as_json, f, data, lines)


def forget(
    name: Annotated[str, typer.Argument(autocompletion=completion.kept)], as_json: AsJson = False
) -> None:
    """Remove a name from "My functions"."""
    with open_store() as store:
        text = store.forget(name)
    show(as_json, None, {"name": name, "function": text}, [("forgot", name), ("it was", text)])
