"""A function's measures on the screen. All that is said of them comes from their table."""

from collections.abc import Iterable, Iterator

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.style import Style
from rich.text import Text

from qqtui.functions.boolean import BooleanFunction
from qqtui.knowledge.measures.evaluation import with_implied_bounds
from qqtui.knowledge.measures.model import Measure, Measured, Status
from qqtui.knowledge.studies.summary import Summary
from qqtui.lists.jobs.pool import FAILED, Job
from qqtui.tui.drawing import Colours, pending, sentence, with_exponent
from qqtui.tui.work import tasks
from qqtui.tui.work.views import Views

Results = dict[str, Measured | Job]
"""For each measure's key, its value, or else the job that has yet to give it."""

CURSOR = "▸"
_INDENT = 2


def ask_for(
    views: Views, function: BooleanFunction, summary: Summary, measures: Iterable[Measure]
) -> Results:
    """The stored values of some measures. Workers are set to compute the others."""
    results: Results = {}
    for measure in measures:
        if reason := measure.why_not(function):
            results[measure.key] = Measured(Status.NOT_APPLICABLE, note=reason)
        elif measure.invariant and (stored := summary.value(measure.key)):
            results[measure.key] = stored
        else:
            lane = "slow" if measure.slow else "quick"
            job = views.get(tasks.measure_one, function, measure.key, lane=lane)
            results[measure.key] = job.result or job
    return results | with_implied_bounds(arrived(results))


def arrived(results: Results) -> dict[str, Measured]:
    return {key: result for key, result in results.items() if isinstance(result, Measured)}


def title(measure: Measure) -> str:
    """The name, with the symbol in brackets if that is another word."""
    return measure.name if measure.label == measure.name else f"{measure.name} ({measure.symbol})"


def value_text(result: Measured | Job, paint: Colours) -> Text:
    """A value with a word on its standing. What is not a known value is muted."""
    if isinstance(result, Job):
        return Text("failed", paint.bad) if result.state == FAILED else pending(result, paint)
    if result.status is Status.NOT_APPLICABLE:
        return Text("does not apply", paint.muted)
    if result.status is Status.PAST_LIMIT:
        return Text(result.short(), paint.muted)
    text = Text(
        with_exponent(result.short()), paint.numerical if result.status is Status.NUMERICAL else ""
    )
    return text.append(f" {result.note}", paint.muted) if result.note else text


def legend(results: Results) -> str:
    """What the marks among these values mean."""
    statuses = {result.status for result in arrived(results).values()}
    parts = []
    if Status.NUMERICAL in statuses:
        parts.append("≈ is numerical")
    if Status.PAST_LIMIT in statuses:
        parts.append("a range gives proven bounds")
    return sentence("; ".join(parts)) if parts else ""


def listed(
    measures: list[Measure],
    results: Results,
    chosen: Measure,
    witness: Job | None,
    width: int,
    paint: Colours,
) -> Iterator[RenderableType]:
    """A line for each measure, with the chosen one's definition and witness under it."""
    longest = max(len(title(measure)) for measure in measures)
    for measure in measures:
        marked = measure is chosen
        label = Text(title(measure), f"bold {paint.accent}" if marked else "")
        value = value_text(results[measure.key], paint)
        room = width - _INDENT - 1 - value.cell_len
        if label.cell_len <= room:
            label.pad_right(min(longest, room) - label.cell_len + 1)
        else:
            label.append("\n" + " " * 2 * _INDENT)
        line = Text.assemble(f"{CURSOR} " if marked else "  ", label, value)
        line.stylize(Style.from_meta({"measure": measure.key}))  # for a click
        yield line
        if marked:
            details = _details(measure, results[measure.key], witness, paint)
            yield Padding(Group(*details), (0, 0, 1, _INDENT), expand=False)


def _details(
    measure: Measure, result: Measured | Job, witness: Job | None, paint: Colours
) -> Iterator[Text]:
    """A measure's definition, and its witness or the reason that it has none."""
    yield Text(measure.definition, paint.muted)
    if isinstance(result, Job) and result.state == FAILED:
        yield pending(result, paint)
    elif isinstance(result, Measured) and result.status is Status.NOT_APPLICABLE:
        yield Text(f"It does not apply here: {result.note}.")
    elif isinstance(result, Measured) and result.status is Status.PAST_LIMIT:
        yield Text(f"Only bounds are known. {sentence(result.note)}")
    elif witness and witness.result:
        yield Text("Witness", "bold")
        yield from map(Text, witness.result.lines)
    elif witness and witness.state == FAILED:
        yield Text(f"No witness can be shown. {sentence(witness.error)}")
    elif witness:
        yield pending(witness, paint, "finding a witness")
    yield Text(f"In a filter, sort or plot: {measure.column}", paint.muted)
