"""The search for an explanation. None of it is trusted: `check` passes whatever it finds."""
