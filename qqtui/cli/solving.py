"""Commands on the semidefinite program: `solve`, `complexity` and `sdp`."""

from dataclasses import asdict
from typing import Annotated

import typer

import qqtui
from qqtui.cli.common import (
    AsJson,
    Fresh,
    Function,
    Memory,
    Queries,
    opened,
    progress,
    show,
)
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.quantum.sdp.error_kinds.kinds import WORST, ZERO, error_kind
from qqtui.quantum.sdp.solution import NO_SOLVER, PROVEN_NOT_EXACT
from qqtui.support import files
from qqtui.support.plurals import counted

Formulation = Annotated[
    str,
    typer.Option(
        help="auto, fourier, blocks or paper.",
        autocompletion=lambda: ["auto", "fourier", "blocks", "paper"],
    ),
]
_STATUS = {
    "optimal": "optimal: good to 1e-6",
    "approximate": "approximate: the paper's form has no interior point, so trust about 1e-3",
    "inaccurate": "inaccurate: no attempt reached 1e-6",
}


def solve(
    function: Function,
    queries: Queries,
    error: Annotated[
        str,
        typer.Option(
            help="worst, average, one-sided:Z (the answer Z is never wrong) or zero.",
            autocompletion=lambda: ["worst", "average", "one-sided:0", "one-sided:1", "zero"],
        ),
    ] = "worst",
    prior: Annotated[
        str | None, typer.Option(metavar="FILE", help="Inputs and weights, for an average.")
    ] = None,
    formulation: Formulation = "auto",
    solver: Annotated[
        str, typer.Option(help="auto, interior, first-order, clarabel, or a solver of CVXPY.")
    ] = "auto",
    memory: Memory = None,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Find the best success probability with T queries."""
    with opened(function, fresh) as (f, store), progress() as reporter:
        kind = error_kind(f, error, prior)
        found = qqtui.solve(
            f,
            queries,
            error=error,
            prior=kind.prior,
            formulation=formulation,
            solver=solver,
            memory_gib=memory,
            store=store,
            reporter=reporter,
        )
    standing = found.standing
    if standing == PROVEN_NOT_EXACT:
        standing = "numerical value; proven not exact"
    lines = [("queries", str(queries)), ("success", f"{found.text()} ({standing})")]
    if kind != WORST:
        lines.append(("error kind", f"{kind.text}: the success {kind.meaning}"))
    if kind.prior:
        lines.append(("prior", kind.prior.support_text(f)))
    if found.solver == NO_SOLVER:
        lines.append(("because", found.reason))
    else:
        how = f"{found.formulation} form, {found.solver}, {found.iterations} iterations"
        failure = "don't know" if kind.name == ZERO else "error"
        lines += [(failure, found.error_text()), ("status", _STATUS[found.status])]
        if found.status == "inaccurate":
            lines.append(("because", found.reason))
        lines.append(
            ("solved by", f"{how}, gap {abs(found.gap):.0e}, residual {found.residual:.0e}")
        )
    show(as_json, f, asdict(found) | {"error": found.error, "prior": prior}, lines)
    if found.status == "inaccurate":
        raise typer.Exit(1)


def complexity(
    function: Function,
    prove: Annotated[
        bool | None,
        typer.Option(help="Prove afresh, with no table or theorem; or seek no certificate."),
    ] = None,
    memory: Memory = None,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Bound Q_E by proofs, and estimate it numerically."""
    with opened(function, fresh) as (f, store), progress() as reporter:
        found = qqtui.complexity(f, prove=prove, memory_gib=memory, store=store, reporter=reporter)
    show(as_json, f, asdict(found) | {"proven": found.proven}, _complexity_lines(f, found))


def _complexity_lines(
    function: "qqtui.BooleanFunction", found: "qqtui.Complexity"
) -> list[tuple[str, str]]:
    """Q_E for people: its value or range, the reason for each bound, and the estimate."""
    estimate = "none" if found.estimate is None else str(found.estimate)
    if found.proven:
        value = f"{found.lower} (proven)"
    else:
        value, estimate = f"from {found.lower} to {found.upper}", f"{estimate} (numerical)"
    lines = [
        ("Q_E", value),
        ("at least", f"{found.lower} (proven): {found.lower_reason}"),
        ("at most", f"{found.upper} (proven): {found.upper_reason}"),
        ("estimate", f"{estimate}: {found.estimate_reason}"),
    ]
    cited = found.lower_reason + found.upper_reason
    lines += [("published", theorem) for theorem in found.theorems if theorem not in cited]
    if reason := BY_KEY["parity_depth"].why_not(function):
        lines.append(("separation", f"parity trees do not apply: {reason}"))
    elif found.beats_parity:
        lines.append(("separation", found.beats_parity))
    elif found.star is None:
        lines.append(("separation", "it is not known if Q_E beats every parity tree"))
    return lines


def sdp(
    function: Function,
    queries: Queries,
    out: Annotated[str, typer.Option(help="The file to write, usually ending in .dat-s.")],
    formulation: Formulation = "auto",
    as_json: AsJson = False,
) -> None:
    """Write the semidefinite program in SDPA sparse format."""
    with opened(function) as (f, _):
        qqtui.save_sdp(f, queries, out, formulation)
    lines = [
        ("saved to", files.shown(out)),
        ("its optimum", f"the success with {counted(queries, 'query')}"),
    ]
    show(as_json, f, {"queries": queries, "out": out}, lines)
