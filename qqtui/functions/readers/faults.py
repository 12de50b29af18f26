"""Errors in a file or a table. They keep their parts, so that a caller can word the advice."""

from qqtui.support.errors import InputError


class TableError(InputError):
    """`cause` was met at `place`. `advice` is for a file, and `in_python` for values in memory."""

    def __init__(self, place: str, cause: str, advice: str = "", in_python: str = "") -> None:
        super().__init__(f"{place}: {cause}. {advice}" if advice else f"{place}: {cause}")
        self.place, self.cause, self.advice, self.in_python = place, cause, advice, in_python

    def __reduce__(self) -> tuple[type, tuple[str, ...]]:
        return type(self), (self.place, self.cause, self.advice, self.in_python)

    def for_python(self) -> InputError:
        """The same error for a table that has no path to put a choice after."""
        advice = self.in_python or self.advice
        if "FILE#" in advice:
            advice += "\n  These choices are for files. Here, pass a map from inputs to outputs."
        return TableError(self.place, self.cause, advice)


class MisfitError(TableError):
    """The rows are no function when read this way. They may be one when read another way."""
