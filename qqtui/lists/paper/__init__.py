"""Montanaro, Jozsa and Mitchison's own algorithms, tables and statements."""
