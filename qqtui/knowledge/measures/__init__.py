"""The measures that Q_E is held against: one table of them, and a method for each.

To add a measure, add an entry to `table.py`, and a `Method` to its family in `methods/`.
"""
