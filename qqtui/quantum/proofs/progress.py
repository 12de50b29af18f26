"""How a search for a certificate tells its caller what it is doing."""

from collections.abc import Callable
from typing import NamedTuple

from qqtui.quantum.solvers.program import Progress

FACES, SOLVING, ROUNDING, CHECKING = "reducing the program", "solving", "rounding", "checking"


class ProofProgress(NamedTuple):
    """`stage` is called with each of the stages above as it begins, and `iteration` by a solver."""

    stage: Callable[[str], None] = lambda _: None
    iteration: Progress | None = None


SILENT = ProofProgress()
