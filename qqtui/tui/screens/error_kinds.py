"""The choice of the kind of error that the Overview's bars and the success plot show."""

from collections.abc import Callable
from typing import Any

from textual.app import App

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.sdp.error_kinds.kinds import AVERAGE, ONE_SIDED, WORST, ZERO, ErrorKind
from qqtui.quantum.sdp.error_kinds.priors import read_prior
from qqtui.tui import completion
from qqtui.tui.screens.dialogs import Menu
from qqtui.tui.screens.prompt import Prompt, Question, Reading
from qqtui.tui.work.session import Session

_PRIOR_HINT = "A file whose rows are an input and its weight, as in 011,0.25."


def menu(
    app: App[Any], session: Session, function: BooleanFunction, then: Callable[[ErrorKind], object]
) -> Menu[ErrorKind | None]:
    """Every kind that fits the function. The line for a prior goes on to ask for its file."""

    def interpret(path: str) -> Reading[ErrorKind]:
        prior = read_prior(function, path.strip())
        return Reading(ErrorKind(AVERAGE, prior=prior), prior.support_text(function))

    def chosen(kind: ErrorKind | None) -> None:
        if kind:
            then(kind)
            return
        question = Question("prior", "The prior", _PRIOR_HINT, interpret, completion.paths)
        app.push_screen(Prompt(session, question, then))

    options: list[tuple[str, ErrorKind | None]] = [
        ("worst case", WORST),
        ("average over the inputs", ErrorKind(AVERAGE)),
        ("average under a prior, from a file", None),
        ('zero error: never wrong, but it may say "don\'t know"', ErrorKind(ZERO)),
        *(
            (f"one-sided:{z}, where the answer {z} is never wrong", ErrorKind(ONE_SIDED, z))
            for z in function.outputs
        ),
    ]
    return Menu("The kind of error", options, chosen)
