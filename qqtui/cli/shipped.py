"""Commands that make the data that qqtui ships."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from qqtui.cli.common import AsJson, Scheduler, Workers, progress, resumable, show
from qqtui.knowledge.atlas.symmetric_table import BITS, EXACT_KL_BITS
from qqtui.support import files, limits

if TYPE_CHECKING:
    from qqtui.lists.jobs.atlas.settling import RowsReport


def atlas(
    out: Annotated[str, typer.Option(help="The JSON file to write.")],
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Remake the atlas that ships with qqtui."""
    from qqtui.lists.jobs.sweep import make_atlas

    with progress() as reporter:
        count = make_atlas(out, reporter, workers)
    show(as_json, None, {"classes": count}, [("classes", count), ("saved to", files.shown(out))])


def five_bits(
    out: Annotated[str, typer.Option(help="The folder for the parts and the table.")],
    parts: Annotated[
        list[int] | None, typer.Option("--part", help="Prove only this part; repeatable.")
    ] = None,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Prove Q_E for every 5-bit class. The same command resumes it."""
    from qqtui.lists.jobs.atlas.five_bits import make_table

    with resumable(scheduler) as reporter:
        report = make_table(out, reporter, parts or None, workers, scheduler)
    lines = [
        ("proven", f"{report.proven:,} of {report.classes:,} classes"),
        ("certified", f"{report.certified:,} of {report.groups:,} groups"),
        ("parts left", f"{report.parts_left} of {report.parts}"),
        ("undecided", " ".join(report.undecided) or "none"),
        ("saved to", files.shown(out)),
    ]
    if report.unsealed:
        lines.append(
            ("not believed", f"{report.unsealed} copied or edited; they count as unproven")
        )
    show(as_json, None, asdict(report), lines)


def symmetric_atlas(
    out: Annotated[str, typer.Option(help="The CSV file to write, or to go on with.")],
    bits: Annotated[
        int, typer.Option(help=f"The most bits. Past {BITS}, only EXACT_k,l is taken.")
    ] = EXACT_KL_BITS,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Prove Q_E for the atlas's symmetric classes. The same command resumes it."""
    from qqtui.lists.jobs.atlas.symmetric import make_symmetric

    with resumable(scheduler) as reporter:
        report = make_symmetric(out, reporter, bits, workers, scheduler)
    _show_rows(report, out, as_json)


def monotone_atlas(
    out: Annotated[str, typer.Option(help="The CSV file to write, or to go on with.")],
    bits: Annotated[int, typer.Option(help="The most bits.")] = limits.CLASS_COLLECTION_BITS,
    workers: Workers = None,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Prove Q_E for every monotone class on 6 bits. The same command resumes it."""
    from qqtui.lists.jobs.atlas.monotone import make_monotone

    with resumable(scheduler) as reporter:
        report = make_monotone(out, reporter, bits, workers, scheduler)
    _show_rows(report, out, as_json)


def _show_rows(report: "RowsReport", out: str, as_json: bool) -> None:
    lines = [
        ("proven", f"{report.proven:,} of {report.classes:,} classes"),
        ("certificates", f"{report.certificates:,}"),
        ("undecided", " ".join(report.undecided) or "none"),
        ("saved to", files.shown(out)),
    ]
    show(as_json, None, asdict(report), lines)


def results_atlas(
    out: Annotated[str, typer.Option(help="The CSV file to write, or to go on with.")],
    only: Annotated[
        list[str] | None, typer.Option(help="Prove only this function's results; repeatable.")
    ] = None,
    certificates: Annotated[
        str | None, typer.Option(help="A folder that keeps the certificates.")
    ] = None,
    workers: Workers = None,
    as_json: AsJson = False,
) -> None:
    """Prove the atlas's single results, such as ip:10. The same command resumes it."""
    from qqtui.lists.jobs.atlas.results import make_results

    with resumable(None) as reporter:
        report = make_results(out, reporter, only or (), certificates, workers)
    show(as_json, None, asdict(report), [*asdict(report).items(), ("saved to", files.shown(out))])
