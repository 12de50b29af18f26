"""The study of one function: its bounds, its solves and proofs, and its best algorithm."""
