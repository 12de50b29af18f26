"""Each screen of the explorer: the keys that lead to it, and text that it must show."""

from tests.tui.driving import opening

_CLASSES = ("c", ["npn:4"], "enter")

FAMILY = ("c", ["exact:{2*k}:{k} for k=1..10"], "enter")
CYCLES = (
    *opening("OR(x[i] & x[i%n+1] for i=1..n) for n=3..7"),
    *("m", "enter", ["cyc"], "enter"),
)
LARGEST_GAP = ("c", ["npn:5"], "enter", ".", ["D-QE"], "enter", ",")
_SELF_DUAL = (
    *("c", ["monotone"], "enter", "enter"),
    *("/", ["is:self-dual"], "enter", ".", ["D-QE"], "enter", ","),
)
AT_100_BY_30 = ("family", "plot", "gap", "neighbours")

SCENES = {
    "overview": ((), ["Highlights (20)", "Q_E = 2 proven", "0.571429", "ships with qqtui"]),
    "catalogue": (
        (*_CLASSES, "/", ["QE<D n=4 beats"], "enter", "z"),
        ["of 222", "0 undecided", "id:4:7 ", "3✓★", "0.7500"],
    ),
    "grid": (("c", ["npn:5"], "enter", "#"), ["616,126 functions, by Q_E"]),
    "tree": (("j", "2", "t"), ["most 4 questions", "x1⊕x2", "┹"]),
    "explanation": (("3", "space", "space"), ["▸ before query 2", "√(1/32)"]),
    "algorithm": (
        ("3", "a", "a", "space", "space", "down", "right", "right", "right"),
        ["dimension 5", "U1[x1, x3]", "1/2·e^(2πi/3)", "P(1) > 1-1e-12"],
    ),
    "cosets": (
        (*opening("id:4:1632"), "i", ["0110"], "enter", "4"),
        ["it takes 2 (Q_E^na, proven)", "▶best 2  0101 0110 1001 1010"],
    ),
    "proof": (("j", "j", "5"), ["at least 4", "0.00000326", "more reasons"]),
    "jobs": ((*opening("search:12"), "s"), ["solve search:12", "done", "3 numerical", "→ 12"]),
    "open": (("o", ["a & (b | ~c)"]), ["table 00001011", "x1 = a"]),
    "export": (("e",), ["The filtered list", "Certificate: exact at t = 2"]),
    "compare": (("v", ["and:4"], "enter"), ["≠ Q_E", "Q_E = 4 proven", "0.735294"]),
    "help": (("3", "?"), ["Help: algorithm", "take the next step"]),
    "palette": (("ctrl+p", ["maj"]), ["function: maj:5", "function: id:4:1647"]),
    "family": ((*CYCLES, "P"), ["my:cyc:3..7 (5)", "prove cyc:7  Q_E = 4, proven"]),
    "plot": ((*CYCLES, "P", "%", "end"), ["● Q_E", "all proven", "n = 7, Q_E = 4, D = 7"]),
    "gap": (_SELF_DUAL, ["monotone:6 (30 of 8,282)", "0 undecided", "D-QE↓", "▶sym:000111 "]),
    "neighbours": ((*_SELF_DUAL, "F", ["neigh"], "enter"), ["Neighbours of sym:000111 (3)", "4✓"]),
    "witness": (
        (*_CLASSES, "/", ["bs>s"], "enter", "1", "enter", *["down"] * 14),
        ["bs>s", "▸ block sensitivity", "Witness"],
    ),
    "rule": (
        (*opening("maj:31"), "3", "space", "space"),
        ["16 queries", "▸ the measurement after query 1"],
    ),
    "light": (("T", "j"), ["maj:5  MAJ", "Q_E = 3 proven"]),
}
