"""Commands on certificates: `certify`, `verify` and `checker`."""

from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from math import ceil, floor
from typing import Annotated

import typer

import qqtui
from qqtui import files
from qqtui.cli.common import (
    AsJson,
    Fresh,
    Function,
    Queries,
    counted_queries,
    opened,
    progress,
    require_kind,
    show,
)

_DECIMALS = 9


def _claim(
    claim: str, queries: int, low: Fraction | str | None, high: Fraction | str | None
) -> str:
    if low is not None and high is not None:  # rounded outward, so that it stays true
        ends = floor(Fraction(low) * 10**_DECIMALS), ceil(Fraction(high) * 10**_DECIMALS)
        claim = "success from {:f} to {:f}".format(
            *(Decimal(end).scaleb(-_DECIMALS) for end in ends)
        )
    return f"{claim} with {counted_queries(queries)}"


def certify(
    function: Function,
    queries: Queries,
    out: Annotated[str, typer.Option(help="The JSON file to write.")] = "",
    success: Annotated[
        bool, typer.Option("--success", help="Prove the best success probability, to 1e-6.")
    ] = False,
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
    ]
    data = {"claim": found.claim, "queries": queries, "reason": found.summary, "out": out}
    if success:
        data |= {"success_lower": str(between[0]), "success_upper": str(between[1])}
    show(as_json, f, data, [*lines, ("saved to", files.shown(out))])


def verify(certificate: str, as_json: AsJson = False) -> None:
    """Check a certificate in exact arithmetic, from the file alone."""
    require_kind(certificate, "certificate")
    verdict = qqtui.verify(certificate)
    between = verdict.success_lower, verdict.success_upper
    lines = [
        ("claim", _claim(verdict.claim, verdict.queries, *between)),
        ("verdict", f"{'valid' if verdict.valid else 'NOT VALID'}: {verdict.reason}"),
    ]
    show(as_json, qqtui.parse(verdict.function), asdict(verdict), lines)
    if not verdict.valid:
        raise typer.Exit(1)


def checker(
    out: Annotated[str, typer.Option(help="The Python file to write.")] = "",
    as_json: AsJson = False,
) -> None:
    """Write a second checker of certificates: one Python file that needs no install.

    Without --out the file is check.py, numbered if that name is taken.
    """
    from qqtui.proofs.handout import save_checker

    out = out or files.unused_name("check", ".py")
    save_checker(out)
    lines = [("saved to", files.shown(out)), ("run it", f"python -I -S {files.shown(out)} C.json")]
    show(as_json, None, {"out": out}, lines)
