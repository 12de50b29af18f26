"""Asking where to save. Every export of the explorer comes this way."""

import os
from collections.abc import Callable, Collection
from functools import partial

from qqtui.support import files
from qqtui.support.errors import InputError
from qqtui.tui import completion
from qqtui.tui.screens.dialogs import Confirm
from qqtui.tui.screens.prompt import Prompt, Question, Reading
from qqtui.tui.work.session import Session


class Destination(Prompt[str]):
    """Suggests an unused name that begins with `stem`, and asks again before using a taken one.

    With no `suffixes` it asks for a folder. `then` hands the path to `session.saving`.
    """

    def __init__(
        self,
        session: Session,
        title: str,
        stem: str,
        suffixes: Collection[str],
        then: Callable[[str], object],
    ) -> None:
        self._suffixes, self._is_taken = suffixes, session.saving.is_taken
        formats = f"The ending chooses the format: {' '.join(suffixes)}"
        hint = formats if suffixes else "Name a folder. It is made if it is not there."
        complete = partial(completion.paths, suffixes=suffixes)
        question = Question(f"save {stem}", title, hint, self._interpret, complete)
        unused = files.unused_name(stem, next(iter(suffixes), ""), self._is_taken)
        super().__init__(session, question, then, unused)

    def _interpret(self, text: str) -> Reading[str]:
        path = os.path.expanduser(text.strip())
        if not path or "\0" in path:
            raise InputError("write a name to save it under")
        if self._suffixes:
            files.suffix_of(path, self._suffixes, "this")
        elif os.path.isfile(path):
            raise InputError(f"{files.shown(path)} is a file, and this needs a folder")
        if self._suffixes or not os.path.isdir(path):
            files.require_writable(path)
        warnings = ["that name is taken"] if self._is_taken(path) else []
        return Reading(path, f"Writes {files.shown(os.path.abspath(path))}", warnings)

    def accept(self, value: str) -> None:
        if not self._is_taken(value):
            super().accept(value)
        elif self.app.screen is self:
            self.app.push_screen(self._confirmation(value, partial(super().accept, value)))

    def _confirmation(self, path: str, then: Callable[[], object]) -> Confirm:
        name = files.shown(path)
        cause = "is there already" if os.path.lexists(path) else "is about to be written by a job"
        if self._suffixes:
            return Confirm("Replace the file?", f"{name} {cause}.", "replaces it", then)
        text = f"{name} {cause}. Files in it with the names of the new ones are replaced."
        return Confirm("Write into the folder?", text, "writes there", then)
