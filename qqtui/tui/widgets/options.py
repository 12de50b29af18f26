"""Textual's list, moved by any number of rows."""

from textual.widgets import OptionList


class Options(OptionList, inherit_bindings=False):
    """Textual's own paging raises an error while the list has no size, so its keys are left out."""

    def move(self, rows: int) -> None:
        if self.highlighted is not None:
            self.highlighted = max(0, min(self.option_count - 1, self.highlighted + rows))
