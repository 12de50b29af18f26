"""Commands on certificates: `certify` and `verify`."""

from dataclasses import asdict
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


def certify(
    function: Function,
    queries: Queries,
    out: Annotated[str, typer.Option(help="The JSON file to write.")] = "",
    fresh: Fresh = False,
    as_json: AsJson = False,
) -> None:
    """Prove that T queries do, or do not, compute a function exactly.

    Without --out the file is certificate.json, numbered if that name is taken.
    """
    out = out or files.unused_name("certificate", ".json")
    files.require_writable(out)
    with opened(function, fresh) as (f, store):
        try:
            with progress() as reporter:
                found = qqtui.certify(f, queries, store=store, reporter=reporter)
        except qqtui.UndecidedError as error:
            data = {"claim": "undecided", "queries": queries, "reason": str(error)}
            show(as_json, f, data, [("claim", error)])
            raise typer.Exit(1) from None
    found.save(out)
    lines = [
        ("claim", f"{found.claim} with {counted_queries(queries)} (proven)"),
        ("proof", found.summary),
    ]
    data = {"claim": found.claim, "queries": queries, "reason": found.summary, "out": out}
    show(as_json, f, data, [*lines, ("saved to", files.shown(out))])


def verify(certificate: str, as_json: AsJson = False) -> None:
    """Check a certificate in exact arithmetic, from the file alone."""
    require_kind(certificate, "certificate")
    verdict = qqtui.verify(certificate)
    lines = [
        ("claim", f"{verdict.claim} with {counted_queries(verdict.queries)}"),
        ("verdict", f"{'valid' if verdict.valid else 'NOT VALID'}: {verdict.reason}"),
    ]
    show(as_json, qqtui.parse(verdict.function), asdict(verdict), lines)
    if not verdict.valid:
        raise typer.Exit(1)
