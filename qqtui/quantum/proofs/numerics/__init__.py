"""Linear algebra that the searches for certificates share."""
