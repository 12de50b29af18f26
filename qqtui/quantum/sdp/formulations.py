"""What a formulation of the query program provides, and the formulations by name."""

from collections.abc import Callable
from typing import Protocol

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp.blocks import BlockForm
from qqtui.quantum.sdp.sizing import Shape
from qqtui.quantum.solvers.program import Block, Program
from qqtui.support.arrays import Floats
from qqtui.support.errors import InputError, quoted

Grams = dict[tuple[int, int], Floats]
"""The paper's matrices by (step, register), with a row for each input in the promise."""


class Formulation(Protocol):
    """The program of one function with a number of queries."""

    @property
    def shape(self) -> Shape:
        """Its size, which is known before it is built."""

    @property
    def small_entries(self) -> bool:
        """Whether a solver does well to start near the origin."""

    def program(self) -> Program: ...

    def grams(self, blocks: dict[Block, Floats]) -> Grams:
        """A solution of `program()` as one of the paper's program."""


def _fourier_form(function: BooleanFunction, queries: int, memory_gib: float | None) -> Formulation:
    from qqtui.quantum.sdp.fourier import FourierForm

    return FourierForm(function, queries, memory_gib)


FORMS: dict[str, Callable[[BooleanFunction, int, float | None], Formulation]] = {
    "fourier": _fourier_form,
    "blocks": lambda function, queries, _: BlockForm(function, queries),
}
"""Each is made from the function, the queries, and the GiB past which it may refuse early."""

# The paper's form is kept as a reference. It goes to CVXPY as printed, and builds no `Program`.
FORMULATIONS = ("auto", *FORMS, "paper")


def choose_formulation(function: BooleanFunction, formulation: str) -> str:
    chosen = {"block": "blocks"}.get(formulation.lower(), formulation.lower())
    if chosen not in FORMULATIONS:
        raise InputError(f"the formulations are {', '.join(FORMULATIONS)}; got {quoted(chosen)}")
    if chosen == "blocks" and not function.symmetric:
        raise InputError("the block form is for symmetric functions, and this one is not")
    return chosen if chosen != "auto" else "blocks" if function.symmetric else "fourier"


def formulate(
    function: BooleanFunction, queries: int, formulation: str, memory_gib: float | None = None
) -> Formulation:
    return FORMS[formulation](function, queries, memory_gib)
