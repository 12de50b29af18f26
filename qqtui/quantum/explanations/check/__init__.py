"""The exact check of an explanation."""
