"""How a function was read, its polynomials, and the measures that Q_E is held against."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import InitVar, dataclass, field, fields
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from qqtui.classical import polynomials
from qqtui.classical.properties import PROPERTIES, has_property
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.describe import conventions, reading, variables_text
from qqtui.functions.names import class_name
from qqtui.functions.outputs import Output
from qqtui.functions.symmetry.group import symmetries
from qqtui.knowledge.measures.evaluation import evaluate, evaluate_all, witness
from qqtui.knowledge.measures.model import Measured, Witness
from qqtui.knowledge.measures.table import BY_KEY, MEASURES
from qqtui.knowledge.studies.titles import formula, title
from qqtui.support import limits
from qqtui.support.errors import LimitError
from qqtui.support.plurals import counted
from qqtui.support.results import Printable

_Result = TypeVar("_Result")
_MANY_OUTPUTS = 10  # with so many, only the first few polynomials are shown
_SHOWN_POLYNOMIALS = 3
_SHOWN_FOURIER_TERMS = 32
_SHOWN_ORBITS = 6
_LONG_ORDER = 10**15  # a group's order from here on is shown with an exponent


@dataclass(frozen=True, repr=False)
class Info(Printable):
    """Facts about a function. A measure is None if it is past its limit, or does not apply.

    Every measure is an attribute under its key, such as `D` or `randomized`; one that is no field
    is computed when it is first read. `measured` has those that `info` computed, each with its
    status, bounds and note, and `witnesses` has their witnesses if they were asked for.

    `polynomial` and `f2_polynomial` map each output but the least to the polynomial that is 1 on
    it; ek is the sum of all products of k bits. `fourier` is (-1)^f in the signs si = (-1)^xi, and
    there ek(s) is the sum of all products of k signs.
    `symmetries` counts the ways to permute and negate bits that keep the promise and at most rename
    outputs, and `orbits` groups the variables that those carry into one another.
    `properties` says of each, such as `monotone`, whether some member of the class has it; None is
    past a limit.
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
    sensitivity: int | None
    block_sensitivity: int | None
    certificate_complexity: int | None
    nondeterministic_degree: int | None
    polynomial: dict[Output, str] | None
    f2_polynomial: dict[Output, str] | None
    fourier: str | None
    fourier_weights: list[Fraction] | None
    symmetries: int | None = None
    orbits: list[list[int]] | None = None
    measured: dict[str, Measured] = field(default_factory=dict, repr=False)
    witnesses: dict[str, Witness] = field(default_factory=dict, repr=False)
    subject: InitVar[BooleanFunction | None] = None
    properties: dict[str, bool | None] = field(default_factory=dict)

    def __post_init__(self, subject: BooleanFunction | None) -> None:
        # It is no field, so that `dataclasses.asdict` does not copy out a whole truth table.
        vars(self)["_subject"] = subject

    if not TYPE_CHECKING:  # a type checker would otherwise accept any misspelt attribute

        def __getattr__(self, key: str) -> Any:
            if key in BY_KEY and key in self.measured:
                return self.measured[key].value
            if key in BY_KEY and self._subject is not None:
                return evaluate(self._subject, key).value
            raise AttributeError(f"'Info' object has no attribute {key!r}")

    def in_brief(self) -> str:
        values = {"D": self.D, "degree": self.degree, "sensitivity": self.sensitivity}
        known = [f"{name} = {value}" for name, value in values.items() if value is not None]
        return ", ".join([self.function, counted(self.n, "bit"), *known])

    def symmetry_text(self) -> str | None:
        """The order of the group, and the variables that it carries into one another."""
        if self.symmetries is None or self.orbits is None:
            return None
        if self.symmetries == 1:
            return "1 (only the identity)"
        order = self.symmetries
        text = f"{order:,}" if order < _LONG_ORDER else f"{Decimal(order):.2e}".replace("+", "")
        moved = [orbit for orbit in self.orbits if len(orbit) > 1]
        if not moved:
            return f"{text}; they only negate variables"
        shown = [f"{{{variables_text(orbit)}}}" for orbit in moved[:_SHOWN_ORBITS]]
        if more := len(moved) - len(shown):
            shown.append(f"and {more:,} more")
        fixed = ", and the others alone" if len(moved) < len(self.orbits) else ""
        return f"{text}; orbits of variables {' '.join(shown)}{fixed}"

    def property_text(self) -> str:
        """The properties that hold, under their names in a filter, and any that are left open."""
        held = [name for name, verdict in self.properties.items() if verdict]
        undecided = [name for name, verdict in self.properties.items() if verdict is None]
        text = f"{', '.join(held)} (up to negations)".replace("ltf", "linear threshold (ltf)")
        if not held:
            text = f"none of: {', '.join(name for name in PROPERTIES if name not in undecided)}"
        return f"{text}; too large to tell if {', '.join(undecided)}" if undecided else text

    def measures(self) -> list[tuple[str, int | None]]:
        """The label and the value of each measure that is a field."""
        return [(BY_KEY[key].label, getattr(self, key)) for key in _FIELD_KEYS]

    def formulas(self) -> list[tuple[str, str]]:
        """The polynomials and the spectrum, each with a heading."""
        lines = _polynomial_lines("real", self.polynomial or {})
        lines += _polynomial_lines("over F2", self.f2_polynomial or {})
        if self.fourier and self.fourier_weights:
            levels = enumerate(self.fourier_weights)
            shares = [f"{k}: {float(weight):.3g}" for k, weight in levels if weight]
            lines += [("Fourier", self.fourier), ("weight by level", ", ".join(shares))]
        if any(re.search(r"e[0-9]", text) for _, text in lines):
            signs = ", and ek(s) of k signs (-1)^xi" if "(s)" in (self.fourier or "") else ""
            lines.append(("where", f"ek is the sum of all products of k bits{signs}"))
        return lines


