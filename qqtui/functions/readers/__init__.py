"""Functions in files. `formats.py` chooses the reader, and `table/` has the rule for tables."""
