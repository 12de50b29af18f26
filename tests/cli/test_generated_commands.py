"""Seeded command lines, valid and nearly valid: none may end in a traceback or an odd status.

Set QQTUI_SEEDS, as in `100..400`, to try others with --long.
"""

import json
import os
import random
import shlex
from pathlib import Path

import pytest

from qqtui.cli.app import run
from qqtui.lists.catalogue.columns import COLUMNS

FIRST, LAST = map(int, os.environ.get("QQTUI_SEEDS", "0..20").split(".."))
SEEDS = [FIRST, *(pytest.param(k, marks=pytest.mark.long) for k in range(FIRST + 1, LAST + 1))]
LINES_PER_SEED = 30
FUNCTIONS = [
    *("0", "1", "x1", "x2 | ~x2", "maj:3", "and:3", "parity:4", "exact:4:2", "mod:3:3", "dj:4"),
    *("search:3", "ordered:4", "bv:2", "identity:2", "and:2@or:2", "id:4:863", "0xe8", "sym:0*1"),
    *("inputs:2:01=a,10=b", "x1 + x2 + x3 >= 2", "OR(x[i] & x[i+1] for i=1..3)", "my:k", "my:f:3"),
    *("distinct:2:2", "distinct:3:3", "collision:2:2", "simon:1", "t.csv", "t.csv#letters"),
]
COLLECTIONS = [
    *("npn:0", "npn:2", "npn:3", "symmetric:3", "exact-kl:4", "mine", "maj:2..4", "mod:3:2..3"),
    *("exact:{2*k}:{k} for k=1..2", "AND(x[i] for i=1..n) for n=1..3", "my:f:2..3", "list.txt"),
    *("monotone:3", "ltf:3", "read-once:3", "cyclic:3", "graph-properties:3", "random:3:4:1"),
    *("invariant:3:(1 2)", "identity:1..2 via or", "distinct:2:2..3", "out.csv", "out.tex"),
]
FILES = {
    "t.csv": "a,b,f\n0,0,0\n0,1,1\n1,0,1\n1,1,0\n",
    "prior.csv": "input,weight\n000,1\n011,2\n101,0\n",
    "list.txt": "maj:3 # a [b]name$\nsearch:3\nsimon:1\nx1 ^ x2\ntable:00*1\n",
}
OPENING = [  # these make what later lines may read
    "keep 'OR(x[i] for i=1..n)' --name f",
    "certify and:2 -t 1 --out c.json",
    "algorithm parity:2 --out a.npz",
]
WORDS = "proven !proven beats undecided numerical atlas is:monotone !is:ltf is:bent maj"
NUMBERS = ["0", "1", "2", "3", "0.5", "500", "1000000000", "0.9999999999999999", "10^400"]
ODD_TEXT = [*"()[]{}:,.*-=#@^|&~$\\ é\n", "..", "9" * 20, "-1", " for ", " via "]


