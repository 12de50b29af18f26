"""A list's filter: comparisons such as `D-QE>=3`, words such as `proven` or `is:bent`, and text."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from qqtui.classical.properties import PROPERTIES
from qqtui.lists.catalogue.columns import QE, Column
from qqtui.lists.catalogue.comparisons import Inequality, Truth
from qqtui.lists.catalogue.profiles import Profile
from qqtui.lists.catalogue.quantities import Quantity, parse_columns
from qqtui.lists.catalogue.values import NOT_APPLICABLE, UNKNOWN
from qqtui.support import limits
from qqtui.support.arithmetic.expressions import Variable
from qqtui.support.errors import InputError, fault, quoted

UNDECIDED = "undecided"
"""This word keeps the rows that the terms before it leave open; by itself, an unproven Q_E."""

_SIGN = re.compile("<=|>=|!=|==|[<>=≤≥≠]")
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "==": "="}
_OPERATORS = tuple("-−+*×·/%^")
_SIGN_MARKS = (*"<>=≤≥≠", "!=")
_PROPERTY = re.compile("(!?)is:(.*)")
_PROPERTY_SPELLINGS = {
    **{name.replace("-", dash): name for name in PROPERTIES for dash in ("-", "_", "")},
    "threshold": "ltf",
    "unate": "monotone",
}
_NEAR_ENOUGH = 0.7  # the likeness of a word to a property's name at which that is suggested
_BEATS_PARITY = Inequality(Variable(QE.name), "<", parse_columns("parity"))


class Condition(NamedTuple):
    """One term of a filter, and the columns and properties that must be computed to decide it.

    A `structural` one is about the function alone, so no measuring or solving changes its truth.
    """

    truth: Callable[[Profile], Truth]
    columns: tuple[Column, ...] = ()
    properties: tuple[str, ...] = ()
    structural: bool = False


def _beats(profile: Profile) -> Truth:
    return _BEATS_PARITY.truth(profile) if profile.star is None else Truth.of(profile.star)


FLAGS: dict[str, Callable[[Profile], Truth]] = {
    "proven": lambda profile: Truth.of(profile.proven),
    "numerical": lambda profile: Truth.of(not profile.proven and profile.estimate is not None),
    "beats": _beats,
    "atlas": lambda profile: Truth.of(profile.atlas),
}


@dataclass(frozen=True)
class Filter:
    """A row passes if it meets every condition, and its function string or name has the `words`.

    >>> row = Profile(n=5, lower=2, upper=3)
    >>> [Filter.parse(text).truth(row).name for text in ("n - QE >= 2", "QE=3", "2*QE>n+1")]
    ['HOLDS', 'OPEN', 'FAILS']
    """

    text: str = ""
    conditions: tuple[Condition, ...] = ()
    words: str = ""

    @classmethod
    def parse(cls, text: str) -> "Filter":
        """A mistake raises an InputError that says at which column it is."""
        readable, mistake = cls.up_to_a_mistake(text)
        if mistake:
            raise mistake
        return readable

    @classmethod
    def up_to_a_mistake(cls, text: str) -> tuple["Filter", InputError | None]:
        """The terms before the first mistake, and that mistake: for a filter that is half typed."""
        limits.require(len(text), limits.FILTER_LENGTH, "characters in a filter")
        conditions: list[Condition] = []
        words: list[str] = []
        read, mistake = 0, None
        try:
            for start, end in _terms(text):
                term = text[start:end].lower()
                word = term.rstrip(",")
                if asked := _PROPERTY.fullmatch(word):
                    conditions.append(_property(text, start, asked))
                elif _SIGN.search(term):
                    conditions += list(_comparisons(text, start, end - len(term) + len(word)))
                elif word == UNDECIDED:
                    conditions = [_undecided(conditions)]
                elif word.removeprefix("!") in FLAGS:
                    conditions.append(_flag(word))
                else:
                    words += term.split()
                read = end
        except InputError as error:
            mistake = error
        return cls(text[:read].strip(), tuple(conditions), " ".join(words)), mistake

    @property
    def columns(self) -> list[Column]:
        """The columns that its comparisons use, each once."""
        return list(dict.fromkeys(c for condition in self.conditions for c in condition.columns))

    @property
    def properties(self) -> list[str]:
        """The properties that it asks about, each once."""
        return list(dict.fromkeys(name for each in self.conditions for name in each.properties))

    def why_no_name_matches(self) -> str:
        """What to tell a user whose words were found in no row.

        >>> Filter.parse("self dual").why_no_name_matches().endswith("write is:self-dual")
        True
        """
        searched = f"Only names and function strings were searched for {quoted(self.words)}."
        for word in (self.words, *self.words.split()):
            for near in get_close_matches(word.lstrip("!"), _PROPERTY_SPELLINGS, 1, _NEAR_ENOUGH):
                term = f"{'!' if word[0] == '!' else ''}is:{_PROPERTY_SPELLINGS[near]}"
                return f"{searched} For the property, write {term}"
        return f"{searched} A property is written as in is:monotone"

    def truth(self, profile: Profile) -> Truth:
        """How the conditions stand on a row. The words are not looked at."""
        least = Truth.HOLDS
        for condition in self.conditions:
            least = min(least, condition.truth(profile))
            if least is Truth.FAILS:
                break
        return least


def asked_quantities(condition: str, sort: str = "", more: Iterable[str] = ()) -> list[Quantity]:
    """What a list shows because it was asked about: the order, the filter's columns, and `more`.

    >>> [each.name for each in asked_quantities("bs>s", "D - QE", ["BS"])]
    ['D - QE', 'bs', 's']
    """
    texts = [sort] if sort.strip() else []
    texts += [*(column.name for column in Filter.parse(condition).columns), *more]
    return list({each.name: each for each in map(Quantity.parse, texts)}.values())


def _terms(text: str) -> Iterator[tuple[int, int]]:
    """Where each term starts and ends. A space ends one, unless it is beside an operator."""
    pieces = list(re.finditer(r"\S+", text))
    if not pieces:
        return
    start = pieces[0].start()
    for before, after in pairwise(pieces):
        if not _belong_together(before[0], after[0]):
            yield start, before.end()
            start = after.start()
        elif _may_start_a_comparison(after[0]) and _ends_a_comparison(text[start : before.end()]):
            cause = (
                "this minus may subtract, or may start a new comparison; "
                "put a space after it, or a comma before it"
            )
            raise fault(text, after.start(), cause)
    yield start, pieces[-1].end()


def _belong_together(before: str, after: str) -> bool:
    # A function string, such as sym:01*, is text whatever it ends in.
    if before.endswith(",") or (":" in before + after and not _SIGN.search(before[-1])):
        return False
    unfinished = before.endswith((*_OPERATORS, *_SIGN_MARKS, "("))
    return unfinished or after.startswith((*_OPERATORS, *_SIGN_MARKS, ")"))


def _may_start_a_comparison(piece: str) -> bool:
    return piece.startswith(("-", "−")) and bool(_SIGN.search(piece))


def _ends_a_comparison(term: str) -> bool:
    return bool(_SIGN.search(term)) and not term.endswith((*_OPERATORS, *_SIGN_MARKS, "("))


def _comparisons(text: str, start: int, end: int) -> Iterator[Condition]:
    """The conditions in `text[start:end]`: two for a chain such as `0.9<p2<1`."""
    found = list(_SIGN.finditer(text, start, end))
    signs = [_SPELLINGS.get(each[0], each[0]) for each in found]
    last_side = text[found[-1].end() : end].strip().lower()
    if signs in (["="], ["!="]) and last_side in (UNKNOWN, NOT_APPLICABLE):
        quantity = Quantity("", parse_columns(text, start, found[0].start()))
        test = _is_unknown if last_side == UNKNOWN else _does_not_apply
        yield Condition(lambda row: Truth.of(test(quantity, row) == (signs == ["="])))
        return
    starts = [start, *(each.end() for each in found)]
    ends = [*(each.start() for each in found), end]
    sides = [parse_columns(text, *span) for span in zip(starts, ends, strict=True)]
    for sign, (left, right) in zip(signs, pairwise(sides), strict=True):
        inequality = Inequality(left, sign, right)
        yield Condition(inequality.truth, tuple(inequality.columns))


def _is_unknown(quantity: Quantity, profile: Profile) -> bool:
    """Q_E is known once it is proven. For any other column, a numerical value will do."""
    if quantity.column is QE:
        return not profile.proven
    value = quantity.value(profile)
    return value is not None and value.number is None


def _does_not_apply(quantity: Quantity, profile: Profile) -> bool:
    return quantity.value(profile) is None


def _flag(word: str) -> Condition:
    truth = FLAGS[word.removeprefix("!")]
    return Condition(lambda row: truth(row).negated()) if word[0] == "!" else Condition(truth)


def _property(text: str, start: int, term: re.Match[str]) -> Condition:
    if (name := _PROPERTY_SPELLINGS.get(term[2])) is None:
        raise fault(text, start + term.start(2), f"after is: comes one of {', '.join(PROPERTIES)}")

    def truth(profile: Profile) -> Truth:
        verdict = dict(profile.properties).get(name)
        return Truth.OPEN if verdict is None else Truth.of(verdict != bool(term[1]))

    return Condition(truth, properties=(name,), structural=True)


def _undecided(before: list[Condition]) -> Condition:
    if not before:
        return _flag("!proven")
    earlier = Filter(conditions=tuple(before))
    return Condition(
        lambda row: Truth.of(earlier.truth(row) is Truth.OPEN),
        tuple(earlier.columns),
        tuple(earlier.properties),
    )
