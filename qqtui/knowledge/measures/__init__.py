"""The measures that Q_E is held against: one table of them, and a method for each.

To add a measure, write `methods/KEY.py` and add an entry to `table.py`.
"""
