"""The search for a short quantum leaf.

A solution that has all of the function's symmetries takes few lines, and one that has fewer may
take fewer terms. So the linear program is solved under a chain of subgroups, several times each.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import log2

import numpy as np

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.symmetry.group import Group, find_group, trivial_group
from qqtui.quantum.explanations.model.polynomials import length
from qqtui.quantum.explanations.model.terms import Leaf
from qqtui.quantum.explanations.search.candidates import Dictionary
from qqtui.quantum.explanations.search.class_transfer import carried, representative
from qqtui.quantum.explanations.search.orbit_equations import OrbitEquations
from qqtui.quantum.explanations.search.orbit_lines import Orbit, folded
from qqtui.quantum.explanations.search.weights import CandidateBlock, WeightProgram
from qqtui.quantum.sdp.faces import Faces, exact_faces
from qqtui.quantum.sdp.optimum import solve_for_grams
from qqtui.support import limits
from qqtui.support.arrays import Floats
from qqtui.support.budget import Budget
from qqtui.support.errors import QqtuiError, UndecidedError

_CANDIDATES = 600  # for each block and source; more seldom shorten a form, and slow every pivot
_EQUATIONS = 600  # in one step: past this a program is slow, and its vertices are long
_GUIDED_EQUATIONS = 150  # a vertex near a numerical solution has a term for nearly every equation
_GUIDED_CANDIDATES = 2400  # those programs are small, and more choice gives smaller denominators
_STABILISERS = 3  # each step down the chain about doubles the program
_STARTS, _FRESH = 24, 4  # the effort usually ends a large program's starts sooner
_ROUNDS = 4  # of re-weighting, which has settled by then
_FLOOR = 0.01  # keeps the cost of an unused column finite when costs are re-weighted
# A form that fits on half a page with small fractions beats any that does not. Next, so does one
# whose terms can still be checked one by one.
_HALF_PAGE, _SMALL_DENOMINATOR, _PENCIL = 30, 64, 80
_NEAR_PENCIL = 160  # from here a smaller group may well get there, so all of them are tried

_Grams = dict[tuple[int, int], Floats]


@dataclass(frozen=True)
class _Form:
    group: Group
    orbits: list[Orbit]
    sizes: list[int]

    @cached_property
    def denominator(self) -> int:
        pairs = zip(self.orbits, self.sizes, strict=True)
        return max((term.weight / size).denominator for (_, term), size in pairs)

    @property
    def short(self) -> bool:
        return sum(self.sizes) <= limits.LEAF_TERMS and self.denominator <= limits.LEAF_DENOMINATOR

    @property
    def half_page(self) -> bool:
        return sum(self.sizes) <= _HALF_PAGE and self.denominator <= _SMALL_DENOMINATOR

    @cached_property
    def burden(self) -> tuple[bool, bool, float]:
        """The two ranks above, and then the reading in lines.

        Two monomials count as a line, twice the terms as six, and twice the denominator as one.
        """
        terms = sum(self.sizes)
        lines = sum(1 + length(term.factors) / 2 for _, term in self.orbits)
        reading = lines + 6 * log2(terms) + log2(self.denominator)
        return not self.half_page, terms > _PENCIL, reading


def find_leaf(function: BooleanFunction, queries: int) -> Leaf:
    """The most readable form that the effort finds, not yet checked.

    Raises UndecidedError, which says what stopped the search, if none is short.
    """
    if function.size > limits.LEAF_INPUTS or function.n > limits.LEAF_BITS:
        raise UndecidedError(
            f"no question was found that wastes no query, and {function.size:,} inputs of "
            f"{function.n} bits are too many for amplitudes (the limits are {limits.LEAF_INPUTS} "
            f"inputs and {limits.LEAF_BITS} bits)"
        )
    best = _search(representative(function), queries)
    return folded(*carried(best.group, best.orbits, function), queries)


@lru_cache(maxsize=256)
def _search(function: BooleanFunction, queries: int) -> _Form:
    """The best short form found under the function's group or one of its subgroups."""
    frames = [OrbitEquations(group, queries) for group in _subgroups(function)]
    if (fewest := frames[0].equations) > _EQUATIONS:
        raise UndecidedError(
            f"there is too little symmetry, which leaves {fewest:,} identities for one step where "
            f"the search takes {_EQUATIONS}"
        )
    faces = exact_faces(function, queries)
    if not all(any(map(len, step.values())) for step in faces):
        raise UndecidedError("so few queries seem not to be enough (numerical)")
    best = _best([each for each in frames if each.equations <= _EQUATIONS], faces, {})
    if not best and (small := [each for each in frames if each.equations <= _GUIDED_EQUATIONS]):
        with suppress(QqtuiError):
            best = _best(small, faces, solve_for_grams(function, queries)[1])
    if not best:
        raise UndecidedError(
            f"within the effort of {limits.LEAF_EFFORT:,} steps, short polynomials gave no "
            f"solution with at most {limits.LEAF_LINES} lines and denominators up to "
            f"{limits.LEAF_DENOMINATOR:,}"
        )
    return best


