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
    cut,
    open_store,
    opened,
    print_table,
    progress,
    require_kind,
    show,
    warn,
)
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.lists.catalogue.single import function_in
from qqtui.support import files
from qqtui.support.errors import InputError
from qqtui.support.plurals import counted

if TYPE_CHECKING:
    from qqtui.quantum.proofs.claims import Expected
    from qqtui.quantum.proofs.trusted.certificate import Certificate
    from qqtui.quantum.proofs.trusted.checker import Verdict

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
        *([("about", f.legend())] if isinstance(f, OracleProblem) else []),
        ("saved to", files.shown(out)),
    ]
    data = {"claim": found.claim, "queries": queries, "reason": found.summary, "out": out}
    if success:
        data |= {"success_lower": str(between[0]), "success_upper": str(between[1])}
    if hardest:
        _show_with_hardest_inputs(as_json, replace(found, function=f), data, lines)
    else:
        show(as_json, f, data, lines)


def verify(
    certificate: Annotated[list[str], typer.Argument(metavar="FILE_OR_FOLDER...")],
    function: Annotated[
        str | None, typer.Option(metavar="F", help="Each must be about this very function.")
    ] = None,
    hardest: Hardest = False,
    as_json: AsJson = False,
) -> None:
    """Check certificates in exact arithmetic, from the files alone."""
    from qqtui.quantum.proofs.claims import certificates_in

    meant = None
    if function is not None:
        with open_store() as store:
            meant = function_in(function, store)
        for warning in meant.warnings:
            warn(warning)
    found = [each for path in certificate for each in certificates_in(path)]
    if found == [(certificate[0], None)]:
        status = _verify_one(certificate[0], meant, hardest, as_json)
    elif hardest:
        raise InputError("--hardest-inputs is for one certificate at a time")
    else:
        status = _verify_many(found, meant, as_json)
    raise typer.Exit(status)


def _loaded(path: str) -> "Certificate":
    from qqtui.quantum.proofs.reading import load_certificate

    require_kind(path, "certificate")
    return load_certificate(path)


def _verdict_lines(verdict: "Verdict") -> list[tuple[str, str]]:
    between = verdict.success_lower, verdict.success_upper
    return [
        ("claim", _claim(verdict.claim, verdict.queries, *between)),
        ("verdict", f"{'valid' if verdict.valid else 'NOT VALID'}: {verdict.reason}"),
    ]


def _verify_one(path: str, meant: BooleanFunction | None, hardest: bool, as_json: bool) -> int:
    """Check one file, and show how its function was read. Returns the exit status."""
    loaded = _loaded(path)
    verdict = qqtui.verify(loaded, meant)
    if meant and meant.oracle and verdict.valid:  # show the problem as it was asked
        loaded = replace(loaded, function=meant)
    if hardest and verdict.valid:
        _show_with_hardest_inputs(as_json, loaded, asdict(verdict), _verdict_lines(verdict))
    else:
        show(as_json, loaded.function, asdict(verdict), _verdict_lines(verdict))
    return 0 if verdict.valid else 1


def _verify_many(
    found: list[tuple[str, "Expected | None"]], meant: BooleanFunction | None, as_json: bool
) -> int:
    """Check every file, whatever is wrong with the others. Returns the worst exit status."""
    records: list[dict[str, Any]] = []
    status = 0
    for path, expected in found:
        try:
            verdict = qqtui.verify(_loaded(path), meant)
        except InputError as error:
            status = error.exit_status
            records.append({"file": path, "valid": False, "reason": str(error)})
            lines = [("verdict", f"NOT CHECKED: {error}")]
        else:
            proven = verdict.claim, verdict.queries, verdict.function
            if verdict.valid and expected not in (None, proven):
                verdict = replace(verdict, valid=False, reason="the folder claims something else")
            status = max(status, 0 if verdict.valid else 1)
            records.append({"file": path} | asdict(verdict))
            lines = [("function", cut(verdict.function)), *_verdict_lines(verdict)]
        if not as_json:
            show(as_json, None, {}, [("file", files.shown(path)), *lines])
            print()
    valid = sum(record["valid"] for record in records)
    total = f"{valid:,} of {counted(len(records), 'certificate')}"
    show(as_json, None, {"valid": not status, "certificates": records}, [("valid", total)])
    return status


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
