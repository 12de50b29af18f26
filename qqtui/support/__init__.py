"""Helpers that know nothing of boolean functions: errors, limits, files, LaTeX and array types."""
