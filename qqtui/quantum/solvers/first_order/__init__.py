"""Our first-order method, for programs whose Schur complement is too large to factor."""
