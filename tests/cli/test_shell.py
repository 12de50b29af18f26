"""The command among other programs: help, completion, encodings and Ctrl-C."""

import os
import re
import subprocess
import sys

import pytest

import qqtui
from qqtui.cli import encoding
from qqtui.cli.app import _COMMANDS
from tests.processes import QQTUI, command


def printed(*arguments, **variables):
    return subprocess.run([*QQTUI, *arguments], capture_output=True, env=os.environ | variables)


def test_help_groups_the_commands_and_ends_with_those_that_remake_shipped_data(cli):
    groups = cli("--help").split("\n\n")
    names = {group.partition(":")[0]: re.findall(r"(?m)^  ([a-z-]+) ", group) for group in groups}
    assert names["Study many functions"][:4] == ["list", "summary", "plot", "sweep"]
    assert groups[-1].startswith("Remake the data")
    assert {"atlas", "five-bits", "symmetric-atlas", "results-atlas"} <= set([*names.values()][-1])


def test_help_has_every_summary_whole_and_lists_the_version():
    words = " ".join(command("--help").stdout.split())
    assert "--version" in words and "--install-completion" in words
    for each in _COMMANDS.values():
        assert " ".join(each.__doc__.split("\n\n")[0].split()).replace("- ", "-") in words.replace(
            "- ", "-"
        )
    assert command("--version").stdout == f"qqtui {qqtui.__version__}\n"


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("qqtui compl", ["complexity"]),
        ("qqtui solve sear", ["search:"]),
        ("qqtui list npn --fil", ["--filter"]),
        ("qqtui summary hi", ["highlights"]),
        # bash breaks a word at each colon, and replaces only what follows the last one.
        ("qqtui list npn : 4", ["4"]),
        ("qqtui solve my :", ["first", "second"]),
        ("qqtui solve my : s", ["second"]),
        ("qqtui solve --solver = scs my : f", ["first"]),
        ("qqtui solve my : first --que", ["--queries"]),
    ],
)
def test_a_shell_is_offered_completions(line, offers):
    with qqtui.Store() as store:
        store.keep("first", qqtui.parse("and:2"))
        store.keep("second", qqtui.parse("or:2"))
    asked = {"COMP_WORDS": line.replace(" ", "\n"), "COMP_CWORD": str(line.count(" "))}
    found = printed(_QQTUI_COMPLETE="complete_bash", **asked).stdout.decode().split()
    assert len(found) == len(offers) and all(map(str.startswith, found, offers))


@pytest.mark.parametrize("name", ["cp1252", "ascii"])
def test_a_proven_value_never_reads_as_a_doubtful_one(name):
    text = printed("list", "npn:3", "--filter", "beats", PYTHONIOENCODING=name).stdout.decode(name)
    assert "?" not in text and "2(ok)*" in text and "2(ok) proven" in text
    error = printed("info", "x1 ⊕ ⊕ x2", PYTHONIOENCODING=name).stderr.decode(name)
    assert "?" not in error and "^" in error


def test_a_formula_spelled_out_in_ascii_is_the_same_function():
    formula = "¬(x1 ∧ x2) ⊕ (x3 ∨ x4)"
    assert qqtui.parse(formula.encode("ascii", encoding._HANDLER).decode()) == qqtui.parse(formula)
    assert "φ 中".encode("cp1252", encoding._HANDLER) == rb"\u03c6 \u4e2d"


@pytest.mark.parametrize("turned_into", ["raise", "raise ImportError from None", "sys.exit(0)"])
def test_ctrl_c_ends_a_command_quietly_whatever_a_library_makes_of_it(turned_into):
    script = (
        "import signal, sys, qqtui, qqtui.cli\n"
        "def info(*arguments, **options):\n"
        "    try: signal.raise_signal(signal.SIGINT)\n"
        f"    except KeyboardInterrupt: {turned_into}\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "qqtui.info = info; qqtui.cli.main()"
    )
    done = subprocess.run([sys.executable, "-c", script, "info", "and:2"], capture_output=True)
    assert (done.returncode, done.stderr.strip()) == (130, b"")
