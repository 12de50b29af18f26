"""The errors that qqtui raises on purpose. Each message names its cause."""

_EXCERPT_REACH = 30  # characters shown on each side of a mistake


class QqtuiError(Exception):
    """A solve, a proof or a check did not succeed."""

    exit_status = 1


class InputError(QqtuiError, ValueError):
    """The input is malformed or ambiguous."""

    exit_status = 2
    at_column: tuple[str, int, str] | None = None
    """The text, the position and the cause, if the fault is at one column."""


class LimitError(InputError):
    """The input is past a stated limit."""


class UndecidedError(QqtuiError):
    """No proof was found in either direction."""


def quoted(text: str, width: int = 40) -> str:
    """A user's text, short and free of control characters, to stand in a message."""
    return repr(text if len(text) <= width else text[:width] + "…")


def printable(text: str) -> str:
    """The text with everything that a terminal would obey replaced by a space."""
    return "".join(char if char.isprintable() else " " for char in text)


def fault(text: str, position: int, cause: str, kind: type[InputError] = InputError) -> InputError:
    """An error that shows the text around `position` with a caret under it."""
    start = max(0, position - _EXCERPT_REACH)
    excerpt = printable(text[start : position + _EXCERPT_REACH])
    caret = " " * (position - start) + "^"
    error = kind(f"{cause} (column {position + 1})\n  {excerpt}\n  {caret}")
    error.at_column = text, position, cause
    return error
