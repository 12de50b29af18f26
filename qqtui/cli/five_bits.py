"""The command that computes the five-bit table."""

import logging
from dataclasses import asdict
from typing import Annotated

import typer

from qqtui import files
from qqtui.cli.common import AsJson, Workers, progress, show, warn


def five_bits(
    out: Annotated[str, typer.Option(help="The folder for the parts and the table.")],
    parts: Annotated[
        list[int] | None, typer.Option("--part", help="Prove only this part; repeatable.")
    ] = None,
    workers: Workers = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    as_json: AsJson = False,
) -> None:
    """Prove Q_E for every 5-bit class. The same command resumes it."""
    from qqtui.jobs.five_bits import make_table

    if scheduler:  # Dask logs a traceback for each fault that it then also raises
        logging.disable()
    try:
        with progress() as reporter:
            report = make_table(out, reporter, parts or None, workers, scheduler)
    except KeyboardInterrupt:
        warn("stopped; the finished parts are kept, and the same command resumes")
        raise
    lines = [
        ("proven", f"{report.proven:,} of {report.classes:,} classes"),
        ("certified", f"{report.certified:,} of {report.groups:,} groups"),
        ("parts left", f"{report.parts_left} of {report.parts}"),
        ("undecided", " ".join(report.undecided) or "none"),
        ("saved to", files.shown(out)),
    ]
    show(as_json, None, asdict(report), lines)
