"""Computing what the rows of a list lack. The explorer runs this in a worker."""

from collections.abc import Sequence
from typing import NamedTuple

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.measures.model import Measured
from qqtui.knowledge.measures.table import BY_KEY
from qqtui.knowledge.studies.reporter import Reporter


class Gap(NamedTuple):
    """A row, what is known of its class, and the keys of the measures that it lacks."""

    row: int
    function: BooleanFunction
    facts: Facts
    keys: Sequence[str]


def fill(reporter: Reporter, *gaps: Gap) -> dict[int, dict[str, Measured]]:
    """Report each row's basic measures, its bounds from subfunctions, and the measures it lacks.

    A measure that differs within a class cannot be stored. Those are returned, by row.
    """
    from qqtui.knowledge.studies.study import Study

    own: dict[int, dict[str, Measured]] = {}
    for gap in gaps:
        study = Study(gap.function, gap.facts, reporter)
        study.complete()
        results = {key: study.measure(key) for key in gap.keys}
        own[gap.row] = {key: results[key] for key in results if not BY_KEY[key].invariant}
    return own
