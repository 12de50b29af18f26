"""The benchmark. It prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import tempfile
from importlib.metadata import version
from unittest.mock import patch

from tests.benchmarks import (
    certificates,
    classes,
    error_kinds,
    explanations,
    explorer,
    first_order,
    measures,
    oracles,
    peers,
    solves,
    studies,
    targets,
)
from tests.benchmarks.measuring import ONE_THREAD, ROOT

PAGE = ROOT / "docs" / "performance.md"
ON_THE_PAGE = {
    "solves": targets.solves,
    "first-order": first_order.large_tables,
    "peers": peers.against_peers,
    "baselines": solves.against_baselines,
    "certificates": certificates.large_certificates,
    "proofs": studies.proofs,
    "measures": measures.with_witnesses,
    "explanations": explanations.explanations,
    "five-bits": studies.five_bits,
    "explorer": explorer.responsiveness,
}
SECTIONS = ON_THE_PAGE | {
    "release": targets.against_the_release,
    "speed-ups": targets.speed_ups,
    "groups": targets.proofs_under_groups,
    "sweeps": studies.sweeps,
    "solvers": solves.solvers,
    "levers": solves.levers,
    "oracles": oracles.reference_rows,
    "errors": error_kinds.reference_rows,
    "classes": classes.structural,
    "refusals": studies.refusals,
}


def table_pattern(section):
    """The first table under the heading that names the section."""
    return re.compile(rf"(^## .*\(`{section}`\)\n(?:(?!\||## ).*\n)*)(?:\|.*\n)+", re.MULTILINE)


def markdown(rows):
    """A table whose first row is its heading."""
    lines = ["| " + " | ".join(map(str, row)) + " |\n" for row in rows]
    return lines[0] + "|---" * len(rows[0]) + "|\n" + "".join(lines[1:])


def for_the_page(rows):
    """The table with today's figures alone: no column of targets, and none about a release."""
    kept = [k for k, heading in enumerate(rows[0]) if not re.search("target|release", heading)]
    return [[row[k] for k in kept] for row in rows]


def run(section, cpu):
    """Print the section's rows as they are measured, and return them."""
    print(f"\n## {section}\n")
    rows = []
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, ONE_THREAD if cpu else {}):
        os.environ["QQTUI_HOME"] = home
        for row in SECTIONS[section]():
            print(" | ".join(map(str, row)), flush=True)
            rows.append(row)
    return rows


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="+",
        help=f"all, or any of {', '.join(SECTIONS)}",
    )
    parser.add_argument("--cpu", action="store_true", help="CPU time on one thread")
    parser.add_argument("--write", action="store_true", help="put each table on the page too")
    chosen = parser.parse_args()
    if unknown := set(chosen.sections) - {"all", *SECTIONS}:
        parser.error(f"no section {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("numpy", "scipy", "clarabel", "cvxpy", "scs")
    )
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}")
    for section in SECTIONS if "all" in chosen.sections else chosen.sections:
        table = markdown(for_the_page(run(section, chosen.cpu)))
        if chosen.write and section in ON_THE_PAGE:
            page = PAGE.read_text(encoding="utf-8")
            if not (old := table_pattern(section).search(page)):
                parser.error(f"{PAGE.name} has no table under a heading with (`{section}`)")
            PAGE.write_text(page[: old.end(1)] + table + page[old.end() :], encoding="utf-8")


if __name__ == "__main__":
    main()
