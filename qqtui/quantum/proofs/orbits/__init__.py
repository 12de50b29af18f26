"""The search for certificates under a function's group. None of it is trusted."""
