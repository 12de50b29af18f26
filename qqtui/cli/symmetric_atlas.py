"""The command that computes the atlas's table of symmetric classes."""

import logging
from dataclasses import asdict
from typing import Annotated

import typer

from qqtui import files
from qqtui.cli.common import AsJson, Workers, progress, show, warn
from qqtui.studies.symmetric_table import BITS, EXACT_KL_BITS


def symmetric_atlas(
    out: Annotated[str, typer.Option(help="The CSV file to write, or to go on with.")],
    bits: Annotated[
        int, typer.Option(help=f"The most bits. Past {BITS}, only EXACT_k,l is taken.")
    ] = EXACT_KL_BITS,
    workers: Workers = None,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    as_json: AsJson = False,
) -> None:
    """Prove Q_E for the atlas's symmetric classes. The same command resumes it."""
    from qqtui.jobs.atlas import make_symmetric

    if scheduler:  # Dask logs a traceback for each fault that it then also raises
        logging.disable()
    try:
        with progress() as reporter:
            report = make_symmetric(out, reporter, bits, workers, scheduler)
    except KeyboardInterrupt:
        warn("stopped; what had finished is kept, and the same command resumes")
        raise
    lines = [
        ("proven", f"{report.proven:,} of {report.classes:,} classes"),
        ("certificates", f"{report.certificates:,}"),
        ("undecided", " ".join(report.undecided) or "none"),
        ("saved to", files.shown(out)),
    ]
    show(as_json, None, asdict(report), lines)
