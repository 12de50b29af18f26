"""The IDs and names that Montanaro, Jozsa and Mitchison (arXiv:1111.0475) give to classes."""

from collections.abc import Iterator
from math import factorial, isqrt

from qqtui.functions.boolean import BooleanFunction, from_id
from qqtui.functions.families import SINGLE, family
from qqtui.functions.npn import canonical, class_ids, class_key
from qqtui.functions.other_oracles.problem import OracleProblem
from qqtui.functions.other_oracles.via import Via
from qqtui.functions.short_formula import short_formula
from qqtui.support import limits

# Three 3-bit classes are printed under an ID that is not their least.
_PRINTED_IDS = {(3, 27): 53, (3, 25): 67, (3, 24): 126}
# The formulas printed beside these are other tables of the same class.
_OTHER_TABLES = ("id:3:30", "id:4:384")
_TITLES_ON_LETTERS = {
    "distinct": "element distinctness",
    "collision": "the collision problem",
    "simon": "Simon's problem",
}

PAPER_NAMES = {
    "id:2:1": "x1 & x2",
    "id:2:6": "x1 ^ x2",
    "id:3:1": "x1 & x2 & x3",
    "id:3:6": "x1 & (x2 ^ x3)",
    "id:3:7": "x1 & (x2 | x3)",
    "id:3:22": "EXACT_2",
    "id:3:23": "MAJ",
    "id:3:30": "x1 ^ (x2 | x3)",
    "id:3:53": "SEL(x1, x2, x3)",
    "id:3:67": "(x1 & x2) | (~x1 & ~x2 & x3)",
    "id:3:105": "PARITY",
    "id:3:126": "NAE",
    "id:4:1": "x1 & x2 & x3 & x4",
    "id:4:24": "x1 & ~NAE(~x2, x3, x4)",
    "id:4:27": "x1 & SEL(x4, x2, x3)",
    "id:4:126": "x1 & NAE(x2, x3, x4)",
    "id:4:278": "EXACT_3",
    "id:4:279": "Th_3",
    "id:4:303": "SEL(x3, x1 & x2, SEL(x4, x1, x2))",
    "id:4:317": "SEL(x3, x1 & x2, SEL(x2, x1, x4))",
    "id:4:384": "NAE(~x1, x2, x3, x4)",
    "id:4:393": "SEL(x3, x1 & ~x4, x2 & x4)",
    "id:4:427": "SEL(x3, x1 & ~x4, SEL(x4, x1, x2))",
    "id:4:429": "SEL(x2, x1 & ~x4, SEL(x3, x1, x4))",
    "id:4:495": "SEL(x3, x1, SEL(x4, x1, x2))",
    "id:4:858": "SEL(x1, x2 & x3, x2 ^ x4)",
    "id:4:863": "SEL(x1, x2 & x3, x2 | x4)",
    "id:4:965": "SEL(x2, x1 & ~x3, SEL(x1, x3, x4))",
    "id:4:984": "SEL(x1, x2 & x3, SEL(x4, ~x3, ~x2))",
    "id:4:987": "SEL(x4, SEL(x3, x1, x2), SEL(x2, x1, x3))",
    "id:4:989": "SEL(x1, x2 & x3, ~x3 | x4)",
    "id:4:1632": "(x1 ^ x2) & (x3 ^ x4)",
    "id:4:1647": "MAJ(x1, x2, x3 ^ x4)",
    "id:4:1680": "(x1 ^ x2) & (x1 ^ x3 ^ x4)",
    "id:4:1695": "SEL(x3 ^ x4, x1, x2)",
    "id:4:1719": "SEL(x4, SEL(x2, x1, x3), SEL(x3, x2, x1))",
    "id:4:1782": "SEL(x2, x1, x3 ^ x4)",
    "id:4:1785": "x1 ^ (x2 & (x3 ^ x4))",
    "id:4:1980": "SEL(x3, SEL(x4, x1, x2), x1 ^ x2)",
    "id:4:2016": "SEL(x1, x2 & (x3 | x4), ~x2 & (~x3 | ~x4))",
    "id:4:2022": "SEL(x3, SEL(x2, x1, x4), SEL(x1, x2, ~x4))",
    "id:4:2034": "SEL(x2, x1, SEL(x4, x3, ~x1))",
    "id:4:5736": "EXACT_2",
    "id:4:5737": "SYM(0,0,1,0,1)",
    "id:4:5790": "SEL(x3, SEL(x4, x1, x2), x2 ^ x4)",
    "id:4:6014": "SYM(0,0,1,1,0)",
    "id:4:6030": "SEL(x3, SEL(x4, x1, x2), SEL(x4, x2, ~x1))",
    "id:4:6042": "SEL(x4, SEL(x3, x1, x2), SEL(x2, x3, ~x1))",
    "id:4:6120": "x1 ^ MAJ(x2, x3, x4)",
    "id:4:6375": "x1 ^ ~NAE(~x2, x3, x4)",
    "id:4:7128": "Sorted input bits",
    "id:4:7140": "x1 ^ SEL(x4, x2, x3)",
    "id:4:27030": "PARITY",
}


