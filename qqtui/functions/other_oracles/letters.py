"""Problems on strings of letters, where a query reads one letter."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations, product
from math import perm

from qqtui.functions.bits import bit_string
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.listing import escaped, unescaped
from qqtui.functions.other_oracles.problem import OracleProblem, Word
from qqtui.functions.other_oracles.questions import Alphabet, Question, checked_name, require_small
from qqtui.functions.outputs import Output, as_output
from qqtui.support.errors import InputError, quoted
from qqtui.support.plurals import counted

USAGE = "letters:NAMES:ALPHABET:WORD=OUTPUT,..."
_SHOWN_LETTERS = 8
_UNCOUNTED = 64  # with a larger parameter, a family has far more inputs than a message shows


@dataclass(frozen=True)
class Letters:
    """The inputs in the order of their codes. `family` is a shorter string for the same problem."""

    variables: tuple[str, ...]
    alphabet: Alphabet
    rows: tuple[tuple[Word, Output], ...]
    family: str = field(default="", compare=False)

    @property
    def text(self) -> str:
        def spaced(texts: Iterable[str]) -> str:
            return " ".join(map(escaped, texts))

        if self.family:
            return self.family
        rows = ",".join(f"{spaced(word)}={escaped(output)}" for word, output in self.rows)
        return f"letters:{spaced(self.variables)}:{spaced(self.alphabet.letters)}:{rows}"

    @property
    def arity(self) -> int:
        return len(self.variables)

    def shape(self) -> str:
        letters = self.alphabet.letters
        shown = letters if len(letters) <= _SHOWN_LETTERS else (*letters[:3], "…", letters[-1])
        return f"{counted(self.arity, 'letter')} from {{{', '.join(shown)}}}"

    def query(self) -> str:
        code = "its place in the alphabet, from 0," if self.alphabet.numbered else "it"
        return f"reads one letter, and XORs {code} in binary into a register"

    def questions(self) -> list[Question]:
        columns = zip(*(word for word, _ in self.rows), strict=True)
        return [
            Question(name, self.alphabet.coded(column), self.alphabet)
            for name, column in zip(self.variables, columns, strict=True)
        ]

    def written(self, word: Word) -> str:
        return (", " if any(" " in letter for letter in word) else " ").join(word)

    def with_outputs(self, outputs: Sequence[Output | None]) -> "Letters":
        pairs = zip(self.rows, outputs, strict=True)
        rows = tuple((word, z) for (word, _), z in pairs if z is not None)
        return Letters(self.variables, self.alphabet, rows)


def on_letters(
    variables: Sequence[str],
    outputs: Mapping[Word, Output],
    letters: Iterable[str] = (),
    family: str = "",
) -> BooleanFunction:
    """The problem with these inputs. Its alphabet has their letters, and any further `letters`."""
    what = family or "this problem on letters"
    if not outputs or not variables:
        raise InputError("no input is inside the promise: give at least one, with its output")
    if len(set(variables)) < len(variables):
        raise InputError(f"two variables have one name, among {quoted(' '.join(variables))}")
    require_small(what, len(outputs), len(variables))
    alphabet = Alphabet.of([*letters, *(letter for word in outputs for letter in word)])
    place = {letter: k for k, letter in enumerate(alphabet.letters)}
    rows = sorted(outputs.items(), key=lambda row: [place[letter] for letter in row[0]])
    statement = Letters(tuple(map(checked_name, variables)), alphabet, tuple(rows), family)
    require_small(what, len(rows), sum(each.mask_count() for each in statement.questions()))
    return OracleProblem.of(statement)


def read_letters(text: str) -> BooleanFunction:
    """The problem in what follows `letters:`. Spaces part the names, and the letters.

    >>> read_letters("a b:0 1 2:0 0=same,0 2=other,2 2=same")("0 2")
    'other'
    """
    if len(parts := text.split(":")) != 3:
        raise InputError(f"write {USAGE}, as in letters:a b:0 1 2:0 0=same,0 2=other")
    variables, letters = ([*map(unescaped, part.split())] for part in parts[:2])
    outputs: dict[Word, Output] = {}
    for row in parts[2].split(","):
        written, _, label = row.partition("=")
        word = tuple(map(unescaped, written.split()))
        if len(word) != len(variables) or not set(word) <= set(letters) or not label.strip():
            wanted = counted(len(variables), "letter")
            raise InputError(f"write {wanted} of the alphabet, = and an output; got {quoted(row)}")
        if outputs.setdefault(word, output := as_output(unescaped(label.strip()))) != output:
            raise InputError(f"the input {quoted(written.strip())} has two outputs")
    return on_letters(variables, outputs, letters)


def _numbered(n: int, first: int = 1) -> list[str]:
    return [f"x{i}" for i in range(first, first + n)]


def distinctness(n: int, k: int) -> BooleanFunction:
    """Element distinctness: 1 if n letters, each from 0 to k-1, all differ."""
    name = f"distinct:{n}:{k}"
    require_small(name, k ** min(n, _UNCOUNTED))
    words = product(map(str, range(k)), repeat=n)
    return on_letters(_numbered(n), {w: int(len(set(w)) == n) for w in words}, family=name)


def collision(n: int, k: int) -> BooleanFunction:
    """0 if the n letters all differ, and 1 if each occurs twice. n is even, and at most k."""
    name, counted_n = f"collision:{n}:{k}", min(n, _UNCOUNTED)
    half = counted_n // 2
    pairings = perm(counted_n, half) >> half
    require_small(name, perm(k, counted_n) + pairings * perm(k, half))
    letters = [str(letter) for letter in range(k)]
    outputs: dict[Word, Output] = dict.fromkeys(permutations(letters, n), 0)
    for chosen in permutations(letters, half):
        outputs |= dict.fromkeys(permutations(chosen * 2), 1)
    return on_letters(_numbered(n), outputs, family=name)


def simon(m: int) -> BooleanFunction:
    """Simon's problem: the s, not 0, such that x_i = x_j just when i ⊕ j is 0 or s."""
    name, size = f"simon:{m}", 1 << min(m, _UNCOUNTED.bit_length())
    require_small(name, (size - 1) * perm(size, size // 2))
    letters = [bit_string(m, code) for code in range(size)]
    outputs: dict[Word, Output] = {}
    for secret in range(1, size):
        leaders = [i for i in range(size) if i < i ^ secret]
        for chosen in permutations(letters, len(leaders)):
            letter_at = dict(zip(leaders, chosen, strict=True))
            outputs[tuple(letter_at[min(i, i ^ secret)] for i in range(size))] = secret
    return on_letters(_numbered(size, first=0), outputs, family=name)
