"""A second checker for qqtui's certificates of quantum query complexity.

    python -I -S check.py FILE_OR_FOLDER...

It needs Python 3.8 or later and nothing else. It is written from qqtui's docs/proofs.md, whose
notation it keeps, and shares no code with `qqtui verify`. All arithmetic is in integers.

Exit status 0 means that the certificate is valid, 1 that it is invalid, and 2 that it cannot be
read. A pass prints a function f, a number t, and one of these claims:

    exact       some quantum algorithm with t queries computes f without error
    not-exact   none does; perhaps each errs on some input with at least a stated probability
    success     the best worst-case success probability with t queries lies between two bounds

Of several certificates the worst status counts. If a folder has claims.txt, each file that is
listed there must prove the claim beside it.

Confirm that the printed function is the one you care about. What is checked is a solution, or a
dual solution, of the semidefinite program of Barnum, Saks and Szegedy (Definition 1 of
arXiv:1111.0475), which is built here from f and t alone. Their theorem is taken on trust, and so
are the arguments in docs/proofs.md that reduce the program by symmetry.
"""

# ruff: noqa: B905
from __future__ import annotations

import json
import os
import re
import sys
from fractions import Fraction
from functools import reduce
from itertools import combinations
from math import comb, gcd, isqrt, perm
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import unquote

if TYPE_CHECKING:
    from collections.abc import Iterable

    Matrix = list[list[int]]
    Scaled = tuple[Fraction, Matrix]  # a rational matrix: a factor times a matrix of integers
    Row = dict[int, int]  # the nonzero entries of a vector
    Span = dict[int, Row]  # rows in echelon form, each under its first column
    Name = tuple[int, ...]  # (step, register, part) of an unknown, or (step, part) of an equation
    Action = tuple[tuple[int, ...], tuple[int, ...]]  # the place of each input's image, and a sign
    Member = tuple[int, int, int]  # the place of an input, its row in a block, and a sign

CLAIMS = "claims.txt"
MAX_BYTES = 128 << 20
MAX_QUERIES = 24
MAX_INPUTS = {"literal": 128, "orbits": 4096}
MAX_SYMMETRIC_BITS = 24
EMPTY = {"generators": list, "distribution": list, "multipliers": dict, "orbit_multipliers": list}
ZERO, ONE = Fraction(0), Fraction(1)


class Invalid(Exception):
    """The certificate does not prove its claim."""


