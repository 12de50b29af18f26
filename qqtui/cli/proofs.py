"""Commands on certificates: `certify`, `verify` and `checker`."""

from dataclasses import asdict, replace
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import TYPE_CHECKING, Annotated, Any

import typer

import qqtui
from qqtui.cli.common import (
    AsJson,
    Fresh,
    Function,
    Queries,
    counted_queries,
    opened,
    print_table,
    progress,
    require_kind,
    show,
)
from qqtui.support import files

if TYPE_CHECKING:
    from qqtui.quantum.proofs.trusted.certificate import Certificate

_DECIMALS = 9
Hardest = Annotated[
    bool,
    typer.Option("--hardest-inputs", help="List a lower bound's distribution of inputs, by orbit."),
]


def _claim(
    claim: str, queries: int, low: Fraction | str | None, high: Fraction | str | None
) -> str:
    """The claim in words. Bounds on the success are rounded outward, so that they stay true."""
    if low is not None and high is not None:
        below = Decimal(floor(Fraction(low) * 10**_DECIMALS)).scaleb(-_DECIMALS)
        above = Decimal(ceil(Fraction(high) * 10**_DECIMALS)).scaleb(-_DECIMALS)
        claim = f"success from {below:f} to {above:f}"
    return f"{claim} with {counted_queries(queries)}"


def _show_with_hardest_inputs(
    as_json: bool, checked: "Certificate", data: dict[str, Any], lines: list[tuple[str, str]]
) -> None:
    """Print a result, and after it the distribution of inputs that its certificate holds."""
    from qqtui.quantum.proofs.hardest_inputs import hardest_inputs, refutes_exactness

    if not refutes_exactness(checked):
        lines = [*lines, ("hardest inputs", "none, since this is no lower bound")]
        show(as_json, checked.function, data | {"hardest_inputs": []}, lines)
        return
    hardest = hardest_inputs(checked)
    data = data | {"hardest_inputs": [orbit._asdict() for orbit in hardest.orbits]}
    show(as_json, checked.function, data, [*lines, ("hardest inputs", hardest.meaning)])
    if hardest.orbits and not as_json:
        rows = [
            [
                orbit.probability_text,
                f"{orbit.size:,}",
                str(orbit.output),
                orbit.representative,
            ]
            for orbit in hardest.orbits
        ]
        print()
        print_table([["orbit's probability", "inputs", "output", "on the input"], *rows])


def certify(
    function: Function,
    queries: Queries,
    out: Annotated[str, typer.Option(help="The JSON file to write.")] = "",
    success: Annotated[
        bool, typer.Option("--success", help="Prove the best success probability, to 1e-6.")
    ] = False,
    hardest: Hardest = False,
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Prove that T queries do, or do not, compute a function exactly; or how well they can.

    Without --out the file is certificate.json, numbered if that name is taken.
    """
    out = out or files.unused_name("certificate", ".json")
    files.require_writable(out)
    with opened(function, fresh) as (f, store):
        try:
            with progress() as reporter:
                found = qqtui.certify(f, queries, success=success, store=store, reporter=reporter)
        except qqtui.UndecidedError as error:
            data = {"claim": "undecided", "queries": queries, "reason": str(error)}
            show(as_json, f, data, [("claim", error)])
            raise typer.Exit(1) from None
    found.save(out)
    between = found.success_lower, found.success_upper
    lines = [
        ("claim", f"{_claim(found.claim, queries, *between)} (proven)"),
        ("proof", found.summary),
        ("saved to", files.shown(out)),
    ]
    data = {"claim": found.claim, "queries": queries, "reason": found.summary, "out": out}
    if success:
        data |= {"success_lower": str(between[0]), "success_upper": str(between[1])}
    if hardest:
        _show_with_hardest_inputs(as_json, replace(found, function=f), data, lines)
    else:
        show(as_json, f, data, lines)


def verify(certificate: str, hardest: Hardest = False, as_json: AsJson = False) -> None:
    """Check a certificate in exact arithmetic, from the file alone."""
    from qqtui.quantum.proofs.reading import load_certificate

    require_kind(certificate, "certificate")
    loaded = load_certificate(certificate)
    verdict = qqtui.verify(loaded)
    between = verdict.success_lower, verdict.success_upper
    lines = [
        ("claim", _claim(verdict.claim, verdict.queries, *between)),
        ("verdict", f"{'valid' if verdict.valid else 'NOT VALID'}: {verdict.reason}"),
    ]
    if hardest and verdict.valid:
        _show_with_hardest_inputs(as_json, loaded, asdict(verdict), lines)
    else:
        show(as_json, loaded.function, asdict(verdict), lines)
    if not verdict.valid:
        raise typer.Exit(1)


def checker(
    out: Annotated[str, typer.Option(help="The Python file to write.")] = "",
    as_json: AsJson = False,
) -> None:
    """Write a second checker of certificates: one Python file that needs no install.

    Without --out the file is check.py, numbered if that name is taken.
    """
    from qqtui.quantum.proofs.handout import save_checker

    out = out or files.unused_name("check", ".py")
    save_checker(out)
    lines = [("saved to", files.shown(out)), ("run it", f"python -I -S {files.shown(out)} C.json")]
    show(as_json, None, {"out": out}, lines)