def _subgroups(function: BooleanFunction) -> Iterator[Group]:
    """The whole group, then what is left as variables are fixed, last first, and then none."""
    group = find_group(function)
    for _ in range(_STABILISERS + 1):
        if group.order == 1:
            break
        yield group
        if not (moved := [orbit[-1] for orbit in group.variable_orbits if len(orbit) > 1]):
            break
        group = group.stabiliser(group.variable_point(max(moved)))
    yield trivial_group(function)


def _best(frames: list[OrbitEquations], faces: Faces, grams: _Grams) -> _Form | None:
    """Go down the chain until a smaller group is no help. No program gets all of the effort."""
    effort = Budget(limits.LEAF_EFFORT)
    best = None
    for frame in frames:
        forms: list[_Form] = []
        affordable = True
        for blocks in _dictionaries(frame, faces, grams):
            if affordable and len({block.step for block in blocks}) == len(faces):
                with effort.part(1 / 2) as own:
                    affordable = (program := WeightProgram(frame, blocks)).pivots_within(own) > 0
                    forms += _vertices(frame, program, own)
        found = min((form for form in forms if form.short), key=lambda f: f.burden, default=None)
        if found and (not best or found.burden < best.burden):
            best = found
        elif best and not _PENCIL < sum(best.sizes) <= _NEAR_PENCIL:
            break
        if not affordable:  # and each smaller group has a larger program
            break
    return best


def _dictionaries(
    frame: OrbitEquations, faces: Faces, grams: _Grams
) -> Iterator[list[CandidateBlock]]:
    """Products alone, which read best, and then with the faces' short vectors."""
    group = frame.group
    dictionary = Dictionary(frame, faces, _GUIDED_CANDIDATES if grams else _CANDIDATES)
    blocks = [
        CandidateBlock(step, register, fitting)
        for step, products in enumerate(dictionary.products())
        for register in faces[step]
        if (fitting := products.at(dictionary.fits(step, register, products.values)))
    ]
    if not grams:
        yield blocks
    for step in range(frame.queries + 1):
        orbits = group.output_orbits if step == frame.queries else [[0], *group.variable_orbits]
        for register, *_ in orbits:
            if sums := dictionary.lattice(step, register, grams.get((step, register))):
                blocks = [*blocks, CandidateBlock(step, register, sums)]
    yield blocks


def _vertices(frame: OrbitEquations, program: WeightProgram, effort: Budget) -> Iterator[_Form]:
    """Re-weighted least costs favour few columns.

    Each start weighs lines against terms anew. The later ones keep part of the best vertex so far,
    and are left out if that is already short.
    """
    random = np.random.default_rng(0)
    seen: set[tuple[int, ...]] = set()
    stale, best, kept = 0, None, np.zeros(len(program.sizes))
    for start in range(_STARTS):
        if start >= _FRESH and best and best.half_page:
            return
        base = program.sizes ** random.random() + program.lengths / 2
        base *= 1 + random.random(len(base)) * min(1, 0.01 + start / 4)
        shaken = kept * (random.random(len(base)) < start % 3 / 3) if start >= _FRESH else 0 * kept
        costs, last = base / (shaken + _FLOOR), None
        for _ in range(_ROUNDS):
            if stale > _ROUNDS or (chances := program.vertex(costs, effort)) is None:
                return
            if (used := program.support(chances)) == last:
                break
            costs, last = base / (chances + _FLOOR), used
            stale = stale + 1 if used in seen else 0
            if not stale and len(used) <= limits.LEAF_LINES and (weights := program.exact(used)):
                orbits = [program.term(column, weight) for column, weight in weights.items()]
                yield (form := _Form(frame.group, orbits, program.sizes[list(weights)].tolist()))
                if not best or form.burden < best.burden:
                    best, kept = form, chances
            seen.add(used)
