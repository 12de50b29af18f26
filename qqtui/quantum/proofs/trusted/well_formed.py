"""That each field of a certificate has its type, and belongs to its claim and form.

A certificate may have been built in memory, so nothing is assumed of it. In particular, no float
and no integer of fixed width gets past this into the arithmetic.
"""

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpq_mat

from qqtui.functions.boolean import BooleanFunction
from qqtui.quantum.proofs.trusted.certificate import CLAIMS, NOT_EXACT, SUCCESS, Certificate
from qqtui.quantum.proofs.trusted.rejection import need
from qqtui.quantum.proofs.trusted.scope import FORM_NAMES, ORBITS

_Test = Callable[[Any], bool]


def _is_integer(value: Any) -> bool:
    return type(value) is int


def _is_count(value: Any) -> bool:
    return _is_integer(value) and value >= 0


def _is_rational(value: Any) -> bool:
    return type(value) is fmpq


def _is_matrix(value: Any) -> bool:
    return type(value) is fmpq_mat


def _is_square(value: Any) -> bool:
    return _is_matrix(value) and value.nrows() == value.ncols()


def _list_of(test: _Test) -> _Test:
    return lambda value: type(value) is list and all(map(test, value))


def _tuple_of(*tests: _Test) -> _Test:
    def fits(value: Any) -> bool:
        if not isinstance(value, tuple) or len(value) != len(tests):
            return False
        return all(test(each) for test, each in zip(tests, value, strict=True))

    return fits


def _dict_of(key_test: _Test, value_test: _Test) -> _Test:
    def fits(value: Any) -> bool:
        if type(value) is not dict:
            return False
        return all(map(key_test, value)) and all(map(value_test, value.values()))

    return fits


def _optional(test: _Test) -> _Test:
    return lambda value: value is None or test(value)


def _one_of(names: tuple[str, ...]) -> _Test:
    return lambda value: type(value) is str and value in names


_is_name = _tuple_of(_is_count, _is_count, _is_count)
_is_stage = _tuple_of(_is_count, _is_count)

FIELD_TESTS: dict[str, _Test] = {
    "function": lambda value: isinstance(value, BooleanFunction),
    "queries": _is_count,
    "claim": _one_of(CLAIMS),
    "form": _one_of(FORM_NAMES),
    "matrices": _dict_of(_is_name, _is_square),
    "bases": _dict_of(_is_name, _is_matrix),
    "multipliers": _dict_of(_is_stage, _tuple_of(_list_of(_is_integer), _is_square)),
    "distribution": _list_of(_is_rational),
    "error_bound": lambda value: _is_rational(value) or _is_integer(value),
    "generators": _list_of(_list_of(_is_integer)),
    "frames": _dict_of(_is_name, _list_of(_is_integer)),
    "orbit_multipliers": _list_of(_list_of(_is_rational)),
    "between": _optional(_tuple_of(_is_rational, _is_rational)),
    "above": _optional(lambda value: isinstance(value, Certificate)),
}


def require_well_formed(c: Certificate) -> None:
    """Shapes that depend on the function are left to the check of each form."""
    for name, test in FIELD_TESTS.items():
        need(test(getattr(c, name)), f"the field `{name}` is misshapen or has the wrong type")
    need((c.claim == SUCCESS) == bool(c.between), "bounds belong to a claim of success")
    need(c.between or not c.above, "only a claim of success has a part above")
    if c.claim == NOT_EXACT:
        need(not c.bases and not c.frames, "a not-exact claim has no bases")
    else:
        dual = c.multipliers or c.orbit_multipliers or c.distribution or c.error_bound
        need(not dual, "a solution has no dual")
    foreign = [c.multipliers] if c.form == ORBITS else [c.generators, c.frames, c.orbit_multipliers]
    need(not any(foreign), f"it has keys that do not belong to the {c.form} form")