class Unreadable(Exception):
    """The file is not a certificate that this checker reads."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


def expect(condition: object, cause: str) -> None:
    if not condition:
        raise Unreadable(cause)


def limit(what: str, size: int, most: int) -> None:
    expect(size <= most, f"the number of {what} is past the limit of {most:,}")


# Exact linear algebra


def common_denominator(values: list[Fraction]) -> int:
    common = 1
    for denominator in {value.denominator for value in values}:
        common *= denominator // gcd(common, denominator)
        limit("bits in a common denominator", common.bit_length(), min(2**20, 2**33 // len(values)))
    return common


def scaled(rows: list[list[Fraction]]) -> Scaled:
    d = common_denominator([value for row in rows for value in row])
    return ONE / d, [[v.numerator * (d // v.denominator) for v in row] for row in rows]


def total(terms: list[Scaled]) -> Scaled:
    """The sum of one or more matrices of one shape. Its factor is positive."""
    factor, (weights,) = scaled([[factor for factor, _ in terms]])
    stacks = zip(*(matrix for _, matrix in terms))
    return factor, [[sum(map(mul, weights, cell)) for cell in zip(*rows)] for rows in stacks]


def vanishes(terms: list[Scaled]) -> bool:
    return not terms or not any(map(any, total(terms)[1]))


def sparse(values: Iterable[int]) -> Row:
    return {k: value for k, value in enumerate(values) if value}


def transposed(rows: list[Row], width: int) -> list[Row]:
    return [sparse(row.get(k, 0) for row in rows) for k in range(width)]


def congruence(rows: list[Row], matrix: Matrix) -> Matrix:
    """F M F^T for a symmetric M, where F has the given rows."""

    def times(right: Matrix, width: int) -> Matrix:
        return [
            [sum(map(mul, row.values(), column)) for column in zip(*(right[k] for k in row))]
            or [0] * width
            for row in rows
        ]

    return times([list(column) for column in zip(*times(matrix, len(matrix)))], len(rows))


def symmetric(matrix: Matrix, size: int) -> bool:
    square = len(matrix) == size and all(len(row) == size for row in matrix)
    return square and matrix == [list(column) for column in zip(*matrix)]


def semidefinite(matrix: Matrix) -> bool:
    """Whether a matrix is symmetric and positive semidefinite."""
    if not symmetric(matrix, len(matrix)):
        return False
    kept = [i for i, row in enumerate(matrix) if any(row)]
    matrix = [[matrix[i][j] for j in kept] for i in kept]
    if any(row[i] <= 0 for i, row in enumerate(matrix)):
        return False
    for bits in (88, 400, 2000):
        if (verdict := rounded_cholesky(matrix, bits)) is not None:
            return verdict
    previous = 1
    while matrix:  # Bareiss: each matrix is a positive multiple of a Schur complement
        (pivot, *top), *rest = matrix
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        matrix = [row[1:] for row in rest]
        if pivot:
            matrix = [
                [(pivot * entry - a * b) // previous for entry, b in zip(row, top)]
                for row, a in zip(matrix, top)
            ]
            previous = pivot
    return True


def rounded_cholesky(matrix: Matrix, bits: int) -> bool | None:
    """A proof either way for M with a positive diagonal, or None if M is too nearly singular.

    Scale rows and columns by powers of 2, to get A with a diagonal below 2^(2 bits + 1). The
    integer matrix L is rounded down so that entry (i, j < i) of A - L L^T lies in [0, L[j][j]),
    which is below 2^(bits + 1), and its diagonal is at least `margin`. So A - L L^T is diagonally
    dominant, and A is positive semidefinite. If L breaks down, it suggests v with v M v^T < 0.
    """
    shifts = [row[i].bit_length() // 2 for i, row in enumerate(matrix)]
    margin = len(matrix) << (bits + 1)
    factor: Matrix = []
    for i, row in enumerate(matrix):
        a = [(row[j] << 2 * bits) >> (shifts[i] + shifts[j]) for j in range(i + 1)]
        new: list[int] = []
        for j, earlier in enumerate(factor):
            new.append((a[j] - sum(map(mul, new, earlier))) // earlier[j])
        square = a[i] - margin - sum(map(mul, new, new))
        factor.append([*new, isqrt(max(square, 0))])
        if square <= 0:
            v = {i: 1 << bits}
            for j in reversed(range(i)):
                v[j] = -sum(factor[k][j] * value for k, value in v.items()) // factor[j][j]
            v = {j: value << (max(shifts) - shifts[j]) for j, value in v.items()}
            return False if congruence([v], matrix)[0][0] < 0 else None
    return True


def eliminated(row: Row, other: Row, column: int) -> Row:
    """A combination of the two rows that is zero in this column, in lowest terms."""
    result = {k: value * other[column] for k, value in row.items()}
    for k, value in other.items():
        result[k] = result.get(k, 0) - value * row[column]
    divisor = reduce(gcd, result.values())
    return {k: value // divisor for k, value in result.items() if value}


def extend(span: Span, row: Row) -> bool:
    """Add a row to a span, and say whether that made it larger."""
    while row and (first := min(row)) in span:
        row = eliminated(row, span[first], first)
    if row:
        span[first] = row
    return bool(row)


def echelon(rows: Iterable[Row]) -> Span:
    """The reduced row echelon form, except that no row is divided by its first entry."""
    span: Span = {}
    for row in rows:
        extend(span, row)
    for first in sorted(span, reverse=True):
        for column in [k for k in span[first] if k != first and k in span]:
            span[first] = eliminated(span[first], span[column], column)
    return dict(sorted(span.items()))


# Reading the file


def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    expect(len(dict(pairs)) == len(pairs), "it has the same key twice")
    return dict(pairs)


def whole(text: str) -> int:
    """In pieces, since Python may refuse to convert more than 640 digits."""
    limit("digits in a number", len(text), 50_000)
    if len(text) <= 600:
        return int(text)
    if text[0] == "-":
        return -whole(text[1:])
    half = len(text) // 2
    return whole(text[:-half]) * int(10**half) + whole(text[-half:])


def field(data: Any, key: str, kind: type) -> Any:
    expect(type(data) is dict and type(data.get(key)) is kind, f'"{key}" is missing or mistyped')
    return data[key]


def listed(values: Any, kind: type) -> list[Any]:
    good = type(values) is list and all(type(value) is kind for value in values)
    expect(good, f"a list of {kind.__name__} is missing or mistyped")
    return list(values)


def rational(text: str) -> Fraction:
    limit("characters in a rational", len(text), 50_000)
    if not re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", text):
        raise Unreadable(f'{text[:40]!r} is not a rational such as "-3/8"')
    numerator, _, denominator = text.partition("/")
    return Fraction(whole(numerator), whole(denominator or "1"))


def rationals(values: Any) -> list[Fraction]:
    return [rational(text) for text in listed(values, str)]


def matrix_at(data: Any, key: str) -> Scaled:
    return scaled([rationals(row) for row in field(data, key, list)])


def named(data: Any, key: str, count: int) -> dict[Name, Any]:
    entries = {}
    for name in field(data, key, dict):
        good = re.fullmatch(",".join(["(0|[1-9][0-9]{0,8})"] * count), name)
        expect(good, f"{name[:40]!r} is not {count} numbers with commas between")
        entries[tuple(map(int, name.split(",")))] = field(data[key], name, dict)
    return entries


def forbid(data: Any, *keys: str) -> None:
    for key in keys:
        absent = key not in data or (key in EMPTY and data[key] == EMPTY[key]())
        require(absent, f'"{key}" belongs to another claim or form')


class Function(NamedTuple):
    n: int
    codes: dict[int, int]  # the code of the output at each point, in ascending order
    by_weight: bool  # whether the points are Hamming weights, or inputs with x1 on top

    def signs(self, register: int) -> list[int]:
        """s_i at each input."""
        return [-1 if x >> (self.n - register) & 1 else 1 for x in self.codes]


def read_function(text: str) -> Function:
    """The function in a `sym:`, `table:` or `inputs:` string."""
    limit("characters in the function", len(text), 4 << 20)
    if match := re.fullmatch("(sym|table):([0-9*]*)", text):
        kind, values = match.groups()
        n = len(values) - 1 if kind == "sym" else len(values).bit_length() - 1
        limit("bits", n, 256 if kind == "sym" else 20)
        expect(values.strip("*"), "no input is inside the promise")
        expect(kind == "sym" or len(values) == 1 << n, "the table's length is not a power of 2")
        return Function(n, {x: int(z) for x, z in enumerate(values) if z != "*"}, kind == "sym")
    if not (match := re.fullmatch("inputs:([0-9]{1,9}):(.+)", text)):
        raise Unreadable(
            f"the function {text[:40]!r} is not in a form that this checker reads: "
            "sym:00100, table:0111 or inputs:3:001=a,100=12"
        )
    n, entries = int(match[1]), match[2].split(",")
    limit("bits", n, 1024)
    limit("inputs", len(entries), 4096)
    outputs: dict[int, tuple[int, str]] = {}
    for entry in entries:
        pattern = f"(0x[0-9a-fA-F]+|[01]{{{n}}})=((?:[^%@= ]|%[0-9a-fA-F]{{2}}){{1,999}})"
        if not (match := re.fullmatch(pattern, entry)):
            raise Unreadable(f"{entry[:40]!r} is not an input of {n} bits with its output")
        x = int(match[1], 16) if "x" in match[1] else int("0" + match[1], 2)
        expect(x >> n == 0 and x not in outputs, f"{entry[:40]!r} is too long, or is repeated")
        label = unquote(match[2], errors="surrogateescape")
        expect(label.isprintable() and label == label.strip(), f"{label[:40]!r} is not an output")
        outputs[x] = (whole(label), "") if re.fullmatch("0|-?[1-9][0-9]*", label) else (0, label)
    order = sorted(set(outputs.values()), key=lambda output: (output[1], output[0]))
    digits = all(0 <= number <= 9 and not label for number, label in order)
    codes = {output: output[0] if digits else place for place, output in enumerate(order)}
    return Function(n, {x: codes[outputs[x]] for x in sorted(outputs)}, False)


def on_inputs(f: Function, most: int) -> Function:
    limit("inputs", sum(comb(f.n, u) for u in f.codes) if f.by_weight else len(f.codes), most)
    if not f.by_weight:
        return f
    bits = [1 << i for i in range(f.n)]
    codes = {sum(ones): z for u, z in f.codes.items() for ones in combinations(bits, u)}
    return Function(f.n, dict(sorted(codes.items())), False)


def on_weights(f: Function) -> Function:
    limit("bits in the block form", f.n, MAX_SYMMETRIC_BITS)
    if f.by_weight:
        return f
    codes = {bin(x).count("1"): z for x, z in f.codes.items()}
    full = len(f.codes) == sum(comb(f.n, u) for u in codes)
    same = all(codes[bin(x).count("1")] == z for x, z in f.codes.items())
    require(full and same, "the block form needs a symmetric function")
    return Function(f.n, dict(sorted(codes.items())), True)


def read_solution(name: Name, block: Any, width: int, columns: Iterable[int]) -> Scaled:
    """B^T K B for these columns of B, after confirming that K is positive semidefinite."""
    (k_factor, k), (b_factor, b) = matrix_at(block, "matrix"), matrix_at(block, "basis")
    require(len(b) == len(k) and all(len(row) == width for row in b), f"{name} is misshapen")
    require(semidefinite(k), f"{name} is not positive semidefinite")
    return k_factor * b_factor**2, congruence([sparse(row[c] for row in b) for c in columns], k)


def read_distribution(data: Any, f: Function) -> dict[int, Fraction]:
    mu = rationals(field(data, "distribution", list))
    require(len(mu) == len(f.codes), "the distribution is misshapen")
    factor, (weights,) = scaled([mu])
    require(min(mu) >= 0 and factor * sum(weights) == 1, "the distribution is not one")
    return dict(zip(f.codes, mu))


def diagonal(values: list[Fraction]) -> Scaled:
    factor, (row,) = scaled([values])
    return factor, [[0] * k + [value] + [0] * (len(row) - k - 1) for k, value in enumerate(row)]


# The literal form and the block form


class Link(NamedTuple):
    equation: Name
    sign: int  # 1 if it leaves the equation, and -1 if it arrives
    w: Fraction
    t: list[Row]  # any denominator of T is moved into w

    def image(self, v: Row) -> Row:
        """v T."""
        result: Row = {}
        for k, value in v.items():
            for column, entry in self.t[k].items():
                result[column] = result.get(column, 0) + value * entry
        return {column: value for column, value in result.items() if value}


class Program:
    """The unknowns and equations of the literal form, or of the block form if f is by weight."""

    def __init__(self, f: Function, t: int) -> None:
        self.f, self.t = f, t
        self.points = {0: list(f.codes)}
        for k in range(1, f.n // 2 + 1 if f.by_weight else 0):
            if weights := [u for u in f.codes if k <= u <= f.n - k]:
                self.points[k] = weights
        self.equations: list[Name] = [(j, k) for j in range(t + 1) for k in self.points]
        self.links: dict[Name, list[Link]] = {}
        for j, k in self.equations:
            identity = [{a: 1} for a in range(len(self.points[k]))]
            leaves = Link((j, k), 1, ONE, identity)
            if j == t:
                self.links.update({(t, z, k): [leaves] for z in sorted(set(f.codes.values()))})
                continue
            self.links[j, 0, k] = [leaves, Link((j + 1, k), -1, ONE, identity)]
            if not f.by_weight:
                for i in range(1, f.n + 1):
                    oracle = [{a: s} for a, s in enumerate(f.signs(i))]
                    self.links[j, i, 0] = [leaves, Link((j + 1, 0), -1, ONE, oracle)]
            elif f.n > 2 * k:
                self.links[j, 1, k] = self.averaged_query(j, k)

    def averaged_query(self, j: int, k: int) -> list[Link]:
        """The links of the block form's unknown (j, 1, k), which stands for every real query."""
        m = self.f.n - 2 * k
        p, q = ([u - k for u in self.points.get(part, [])] for part in (k, k + 1))

        def link(step: int, part: int, w: int, in_p: list[int], in_q: list[int]) -> Link:
            """From the entries of m T."""
            entries = zip(p + q, in_p + in_q)
            t = [sparse(value * (u == k + r) for u in self.points[part]) for r, value in entries]
            return Link((step, part), 1 if step == j else -1, Fraction(w, m * m), t)

        links = [
            link(j, k, 1, [m] * len(p), [0] * len(q)),
            link(j + 1, k, 1, [m - 2 * r for r in p], [2 * r * (m - r) for r in q]),
        ]
        if q:
            links.append(link(j, k + 1, comb(m, 2), [0] * len(p), [m] * len(q)))
            links.append(link(j + 1, k + 1, comb(m, 2), [2] * len(p), [2 * r - m for r in q]))
        return links

    def shares(self, z: int, k: int) -> list[Fraction]:
        """c(k, x) at each point of part k whose output is z, and 0 at the others."""
        n = self.f.n
        return [
            Fraction(2**k * perm(x, k) * perm(n - x, k), perm(n, 2 * k)) * (self.f.codes[x] == z)
            if k
            else ONE * (self.f.codes[x] == z)
            for x in self.points[k]
        ]

    def blocks(self, data: Any) -> dict[Name, Any]:
        forbid(data, "generators", "orbit_multipliers")
        blocks = named(data, "blocks", 3)
        require(blocks.keys() == self.links.keys(), "a block is missing or is extra")
        require(not any("frame" in each for each in blocks.values()), "only orbits have frames")
        return blocks

    def least_success(self, data: Any, exact: bool) -> Fraction:
        """Check a solution, and return its success on the worst input."""
        size = len(self.f.codes)
        terms: dict[Name, list[Scaled]] = {equation: [] for equation in self.equations}
        terms[0, 0].append((-ONE, [[1] * size] * size))
        success = dict.fromkeys(self.f.codes, Fraction(0))
        for name, block in self.blocks(data).items():
            (j, z, k), width = name, len(self.links[name][0].t)
            factor, x = read_solution(name, block, width, range(width))
            for link in self.links[name]:
                t = transposed(link.t, len(self.points[link.equation[1]]))
                terms[link.equation].append((link.sign * link.w * factor, congruence(t, x)))
            if j == self.t:
                for a, share in enumerate(self.shares(z, k)):
                    success[self.points[k][a]] += share * factor * x[a][a]
                    if exact and not share:
                        zero = not any(rational(row[a]) for row in block["basis"])
                        require(zero, f"{name} can give a wrong output")
        for equation in self.equations:
            require(vanishes(terms[equation]), f"equation {equation} does not hold")
        return min(success.values())

    def faces(self, zero_error: bool) -> dict[Name, list[Row]]:
        """For each unknown, rows that span its range in every (zero-error) solution."""
        faces = {}
        sides: dict[tuple[Name, int], list[tuple[Name, Link]]] = {}
        for name, links in self.links.items():
            faces[name] = [{a: 1} for a in range(len(links[0].t))]
            if zero_error and name[0] == self.t:
                faces[name] = [{a: 1} for a, share in enumerate(self.shares(*name[1:])) if share]
            for link in links:
                sides.setdefault((link.equation, link.sign), []).append((name, link))
        sweep = [(e, 1) for e in self.equations] + [(e, -1) for e in reversed(self.equations)]
        shrunk = True
        while shrunk:
            shrunk = False
            for equation, sign in sweep:
                width = len(self.points[equation[1]])
                others = sides.get((equation, -sign), [])
                rows = [link.image(v) for name, link in others for v in faces[name]]
                if (equation, sign) == ((0, 0), 1):
                    rows.append(dict.fromkeys(range(width), 1))
                other_side = echelon(rows)
                for name, link in sides.get((equation, sign), []):
                    # Reduce each (v T, v) by the other side. Those that lose their first half stay.
                    span = dict(other_side)
                    for v in faces[name]:
                        extend(span, {**link.image(v), **{width + a: v[a] for a in v}})
                    kept = [row for first, row in span.items() if first >= width]
                    if len(kept) < len(faces[name]):
                        face = echelon({a - width: row[a] for a in row} for row in kept)
                        faces[name], shrunk = list(face.values()), True
        return faces

    def dual_value(self, data: Any, mu: dict[int, Fraction]) -> Fraction:
        """Check that every slack is positive semidefinite, and return v."""
        require("multipliers" in data, "it has no multipliers")
        blocks, given = self.blocks(data), named(data, "multipliers", 2)
        require(given.keys() == set(self.equations), "a multiplier is missing or is extra")
        multipliers = {}
        for equation, entry in given.items():
            points, rows = self.points[equation[1]], listed(field(entry, "rows", list), int)
            factor, y = matrix_at(entry, "matrix")
            good = symmetric(y, len(rows)) and set(rows) <= set(points)
            require(good, f"multiplier {equation} is misshapen")
            spread = [sparse(x == row for row in rows) for x in points]
            multipliers[equation] = factor, congruence(spread, y)
        for name, face in self.faces(zero_error=not mu).items():
            terms = []
            for link in self.links[name]:
                factor, y = multipliers[link.equation]
                terms.append((link.sign * link.w * factor, congruence(link.t, y)))
            if mu and name[0] == self.t:
                shares = zip(self.points[name[2]], self.shares(*name[1:]))
                terms.append(diagonal([-mu[x] * share for x, share in shares]))
            factor, inner = total(terms)
            slack = congruence(face, inner)
            # The file's slack is on the basis whose rows start with 1.
            require("basis" not in blocks[name], f"the slack {name} has a basis")
            stated_factor, stated = matrix_at(blocks[name], "matrix")
            require(symmetric(stated, len(face)), f"the slack {name} is misshapen")
            stated = congruence([{a: row[min(row)]} for a, row in enumerate(face)], stated)
            same = vanishes([(factor, slack), (-stated_factor, stated)])
            require(same, f"the slack {name} is not the one that the multipliers give")
            require(semidefinite(slack), f"the slack {name} is not positive semidefinite")
        factor, y = multipliers[0, 0]
        return factor * sum(map(sum, y))


