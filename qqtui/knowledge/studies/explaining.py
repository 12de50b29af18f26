"""An explanation of a function, with the Q_E of it and of its subfunctions from their studies."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.functions.strings import parse_string
from qqtui.knowledge.studies.study import Study
from qqtui.quantum.explanations.check.rules import require_valid_rule
from qqtui.quantum.explanations.explanation import AnyExplanation, Explanation, RuleExplanation
from qqtui.quantum.explanations.model.rules import RuleAlgorithm, rule_for
from qqtui.support import limits
from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError
from qqtui.support.plurals import counted

_TREE_BITS = 8  # up to here, a function with a rule is also short as a tree


@lru_cache(maxsize=4096)
def _study_of(key: str) -> Study:
    return Study(parse_string(key))


class _Subfunctions:
    def bounds(self, function: BooleanFunction) -> tuple[int, int]:
        study = _study_of(class_key(function))
        return study.summary.lower, study.upper

    def seems_exact(self, function: BooleanFunction, queries: int) -> bool:
        with suppress(QqtuiError):
            return _study_of(class_key(function)).solve(queries).seems_exact
        return False


def explain(study: Study, queries: int | None = None, rule: bool = False) -> AnyExplanation:
    """With at most so many queries, or with Q_E. Raises NoShortForm if the search gives up.

    EXACT_k and the thresholds have a published rule. It is given if it is asked for, and wherever
    a tree is out of reach.
    """
    published = rule_for(study.function)
    if published is None:
        if rule:
            raise InputError("a rule is known only for EXACT_k and thresholds, up to negations")
        return _as_tree(study, queries)
    lower = study.complete().lower
    if queries is not None:
        _require_exact(study, queries)
    if not rule and _tree_may_be_short(published, queries):
        with suppress(UndecidedError, LimitError):
            return _as_tree(study, queries)
    study.reporter.stage("checking in exact arithmetic")
    require_valid_rule(published)
    return RuleExplanation(**vars(replace(published, lower=lower)))


def _tree_may_be_short(published: RuleAlgorithm, queries: int | None) -> bool:
    """On more bits, the search succeeds only if it may read nearly all or has queries to spare."""
    bits = len(published.variables)
    spare = queries is not None and queries > published.queries
    return bits <= _TREE_BITS or published.queries >= bits - 1 or spare


def _as_tree(study: Study, queries: int | None) -> Explanation:
    from qqtui.quantum.explanations.search.building import find_explanation

    study.complete()
    if queries is None:
        queries = study.complexity().estimate
        queries = study.upper if queries is None else queries
    else:
        _require_exact(study, queries)
    lower, stage = study.summary.lower, study.reporter.stage
    found = find_explanation(study.function, queries, lower, _Subfunctions(), stage)
    return Explanation(found.function, found.tree, found.lower)


def _require_exact(study: Study, queries: int) -> None:
    limits.require_queries(queries)
    start = f"no exact algorithm makes {counted(queries, 'query')}"
    if queries < (lower := study.summary.lower):
        raise InputError(f"{start}: Q_E is at least {lower} (proven)")
    solution = limits.within(lambda: study.solve(queries))
    if solution and solution.status == "optimal" and not solution.seems_exact:
        raise InputError(f"{start}: the least error is {solution.error_text()} (numerical)")
