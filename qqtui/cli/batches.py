"""Commands that work on many functions: `sweep`, `bundle` and `reproduce`."""

import shlex
from dataclasses import asdict
from typing import Annotated

import typer

import qqtui
from qqtui.cli.common import (
    TABLE_HELP,
    AsJson,
    CollectionName,
    Memory,
    MoreColumns,
    OnlyColumns,
    Scheduler,
    Workers,
    cut,
    open_store,
    progress,
    resumable,
    show,
    warn,
)
from qqtui.support import files
from qqtui.support.errors import printable
from qqtui.support.plurals import counted


def sweep(
    collection: CollectionName,
    out: Annotated[str, typer.Option(help=TABLE_HELP)],
    queries: Annotated[
        list[int] | None, typer.Option("--queries", "-t", help="Solve only at these; repeatable.")
    ] = None,
    solve: Annotated[bool, typer.Option(help="Find success probabilities.")] = True,
    prove: Annotated[bool, typer.Option("--prove", help="Prove Q_E too.")] = False,
    exact_with: Annotated[
        int | None, typer.Option(help="Only test, fast and numerically, if so many are exact.")
    ] = None,
    more: MoreColumns = None,
    only: OnlyColumns = None,
    sample: Annotated[int | None, typer.Option(help="Take so many at random.")] = None,
    seed: Annotated[int, typer.Option(help="The sample's seed.")] = 0,
    distinct: Annotated[bool, typer.Option("--distinct", help="Skip isomorphic repeats.")] = False,
    workers: Workers = None,
    scheduler: Scheduler = None,
    memory: Memory = None,
    as_json: AsJson = False,
) -> None:
    """Solve or prove a whole collection. The same command resumes it."""
    with open_store() as store, resumable(scheduler, lambda: store.lasting) as reporter:
        report = qqtui.sweep(
            collection,
            out,
            queries=(queries or None) if solve else (),
            prove=prove,
            exact_with=exact_with,
            columns=[*([] if only is None else [only]), *(more or ())],
            only=only is not None,
            sample=sample,
            seed=seed,
            distinct=distinct,
            workers=workers,
            scheduler=scheduler,
            memory_gib=memory,
            store=store,
            reporter=reporter,
            warn=warn,
        )
    data = {key: value for key, value in asdict(report).items() if value is not None}
    lines = [(key, value) for key, value in data.items() if key not in ("exact", "verdicts")]
    if report.verdicts is not None:
        verdicts = ", ".join(f"{count:,} {verdict}" for verdict, count in report.verdicts.items())
        lines.append(("exact", f"{report.exact:,} at t = {exact_with} ({verdicts})"))
        lines.append(("to list them", f"`list` and the explorer take the filter QE<={exact_with}"))
    show(as_json, None, data, [*lines, ("saved to", files.shown(out))])
    if report.failed:
        warn(f"{report.failed} failed; the table gives each reason")
        raise typer.Exit(1)


def bundle(
    collection: CollectionName,
    out: Annotated[str, typer.Option(metavar="FOLDER", help="A new folder, or an earlier bundle.")],
    as_json: AsJson = False,
) -> None:
    """Write a folder for a referee: certificates of Q_E, a checker and a README. It resumes."""
    with open_store() as store, resumable(None) as reporter:
        report = qqtui.bundle(collection, out, store=store, reporter=reporter, warn=warn)
    folder = shlex.quote(files.shown(out))
    lines = [
        ("proven", f"Q_E of {report.proven:,} of {counted(report.functions, 'function')}"),
        *(("not proven", printable(f"{cut(f)}: {why}")) for f, why in report.unproven.items()),
        ("saved to", files.shown(out)),
        ("check it", f"python3 -I -S {folder}/check.py {folder}"),
    ]
    show(as_json, None, asdict(report) | {"out": out}, lines)
    if report.unproven:
        raise typer.Exit(1)


def reproduce(
    findings: Annotated[bool, typer.Option(help="Prove the stated findings too.")] = True,
    search: Annotated[bool, typer.Option("--appendix", help="Run appendix A's search.")] = False,
    prove: Annotated[bool, typer.Option("--prove", help="Prove every cell, to 1e-6.")] = False,
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Solve the paper's tables afresh, and compare."""
    with progress() as reporter:
        found = qqtui.reproduce(
            findings=findings, search=search, prove=prove, workers=workers, reporter=reporter
        )
    if as_json:
        keys = ("cells", "agree", "errata", "unexplained", "proven")
        counts = {key: getattr(found, key) for key in keys}
        show(as_json, None, counts | asdict(found), [])
    else:
        numerical = "" if prove else " Our success probabilities are numerical."
        print(f"Each entry is printed → ours.{numerical}\n")
        for name, entries, agrees in found.side_by_side():
            print(f"{name:12}{entries}{'' if agrees else '  (see below)'}")
        print("", *found.remarks(), "", found.totals(), sep="\n")
    if found.unexplained or (prove and found.proven < found.cells):
        raise typer.Exit(1)
