"""The questions of an oracle, and the bits that they translate to.

The oracle XORs an answer's binary code into a register. Hadamard gates on that register turn it
into the sign (-1)^(m·code) for each mask m, so a question is worth a bit for each nonzero mask.
docs/proofs.md has the lemma.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.bits import span_basis, variables_in
from qqtui.support import limits
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, quoted

_BINARY = re.compile(r"[01]{1,62}")
_NATURAL = re.compile(r"0|[1-9][0-9]{0,17}")


class Alphabet(NamedTuple):
    """The answers that a question may have, each with the code that the oracle XORs."""

    letters: tuple[str, ...]
    codes: tuple[int, ...]
    numbered: bool = False

    @classmethod
    def of(cls, given: Iterable[str]) -> "Alphabet":
        """Bit strings of one length are their own codes, and so are natural numbers.

        Any other letters are `numbered` from 0, in alphabetical order.

        >>> Alphabet.of(["11", "01"]).codes, Alphabet.of(["11", "1"]).codes, Alphabet.of("GAT")
        ((1, 3), (1, 11), Alphabet(letters=('A', 'G', 'T'), codes=(0, 1, 2), numbered=True))
        """
        letters = sorted(map(checked_name, set(given)))
        if all(map(_BINARY.fullmatch, letters)) and len(set(map(len, letters))) == 1:
            return cls(tuple(letters), tuple(int(letter, 2) for letter in letters))
        if all(map(_NATURAL.fullmatch, letters)):
            letters.sort(key=int)
            return cls(tuple(letters), tuple(map(int, letters)))
        return cls(tuple(letters), tuple(range(len(letters))), numbered=True)

    def coded(self, answers: Iterable[str]) -> Ints:
        code_of = dict(zip(self.letters, self.codes, strict=True))
        return np.array([code_of[answer] for answer in answers], dtype=np.int64)

    def letter(self, code: int) -> str:
        return self.letters[self.codes.index(code)]


def checked_name(text: str) -> str:
    """A letter, or a question's name, if it is fit to be shown."""
    limits.require(len(text), limits.LABEL_LENGTH, f"characters in {quoted(text)}")
    if not text or text != text.strip() or not text.isprintable():
        raise InputError(
            f"a letter or a name is printable text with no space at its ends; got {quoted(text)}"
        )
    return text


class Question(NamedTuple):
    """What one query can ask, with the code of its answer on each input.

    `parts` names the bits of the answer, if they have names of their own.
    """

    name: str
    codes: Ints
    alphabet: Alphabet
    parts: tuple[str, ...] = ()

    def masks(self) -> list[int]:
        """Enough masks to give every sign that varies with the input, each once up to negation."""
        masks = [0]
        for vector in reversed(self._basis()):
            masks += [mask | 1 << (vector.bit_length() - 1) for mask in masks]
        return masks[:0:-1]

    def mask_count(self) -> int:
        return (1 << len(self._basis())) - 1

    def _basis(self) -> tuple[int, ...]:
        return span_basis(self.codes ^ self.codes[0])

    def bit(self, mask: int) -> tuple[str, NDArray[np.uint8]]:
        """The name of the bit for one mask, and its value on each input."""
        values = (np.bitwise_count(self.codes & mask) & 1).astype(np.uint8)
        if self.parts:
            return "⊕".join(self.parts[i - 1] for i in variables_in(len(self.parts), mask)), values
        if self.alphabet.letters == ("0", "1"):
            return self.name, values
        if self.mask_count() == 1:
            letter = self.alphabet.letter(int(self.codes[values.argmax()]))
            return f"({self.name}={letter})", values
        return f"{self.name}·{mask:0{max(self.alphabet.codes).bit_length()}b}", values


def translated_bits(
    questions: Sequence[Question], size: int
) -> tuple[list[str], NDArray[np.uint8]]:
    """The bits' names, and a row of their values for each of the `size` inputs.

    A bit that copies or negates an earlier one is dropped. The lightest masks come first.
    """
    signs = [(question, mask) for question in questions for mask in question.masks()]
    kept: dict[bytes, tuple[str, NDArray[np.uint8]]] = {}
    for question, mask in sorted(signs, key=lambda sign: sign[1].bit_count()):
        name, values = question.bit(mask)
        kept.setdefault((values ^ values[0]).tobytes(), (name, values))
    columns = np.array([values for _, values in kept.values()], dtype=np.uint8)
    return [name for name, _ in kept.values()], columns.reshape(len(kept), size).T


def require_small(what: str, inputs: int, bits: int = 0) -> None:
    """Refuse a problem with too many inputs or translated bits. Either way, count the inputs."""
    limits.require(inputs, limits.PROBLEM_INPUTS, f"inputs of {what}")
    quantity = f"bits in the translation of {what}, which has {inputs:,} inputs"
    limits.require(bits, limits.PROBLEM_BITS, quantity, "try a smaller size")
