"""How a program is solved. Nothing here sees a function, an oracle or a group.

The solvers know only that a program's equations come in stages, and that its value is a
probability. `program.py` also has the names that the formulations give to blocks and equations.
"""
