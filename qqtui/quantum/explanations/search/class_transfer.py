"""One search serves a whole class: a form for one member is carried to any other."""

from dataclasses import replace

import numpy as np

from qqtui.functions.boolean import OUTSIDE, BooleanFunction
from qqtui.functions.npn import class_key, input_maps
from qqtui.functions.oracle import register_signs
from qqtui.functions.strings import parse_string
from qqtui.functions.symmetry.group import Group
from qqtui.quantum.explanations.model.terms import Symmetry
from qqtui.quantum.explanations.search.orbit_lines import Orbit
from qqtui.support import limits


def representative(function: BooleanFunction) -> BooleanFunction:
    """For a function with no unused bit. Where it is not small and tabular, that is itself."""
    if function.tabular and function.n <= limits.CANONICAL_BITS:
        return parse_string(class_key(function))
    return function


def carried(
    group: Group, orbits: list[Orbit], function: BooleanFunction
) -> tuple[Group, list[Orbit]]:
    """A subgroup and terms for `representative(function)`, as those of the function."""
    if (source := group.function) == function:
        return replace(group, function=function), orbits
    maps = input_maps(function.n)
    tables = function.table[maps]
    # Entry z of a row is the output that stands for the source's z; OUTSIDE is the last.
    renamings = np.full((len(maps), 11), OUTSIDE)
    renamings[:, source.codes] = tables[:, [(source.table == z).argmax() for z in source.codes]]
    chosen = int((renamings[:, source.table] == tables).all(axis=1).argmax())
    places = np.searchsorted(function.domain, maps[chosen][source.domain])
    cube = register_signs(np.arange(1 << function.n)[:, None] >> np.arange(function.n)[::-1] & 1)
    agreement = cube[1:] @ cube[1:, maps[chosen]].T
    variables = np.abs(agreement).argmax(axis=1)
    signed = (variables + 1) * np.sign(agreement.sum(axis=1))
    outputs = renamings[chosen, source.codes]
    move = Symmetry(
        dict(enumerate(signed.tolist(), 1)), dict(zip(source.codes, outputs.tolist(), strict=True))
    )
    first_output = function.size + function.n
    output_points = first_output + np.searchsorted(function.codes, outputs)
    null_query = [group.register_point(0)]
    points = np.concatenate([places, function.size + variables, output_points, null_query])
    generators = points[group.generators[:, np.argsort(points)]]
    moved = [(step, move.of(term).with_plus_signs()) for step, term in orbits]
    return replace(group, function=function, generators=generators), moved
