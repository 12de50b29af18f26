"""How each measure is computed: one module for each key of the table, imported when it is needed.

A module has two functions, and may have a third:

- `value(function)` returns the number, or a `Measured` if there is more to say about it.
- `witness(function)` returns a `Witness`.
- `bounds(function)` returns proven bounds (low, high), for when `value` is past its limit.

The first two raise `LimitError` past a limit. None is called where the measure does not apply.
"""
