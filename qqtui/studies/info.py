"""How a function was read, and the measures that Q_E is held against."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from qqtui import limits
from qqtui.classical import degrees, measures, polynomials
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import conventions, reading, variables_text
from qqtui.functions.names import class_name, title
from qqtui.functions.outputs import Output
from qqtui.studies.bounds import measure
from qqtui.symmetry.group import symmetries

_SHOWN_POLYNOMIALS = 3
_SHOWN_ORBITS = 6


@dataclass(frozen=True)
class Info:
    """Exact facts about a function. A field is None where the function is past its limit.

    `polynomial` and `f2_polynomial` map each output but the least to the polynomial that is 1 on
    it; e_k is the sum over all sets of k variables. `fourier` is (-1)^f in the signs s_i.
    `symmetries` counts the ways to permute and negate bits that keep the promise and at most rename
    outputs, and `orbits` groups the variables that those carry into one another.
    """

    function: str
    name: str
    reading: str
    npn_class: str | None
    forms: dict[str, str]
    n: int
    table: str | None
    D: int | None
    degree: int | None
    f2_degree: int | None
    nonadaptive: int | None
    pairs_depth: int | None
    parity_depth: int | None
    sensitivity: int
    block_sensitivity: int | None
    certificate_complexity: int | None
    nondeterministic_degree: int | None
    polynomial: dict[Output, str] | None
    f2_polynomial: dict[Output, str] | None
    fourier: str | None
    fourier_weights: list[Fraction] | None
    symmetries: int | None = None
    orbits: list[list[int]] | None = None

    def symmetry_text(self) -> str | None:
        """The order of the group, and the variables that it carries into one another."""
        if self.symmetries is None or self.orbits is None:
            return None
        if self.symmetries == 1:
            return "1 (only the identity)"
        order = self.symmetries
        text = f"{order:,}" if order < 10**15 else f"{Decimal(order):.2e}".replace("+", "")
        moved = [orbit for orbit in self.orbits if len(orbit) > 1]
        if not moved:
            return f"{text}; they only negate variables"
        shown = [f"{{{variables_text(orbit)}}}" for orbit in moved[:_SHOWN_ORBITS]]
        if more := len(moved) - len(shown):
            shown.append(f"and {more:,} more")
        fixed = ", and the others alone" if len(moved) < len(self.orbits) else ""
        return f"{text}; orbits of variables {' '.join(shown)}{fixed}"

    def measures(self) -> list[tuple[str, int | None]]:
        return [
            ("classical depth D", self.D),
            ("pair-parity depth", self.pairs_depth),
            ("parity-tree depth", self.parity_depth),
            ("nonadaptive Q_E^na", self.nonadaptive),
            ("degree", self.degree),
            ("degree over F2", self.f2_degree),
            ("nondeterministic degree", self.nondeterministic_degree),
            ("sensitivity", self.sensitivity),
            ("block sensitivity", self.block_sensitivity),
            ("certificate complexity", self.certificate_complexity),
        ]

    def formulas(self) -> list[tuple[str, str]]:
        """The polynomials and the spectrum, each with a heading."""
        lines = []
        for heading, by_output in (("real", self.polynomial), ("over F2", self.f2_polynomial)):
            outputs = list(by_output := by_output or {})
            shown = outputs if len(outputs) < 10 else outputs[:_SHOWN_POLYNOMIALS]
            lines += [
                (heading if shown == [1] else f"{heading}, f={z}", by_output[z]) for z in shown
            ]
            if shown != outputs:
                lines.append((f"{heading}, …", f"{len(outputs) - len(shown)} more"))
        if self.fourier and self.fourier_weights:
            levels = enumerate(self.fourier_weights)
            shares = [f"{k}: {float(weight):.3g}" for k, weight in levels if weight]
            lines += [("Fourier", self.fourier), ("weight by level", ", ".join(shares))]
        if any(re.search(r"e[0-9]", text) for _, text in lines):
            lines.append(("where", "ek is the sum of all products of k variables"))
        return lines


def info(function: BooleanFunction) -> Info:
    """Everything about a function that needs no semidefinite or linear program.

    >>> from qqtui import parse
    >>> found = info(parse("exact:4:2"))
    >>> found.D, found.degree, found.f2_degree, found.nonadaptive, found.npn_class
    (4, 4, 3, 3, 'id:4:5736')
    """

    def within(compute: Callable[[BooleanFunction], int]) -> int | None:
        return limits.within(lambda: compute(function))

    def texts(over_f2: bool) -> dict[Output, str]:
        outputs = (1,) if function.boolean else function.outputs[1:] or function.outputs
        limits.require(len(function.outputs), limits.POLYNOMIAL_OUTPUTS, "outputs with polynomials")
        return {z: polynomials.polynomial(function, z, over_f2).text() for z in outputs}

    def nondeterministic(f: BooleanFunction) -> int:
        if f.boolean:
            return degrees.nondeterministic_degree(f)
        return degrees.largest_nondeterministic_degree(f)[0]

    shared = measure(function)
    plain = function.total and function.boolean
    spectrum = polynomials.fourier_spectrum(function) if plain else None
    order, orbits = limits.within(lambda: symmetries(function)) or (None, None)
    return Info(
        function=function.label,
        name=title(function),
        reading=reading(function),
        npn_class=class_name(function),
        forms=conventions(function),
        n=function.n,
        table=function.table_text
        if function.tabular and function.n <= limits.LISTED_BITS
        else None,
        D=shared.D,
        degree=shared.degree,
        f2_degree=shared.f2_degree,
        nonadaptive=shared.nonadaptive,
        pairs_depth=shared.pairs,
        parity_depth=shared.parity,
        sensitivity=measures.sensitivity(function),
        block_sensitivity=within(measures.block_sensitivity),
        certificate_complexity=within(measures.certificate_complexity),
        nondeterministic_degree=within(nondeterministic),
        polynomial=limits.within(lambda: texts(over_f2=False)),
        f2_polynomial=limits.within(lambda: texts(over_f2=True)),
        fourier=spectrum.text(32, "s") if spectrum else None,
        fourier_weights=polynomials.level_weights(spectrum) if spectrum else None,
        symmetries=order,
        orbits=orbits,
    )
