"""From one term of each orbit to a leaf's lines, and from the lines to all of its terms.

The terms are made from the lines, so the exact check is of just what a reader sees.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise, product

import igraph
import networkx as nx
import numpy as np

from qqtui.functions.bits import integers
from qqtui.functions.oracle import register_signs
from qqtui.functions.symmetry.group import Group
from qqtui.functions.symmetry.orbits import orbit_labels
from qqtui.quantum.explanations.model.polynomials import (
    Polynomial,
    substituted,
    up_to_sign,
    values_on,
    variables_of,
)
from qqtui.quantum.explanations.model.polynomials import product as times
from qqtui.quantum.explanations.model.terms import Leaf, Line, Range, Symmetry, Term
from qqtui.support import limits
from qqtui.support.arrays import Ints

_LETTERS = "ijklmpqruvwabcdegh"  # without n, s, t, x and y, which have other meanings
# "For all i < j" is easier to read than "its images", so it may cost so many lines in a leaf.
# Past that, an orbit may still take two lines, unless the leaf would then be too long.
_SCREEN = 32

Orbit = tuple[int, Term]
"""A step, and a term whose weight is the sum over its images."""
_Swaps = dict[tuple[int, int], Ints]


def folded(group: Group, orbits: Iterable[Orbit], queries: int) -> Leaf:
    """A leaf in which each orbit of terms is one line, with letters for indices where they fit."""
    function, swaps = group.function, _swaps(group)
    symmetries = [_symmetry(group, element) for element in group.generators]
    lettered = [(step, term, _lettered(group, symmetries, swaps, term)) for step, term in orbits]
    count = sum(len(lines) for _, _, lines in lettered)
    most = count if count <= _SCREEN else 2 if count <= limits.LEAF_LINES else 1
    imaged = [term for _, term, lines in lettered if len(lines) > most]
    needed = _enough(symmetries, imaged)
    steps: list[list[Line]] = [[] for _ in range(queries + 1)]
    for step, term, lines in lettered:
        steps[step] += [Line(_shared(term, _images(term, needed)))] if term in imaged else lines

    def place(line: Line) -> tuple[object, ...]:
        term = line.terms[0]
        answer = 0 if term.output is None else function.code_of(term.output)
        register = 1 if line.read_index.isalpha() else term.query
        return answer, register, sum(map(len, term.factors)), line.amplitude

    shown = tuple(tuple(sorted(lines, key=place)) for lines in steps)
    return Leaf(function, tuple(range(1, function.n + 1)), shown, tuple(needed))


def _shared(whole: Term, members: list[Term]) -> tuple[Term, ...]:
    return tuple(replace(member, weight=whole.weight / len(members)) for member in members)


def _symmetry(group: Group, element: Ints) -> Symmetry:
    function = group.function
    points = [group.output_point(code) for code in function.codes]
    renamed = (function.outputs[points.index(image)] for image in element[points])
    images = dict(enumerate(group.signed_images(element), 1))
    return Symmetry(images, dict(zip(function.outputs, renamed, strict=True)))


def _images(term: Term, symmetries: list[Symmetry]) -> list[Term]:
    def key(each: Term) -> object:
        return each.query, each.output, up_to_sign(each.polynomial)

    found, seen = [term], {key(term)}
    for member in found:
        for image in (each.of(member) for each in symmetries):
            if key(image) not in seen:
                seen.add(key(image))
                found.append(image.with_plus_signs())
    return found


def _enough(symmetries: list[Symmetry], terms: list[Term]) -> list[Symmetry]:
    """A few of the symmetries that give these terms all of their images."""
    needed: list[Symmetry] = []
    count = len(terms)
    for candidate in sorted(symmetries, key=lambda each: len(each.text)):
        if (more := sum(len(_images(term, [*needed, candidate])) for term in terms)) > count:
            needed, count = [*needed, candidate], more
    # A symmetry that added nothing when it was tried may add something to the later ones.
    whole = sum(len(_images(term, symmetries)) for term in terms)
    return needed if count == whole else symmetries


def _swaps(group: Group) -> _Swaps:
    """The exchanges of two variables that are as good as elements of the group, on the inputs.

    One that keeps each orbit of pairs keeps every average over the group.
    """
    function, labels, found = group.function, group.pair_orbits, {}
    places = {x: place for place, x in enumerate(function.inputs)}
    for orbit in group.variable_orbits:
        for a, b in ((a, b) for a in orbit for b in orbit if a < b):
            bits = function.bits.copy()
            bits[:, [a - 1, b - 1]] = bits[:, [b - 1, a - 1]]
            move = np.array([places.get(x, -1) for x in integers(bits)])
            if move.min() >= 0 and np.array_equal(labels[np.ix_(move, move)], labels):
                found[a, b] = move
    return found


def _lettered(group: Group, symmetries: list[Symmetry], swaps: _Swaps, term: Term) -> list[Line]:
    """An orbit as lines, each of which permutes blocks of variables freely."""
    function, signs = group.function, register_signs(group.function.bits)

    def key(values: Ints, query: int) -> bytes:
        """The identities see only the values, up to sign, before and after the query."""
        both = np.array([values, values * signs[query]])
        return bytes((both * np.sign(both[:, [np.flatnonzero(values)[0]]])).tobytes())

    members = [(term, values_on(term.polynomial, signs))]
    places = {key(members[0][1], term.query): 0}
    for member, values in members:
        for symmetry, move in zip(symmetries, np.argsort(group.on_inputs), strict=True):
            image = key(values[move], abs(symmetry.images.get(member.query, 0)))
            if places.setdefault(image, len(members)) == len(members):
                members.append((symmetry.of(member), values[move]))

    lines, left = [], set(range(len(members)))
    while left:
        first, values = members[min(left)]
        shown = function.answers[np.flatnonzero(values)[0]]
        own = {
            pair: move
            for pair, move in swaps.items()
            if first.output is None or (function.answers[move[values != 0]] == shown).all()
        }
        blocks = sorted(sorted(block) for block in nx.connected_components(nx.Graph(list(own))))
        if len(variables_of(*first.factors)) >= len(_LETTERS):
            blocks = []
        steps = [pair for block in blocks for pair in pairwise(block)]
        reached, waiting = {min(left)}, [min(left)]
        for member, values in (members[place] for place in waiting):
            for a, b in steps:
                image = key(values[swaps[a, b]], {a: b, b: a}.get(member.query, member.query))
                if (place := places.get(image)) is not None and place not in reached:
                    reached.add(place)
                    waiting.append(place)
        left -= reached
        share = term.weight * len(reached) / len(members)
        lines.append(_line(replace(first.with_plus_signs(), weight=share), blocks))
    return lines


def _line(term: Term, blocks: list[list[int]]) -> Line:
    """All that permuting each block makes of a term, each once."""
    own = next((block for block in blocks if term.query in block), [])
    exchanged = (substituted(term.polynomial, {a: b, b: a}) for a, b in pairwise(own))
    if own and all(up_to_sign(each) == up_to_sign(term.polynomial) for each in exchanged):
        rest = _permuted(replace(term, query=0), [block for block in blocks if block != own])
        letter = _LETTERS[len(rest.letters)]
        members = [replace(member, query=i) for i in own for member in rest.terms]
        ranges = (*rest.ranges, Range(((letter,),), tuple(own)))
        return Line(_shared(term, members), rest.letters, ranges, letter)
    return _permuted(term, blocks)


def _permuted(term: Term, blocks: list[list[int]]) -> Line:
    """The line of all the terms that permuting the variables within each block makes of one."""
    named = variables_of(*term.factors)
    if term.query and term.query not in named:
        named.append(term.query)
    order = _order(term, named, blocks)
    choices = []
    for block in blocks:
        own = [i for i in named if i in block]
        choices.append(list(_assignments(own, block, order, {})))
    members = [
        term.moved({i: j for part in parts for i, j in part.items()}) for parts in product(*choices)
    ]
    first = {i: j for each in choices for i, j in each[0].items()}
    varying = [
        (block, list(each[0])) for block, each in zip(blocks, choices, strict=True) if each[1:]
    ]
    letters = dict(
        zip((i for i in named if any(i in own for _, own in varying)), _LETTERS, strict=False)
    )
    ranges = [Range(_chains(order, own, letters), tuple(block)) for block, own in varying]
    return Line(
        _shared(term, members), {first[i]: letter for i, letter in letters.items()}, tuple(ranges)
    )


def _order(term: Term, named: list[int], blocks: list[list[int]]) -> "nx.DiGraph[int]":
    """Inequalities that just one of the renamings with the same result meets.

    Those renamings are a coset of the term's automorphisms. Make the first variable the least in
    its orbit, fix it, and go on (Grochow and Kellis's rule for listing subgraphs).
    """
    order: nx.DiGraph[int] = nx.DiGraph()
    order.add_nodes_from(named)
    if not blocks:
        return order
    block_of = {i: block[0] for block in blocks for i in block}

    def after(i: int) -> Polynomial:
        return up_to_sign(times((term.polynomial, ((1, (i,)),))))

    # Where s_i + s_j is a factor, reading x_i is reading x_j.
    read = [i for i in named if term.query and after(i) == after(term.query)]
    kinds: list[object] = [("variable", block_of.get(i, i), i in read) for i in named]
    edges = []
    for sign in (1, -1):
        whole = len(kinds)
        kinds.append("polynomial")
        for coefficient, monomial in term.polynomial:
            edges += [(len(kinds), end) for end in (whole, *map(named.index, monomial))]
            kinds.append(sign * coefficient)
    graph = igraph.Graph(len(kinds), edges)
    colours = [kinds.index(kind) for kind in kinds]
    for place, variable in enumerate(named):
        moves = np.array(graph.automorphism_group(color=colours), dtype=int)
        leaders = orbit_labels(moves.reshape(-1, len(kinds)))
        later = range(place + 1, len(named))
        order.add_edges_from((variable, named[k]) for k in later if leaders[k] == place)
        colours[place] = len(kinds) + place
    return order


def _assignments(
    own: list[int], block: list[int], order: "nx.DiGraph[int]", given: dict[int, int]
) -> Iterator[dict[int, int]]:
    if len(given) == len(own):
        yield given
        return
    variable = own[len(given)]
    least = max((given[i] for i in order.predecessors(variable)), default=0)
    free = [j for j in block if j > least and j not in given.values()]
    for j in free[: max(0, len(free) - order.out_degree(variable))]:
        yield from _assignments(own, block, order, given | {variable: j})


def _chains(
    order: "nx.DiGraph[int]", own: list[int], letters: dict[int, str]
) -> tuple[tuple[str, ...], ...]:
    """The inequalities as few chains, such as i < j, i < k < l; then the letters that are free."""
    needed = nx.transitive_reduction(order.subgraph(own))
    chains: list[list[int]] = []
    for a, b in sorted(needed.edges, key=lambda edge: (own.index(edge[0]), own.index(edge[1]))):
        if open_ended := [chain for chain in chains if chain[-1] == a]:
            open_ended[0].append(b)
        else:
            chains.append([a, b])
    chains += [[i] for i in own if not needed.degree(i)]
    return tuple(tuple(letters[i] for i in chain) for chain in chains)
