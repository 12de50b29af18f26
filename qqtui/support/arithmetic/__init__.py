"""Arithmetic that users type in filters, sorts, plots, templates and the indices of formulas."""
