"""A text that is made from a typed one, and remembers where each of its characters came from."""

from collections.abc import Iterator
from contextlib import contextmanager

from qqtui.support.errors import InputError, fault


class Rewriting:
    """The new `text` grows by pieces that are copied from `typed`, or put in for a part of it."""

    def __init__(self, typed: str) -> None:
        self.typed = typed
        self._pieces: list[str] = []
        self._origins: list[int] = []

    def __len__(self) -> int:
        return len(self._origins)

    @property
    def text(self) -> str:
        return "".join(self._pieces)

    def copy(self, start: int, end: int) -> None:
        self._pieces.append(self.typed[start:end])
        self._origins += range(start, end)

    def put(self, piece: str, position: int) -> None:
        self._pieces.append(piece)
        self._origins += [position] * len(piece)

    @contextmanager
    def mistakes_as_typed(self, preface: str = "") -> Iterator[None]:
        """Show a mistake in the new text, or in a part of it, at its column in the typed one."""
        try:
            yield
        except InputError as error:
            if error.at_column is None:
                raise
            text, place, cause = error.at_column
            if (offset := 0 if len(text) == len(self) else self.text.find(text)) < 0:
                raise
            place += offset
            position = self._origins[place] if place < len(self) else self._origins[-1] + 1
            raise fault(self.typed, position, preface + cause, type(error)) from None
