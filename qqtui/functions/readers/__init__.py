"""Functions in files. `formats.py` chooses the reader, and `tables.py` has the rule for tables."""