# The form under a group


def leaders(points: Iterable[int], moves: Iterable[dict[int, int]]) -> list[int]:
    """One point of each orbit."""
    found, seen, moves = [], set(), list(moves)
    for point in points:
        if point not in seen:
            found.append(point)
            reached = {point}
            while reached:
                seen |= reached
                reached = {move[each] for each in reached for move in moves} - seen
    return found


class Orbits:
    """The literal form, summed over the orbits of pairs of inputs.

    Inputs go by their places in ascending order. `orbit[a][b]` numbers the orbit of a pair. At an
    odd step, an invariant matrix has at (a, b) its orbit's value times `twist[a][b]`, and is zero
    on the `vanishing` orbits. At an even step it has just the orbit's value.
    """

    def __init__(self, f: Function, t: int, generators: list[Any]) -> None:
        self.f, self.t = f, t
        self.register_moves: list[dict[int, int]] = []
        self.output_moves: list[dict[int, int]] = []
        actions = {self.action(listed(generator, int)) for generator in generators}
        size = len(f.codes)
        self.orbit = [[-1] * size for _ in range(size)]
        self.twist = [[1] * size for _ in range(size)]
        self.vanishing: set[int] = set()
        self.count = 0
        for a in range(size):
            for b in range(a, size):
                if self.orbit[a][b] < 0:
                    self.add_orbit(a, b, actions)

    def action(self, generator: list[int]) -> Action:
        """Check a generator, and return what it does to the inputs."""
        width, codes = self.f.n + 1, self.f.codes
        if len(generator) == self.f.n:
            generator = [*generator, width]
        bits = list(range(1, width + 1))
        require(sorted(map(abs, generator)) == bits, "a generator is misshapen")
        targets = [1 << (width - abs(to)) for to in generator]
        negated = sum(bit for bit, to in zip(targets, generator) if to < 0)
        images, signs = [], []
        for x in codes:
            digits = f"{x << 1:0{width}b}"  # the null query is one more bit, which is 0
            y = negated ^ sum(bit for bit, digit in zip(targets, digits) if digit == "1")
            if y & 1:
                y ^= (1 << width) - 1
                signs.append(-1)
            else:
                signs.append(1)
            images.append(y >> 1)
        require(set(images) == codes.keys(), "a generator leaves the promise")
        renaming = {(codes[x], codes[y]) for x, y in zip(codes, images)}
        require(len(renaming) == len(set(codes.values())), "a generator is no symmetry")
        self.register_moves.append({i % width: abs(to) % width for i, to in zip(bits, generator)})
        self.output_moves.append(dict(renaming))
        place = {x: a for a, x in enumerate(codes)}
        return tuple(place[y] for y in images), tuple(signs)

    def add_orbit(self, first: int, second: int, actions: set[Action]) -> None:
        """Number the orbit of a pair, and note the sign with which each pair is reached."""
        self.orbit[first][second] = self.orbit[second][first] = self.count
        waiting = [(first, second)]
        for a, b in waiting:
            for move, sign in actions:
                c, d = move[a], move[b]
                twist = self.twist[a][b] * sign[a] * sign[b]
                if self.orbit[c][d] < 0:
                    self.orbit[c][d] = self.orbit[d][c] = self.count
                    self.twist[c][d] = self.twist[d][c] = twist
                    waiting.append((c, d))
                elif self.twist[c][d] != twist:
                    self.vanishing.add(self.count)
        self.count += 1

    def invariant(self, step: int, values: list[int]) -> Matrix:
        """The matrix of this step with these values on the orbits."""
        if step % 2 == 0:
            return [[values[k] for k in row] for row in self.orbit]
        kept = [0 if k in self.vanishing else value for k, value in enumerate(values)]
        return [
            [kept[k] * twist for k, twist in zip(row, twists)]
            for row, twists in zip(self.orbit, self.twist)
        ]

    def orbit_sums(self, step: int, x: Matrix, members: list[Member]) -> list[int]:
        """The sum of a block's entries over the unordered pairs of each orbit, with twists."""
        sums, odd = [0] * self.count, step % 2 == 1
        for start, (a, c, sign) in enumerate(members):
            orbits, twists, row = self.orbit[a], self.twist[a], x[c]
            for b, d, other_sign in members[start:]:
                if sign * other_sign == (twists[b] if odd else 1):
                    sums[orbits[b]] += row[d]
                else:
                    sums[orbits[b]] -= row[d]
        if odd:
            for k in self.vanishing:
                sums[k] = 0
        return sums

    def read_block(self, name: Name, block: Any) -> tuple[Scaled, list[Member]]:
        """A block of a solution, and the inputs that its frame gives a row."""
        (j, i, _), frame = name, listed(field(block, "frame", list), int)
        registers = range(self.f.n + 1) if j < self.t else self.f.codes.values()
        require(j <= self.t and i in registers, f"{name} is extra")
        require(len(frame) == len(self.f.codes) and any(frame), f"{name} is misshapen")
        used = sorted({abs(c) for c in frame} - {0})
        x = read_solution(name, block, used[-1], [c - 1 for c in used])
        require(block["basis"], f"{name} is misshapen")
        row = {c: k for k, c in enumerate(used)}
        return x, [(a, row[abs(c)], 1 if c > 0 else -1) for a, c in enumerate(frame) if c]

    def least_success(self, data: Any, exact: bool) -> Fraction:
        """Check a solution, and return the success of its average on the worst input."""
        codes = list(self.f.codes.values())
        pairs, inputs = [0] * self.count, [0] * self.count  # how many of each lie in each orbit
        for a, row in enumerate(self.orbit):
            inputs[row[a]] += 1
            for orbit in row[a:]:
                pairs[orbit] += 1
        zero = (ONE, [[0] * self.count])
        balance = [(-ONE, [pairs])] + [zero] * self.t
        success = zero
        for name, block in named(data, "blocks", 3).items():
            j, i, _ = name
            (factor, x), members = self.read_block(name, block)
            balance[j] = total([balance[j], (factor, [self.orbit_sums(j, x, members)])])
            if j < self.t:
                s = self.f.signs(i)
                queried = [(a, c, sign * s[a]) for a, c, sign in members]
                arriving = self.orbit_sums(j + 1, x, queried)
                balance[j + 1] = total([balance[j + 1], (-factor, [arriving])])
            else:
                right = [0] * self.count
                for a, c, _ in members:
                    if codes[a] == i:
                        right[self.orbit[a][a]] += x[c][c]
                success = total([success, (factor, [right])])
        for j, difference in enumerate(balance):
            require(vanishes([difference]), f"the equation of step {j} does not hold")
        factor, (right,) = success
        return factor * min(Fraction(part, size) for part, size in zip(right, inputs) if size)

    def polynomials(self) -> Iterable[list[Row]]:
        """A basis of each of V_0, ..., V_t: products of bits, or single inputs once it is all."""
        size = len(self.f.codes)
        bits = [{a for a, s in enumerate(self.f.signs(i + 1)) if s < 0} for i in range(self.f.n)]
        basis: list[Row] = []
        span: Span = {}
        products = {frozenset(range(size))}
        for _ in range(self.t + 1):
            rows = [dict.fromkeys(product, 1) for product in sorted(map(sorted, products))]
            new = [row for row in rows if len(span) < size and extend(span, row)]
            basis = basis + new
            yield basis if len(basis) < size else [{a: 1} for a in range(size)]
            products = {
                frozenset(bit & row.keys()) for row in new for bit in bits if len(span) < size
            }

    def dual_value(self, data: Any, mu: dict[int, Fraction]) -> Fraction:
        """Check that every slack is positive semidefinite, and return v."""
        forbid(data, "multipliers")
        require(not named(data, "blocks", 3), "an error bound under a group has no blocks")
        require(mu, "the orbits form has no obstruction")
        chances = {(self.orbit[a][a], chance) for a, chance in enumerate(mu.values())}
        require(len(dict(chances)) == len(chances), "the distribution is not constant on orbits")
        given = [scaled([rationals(row)]) for row in field(data, "orbit_multipliers", list)]
        good = [len(values) for _, (values,) in given] == [self.count] * (self.t + 1)
        require(good, "the multipliers are misshapen")
        ys = [(factor, self.invariant(j, values)) for j, (factor, (values,)) in enumerate(given)]
        codes = self.f.codes
        for j, face in enumerate(self.polynomials()):
            if j < self.t:
                registers = leaders(range(self.f.n + 1), self.register_moves)
            else:
                registers = leaders(codes.values(), self.output_moves)
            for i in registers:
                if j < self.t:
                    s, (factor, y) = self.f.signs(i), ys[j + 1]
                    y = [[a * b * entry for b, entry in zip(s, row)] for a, row in zip(s, y)]
                else:
                    factor, y = diagonal([mu[x] if codes[x] == i else ZERO for x in codes])
                slack = congruence(face, total([ys[j], (-factor, y)])[1])
                require(semidefinite(slack), f"the slack {j, i} is not positive semidefinite")
        return ys[0][0] * sum(map(sum, ys[0][1]))


