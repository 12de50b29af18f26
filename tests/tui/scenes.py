"""Each screen of the explorer: the keys that lead to it, and text that it must show."""

from tests.tui.driving import opening

_CLASSES = ("c", ["npn:4"], "enter")

SCENES = {
    "overview": ((), ["Highlights (18)", "Q_E = 2 proven", "0.571429", "from the shipped atlas"]),
    "catalogue": (
        (*_CLASSES, "/", ["QE<D n=4 beats"], "enter", "z"),
        ["of 222", "0 undecided", "id:4:7 ", "3✓★", "0.7500"],
    ),
    "grid": (("c", ["npn:5"], "enter", "#"), ["616,126 functions, by proven Q_E"]),
    "tree": (("j", "2", "t"), ["Depth 4", "x1⊕x2", "┹"]),
    "explanation": (("3", "space", "space"), ["▸ before query 2", "√(1/32)"]),
    "algorithm": (
        ("3", "a", "space", "space", "down", "right", "right", "right"),
        ["dimension 5", "U1[x1, x3]", "1/2·e^(2πi/3)", "P(1) > 1-1e-12"],
    ),
    "cosets": (
        (*opening("id:4:1632"), "i", ["0110"], "enter", "4"),
        ["Q_E^na = 2 proven", "▶best 2  0101 0110 1001 1010"],
    ),
    "proof": (("j", "j", "5"), ["At least 4", "0.00000326", "≥ 3"]),
    "jobs": ((*opening("search:12"), "s"), ["solve search:12", "done", "3 numerical", "→ 12"]),
    "open": (("o", ["a & (b | ~c)"]), ["table 00001011", "x1 = a"]),
    "export": (("e",), ["The filtered list", "Certificate: exact at t = 2"]),
    "compare": (("v", ["and:4"], "enter"), ["≠ Q_E", "Q_E = 4 proven", "0.735294"]),
    "help": (("3", "?"), ["Help: algorithm", "take the next step"]),
    "palette": (("ctrl+p", ["maj"]), ["function: maj:5", "function: id:4:1647"]),
    "light": (("T", "j"), ["maj:5  MAJ", "Q_E = 3 proven"]),
}
