"""The classes of functions with some structure: monotone, threshold, read-once and invariant."""
