"""Commands on algorithms: `algorithm`, `run`, `nonadaptive` and `compose`."""

from dataclasses import asdict
from typing import Annotated, Any

import typer

import qqtui
from qqtui.cli.common import (
    AsJson,
    Fresh,
    Function,
    counted_queries,
    cut,
    opened,
    progress,
    require_kind,
    show,
)
from qqtui.functions.bits import bit_string
from qqtui.functions.describe import reading, set_text, short_input, shown_input
from qqtui.quantum.algorithms.algorithm import chances_text
from qqtui.quantum.algorithms.nonadaptive import CASES, coset_radii, run_coset
from qqtui.support import files, limits
from qqtui.support.errors import InputError

Input = Annotated[
    str | None, typer.Option("--input", help="An input, as bits or letters with x1 first.")
]
_SHOWN = 32


def _listed(texts: list[str], between: str = " ") -> str:
    more = f" … ({len(texts):,} in all)" if len(texts) > _SHOWN else ""
    return (between.join(texts[:_SHOWN]) or "none") + more


def algorithm(
    function: Function,
    queries: Annotated[int | None, typer.Option("--queries", "-t", help="Q_E if unset.")] = None,
    named: Annotated[str | None, typer.Option(help="One of the paper's algorithms.")] = None,
    small: Annotated[bool, typer.Option("--small", help="Seek a small workspace.")] = False,
    out: Annotated[str | None, typer.Option(help="Save as .npz, .json, .qasm or .qpy.")] = None,
    bits: Input = None,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Extract the unitaries of a best algorithm, or build a named one, and simulate it."""
    from qqtui.quantum.algorithms.storage import require_savable

    suffix = None if out is None else require_savable(out, bits)
    with opened(function, fresh) as (f, store), progress() as reporter:
        x = None if bits is None else f.read_input(bits)
        found = qqtui.algorithm(
            f, queries, named=named, small=small, store=store, reporter=reporter
        )
    made, others = found.algorithm, qqtui.algorithm_names(f)
    data: dict[str, Any] = {"queries": made.queries, "dimension": made.dimension}
    data |= {"workspace": made.workspace, "dimension_before": found.dimension_before}
    data |= asdict(found.simulation) | {"worst_input": f.input_text(found.simulation.worst_input)}
    data |= {"standing": found.standing, "unitarity": made.unitarity_error(), "named": others}
    before = f", down from {found.dimension_before}" if small else ""
    lines = [
        ("algorithm", made.name),
        ("queries", f"{made.queries} ({found.proven_text or found.standing})"),
        ("dimension", f"{made.dimension}{before}; workspace {made.workspace}"),
        ("simulation", found.simulation.text()),
        ("unitaries", f"floating point (numerical), unitary to {data['unitarity']:.0e}"),
        ("--named", ", ".join(others) or "none for this function"),
    ]
    if x is not None:
        data["probabilities"] = made.probabilities(x)
        lines.append((f"on {shown_input(f, x)}", chances_text(data["probabilities"])))
    if out is not None:
        qqtui.save_algorithm(made, out, x)
        lines.append(("saved to", files.shown(out)))
    if suffix == ".qasm" and made.tree:
        lines.append(("circuit", "written from an exact tree of pair parities, in fewer gates"))
    show(as_json, f, data, lines)


def run(
    file: Annotated[str, typer.Argument(help="A saved .npz or .json algorithm.")],
    bits: Annotated[str, typer.Option("--input", help="The input, as bits with x1 first.")],
    as_json: AsJson = False,
) -> None:
    """Replay a saved algorithm on one input."""
    require_kind(file, "algorithm")
    made = qqtui.load_algorithm(file)
    x, problem = made.read_input(bits), made.problem
    chances = made.probabilities(x)
    weights = [made.query_weights(state).tolist() for state in made.states(x)[:-1:2]]
    output = max(chances, key=chances.__getitem__)
    lines = [
        ("function", cut(made.function, 200) or "not recorded"),
        ("input", shown_input(problem, x) if problem else short_input(made.n, x)),
    ]
    name = problem.bit_name if problem else "x{}".format
    for step, shares in enumerate(weights, 1):
        asked = (f"{name(i)} {share:.3f}" for i, share in enumerate(shares) if i and share >= 5e-4)
        lines.append((f"query {step}", ", ".join([*asked, f"none {shares[0]:.3f}"])))
    lines += [("outputs", f"{chances_text(chances)} (numerical)"), ("likeliest", str(output))]
    data = {"function": made.function, "input": made.input_text(x), "output": output}
    show(as_json, None, data | {"probabilities": chances, "query_weights": weights}, lines)


def nonadaptive(function: Function, bits: Input = None, as_json: AsJson = False) -> None:
    """Find Q_E^na, the code behind it and the best coset."""
    with opened(function) as (f, _):
        found = qqtui.nonadaptive(f)

    def strings(masks: Any) -> list[str]:
        return [set_text(f, int(s)) if f.oracle else bit_string(f.n, int(s)) for s in masks]

    data: dict[str, Any] = {"queries": found.queries, "coset": found.coset, "case": found.case}
    if f.oracle:
        data |= {"coset": found.coset and strings(found.support()[0]), "case": None}
    lines = [("Q_E^na", f"{found.queries} (proven)")]
    if found.case and not f.oracle:
        lines.append(("tetrachotomy", f"case {found.case}, {CASES[found.case]}"))
    if f.total:
        data |= {"translations": strings(found.translations), "code": strings(found.code)}
        (data["leader"],) = strings([found.leader])
        lines += [("basis of S_f", _listed(data["translations"]))]
        lines += [("basis of its dual", _listed(data["code"]))]
        if f.n <= limits.LISTED_BITS:
            leaders, radii = coset_radii(f.n, found.translations)
            data["cosets"] = dict(zip(strings(leaders), radii.tolist(), strict=True))
            lines += [("largest weights", _listed([f"{s}:{r}" for s, r in data["cosets"].items()]))]
        lines += [("best coset", _listed(data["coset"] or [f"{data['leader']} + the dual code"]))]
    else:
        chances = data["distribution"] = dict(found.distribution())
        if not found.by_size:
            sets = strings(mask for mask, _ in found.chances)
            chances = data["distribution"] = dict(zip(sets, chances.values(), strict=True))
        lines += [("sets queried", _listed([f"{s}: {p}" for s, p in chances.items()], ", "))]
    if f.n == 0:  # its only bit string is empty
        lines = lines[:1]
    if bits is not None:
        data["probabilities"] = run_coset(f, found, x := f.read_input(bits)).answers
        lines.append((f"on {shown_input(f, x)}", chances_text(data["probabilities"])))
    show(as_json, f, data, lines)


def compose(
    outer: Annotated[str, typer.Argument(metavar="G", help="The outer function.")],
    inner: Annotated[str | None, typer.Argument(metavar="[F]", help="The inner one.")] = None,
    iterate: Annotated[int | None, typer.Option(help="The K-th iterate of G instead.")] = None,
    bits: Input = None,
    as_json: AsJson = False,
) -> None:
    """Bound Q_E and D of g(f, ..., f), and run the block-by-block algorithm."""
    if (inner is None) == (iterate is None):
        raise InputError("give two functions, or one function and --iterate K")
    with opened(outer) as (g, _), opened(inner or outer) as (f, _):
        found = qqtui.compose(g, f, 1 if iterate is None else iterate - 1)
    data = {key: getattr(found, key) for key in ("n", "degree", "lower", "upper", "inner_queries")}
    each = counted_queries(found.inner_queries)
    lines = [
        ("inner", f"{f.label}: {reading(f)}"),
        ("bits", f"{found.n:,}"),
        ("Q_E at least", f"{found.lower:,} (proven): half of the degree"),
        ("Q_E at most", f"{found.upper:,} (proven): {each} for each block"),
        ("D at least", f"{found.degree:,} (proven): the degree"),
    ]
    if bits is not None:
        done = found.run(bits)
        data |= asdict(done)
        lines.append(("blocks", _listed(list(map(str, done.blocks)))))
        cost = f"{counted_queries(done.queries)}, simulated error {done.error:.0e}"
        lines.append(("output", f"{done.output}, after {cost}"))
    show(as_json, g, data, lines)
