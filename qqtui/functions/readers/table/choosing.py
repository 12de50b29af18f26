"""The layouts that agree with what a user has put after `#`."""

import re
from typing import cast

from qqtui.functions.readers.choice import Choice, chosen_outputs, find_output
from qqtui.functions.readers.faults import TableError
from qqtui.functions.readers.table.columns import Survey, TableColumn
from qqtui.functions.readers.table.layouts import rows
from qqtui.functions.readers.table.layouts.rows import Key, Layout
from qqtui.support.errors import quoted


def chosen_layouts(survey: Survey, choice: Choice) -> list[Layout]:
    """With no choice, these are all that are proposed."""
    source = survey.grid.source
    if choice.inputs is not None:
        inputs, outputs = (
            listed_columns(survey, choice.inputs),
            listed_columns(survey, choice.output),
        )
        if len(outputs) != 1 or len({*inputs, *outputs}) <= len(inputs):
            raise TableError(source, "write #INPUTS:OUTPUT with one output, and no column twice")
        layouts = [Layout(inputs, outputs, "bits" if inputs else "order")]
    elif "promise" in choice:
        layouts = [rows.plain(survey)]
    else:
        layouts = rows.layouts(survey)
        if "all" in choice:
            layouts = [layout for layout in layouts if len(layout.outputs) > 1] or layouts
        elif choice.output:
            layouts = _with_output(survey, layouts, choice)
    if not choice.key:
        return layouts
    if len(layouts[0].inputs) != 1:
        raise TableError(source, f"#{choice.key}= needs the inputs in one column")
    return [layouts[0]._replace(key=cast(Key, choice.key))]


def _with_output(survey: Survey, layouts: list[Layout], choice: Choice) -> list[Layout]:
    """The layouts that have the chosen output, each without its other outputs."""
    found = []
    for layout in sorted(layouts, key=lambda layout: len(layout.outputs) == 1):
        if (k := find_output([c.name for c in layout.outputs], choice.output)) is not None:
            found.append(layout._replace(outputs=[layout.outputs[k]]))
            # The last column's name fits one output and several alike: it does not choose.
            if layout.evidence and (layout.evidence != "count" or choice.output.isdigit()):
                break
    if found:
        return found
    named = [column for column in survey.columns if column.name.lower() == choice.output.lower()]
    if len(named) != 1:  # this refuses, and lists the outputs that there are
        widest = max(layouts, key=lambda layout: len(layout.outputs))
        chosen_outputs([column.title for column in widest.outputs], choice, survey.grid.source)
    others = [column for column in survey.data if column is not named[0]]
    return [Layout([c for c in others if c.number < named[0].number] or others, named)]


def listed_columns(survey: Survey, text: str) -> list[TableColumn]:
    """The columns in a list such as `a,b` or `2-5,7`."""
    columns, found = survey.columns, []
    for part in filter(None, map(str.strip, text.split(","))):
        if span := re.fullmatch("([0-9]{1,9})(?:-([0-9]{1,9}))?", part):
            low, high = int(span[1]), int(span[2] or span[1])
            some = columns[low - 1 : high] if 0 < low <= high <= len(columns) else []
        else:
            k = find_output([column.name for column in columns], part)
            some = [] if k is None else [columns[k]]
        if not some:
            cause = f"it has no column {quoted(part)}; use 1 to {len(columns)}"
            raise TableError(survey.grid.source, cause)
        found += some
    return found
