"""What a not-exact certificate means: a distribution of inputs on which every algorithm errs."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import NamedTuple

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.outputs import Output
from qqtui.functions.symmetry.group import find_query_group
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.quantum.proofs.trusted.certificate import NOT_EXACT, Certificate, as_fraction
from qqtui.quantum.proofs.trusted.scope import BLOCKS, ORBITS
from qqtui.quantum.proofs.trusted.symmetries import confirmed_symmetries
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError
from qqtui.support.plurals import counted


class InputOrbit(NamedTuple):
    """So many inputs, which share `probability` equally.

    `representative` is the least of them, as a user writes it, and `output` is the function's
    value there. A symmetry may rename the outputs, so the other members may have other outputs.
    """

    representative: str
    output: Output
    size: int
    probability: Fraction

    @property
    def probability_text(self) -> str:
        """To six places. Only a probability that is 0 is written as 0."""
        text = f"{float(self.probability):.6f}"
        return "< 1e-6" if self.probability and not float(text) else text


@dataclass(frozen=True)
class HardestInputs:
    """The `orbits` of a distribution, the likeliest first, and in `meaning` what they show.

    On an input drawn from it, every algorithm errs with probability at least `error_bound`. An
    obstruction has no distribution: then there are no orbits, and `meaning` says what it is.
    """

    meaning: str
    orbits: tuple[InputOrbit, ...] = ()
    error_bound: Fraction | None = None


def refutes_exactness(certificate: Certificate) -> bool:
    """Whether it is a lower bound: a not-exact claim, or a success that is bounded below 1."""
    part = certificate.exactness
    return part is not None and part.claim == NOT_EXACT


def hardest_inputs(certificate: Certificate) -> HardestInputs:
    """Read a checked certificate that refutes exactness. Raises `InputError` for any other.

    The best average success is a convex function of the distribution, and symmetries keep it. So
    the error bound still holds when each orbit's probability is spread evenly over its members.

    >>> from qqtui import certify, parse
    >>> found = hardest_inputs(certify(parse("and:2"), 1))
    >>> [(each.representative, each.size) for each in found.orbits]
    [('01', 2), ('00', 1), ('11', 1)]
    """
    refutation = certificate.exactness
    if refutation is None or refutation.claim != NOT_EXACT:
        raise InputError("this certificate proves no lower bound, so it has no hardest inputs")
    algorithm = f"algorithm with {counted(refutation.queries, 'query')}"
    if not refutation.distribution:
        return HardestInputs(
            f"This certificate has no distribution of inputs. It is an obstruction: it adds up the "
            f"equations that an {algorithm} and no error would meet, and reaches a contradiction. "
            "So some error remains, though it does not say how much."
        )
    chances = [as_fraction(chance) for chance in refutation.distribution]
    if refutation.form == BLOCKS:
        orbits = _by_weight(certificate.function, chances)
        members = "An orbit is all the inputs with one Hamming weight."
    else:
        orbits = _by_orbit(certificate.function, chances, _input_moves(refutation))
        members = "An orbit is a set of inputs that symmetries show to be equally hard."
    return HardestInputs(
        f"On an input drawn from this distribution, every {algorithm} errs with probability at "
        f"least {refutation.shown_error_bound}. {members}",
        tuple(sorted(orbits, key=lambda orbit: -orbit.probability)),
        as_fraction(refutation.error_bound),
    )


def _by_weight(function: BooleanFunction, chances: list[Fraction]) -> list[InputOrbit]:
    """The block form gives a chance to each Hamming weight in the promise."""
    n = function.n
    weights = [weight for weight, digit in enumerate(function.values) if digit != "*"]
    return [
        InputOrbit(
            function.input_text((1 << weight) - 1),
            int(function.values[weight]),
            comb(n, weight),
            chance,
        )
        for weight, chance in zip(weights, chances, strict=True)
    ]


def _input_moves(certificate: Certificate) -> Ints:
    """How the certificate's group permutes the inputs. The literal form lists no group."""
    if certificate.form == ORBITS:
        return confirmed_symmetries(certificate.function, certificate.generators).moves
    return find_query_group(certificate.function).on_inputs


def _by_orbit(function: BooleanFunction, chances: list[Fraction], moves: Ints) -> list[InputOrbit]:
    leaders = orbit_labels(moves)
    orbits = []
    for leader in np.unique(leaders).tolist():
        members = np.flatnonzero(leaders == leader).tolist()
        bits = function.input_text(function.inputs[leader])
        output = function.output_of(int(function.answers[leader]))
        probability = sum((chances[member] for member in members), Fraction(0))
        orbits.append(InputOrbit(bits, output, len(members), probability))
    return orbits
