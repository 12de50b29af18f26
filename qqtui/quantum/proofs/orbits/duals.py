"""From the multipliers of the reduced program to an exact dual point, one value for each orbit."""

from dataclasses import replace
from math import log2

import numpy as np
from flint import fmpq

from qqtui.functions.symmetry.splitting import assembled
from qqtui.quantum.proofs.numerics.error_bounds import error_budget, exact_distribution
from qqtui.quantum.proofs.trusted.certificate import Certificate
from qqtui.quantum.sdp.fourier import FourierForm
from qqtui.support.arrays import Floats

_SPARE_BITS = 4  # beyond those at which rounding could just use up the room


def round_error_bound(
    blank: Certificate, form: FourierForm, multipliers: tuple[Floats, ...], tight: bool
) -> Certificate:
    """A multiple of the identity that falls step by step lifts every slack above the rounding."""
    room, bound = error_budget(1 - float(multipliers[0][0, 0]), tight)
    size, steps, group = form.function.size, form.queries + 1, form.group
    first_pairs = np.unique(group.pair_orbits, return_index=True)[1]
    denominator = 1 << (int(log2(steps * size**2 / room)) + _SPARE_BITS)
    # Only the sum of the first multiplier counts, and a larger one only adds to slacks.
    values = [[(1 - bound) / size**2] * len(first_pairs)]
    unread = iter(multipliers[1:])
    for step in range(1, steps):
        components = form.components_at(step)
        blocks = {k: next(unread) for k, each in enumerate(components) if each.side(step)}
        lifted = assembled(components, blocks) + room * (steps - step) / steps * np.eye(size)
        means = group.averaged(lifted, step).ravel()[first_pairs] / size
        values.append([fmpq(round(mean * denominator), denominator) for mean in means.tolist()])
    chances = _distribution(form, np.concatenate(list(unread)))
    return replace(blank, distribution=chances, error_bound=bound, orbit_multipliers=values)


def _distribution(form: FourierForm, multipliers: Floats) -> list[fmpq]:
    """The chance of each input, from the multipliers of the success rows, one for each orbit."""
    orbit_of_row = np.concatenate(list(form.answered.values()))
    weights = exact_distribution(-multipliers[orbit_of_row.argsort()])
    orbits = form.group.input_orbits
    members = np.bincount(orbits).tolist()
    return [weights[orbit] / members[orbit] for orbit in orbits.tolist()]
