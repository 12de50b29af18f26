"""Values for other oracles. Q_E was proven on a translation by hand, and D is by brute force."""

REFERENCE = {
    # the string: inputs, D, Q_E, and the success with 1, 2, ... queries
    "maj:5 via parity": (32, 4, 1, []),
    "identity:3 via or": (8, 3, 3, [0.688250, 0.997743]),
    "identity:5 via or": (32, 5, 3, [0.371956, 0.876882]),
    "identity:7 via or": (128, None, 4, [0.176769, 0.663777, 0.989274]),
    "parity:4 via or": (16, 4, 2, [0.613488]),
    "maj:5 via or": (32, 5, 2, [0.727025]),
    "maj:5 via parallel:2": (32, 3, 2, [0.720749]),
    "and:5 via parallel:2": (32, 3, 3, [0.908694, 0.998960]),
    "parity:6 via parallel:2": (64, 3, 2, [0.5]),
    "distinct:3:3": (27, 3, 3, [0.6, 0.971638]),
    "distinct:3:4": (64, 3, 3, [0.6, 0.911516]),
    "distinct:4:4": (256, 4, 4, [0.545455, 0.82, 0.988362]),
    "collision:4:4": (60, 3, 2, [0.6]),
    "simon:2": (36, 3, 2, [0.777778]),
}
