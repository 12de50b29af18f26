"""The library's calls that join several layers. docs/library.md lists the whole public API.

Calls compute. They touch no store unless they are handed one. Each takes a function or its string.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from qqtui.classical import approximation
from qqtui.classical.trees import DecisionTree, optimal_tree
from qqtui.functions import npn
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.functions.parse import read
from qqtui.knowledge.facts.records import Finding
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies import best_algorithm
from qqtui.knowledge.studies.reporter import Relay, Reporter
from qqtui.knowledge.studies.study import Complexity, Study
from qqtui.lists.catalogue.single import function_in
from qqtui.quantum.algorithms.extraction import require_extractable
from qqtui.quantum.sdp.error_kinds.kinds import error_kind
from qqtui.quantum.sdp.error_kinds.priors import GivenPrior, Prior
from qqtui.quantum.sdp.optimum import solve_sdp
from qqtui.quantum.sdp.solution import Solution
from qqtui.support import files, limits
from qqtui.support.errors import InputError

if TYPE_CHECKING:
    from qqtui.knowledge.studies.composition import Composition
    from qqtui.knowledge.studies.info import Info
    from qqtui.lists.catalogue.collections import Members
    from qqtui.lists.jobs.bundle import BundleReport
    from qqtui.lists.paper.reproduction import Reproduction
    from qqtui.quantum.algorithms.nonadaptive import Nonadaptive
    from qqtui.quantum.explanations.explanation import AnyExplanation
    from qqtui.quantum.proofs.trusted.certificate import Certificate
    from qqtui.quantum.proofs.trusted.checker import Verdict

FunctionOrText = BooleanFunction | files.PathLike


def _function(given: FunctionOrText, store: Store | None = None) -> BooleanFunction:
    """The function itself, or the one that a string or a file gives. Doubts become warnings."""
    if isinstance(given, BooleanFunction):
        return given
    if not isinstance(given, str | os.PathLike):
        raise TypeError("expected a BooleanFunction or its string; make one with qqtui.parse")
    function = function_in(given, store) if isinstance(given, str) else read(given)
    for doubt in function.warnings:
        warnings.warn(doubt, stacklevel=3)
    return function


class _Keeping(Relay):
    """Stores each finding at once, and passes the progress on to the caller's reporter."""

    def __init__(self, store: Store, heard_by: Reporter) -> None:
        super().__init__(heard_by)
        self._store = store

    def found(self, finding: Finding) -> None:
        self._store.record([finding])


def _study(
    function: BooleanFunction,
    store: Store | None,
    reporter: Reporter | None,
    memory_gib: float | None = None,
    borrowing: bool = False,
) -> Study:
    """A study that starts from the user's own stored results, and stores its findings.

    Stored bounds that rest on a table or a theorem are left out, unless it is `borrowing` them:
    whatever uses one must cite it.
    """
    if store is None:
        return Study(function, None, reporter, memory_gib)
    facts = store.facts(class_key(function))
    facts = facts if borrowing else facts.own()
    return Study(function, facts, _Keeping(store, reporter or Reporter()), memory_gib)


