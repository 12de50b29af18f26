"""The kinds of collection that have a name, as the explorer and the shell offer them."""

import re
from typing import NamedTuple

from qqtui.support import limits
from qqtui.support.errors import InputError, quoted

NPN_BITS = 5
"""The most bits for which every class is listed."""


class Kind(NamedTuple):
    """`usage` is the name with a letter for each parameter.

    Where the one parameter is a size, `most` is its limit, and `sized` is the title with a place
    for it. Any other kind with parameters has an `example`, and a `hint` on writing them.
    """

    title: str
    usage: str
    sized: str = ""
    most: int = 0
    example: str = ""
    hint: str = ""

    @property
    def word(self) -> str:
        return self.usage.partition(":")[0]

    @property
    def has_parameters(self) -> bool:
        return ":" in self.usage

    @property
    def offers(self) -> dict[str, str]:
        """The name and the title of some collections of this kind, the largest first."""
        if not self.sized:
            return {self.example or self.usage: self.title}
        return {f"{self.word}:{size}": self.sized.format(size) for size in range(self.most, 1, -1)}

    def size_in(self, name: str) -> int:
        """The size in a name of this kind. One past the limit is refused."""
        letter, size = self.usage[-1], name.partition(":")[2].strip()
        unit = "vertices" if letter == "v" else "bits"
        if not re.fullmatch("[0-9]{1,18}", size):
            wanted = f"write {self.usage}, with {letter} a number of {unit}"
            raise InputError(f"{wanted}; got {quoted(name)}")
        limits.require(int(size), self.most, f"{unit} of {self.usage}")
        return int(size)


_FEW = limits.CLASS_COLLECTION_BITS
_KINDS = (
    Kind("Highlights", "highlights"),
    Kind("All functions, by class", "npn:n", "All classes on up to {} bits", NPN_BITS),
    Kind("Symmetric functions", "symmetric:n", "Symmetric classes on {} bits",
         limits.SYMMETRIC_COLLECTION_BITS),
    Kind("Monotone functions", "monotone:n", "Monotone classes on up to {} bits", _FEW),
    Kind("Linear threshold functions", "ltf:n", "Threshold classes on up to {} bits", _FEW),
    Kind("Read-once formulas", "read-once:n", "Read-once classes on up to {} bits",
         limits.READ_ONCE_BITS),
    Kind("Cyclic functions", "cyclic:n", "Cyclic classes on {} bits", _FEW),
    Kind("Graph properties", "graph-properties:v", "Properties of graphs on {} vertices",
         limits.GRAPH_COLLECTION_VERTICES),
    Kind("Invariant under your own group", "invariant:n:PERMUTATIONS",
         example="invariant:6:(1 2 3)(4 5 6),(1 4)",
         hint="The number of bits, then permutations of them as cycles, with commas between."),
    Kind("Random functions", "random:n:count:seed", example="random:6:20:1",
         hint="The number of bits, how many functions, and a seed that always gives the same."),
    Kind("Named families", "families"),
    Kind("EXACT_k,l", "exact-kl:n", "EXACT_k,l on up to {} bits", limits.PROOF_SYMMETRIC_BITS),
    Kind("My functions", "mine"),
)  # fmt: skip

KINDS = {kind.word: kind for kind in _KINDS}

MENU = {name: title for kind in _KINDS for name, title in kind.offers.items()}
"""Every collection that is offered, with its title."""
