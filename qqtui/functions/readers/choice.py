"""What may follow `#` after a path: the way to choose when a file has two readings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from qqtui.support.errors import InputError, printable, quoted

_WORDS = (
    *("promise", "all", "header", "noheader", "sideways", "sets", "letters"),
    *("signed", "dontcare", "labels"),
)
_OPPOSITES = ({"header", "noheader"}, {"signed", "dontcare"}, {"hex", "binary"})
ABOUT_OUTPUTS = ("signed", "dontcare", "labels")


@dataclass(frozen=True)
class Choice:
    """`output` is a name or number. `key` says how one column spells an input of `n` bits."""

    output: str = ""
    words: frozenset[str] = frozenset()
    inputs: str | None = None
    key: str = ""
    n: int = 0

    def __contains__(self, word: str) -> bool:
        return word in self.words

    @property
    def of_columns(self) -> bool:
        """Whether it says which columns hold the function."""
        return bool(self.output or self.key or self.words & {"promise", "all"})

    def allow(self, source: str, *allowed: str) -> None:
        """Refuse a choice that means nothing in this format, and so would be ignored."""
        if self.output and "output" not in allowed:
            raise InputError(f"{source} has one output, so there is none to choose with #")
        columns = [self.key] if self.key else [] if self.inputs is None else ["INPUTS:OUTPUT"]
        for word in (*sorted(self.words), *columns):
            if word not in allowed:
                raise InputError(f"#{word} does not apply to {source}")


def parse_choice(parts: Sequence[str], own_words: Sequence[str] = ()) -> Choice:
    """What follows each `#`. `own_words` are choices in one format, and names in any other."""
    words, outputs, key, n = set(), [], "", 0
    for part in filter(None, map(str.strip, parts)):
        if part.lower() in (*_WORDS, *own_words):
            words.add(part.lower())
        elif not key and (keyed := re.fullmatch(r"(?i)(weight|decimal|binary)=([0-9]{1,9})", part)):
            key, n = keyed[1].lower(), int(keyed[2])
        else:
            outputs.append(part)
    for pair in _OPPOSITES:
        if pair <= words:
            raise InputError("choose one of #" + " and #".join(sorted(pair)))
    if len(outputs := outputs + sorted(words & {"promise", "all"})) > 1:
        raise InputError(f"choose one of {quoted(outputs[0])} and {quoted(outputs[1])} after #")
    inputs, colon, output = "".join(set(outputs) - words).rpartition(":")
    return Choice(output, frozenset(words), inputs if colon else None, key, n)


def find_output(names: Sequence[str], wanted: str) -> int | None:
    """The place of an output, given by its name or by its number from 1."""
    numbers = [str(k + 1) for k in range(len(names))]
    lowered = [name.lower() for name in names]
    for labels, label in ((names, wanted), (lowered, wanted.lower()), (numbers, wanted)):
        if labels.count(label) == 1:
            return labels.index(label)
    return None


def chosen_outputs(names: Sequence[str], choice: Choice, place: str) -> list[int]:
    """The places of the outputs to read. Several, with none chosen, are refused."""
    if "all" in choice or (len(names) == 1 and not choice.output):
        return list(range(len(names)))
    if choice.output and (found := find_output(names, choice.output)) is not None:
        return [found]
    cause = "several outputs and none chosen"
    if choice.output:
        cause = f"no output is called {quoted(choice.output)}"
    raise InputError(
        f"{place}: {cause}. The outputs are {printable(', '.join(names))[:200]}; put # and a name "
        "or number after the path, as in FILE#1, or FILE#all for all of them as one"
    )