def solve(
    function: FunctionOrText,
    queries: int,
    *,
    error: str = "worst",
    prior: GivenPrior | Prior | None = None,
    formulation: str = "auto",
    solver: str = "auto",
    memory_gib: float | None = None,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> Solution:
    """The best success probability with so many queries.

    `error` is `worst`, `average`, `one-sided:Z` or `zero`. An average is uniform over the promise,
    or under a `prior`: a file, or a mapping from inputs to weights.

    A case that a cheap proof settles as exact is not solved, unless a formulation or solver is
    chosen. Such a choice always solves, and its result is not stored.

    >>> import qqtui
    >>> solution = qqtui.solve(qqtui.parse("id:4:863"), queries=2)
    >>> round(solution.success, 6), solution.status, solution.standing
    (0.986043, 'optimal', 'numerical')
    >>> round(qqtui.solve("or:3", queries=1, error="one-sided:1").success, 6)
    0.75
    """
    function = _function(function, store)
    limits.require_queries(queries)
    kind = error_kind(function, error, prior)
    study = _study(function, store, reporter, limits.memory_gib(memory_gib))
    if formulation.lower() == solver.lower() == "auto":
        return study.solve(queries, kind).about(function.label)
    heard = study.reporter.iteration
    solution = solve_sdp(function, queries, formulation, solver, memory_gib, heard, kind)
    return study.summary.with_standing(solution).about(function.label)


def complexity(
    function: FunctionOrText,
    *,
    prove: bool | None = None,
    memory_gib: float | None = None,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> Complexity:
    """Proven bounds on Q_E, and a numerical estimate where they do not meet.

    By default the shipped tables and published theorems are used, and then the certificates that
    take seconds are sought. `prove=True` uses no table and no theorem, and seeks every certificate
    within the limits. `prove=False` seeks none.

    >>> import qqtui
    >>> found = qqtui.complexity(qqtui.parse("sym:000110"))
    >>> found.lower, found.upper, found.proven
    (4, 4, True)
    """
    function = _function(function, store)
    study = _study(function, store, reporter, limits.memory_gib(memory_gib), borrowing=True)
    return study.complexity(prove).about(function.label)


def tree(function: FunctionOrText, kind: str = "classical") -> DecisionTree:
    """A decision tree of least depth, on single bits, on `pairs` of bits or on any `parity`.

    >>> import qqtui
    >>> qqtui.tree(qqtui.parse("x1 ^ x2"), "pairs").nested()
    {'query': [1, 2], '0': {'output': 0}, '1': {'output': 1}}
    """
    function = _function(function)
    return optimal_tree(function, kind).about(function.label)


def bounded_error(function: FunctionOrText, epsilon: float, *, store: Store | None = None) -> int:
    """Q_ε, numerically: the fewest queries with error at most ε on every input.

    >>> import qqtui
    >>> qqtui.bounded_error(qqtui.parse("and:4"), 1 / 3)
    1
    """
    return _study(_function(function, store), store, None).bounded_error(epsilon)


def algorithm(
    function: FunctionOrText,
    queries: int | None = None,
    *,
    named: str | None = None,
    small: bool = False,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> best_algorithm.Extraction:
    """Unitaries for the best algorithm with so many queries (Q_E if None), or for a named one.

    `small` searches the face of an exact solution for a smaller workspace.

    >>> import qqtui
    >>> found = qqtui.algorithm(qqtui.parse("exact:4:2"), 2)
    >>> found.standing, found.simulation.error < 1e-12
    ('proven exact', True)
    >>> round(found.algorithm.probabilities("0110")[1], 9)
    1.0
    """
    function = _function(function, store)
    if named is not None:
        from qqtui.lists.paper.named import named_extraction

        found = named_extraction(function, named)
        if small or queries not in (None, found.algorithm.queries):
            made = found.algorithm.queries
            raise InputError(f"{named} is fixed, with {made} queries; leave out -t and --small")
        return found.about(function.label)
    study = _study(function, store, reporter)
    if queries is None:
        require_extractable(function)
        queries = study.complexity().estimate or study.upper
    return best_algorithm.extract(study, queries, small).about(function.label)


def explain(
    function: FunctionOrText,
    queries: int | None = None,
    *,
    rule: bool = False,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> AnyExplanation:
    """An exact algorithm with at most so many queries (Q_E if None) that can be checked by hand.

    EXACT_k and thresholds come as one step and a rule if they are large, or with `rule`.
    Raises `UndecidedError` if no short form is found; `algorithm` then still gives unitaries.

    >>> import qqtui
    >>> found = qqtui.explain(qqtui.parse("x1 ^ x2"))
    >>> found.queries, found.nested()
    (1, {'query': [1, 2], '0': {'output': 0}, '1': {'output': 1}})
    """
    from qqtui.knowledge.studies import explaining

    return explaining.explain(_study(_function(function, store), store, reporter), queries, rule)


def certify(
    function: FunctionOrText,
    queries: int,
    *,
    success: bool = False,
    store: Store | None = None,
    reporter: Reporter | None = None,
) -> Certificate:
    """A checked proof that so many queries do, or do not, compute the function exactly.

    With `success`, a proof that the best success probability lies between two rationals at most
    1e-6 apart. Raises `UndecidedError` if none is found.

    >>> import qqtui
    >>> certificate = qqtui.certify(qqtui.parse("and:3"), 2)
    >>> certificate.claim, qqtui.verify(certificate).valid
    ('not-exact', True)
    >>> bounds = qqtui.certify(qqtui.parse("and:2"), 1, success=True)
    >>> bounds.success_lower < 0.9 < bounds.success_upper
    True
    """
    function = _function(function, store)
    if success:
        return _study(function, store, reporter).prove_success(queries)
    kept = store.certificate(function, queries) if store else None
    return _study(function, store, reporter).certificate(queries, kept)


def verify(
    certificate: Certificate | files.PathLike, function: FunctionOrText | None = None
) -> Verdict:
    """Check a certificate, or the file that holds one, in exact arithmetic.

    With `function`, it is valid only if it is about that very function.
    """
    from qqtui.quantum.proofs.reading import load_certificate
    from qqtui.quantum.proofs.trusted.certificate import Certificate
    from qqtui.quantum.proofs.trusted.checker import check

    meant = None if function is None else _function(function)
    verdict = check(
        certificate if isinstance(certificate, Certificate) else load_certificate(certificate)
    )
    if meant is not None and verdict.valid and verdict.function != meant.on_bits.text:
        reason = f"it is a proof, but about another function than {meant.label}"
        return replace(verdict, valid=False, reason=reason)
    return verdict


def bundle(
    collection: Members,
    out: files.PathLike,
    *,
    store: Store | None = None,
    reporter: Reporter | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> BundleReport:
    """Write a folder for a referee: two certificates for each function, a checker and a README.

    A function that cannot be proven is listed with the reason. A second call resumes the first.
    `warn` hears of each function that may have been misread.
    """
    from qqtui.lists.catalogue.collections import collection_of
    from qqtui.lists.jobs.bundle import members, write_bundle

    opened = collection_of(collection, store)
    entries = map(opened.entry, range(opened.size))
    listed = members(entries, store.resolve if store else read, store, warn)
    reporter = reporter or Reporter()
    return write_bundle(_Keeping(store, reporter) if store else reporter, listed, opened.size, out)


def info(
    function: FunctionOrText, witnesses: bool = False, keys: Iterable[str] | None = None
) -> Info:
    """How a function was read, its class, its polynomials and its measures.

    `keys` names the measures to compute at once. By default those are the fields of `Info`, which
    are quick, or with `witnesses` all of them.

    >>> info("maj:5")
    <Info: maj:5, 5 bits, D = 5, degree = 5, sensitivity = 3>
    """
    from qqtui.knowledge.studies.info import info as info_of

    return info_of(_function(function), witnesses, keys)


def with_oracle(
    function: FunctionOrText, questions: Mapping[str, Callable[..., object]]
) -> BooleanFunction:
    """The problem in which a query asks one of these named questions, in place of a bit.

    Each takes the bits, or one tuple of them, and answers with an integer, text or a tuple.

    >>> halves = {"left": lambda x: sum(x[:2]), "right": lambda x: sum(x[2:])}
    >>> tree(with_oracle("exact:4:2", halves)).depth
    2
    """
    from qqtui.functions.readers.objects import read_questions

    return read_questions(_function(function), questions)


def canonical(function: FunctionOrText) -> BooleanFunction:
    """The least table in the function's class, on the same number of bits."""
    return npn.canonical(_function(function))


def approximate_degree(function: FunctionOrText) -> int:
    """The least degree of a polynomial that is within 1/3 of the function, numerically."""
    function = _function(function)
    function.require_bits("the approximate degree")
    return approximation.approximate_degree(function)


def adversary_bound(function: FunctionOrText, negative: bool = True) -> float:
    """The adversary bound ADV±, or ADV without `negative` weights, numerically."""
    from qqtui.quantum.sdp import adversary

    function = _function(function)
    if reason := BY_KEY["adversary"].why_not(function):
        raise InputError(f"the adversary bound does not apply: {reason}")
    return adversary.adversary_bound(function.on_bits, negative)


def nonadaptive(function: FunctionOrText) -> Nonadaptive:
    """The exact nonadaptive quantum query complexity, with the best coset."""
    from qqtui.quantum.algorithms.nonadaptive import nonadaptive as nonadaptive_of

    function = _function(function)
    return nonadaptive_of(function).about(function.label)


def algorithm_names(function: FunctionOrText) -> list[str]:
    """The names that `algorithm` takes for this function as `named`."""
    from qqtui.lists.paper import named

    return named.algorithm_names(_function(function))


def compose(outer: FunctionOrText, inner: FunctionOrText, levels: int = 1) -> Composition:
    """Proven bounds for g(f, ..., f). The k-th iterate of f is `compose(f, f, k - 1)`."""
    from qqtui.knowledge.studies import composition

    return composition.compose(_function(outer), _function(inner), levels)


def save_sdp(
    function: FunctionOrText, queries: int, path: files.PathLike, formulation: str = "auto"
) -> None:
    """Write the program as an SDPA `.dat-s` file, whose optimal value is the best success."""
    from qqtui.quantum.sdp import sdpa

    sdpa.save_sdp(_function(function), queries, path, formulation)


def reproduce(
    *,
    findings: bool = True,
    search: bool = False,
    prove: bool = False,
    workers: int | None = None,
    reporter: Reporter | None = None,
) -> Reproduction:
    """Solve the paper's tables afresh, prove its `findings`, and run appendix A's `search`.

    With `prove`, every success probability is also proven, to within 1e-6.
    """
    from qqtui.lists.paper import reproduction

    return reproduction.reproduce(reporter or Reporter(), findings, search, workers, prove)


def collection(name: Members, *, store: Store | None = None) -> list[str]:
    """The function strings of a collection.

    >>> collection("npn:2")
    ['id:0:0', 'id:1:1', 'id:2:1', 'id:2:6']
    """
    from qqtui.lists.catalogue.collections import collection_of

    found = collection_of(name, store)
    entries = map(found.entry, found.positions())
    return [entry.text if entry.function is None else entry.function.text for entry in entries]