# The claims


def form_of(data: Any, f: Function, t: int) -> Program | Orbits:
    form = field(data, "form", str)
    expect(form in ("literal", "blocks", "orbits"), '"form" is not literal, blocks or orbits')
    if form == "blocks":
        return Program(on_weights(f), t)
    f = on_inputs(f, MAX_INPUTS[form])
    return Program(f, t) if form == "literal" else Orbits(f, t, field(data, "generators", list))


def error_bound(data: Any, f: Function, t: int) -> Fraction:
    bound, form = rational(field(data, "error_bound", str)), form_of(data, f, t)
    require(bound > 0, "the error bound is not positive")
    value = form.dual_value(data, read_distribution(data, form.f))
    require(bound == 1 - value, "the multipliers do not give this error bound")
    return bound


def shown(data: Any, key: str, rounding: int) -> str:
    """A probability as the file has it, and in decimals rounded down (-1) or up (1)."""
    digits = -rounding * (-rounding * max(rational(data[key]), Fraction(0)) * 10**9 // 1)
    return f"{data[key]} ({digits // 10**9}.{digits % 10**9:09})"


def check(text: str) -> str:
    """What a certificate proves, in words. Raises Invalid or Unreadable if it proves nothing."""
    try:
        data = json.loads(text, object_pairs_hook=without_repeats, parse_int=whole)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is not JSON, or is cut short: {error}") from None
    expect(type(data) is dict and data.get("format") == "qqtui-certificate", "not a certificate")
    known = field(data, "version", int) in (1, 2, 3)
    expect(known, "only versions 1 to 3 are read; a newer qqtui writes a newer checker")
    f, t = read_function(field(data, "function", str)), field(data, "queries", int)
    expect(t >= 0, "the number of queries is negative")
    limit("queries", t, MAX_QUERIES)
    claim = field(data, "claim", str)
    expect(claim in ("exact", "not-exact", "success"), '"claim" is not exact, not-exact or success')
    if "error_bound" in data and rational(field(data, "error_bound", str)) == 0:
        del data["error_bound"]  # it claims nothing
    if claim != "success":
        forbid(data, "success_lower", "success_upper", "above")
    if claim != "not-exact":
        forbid(data, "multipliers", "orbit_multipliers", "distribution", "error_bound")

    if claim == "exact":
        success = form_of(data, f, t).least_success(data, exact=True)
        require(success >= 1, "some input can get a wrong output")
        words = f"some {t}-query quantum algorithm makes no error, so Q_E <= {t}"
    elif claim == "success":
        lower, upper = (rational(field(data, f"success_{end}", str)) for end in ("lower", "upper"))
        success = form_of(data, f, t).least_success(data, exact=False)
        require(success >= lower, "some input gets a wrong output too often for the lower bound")
        bound = error_bound(field(data, "above", dict), f, t) if "above" in data else 0
        require(upper == 1 - bound, "the upper bound is not the one that is proven")
        words = (
            "the best worst-case success probability is"
            f"\n          at least {shown(data, 'success_lower', -1)}"
            f"\n          at most  {shown(data, 'success_upper', 1)}"
        )
    else:
        words = f"every {t}-query quantum algorithm can err, so Q_E >= {t + 1}"
        if "error_bound" in data:
            error_bound(data, f, t)
            words += "\n          on some input with probability at least "
            words += shown(data, "error_bound", -1)
        else:
            forbid(data, "distribution")
            require(form_of(data, f, t).dual_value(data, {}) == -1, "v is not -1")
    return (
        f"function  {data['function']}\nbits      {f.n}\nqueries   {t}\nclaim     {claim}: {words}"
    )


def read(path: str) -> str:
    try:
        with open(path, "rb") as stream:
            content = stream.read(MAX_BYTES + 1)
        limit("bytes", len(content), MAX_BYTES)
        return content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except OSError as error:
        raise Unreadable(error.strerror) from None
    except UnicodeError:
        raise Unreadable("it is not UTF-8 or UTF-16 text") from None


def claims_in(path: str) -> dict[str, list[str] | None]:
    """The files to check, each with the claim, queries and function that a folder lists for it."""
    if not os.path.isdir(path):
        return {path: None}
    listed: dict[str, list[str] | None] = {}
    if os.path.exists(os.path.join(path, CLAIMS)):
        heading, *lines = read(os.path.join(path, CLAIMS)).splitlines() or [""]
        expect(heading.strip() == "qqtui-claims 1", f"{CLAIMS} is not a list of claims, version 1")
        for name, *claim in (line.strip().split("\t") for line in lines if line.strip()):
            expect(len(claim) == 3 and name not in listed, f"{CLAIMS} has a bad line for {name}")
            listed[name] = claim
    for name in sorted(os.listdir(path)):
        if name.endswith(".json"):
            listed.setdefault(name, None)
    expect(bool(listed), "it holds no certificate")
    return {os.path.join(path, name): claim for name, claim in listed.items()}


def say(report: str, status: int = 0) -> int:
    """Print in ASCII, on stderr if something could not be read. Returns the status."""
    report = report.encode("ascii", "backslashreplace").decode()
    print(report, file=sys.stderr if status > 1 else sys.stdout, flush=True)
    return status


def check_file(path: str, listed: list[str] | None, proven: list[list[str]]) -> int:
    """Check one file, and add its claim, queries and function to `proven`. Returns its status."""
    try:
        report = check(text := read(path))
        data = json.loads(text, parse_int=whole)
        claim = [data["claim"], str(data["queries"]), data["function"]]
        require(listed in (None, claim), f"it proves another claim than {CLAIMS} lists")
    except Invalid as reason:
        return say(f"invalid: {reason}", 1)
    except Unreadable as cause:
        return say(f"cannot read {path}: {cause}", 2)
    except MemoryError:
        return say(f"cannot check {path}: out of memory", 2)
    proven.append(claim)
    return say(report + "\nvalid: every check passed")


def conclusions(proven: list[list[str]]) -> Iterable[str]:
    """For each function, what its valid certificates say of Q_E together."""
    for function in dict.fromkeys(function for _, _, function in proven):
        claims = [(claim, int(t)) for claim, t, about in proven if about == function]
        lower = max((t + 1 for claim, t in claims if claim == "not-exact"), default=0)
        upper = min((t for claim, t in claims if claim == "exact"), default=None)
        if upper is None:
            yield f"Q_E >= {lower} for {function}"
        elif lower == upper:
            yield f"Q_E = {upper} for {function}"
        else:
            yield f"{lower} <= Q_E <= {upper} for {function}"


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        return say(__doc__ or "usage: python -I -S check.py FILE_OR_FOLDER...", 2)
    wanted: list[tuple[str, list[str] | None]] = []
    for path in arguments:
        try:
            wanted += claims_in(path).items()
        except (Unreadable, OSError) as cause:
            return say(f"cannot read {path}: {cause}", 2)
    proven: list[list[str]] = []
    if wanted == [(arguments[0], None)]:
        return check_file(arguments[0], None, proven)
    status = 0
    for path, listed in wanted:
        say(f"file      {path}")
        status = max(status, check_file(path, listed, proven))
        say("")
    say("\n".join([*conclusions(proven), f"{len(proven)} of {len(wanted)} certificates passed"]))
    return status


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(say("interrupted", 130))
