"""What a shell offers on Tab. Where nothing here fits, the shell offers file names."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from qqtui.functions.families import FAMILIES, SINGLE
from qqtui.knowledge.storage.store import Store

# bash makes a word of each run of these characters, so `npn:4` reaches us as three words.
_WORD_BREAK = re.compile(r"[:=@]+")


@contextmanager
def whole_words() -> Iterator[None]:
    """While bash asks for completions, let Typer see the words that the user typed.

    bash replaces only what follows a word's last colon, so each offer loses what comes before.
    """
    if os.environ.get("_QQTUI_COMPLETE") != "complete_bash":
        yield
        return
    words = _words_up_to_the_cursor(os.environ["COMP_WORDS"], int(os.environ["COMP_CWORD"]))
    os.environ["COMP_WORDS"] = "\n".join(words)
    os.environ["COMP_CWORD"] = str(len(words) - 1)
    start, colon, _ = words[-1].rpartition(":")
    offers = io.StringIO()
    try:
        with redirect_stdout(offers):
            yield
    finally:
        for offer in offers.getvalue().splitlines():
            print(offer.removeprefix(start + colon))


def _words_up_to_the_cursor(pieces: str, cursor: int) -> list[str]:
    """Join the pieces again where bash broke a word. They come one to a line."""
    words: list[str] = []
    after_break = False
    for piece in [*pieces.split("\n"), ""][: cursor + 1]:
        is_break = bool(_WORD_BREAK.fullmatch(piece))
        if words and piece and (is_break or after_break):
            words[-1] += piece
        else:
            words.append(piece)
        after_break = is_break
    return words


def kept() -> list[str]:
    """The names in My functions."""
    with Store(warn=lambda _: None) as store:
        return [*store.kept(), *store.families()]


def functions(incomplete: str) -> list[tuple[str, str]]:
    """A member of each family, since a shell would put a space after a bare prefix."""
    offers = [(family.example, family.meaning) for family in FAMILIES.values()]
    offers += [(name, "") for name in SINGLE]
    if incomplete and "my:".startswith(incomplete[:3]):
        with Store(warn=lambda _: None) as store:
            mine = store.mine()
        offers += [(f"my:{name}", "") for name in mine.functions]
        offers += [(family.example(), family.text) for family in mine.families.values()]
    return offers


def collections() -> list[tuple[str, str]]:
    """The collections of the explorer's menu, each with its meaning."""
    from qqtui.lists.catalogue.kinds import MENU

    return [(name, title) for name, title in MENU.items() if " " not in name]


def columns() -> list[tuple[str, str]]:
    """The columns of a list, each with its meaning."""
    from qqtui.lists.catalogue.columns import COLUMNS

    return [(column.name, column.title) for column in COLUMNS.values()]
