"""The ways in which a table could hold a function. Each is a proposal: `rule.py` decides.

- `rows`: a row for each input, with the inputs and the outputs in some of the columns.
- `several_outputs`: where such a row's outputs start, if it has more than one.
- `blocks`: such rows, in blocks that stand side by side.
- `sideways`: a column for each input, or all outputs on one line.
- `sets`: for each output, a column or a row of the inputs that have it.
"""
