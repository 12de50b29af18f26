"""What the Algorithm tab asks the workers to do. Each task takes the reporter first."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from qqtui.classical.trees import optimal_tree
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.strings import parse_string
from qqtui.knowledge.studies import best_algorithm
from qqtui.knowledge.studies.best_algorithm import Extraction
from qqtui.knowledge.studies.study import Reporter, Study
from qqtui.knowledge.studies.summary import Facts
from qqtui.quantum.algorithms.algorithm import Algorithm
from qqtui.quantum.explanations.explanation import AnyExplanation, Explanation
from qqtui.quantum.explanations.model.rules import rule_for
from qqtui.quantum.explanations.output.overlaps import Overlaps, overlaps
from qqtui.quantum.sdp.solution import NUMERICAL, PROVEN_EXACT
from qqtui.support import files, limits
from qqtui.support.errors import InputError, LimitError, UndecidedError
from qqtui.support.plurals import counted

EXPLAINED, RULE, EXTRACTED, SMALL, FILE = "explained", "rule", "extracted", "small", "file"


@dataclass(frozen=True)
class Run(Extraction):
    """Unitaries to step through. `overlaps` is None if the inputs are too many to list.

    `reached` marks the columns of each step's matrix that some input reaches.
    """

    function: BooleanFunction
    source: str
    overlaps: Overlaps | None
    reached: NDArray[np.bool_] = field(compare=False)
    path: str = ""


@dataclass(frozen=True, eq=False)
class Explained:
    """An explanation, or why there is none."""

    explanation: AnyExplanation | None
    reason: str = ""


@dataclass(frozen=True)
class KnownFacts:
    """Facts that spare a task work. All are equal, so that a view outlives a new fact."""

    facts: Facts = field(compare=False)


def _run(found: Extraction, function: BooleanFunction, source: str, path: str = "") -> Run:
    together = limits.within(lambda: overlaps(found.algorithm, function))
    reached = found.algorithm.reached(function)
    return Run(
        **vars(found),
        function=function,
        source=source,
        overlaps=together,
        reached=reached,
        path=path,
    )


def _simulated(algorithm: Algorithm, function: BooleanFunction, standing: str) -> Extraction:
    return Extraction(algorithm, algorithm.simulate(function), standing, algorithm.dimension)


def explain(
    reporter: Reporter,
    function: BooleanFunction,
    queries: int,
    known: KnownFacts,
    rule: bool = False,
) -> Explained:
    from qqtui.knowledge.studies import explaining

    study = Study(function, known.facts, reporter)
    try:
        found = explaining.explain(study, queries, rule)
    except (UndecidedError, InputError) as error:
        return Explained(None, str(error))
    if found.queries < study.upper:
        with suppress(LimitError):
            study.accept(found.certificate())
    return Explained(found)


def compiled(_: Reporter, explained: Explained) -> Run:
    explanation = explained.explanation
    assert explanation is not None
    found = _simulated(explanation.algorithm(), explanation.function, PROVEN_EXACT)
    return _run(found, explanation.function, EXPLAINED)


def names(_: Reporter, function: BooleanFunction) -> dict[str, str]:
    """The published algorithms for a function: the title of each, by its name."""
    from qqtui.lists.paper.named import NAMED, algorithm_names

    titles = {name: NAMED[name].title for name in algorithm_names(function)}
    return {RULE: "one step and a rule", **titles} if rule_for(function) else titles


def named(_: Reporter, function: BooleanFunction, name: str) -> Run:
    from qqtui.lists.paper.named import named_extraction

    return _run(named_extraction(function, name), function, name)


def extract(reporter: Reporter, function: BooleanFunction, queries: int, small: bool) -> Run:
    found = best_algorithm.extract(Study(function, None, reporter), queries, small)
    return _run(found, function, SMALL if small else EXTRACTED)


def smallest(
    reporter: Reporter, function: BooleanFunction, queries: int, extracting: bool
) -> Run | None:
    from qqtui.lists.paper.named import smallest_algorithm

    found = smallest_algorithm(Study(function, None, reporter), queries, extracting)
    return None if found is None else _run(found[1], function, found[0] or EXTRACTED)


def read_algorithm(_: Reporter, path: str, selected: BooleanFunction | None) -> Run:
    """A file that names no function is run on the selected one."""
    from qqtui.quantum.algorithms.storage import load_algorithm

    algorithm = load_algorithm(path)
    function = parse_string(algorithm.function) if algorithm.function else selected
    if function is None or function.n != algorithm.n:
        bits = counted(algorithm.n, "bit")
        cause = (
            "is not for the function that it names" if algorithm.function else "names no function"
        )
        advice = "" if algorithm.function else f": open a function of {bits} first, to run it on"
        raise InputError(f"the algorithm in {files.shown(path)} {cause}{advice}")
    return _run(_simulated(algorithm, function, NUMERICAL), function, FILE, path)


def save_explanation(
    reporter: Reporter,
    function: BooleanFunction,
    queries: int,
    kept: Explained | KnownFacts,
    path: str,
) -> str:
    explained = explain(reporter, function, queries, kept) if isinstance(kept, KnownFacts) else kept
    if explained.explanation is None:
        raise UndecidedError(explained.reason)
    explained.explanation.save(path)
    return f"saved {files.shown(path)}"


def save_algorithm(_: Reporter, algorithm: Algorithm | Explanation, x: int, path: str) -> str:
    from qqtui.quantum.algorithms.storage import save_algorithm

    save_algorithm(
        algorithm if isinstance(algorithm, Algorithm) else algorithm.algorithm(), path, x
    )
    return f"saved {files.shown(path)}"


def save_circuit(
    reporter: Reporter,
    function: BooleanFunction,
    source: Algorithm | Explanation | int,
    x: int,
    path: str,
) -> str:
    """Save the algorithm on show, or one that is extracted with so many queries.

    A tree of pair parities takes the place of an explanation if it can, in far fewer gates.
    """
    if isinstance(source, int):
        source = best_algorithm.extract(Study(function, None, reporter), source).algorithm
    elif isinstance(source, Explanation):
        source = source.algorithm()
        tree = limits.within(lambda: optimal_tree(function.on_bits, "pairs"))
        if tree and tree.depth <= source.queries:
            source = replace(source, tree=tree)
    return save_algorithm(reporter, source, x, path)
