"""The benchmark. It prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import tempfile
from importlib.metadata import version
from unittest.mock import patch

from tests.benchmarks import explanations, explorer, peers, solves, studies, targets
from tests.benchmarks.measuring import ONE_THREAD, ROOT

PAGE = ROOT / "docs" / "performance.md"
MAIN = {
    "targets": targets.solves,
    "peers": peers.against_peers,
    "release": targets.against_the_release,
    "groups": targets.proofs_under_groups,
    "solvers": solves.solvers,
    "levers": solves.levers,
}
SECTIONS = MAIN | {
    "speed-ups": targets.speed_ups,
    "baselines": solves.against_baselines,
    "proofs": studies.proofs,
    "sweeps": studies.sweeps,
    "five-bits": studies.five_bits,
    "explanations": explanations.explanations,
    "explorer": explorer.responsiveness,
    "refusals": studies.refusals,
}


def table_pattern(section):
    """The first table under the heading that names the section."""
    return re.compile(rf"(^## .*\(`{section}`\)\n(?:(?!\||## ).*\n)*)(?:\|.*\n)+", re.MULTILINE)


def run(section, cpu):
    """Print the section's table, row by row, and return it."""
    print(f"\n## {section}\n")
    table = ""
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, ONE_THREAD if cpu else {}):
        os.environ["QQTUI_HOME"] = home
        for row in SECTIONS[section]():
            lines = "| " + " | ".join(map(str, row)) + " |\n"
            lines += "" if table else "|---" * len(row) + "|\n"
            print(lines, end="", flush=True)
            table += lines
    return table


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument(
        "sections",
        nargs="*",
        help=f"all, or any of {', '.join(SECTIONS)}; by default the first {len(MAIN)}",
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
    for section in SECTIONS if "all" in chosen.sections else chosen.sections or MAIN:
        table = run(section, chosen.cpu)
        if chosen.write:
            page = PAGE.read_text(encoding="utf-8")
            if not (old := table_pattern(section).search(page)):
                parser.error(f"{PAGE.name} has no table under a heading with (`{section}`)")
            PAGE.write_text(page[: old.end(1)] + table + page[old.end() :], encoding="utf-8")


if __name__ == "__main__":
    main()