class Lines:
    """Makes command lines. Sizes stay small, so that whatever is accepted is quick."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def spoiled(self, text):
        """Now and then, with its end cut off or something odd put in."""
        place = self.random.randrange(len(text) + 1)
        if self.random.random() > 0.1:
            return text
        return text[:place] + self.pick(["", self.pick(ODD_TEXT) + text[place:]])

    def formula(self, depth=2):
        if not depth:
            return self.pick(["x1", "x2", "~x3", "x4", "1"])
        shape = self.pick(["({} & {})", "({} | {})", "({} ^ {})", "MAJ({}, {}, x1)"])
        return shape.format(self.formula(depth - 1), self.formula(depth - 1))

    def function(self):
        values = self.pick(["01", "01*", "012*"])
        table = "table:" + "".join(self.random.choices(values, k=self.pick([1, 2, 4, 8])))
        weights = "sym:" + "".join(self.random.choices(values, k=self.random.randint(1, 5)))
        text = self.pick([table, weights, self.formula(), *self.random.sample(FUNCTIONS, 3)])
        if self.random.random() < 0.15:
            oracle = self.pick(["or", "and", "parity", "parallel:2"])
            text = f"{self.pick([table, 'maj:3', 'search:3'])} via {oracle}"
        return self.spoiled(text)

    def collection(self):
        relatives = self.pick(["near:", "restrictions:", ""]) + self.function()
        return relatives if self.random.random() < 0.3 else self.spoiled(self.pick(COLLECTIONS))

    def arithmetic(self, depth=2):
        if not depth or self.random.random() < 0.4:
            return self.pick(self.pick([[*COLUMNS], ["QE", "n", "p1", "p2", "p9"], NUMBERS]))
        sign = self.pick(["+", "-", "*", "/", "//", "%", "^"])
        text = self.arithmetic(depth - 1) + sign + self.arithmetic(depth - 1)
        return self.spoiled(self.pick(["{}", "({})", "-{}"]).format(text))

    def condition(self):
        sign = self.pick(["<", "<=", "=", "!=", ">=", ">"])
        comparison = self.arithmetic() + sign + self.pick([self.arithmetic(), "1", "?", "n/a"])
        terms = [comparison, self.pick(WORDS.split())]
        return " ".join(self.random.sample(terms, self.random.randint(1, 2)))

    def line(self):
        """A command, its arguments, and some of its options. A bar parts the choices of a value."""
        f, many, queries = self.function(), self.collection(), self.pick("01122335")
        bits, table = "0|01|011|0110|2", "out.csv|out.tex|out.md|out.jsonl"
        columns = ",".join(self.pick([self.arithmetic(1), "name", "QE"]) for _ in range(3))
        errors = {"--error": "worst|average|zero|one-sided:0|one-sided:a", "--solver": "clarabel"}
        listing = {"--filter": self.condition(), "--sort": self.arithmetic(), "--reverse": None}
        listing |= {"--column": self.arithmetic(), "--columns": columns, "--out": table}
        grid = {"--rows": self.arithmetic(), "--columns": self.arithmetic()}
        axes = {"--y": f"{self.arithmetic()}|success", "--x": self.arithmetic()}
        commands = [
            (["info", f], {"--witnesses": None, "--adversary": None, "--epsilon": "0.3|0|nan"}),
            (["complexity", f], {"--prove": None}),
            (["solve", f, "-t", queries], errors | {"--formulation": "fourier|blocks"}),
            (["solve", f, "-t", queries, "--error", "average"], {"--prior": "prior.csv|t.csv"}),
            (["tree", f], {"--kind": "pairs|parity", "--out": "t.tex|t.dot|t.graphml"}),
            (["nonadaptive", f], {"--input": bits}),
            (["explain", f], {"--queries": queries, "--rule": None, "--out": "e.tex|e.md|c.json"}),
            (
                ["algorithm", f],
                {"--queries": queries, "--input": bits, "--out": "a.npz|a.json|a.qasm"},
            ),
            (["run", "a.npz", "--input", self.pick(bits.split("|"))], {}),
            (["certify", f, "-t", queries, "--out", "c.json"], {"--success": None}),
            (["verify", "c.json"], {"--function": f, "--hardest-inputs": None}),
            (["compose", self.pick(["and:2", f]), self.function()], {"--input": bits}),
            (["sdp", f, "-t", queries, "--out", "p.dat-s"], {}),
            (["keep", f, "--name", self.spoiled("k")], {}),
            (["keep", self.spoiled("AND(x[i] for i=1..n)"), "--name", self.spoiled("g")], {}),
            (["bundle", self.pick([f, "list.txt", "npn:2"]), "--out", "bundle"], {}),
            *[(["list", many], listing)] * 4,
            *[(["summary", many], grid | {"--filter": self.condition()})] * 2,
            *[(["plot", many], axes | {"--out": "p.csv|p.svg|p.pdf"})] * 2,
        ]
        if self.random.random() < 0.02:  # it starts a process, which takes a second
            options = {"--exact-with": queries, "--columns": columns, "--prove": None}
            output = self.pick(table.split("|"))
            commands = [(["sweep", many, "--workers", "1", "--out", output], options)]
        arguments, options = self.pick(commands)
        for option, value in (options | {"--json": None}).items():
            if self.random.random() < 0.4:
                whole = value is None or option == "--function"
                chosen = value if whole else self.pick(value.split("|"))
                arguments = [*arguments, option if chosen is None else f"{option}={chosen}"]
        return arguments


@pytest.mark.parametrize("seed", SEEDS)
def test_a_generated_command_ends_with_a_documented_status_and_no_traceback(seed, capsys):
    for name, text in FILES.items():
        Path(name).write_text(text)
    lines = Lines(seed)
    for arguments in [*map(shlex.split, OPENING), *(lines.line() for _ in range(LINES_PER_SEED))]:
        typed = f"qqtui {shlex.join(arguments)}"
        try:
            run(arguments)
        except SystemExit as stopped:
            status = stopped.code
        except Exception as error:
            error.add_note(typed)
            raise
        printed = capsys.readouterr()
        assert status in (0, 1, 2) and "Traceback" not in printed.err, typed
        assert status != 2 or printed.err, typed
        if status == 0 and "--json" in arguments:
            assert isinstance(json.loads(printed.out, parse_constant=pytest.fail), dict), typed
