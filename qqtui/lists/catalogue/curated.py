"""The two chosen lists: functions worth a first look, and a few members of every family."""

HIGHLIGHTS = {
    "exact:4:2": "Two quantum queries decide if just two of four bits are 1. No parity tree can.",
    "maj:5": "Three queries, where the best algorithm built on pair parities needs four.",
    "sym:000110": "A near miss: the paper prints 1 for three queries, but the error is 3.5e-6.",
    "sym:0011101": "The other near miss: printed as 1 for four queries, with error 3.8e-6.",
    "dj:8": "Deutsch-Jozsa: balanced or constant? One quantum query, five classical ones.",
    "balanced:8": "Deutsch-Jozsa with weights 1 and 7 added still takes only two queries.",
    "parity:2": "The simplest speed-up: one query reads the parity of two bits.",
    "parity:4": "Half the classical queries, and none depends on the answer to another.",
    "and:4": "The only class on four bits that needs all four queries.",
    "id:3:7": "Exact in two queries, though its degree over F2 is three.",
    "id:4:863": "Two queries reach 0.986: close to exact, and provably short of it.",
    "ambainis": "Are the four bits sorted? Degree two, and two queries against three.",
    "mod:6:3": "Three outputs: the weight modulo 3 takes four queries on six bits.",
    "exact:8:4": "EXACT at the middle weight takes n/2 queries, as the paper conjectured.",
    "search:4": "Grover's search: one query finds the marked bit among four, with certainty.",
    "ordered:6": "Ordered search: two queries place an item among six. Bisection takes three.",
    "bv:3": "Bernstein-Vazirani: one query reads all three bits of the hidden string.",
    "simon:2": "Simon's problem: two queries find the hidden period. Classically it takes three.",
    "identity:5 via or": "Group testing: three queries that ask an OR learn all five bits.",
    "nae:3@nae:3": "A total function with Q_E < D/2: four quantum queries against nine.",
}
"""Each function string, with why it is of interest."""

FAMILY_SAMPLES = """
    and:3 and:6 or:4 parity:3 parity:6 maj:3 maj:5 maj:7 maj:9 nae:3 nae:5 sel exact:4:2 exact:6:3
    exact:7:1,5 exact:8:2,6 exact:9:2,7 exact:12:6 exact:20:10 exact:32:16 th:5:2 th:8:3 mod:6:3
    mod:8:4 dj:4 dj:16 balanced:6 balanced:12 ambainis kushilevitz search:8 search:16 ordered:7
    ordered:16 sort:4 bv:4 identity:3 ip:4 ip:6 address:1 address:2 graph:4:triangle
    graph:4:connected graph:4:bipartite graph:4:matching and:2@or:2 maj:3@maj:3
    distinct:3:3 collision:4:4 simon:2
""".split()  # noqa: SIM905
