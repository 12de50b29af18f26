"""What one command saves, handed to the others."""

import csv
import json
import random
from pathlib import Path

import networkx as nx
import pytest

import qqtui
from qqtui import parse
from qqtui.functions.boolean import BooleanFunction

LABELS = ['=a,"b"', r"[bold]\n&amp;", "007", "φ|<x>'; --", -5]
LABELLED = BooleanFunction.from_inputs(9, {1 << k: z for k, z in enumerate(LABELS)})
OWNERS = {"c.json": "verify", "a.json": "run", "a.npz": "run", "list.txt": "list", "f.pla": "info"}
OWNERS |= {f"t.{suffix}": "list" for suffix in ("csv", "jsonl", "md", "tex")}
USES = {
    "verify": ["verify {}"],
    "run": ["run {} --input 01"],
    "list": ["list {}", "summary {}", "sweep {} --out r.csv"],
    "info": ["info {}", "solve {} -t 1", "tree {}", "compose and:2 {}", "keep {} --name k"],
}


def test_a_command_given_the_file_of_another_names_that_one(cli):
    cli("certify", "and:2", "-t", 2, "--out", "c.json")
    Path("list.txt").write_text("and:2\nmaj:3\n")
    Path("f.pla").write_text(".i 2\n.o 1\n11 1\n")
    for name in OWNERS:
        if name[:2] in ("a.", "t."):
            cli(*{"a": ("algorithm", "and:2"), "t": ("list", "npn:2")}[name[0]], "--out", name)
    for name, owner in OWNERS.items():
        cli(*USES[owner][0].format(name).split())
        # A function stands for the collection of just that function.
        takers = (owner, "list") if owner == "info" else (owner,)
        assert owner != "info" or name in cli("list", name)
        for line in (line for user, lines in USES.items() if user not in takers for line in lines):
            assert f"qqtui {owner} {name}" in cli(*line.format(name).split(), status=2), line


@pytest.mark.parametrize("suffix", ["csv", "jsonl", "md", "tex"])
def test_a_table_reads_back_as_the_same_functions_without_their_files_or_store(cli, suffix):
    Path("f.pla").write_text(".i 3\n.o 1\n1-1 1\n")
    cli("keep", "maj:3", "--name", "kept")
    long = "table:" + format(random.Random(0).getrandbits(512), "0512b")
    spaced = " ^ ".join(["(a | ~b)"] * 61)
    texts = ["0001", "-1-0", long, spaced, "x1 ⊕ x2", "f.pla", "my:kept", LABELLED.text]
    Path("list.txt").write_text("\n".join(texts), encoding="utf-8")
    cli("list", "list.txt", "--out", f"t.{suffix}")
    functions = [parse("maj:3" if text == "my:kept" else text) for text in texts]
    Path("f.pla").unlink()
    cli("forget", "kept")
    assert list(map(parse, qqtui.collection(f"t.{suffix}"))) == functions
    assert parse(cli("tree", long, "--json")["function"]) == parse(long)


def test_a_table_keeps_all_that_a_filter_can_use(cli):
    cli("list", "npn:3", "--out", "t.csv")
    rows = {row["function"]: row for row in csv.DictReader(Path("t.csv").read_text().splitlines())}
    assert [name for name, row in rows.items() if row["beats"] == "True"] == [
        row["function"] for row in cli("list", "npn:3", "--filter", "beats", "--json")["rows"]
    ]
    parity = rows["id:3:105"]
    assert [parity[key] for key in ("pairs", "parity", "f2_degree", "atlas")] == [*"211", "True"]
    cli("list", "npn:3", "--out", "t.md")
    assert Path("t.md").read_text(encoding="utf-8").count("✓★") == 3


def test_list_and_sweep_give_the_line_of_a_fault_or_a_warning(cli):
    Path("list.txt").write_text("and:2\n\n# comment\nab | bc | ac | a & b & c\nx1 &\n")
    assert "list.txt, line 5" in cli("list", "list.txt", status=2)
    printed = cli("sweep", "list.txt", "--no-solve", "--out", "r.csv", status=1)
    assert "warning: list.txt, line 4" in printed and "list.txt, line 5" in printed
    assert "line 5" in Path("r.csv").read_text()
    Path("list.txt").write_text("and:2\nab | bc | ac | a & b & c\n")
    assert "warning: list.txt, line 2" in cli("list", "list.txt")


def test_list_and_summary_count_what_is_undecided(cli):
    Path("list.txt").write_text("parity:4\nand:4\nsym:0001011100101100\n")
    found = cli("list", "list.txt", "--filter", "2*QE<=D+3", "--json")
    assert (found["functions"], found["undecided"], found["numerical"]) == (1, 1, 0)
    assert "undecided" in cli("list", "list.txt", "--filter", "2*QE<=D+3")
    cells = cli("summary", "list.txt", "--columns", "f2", "--json")["cells"]
    assert cells[0] == {"row": "2", "column": "1", "count": 1, "filter": "QE=2 f2=1"}
    ordered = cli("list", "list.txt", "--sort", "f2", "--reverse", "--json")["rows"]
    assert ordered[-1]["function"] == "parity:4"


def test_labels_stay_text_in_trees_algorithms_and_the_store(cli):
    cli("keep", LABELLED.text, "--name", "k")
    for suffix in ("graphml", "dot"):
        cli("tree", "my:k", "--out", f"t.{suffix}")
    outputs = nx.get_node_attributes(nx.read_graphml("t.graphml"), "output")
    assert sorted(outputs.values()) == sorted(map(str, LABELS))
    dot = Path("t.dot").read_text(encoding="utf-8")
    assert r'"=a,\"b\""' in dot and r'"[bold]\\n&amp;amp;"' in dot
    assert '{"output": "007"}' in json.dumps(cli("tree", "my:k", "--json"))
    cli("algorithm", "my:k", "--out", "a.npz")
    assert cli("run", "a.npz", "--input", "000000100", "--json")["output"] == "007"
    cli("sweep", "mine", "--out", "r.jsonl")
    row = json.loads(Path("r.jsonl").read_text())
    assert parse(row["definition"]) == LABELLED
    assert row["success_1"] == pytest.approx(0.968, abs=1e-6)  # Grover's formula for five items