_FIELDS = {each.name for each in fields(Info)}
_FIELD_KEYS = tuple(each.key for each in MEASURES if each.key in _FIELDS and not each.on_request)


def _polynomial_lines(heading: str, by_output: dict[Output, str]) -> list[tuple[str, str]]:
    outputs = list(by_output)
    if outputs == [1]:
        return [(heading, by_output[1])]
    shown = outputs if len(outputs) < _MANY_OUTPUTS else outputs[:_SHOWN_POLYNOMIALS]
    lines = [(f"{heading}, f={z}", by_output[z]) for z in shown]
    if shown != outputs:
        lines.append((f"{heading}, …", f"{len(outputs) - len(shown)} more"))
    return lines


def info(
    function: BooleanFunction, witnesses: bool = False, keys: Iterable[str] | None = None
) -> Info:
    """How a function was read, its class, its polynomials and its measures.

    `keys` names the measures to compute at once. By default those are the fields of `Info`, which
    are quick, or with `witnesses` all of them.

    >>> from qqtui import parse
    >>> found = info(parse("exact:4:2"))
    >>> found.D, found.degree, found.f2_degree, found.nonadaptive, found.npn_class
    (4, 4, 3, 3, 'id:4:5736')
    """
    if keys is None:
        keys = [measure.key for measure in MEASURES] if witnesses else _FIELD_KEYS
    measured = evaluate_all(function, keys)
    values: dict[str, Any] = {
        key: measured[key].value if key in measured else None for key in _FIELD_KEYS
    }
    # Tables, polynomials and symmetries of a translation to bits are not the problem's own.
    is_plain = not function.oracle

    def of_bits(compute: Callable[[], _Result]) -> _Result | None:
        return limits.within(compute) if is_plain else None

    has_spectrum = is_plain and function.total and function.boolean
    spectrum = polynomials.fourier_spectrum(function) if has_spectrum else None
    has_table = is_plain and function.tabular and function.n <= limits.LISTED_BITS
    order, orbits = of_bits(lambda: symmetries(function)) or (None, None)
    return Info(
        function=function.label,
        name=title(function),
        reading=reading(function),
        npn_class=class_name(function),
        forms=conventions(function) | ({"formula": text} if (text := formula(function)) else {}),
        n=function.arity,
        table=function.table_text if has_table else None,
        polynomial=of_bits(lambda: _polynomial_texts(function, over_f2=False)),
        f2_polynomial=of_bits(lambda: _polynomial_texts(function, over_f2=True)),
        fourier=spectrum.text(_SHOWN_FOURIER_TERMS, "s") if spectrum else None,
        fourier_weights=polynomials.level_weights(spectrum) if spectrum else None,
        symmetries=order,
        orbits=orbits,
        measured=measured,
        witnesses=dict(_witnesses(function, measured)) if witnesses else {},
        subject=function,
        properties={name: has_property(function, name) for name in PROPERTIES if is_plain},
        **values,
    )


def _witnesses(
    function: BooleanFunction, measured: dict[str, Measured]
) -> Iterator[tuple[str, Witness]]:
    """One for each measure that has a value. Where it is past a limit, it says that instead."""
    for key, result in measured.items():
        if result.value is not None:
            try:
                yield key, witness(function, key)
            except LimitError as refusal:
                yield key, Witness((f"No witness: {refusal}.",), {"past_limit": str(refusal)})


def _polynomial_texts(function: BooleanFunction, over_f2: bool) -> dict[Output, str]:
    """The polynomial for each output but the least, or for the only one."""
    limits.require(len(function.outputs), limits.POLYNOMIAL_OUTPUTS, "outputs with polynomials")
    outputs = (1,) if function.boolean else (function.outputs[1:] or function.outputs)
    return {z: polynomials.polynomial(function, z, over_f2).text() for z in outputs}