def class_member(n: int, least_id: int) -> BooleanFunction:
    """The member of a class that lists show: on its used bits, under the paper's ID."""
    core = from_id(n, least_id).reduced()
    number = int(core.table_text, 2)
    number = _PRINTED_IDS.get((core.n, number), number)
    return from_id(core.n, number).named(f"id:{core.n}:{number}")


def small_classes(n: int) -> Iterator[BooleanFunction]:
    """Every class on at most n <= 4 bits, in the order of the paper's tables."""
    members = [class_member(n, number) for number in class_ids(n)]
    yield from sorted(members, key=lambda member: (member.n, member.table_text))


def class_name(function: BooleanFunction) -> str | None:
    """The function string under which lists show this function's class."""
    if function.oracle:
        return None
    core = function.reduced()
    key = class_key(function)
    if key.startswith("sym:") and core.n > 4:
        return key
    if core.n > limits.CANONICAL_BITS:
        return None
    if not core.total or len(core.outputs) > 2:
        return key
    return class_member(core.n, int(canonical(core).table_text, 2)).name


def title(function: BooleanFunction) -> str:
    """A family name, the paper's formula for this very table, or a short formula of our own."""
    if isinstance(function, OracleProblem):
        return _oracle_title(function)
    if function.symmetric:
        return _symmetric_title(function.values)
    if named := _problem_title(function):
        return named
    if not function.tabular:
        return ""
    for name, text in (
        ("ambainis", "Sorted input bits"),
        ("kushilevitz", "Kushilevitz's function"),
    ):
        if function.values == SINGLE[name]():
            return text
    if function.n <= 4 and function.total and function.boolean:
        name = f"id:{function.n}:{int(function.table_text, 2)}"
        if name in PAPER_NAMES and name not in _OTHER_TABLES:
            return PAPER_NAMES[name]
    return short_formula(function) or ""


def _oracle_title(problem: OracleProblem) -> str:
    statement = problem.statement
    if not isinstance(statement, Via):
        return _TITLES_ON_LETTERS.get(statement.text.partition(":")[0], "")
    name, n = title(statement.function), statement.function.n
    if statement.kind == "or" and name == f"interrogation of {n} bits":
        return f"group testing of {n} items"
    return f"{name} via {statement.oracle_text}" if name and not statement.own else ""


def _problem_title(function: BooleanFunction) -> str | None:
    """The families with many outputs. Sizes are compared first, so few are ever built."""
    n, size, count = function.n, function.size, len(function.outputs)
    m = n.bit_length() - 1
    items = isqrt(2 * n) + 1  # if n is their number of pairs
    candidates: tuple[tuple[bool, str, int, list[int], str], ...] = (
        (count == size == n, "search", n, [], f"search among {n}"),
        (count == size == n + 1, "ordered", size, [], f"ordered search among {size}"),
        (count == size == factorial(items), "sort", items, [], f"sorting {items} items"),
        (count == size == n == 1 << max(m, 1), "bv", m, [], f"Bernstein-Vazirani, {m}-bit secret"),
        (count == size == 1 << n, "identity", n, [], f"interrogation of {n} bits"),
        (10 < count <= n + 1 and function.total, "mod", n, [count], f"weight mod {count}"),
    )
    for fits, name, first, rest, text in candidates:
        if n > 1 and fits and function == family(name, first, rest):
            return text
    return None


def _symmetric_title(values: str) -> str:
    """The usual name of the function with these outputs by weight, or else SYM(...)."""
    n = len(values) - 1
    ones = [w for w, digit in enumerate(values) if digit == "1"]
    if len(set(values)) == 1:
        return f"constant {values[0]}"
    if values == "01":
        return "x1"
    if not values.strip("01"):
        families = {
            "AND": [n],
            "OR": range(1, n + 1),
            "PARITY": range(1, n + 1, 2),
            "MAJ": range((n + 1) // 2, n + 1),
            f"EXACT_{ones[0]}": ones[:1],
            f"Th_{ones[0]}": range(ones[0], n + 1),
            "NAE": range(1, n),
            "NOT PARITY": range(0, n + 1, 2),
            f"EXACT_{ones[0]},{ones[-1]}": [ones[0], ones[-1]],
        }
        for name, accepted in families.items():
            if ones == list(accepted):
                return name
    if n > 2 and "*" in values and n % 2 == 0:
        for name, form in (("Deutsch-Jozsa", "dj"), ("balanced or nearly constant", "balanced")):
            if values == family(form, n, []).values:
                return name
    if (modulus := len(set(values))) > 2 and values == ("0123456789"[:modulus] * n)[: n + 1]:
        return f"weight mod {modulus}"
    return f"SYM({','.join(values)})"
