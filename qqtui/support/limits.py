"""Every stated limit, in one place. docs/limits.md explains them."""

import math
import os
from collections.abc import Callable
from typing import TypeVar

from qqtui.support.errors import InputError, LimitError, quoted

T = TypeVar("T")


class Limit(int):
    """A limit, with what a user who meets it can do."""

    advice: str

    def __new__(cls, value: int, advice: str = "") -> "Limit":
        limit = super().__new__(cls, value)
        limit.advice = advice
        return limit


_NARROWER = "narrow the promise, or try a smaller size"
_EXTRACT = "the extracted algorithm (qqtui algorithm) needs no short form"
_CERTIFY = "make the certificate again with qqtui certify"
_ASK_FOR_PROOF = "ask for the proof itself (qqtui certify), which may take minutes"
_SMALLER = "fix some bits, or try a smaller function of the same kind"

# Functions
TABLE_BITS = Limit(20, "a larger function must be symmetric, or be given as a list of its inputs")
SYMMETRIC_BITS = Limit(256, _SMALLER)
PROBLEM_BITS = Limit(1024, "leave out bits that tell no inputs apart, or try a smaller size")
PROBLEM_INPUTS = Limit(4096, _NARROWER)
ENUMERATED_INPUTS = Limit(2**16, _NARROWER)
LABEL_LENGTH = Limit(40, "shorten it")
OUTPUT_DIGITS = Limit(320, "number the outputs afresh")
GRAPH_VERTICES = Limit(6, "more would not fit a truth table")
COMPOSED_BITS = Limit(10**6, "use fewer levels")
COMPOSED_LEVELS = Limit(64, "use fewer levels")
LISTED_BITS = Limit(16, _SMALLER)  # of a table that is shown, or stepped through
CANONICAL_BITS = Limit(6, _SMALLER)
SYMMETRY_ENTRIES = Limit(2**18, _SMALLER)

# Text and files
STRING_LENGTH = Limit(4 * 2**20, "put the function in a file")
FORMULA_LENGTH = Limit(50_000, "give the truth table in a file")
FORMULA_NESTING = Limit(100, "write it more flatly")
LOOP_TERMS = Limit(5000, "narrow the ranges")  # in all the loops of one formula
FAMILY_LENGTH = Limit(2000, "shorten it")  # characters in a template that has such loops
FAMILY_PARAMETERS = Limit(6, "fix some of them")
POLYNOMIAL_VALUE = Limit(2**62, "use smaller coefficients")
POLYNOMIAL_STEPS = Limit(2**30, "give the truth table in a file")
NAME_LENGTH = Limit(80, "shorten it")
FUNCTION_FILE_BYTES = Limit(
    32 * 2**20, "give the table as one string, or only the inputs inside the promise"
)
LIST_FILE_BYTES = Limit(256 * 2**20, "split the list, or filter it before exporting")
COVERED_INPUTS = Limit(2**28, "merge or drop rows that repeat each other")

# Classical measures. A step is about one operation on a set of inputs
TREE_BITS = {
    "classical": Limit(12, _SMALLER),
    "pairs": Limit(7, _SMALLER),
    "parity": Limit(6, _SMALLER),
}
PAIR_TREE_BITS = Limit(256, _SMALLER)
NESTED_DEPTH = Limit(400, "write the tree as text, DOT or GraphML instead")
LINEAR_ALGEBRA_BITS = Limit(8, _SMALLER)
RANDOM_TREE_ENTRIES = Limit(2**26, _SMALLER)  # inputs times the sets of them that queries leave
SUBCUBE_BITS = Limit(16, _SMALLER)  # of a search through all 3^n subcubes
RANDOM_TREE_BITS = Limit(10, _SMALLER)
RANDOM_TREE_CHOICES = Limit(200_000, _SMALLER)  # pairs of a subcube and a query to make in it
DISTINCT_CHOICES = Limit(8_000, _SMALLER)  # of those, up to symmetry
SIGN_DEGREE_BITS = Limit(10, _SMALLER)
SIGN_DEGREE_ENTRIES = Limit(2**20, _SMALLER)  # inputs times monomials
DISTINCT_SIGN_ENTRIES = Limit(2**17, _SMALLER)  # of those, up to symmetry
WITNESS_ENTRIES = Limit(2**17, _SMALLER)  # terms, nodes or inputs that one witness lists
SEARCH_STEPS = Limit(4_000_000, _NARROWER)
TREE_STEPS = Limit(20_000_000, _NARROWER)
EXACT_RANK = Limit(300, _NARROWER)
POLYNOMIAL_OUTPUTS = Limit(64, _SMALLER)
APPROXIMATION_ENTRIES = Limit(2**20, _SMALLER)

# Programs
QUERIES = Limit(256, "ask for fewer")
DEFAULT_MEMORY_GIB = 4.0
LEAST_EPSILON = 1e-6
SOLVE_INPUTS = Limit(2**14, _SMALLER)
SPLIT_DIMENSION = Limit(4096, "ask for fewer queries, or try a smaller function")
QUERY_GROUP_ENTRIES = Limit(2**20, _SMALLER)  # inputs times bits; a larger program is not reduced
FIRST_ORDER_BITS = Limit(11, _SMALLER)
FIRST_ORDER_ITERATIONS = 10_000
PAPER_FORM_BITS = Limit(6, "leave the choice of form to qqtui")
ADVERSARY_INPUTS = Limit(64, _SMALLER)
ADVERSARY_SYMMETRIC_INPUTS = Limit(1024, _SMALLER)
ADVERSARY_UNKNOWNS = Limit(2100, _SMALLER)
PROMISE_LP_SYMMETRIC_BITS = Limit(64, _SMALLER)
PROMISE_LP_DIFFERENCES = Limit(512, _NARROWER)
PROMISE_LP_ENTRIES = Limit(2**18, _NARROWER)

# Algorithms
ALGORITHM_INPUTS = Limit(1024, _NARROWER)
ALGORITHM_ENTRIES = Limit(2**25, _NARROWER)
ALGORITHM_DIMENSION = Limit(2500, "ask for fewer queries, or try a smaller function")
ALGORITHM_BYTES = Limit(512 * 2**20, "ask for fewer queries, or try a smaller function")
ALGORITHM_JSON_BYTES = Limit(64 * 2**20, "save it as .npz")
CIRCUIT_QUBITS = Limit(10, "save the unitaries as .npz instead")
QASM_QUBITS = Limit(8, "save the unitaries as .npz instead")
QASM_CNOTS = Limit(200_000, "save the unitaries as .npz instead")
NONADAPTIVE_ENTRIES = Limit(2**23, _NARROWER)

# Explanations
EXPLANATION_NODES = Limit(8191, "ask for fewer queries, or try a smaller function")
LEAF_INPUTS = Limit(256, _EXTRACT)
LEAF_BITS = Limit(64, _EXTRACT)
LEAF_LINES = 120  # a short form has at most so many orbits of terms,
LEAF_TERMS = 20_000  # so many terms,
LEAF_DENOMINATOR = 10**9  # and weights with no larger denominator
LEAF_EFFORT = 10**9  # simplex pivots times matrix entries, for one dictionary of one leaf
TREE_EFFORT = 10**8  # table entries looked at in the search for questions

# Proofs
PROOF_INPUTS = Limit(128, "solving still gives a numerical answer")
ORBIT_PROOF_INPUTS = Limit(4096, "solving still gives a numerical answer")
PROOF_SYMMETRIC_BITS = Limit(24, "solving still gives a numerical answer")
PROOF_EQUATIONS = Limit(5500, "solving still gives a numerical answer")
STEP_EQUATIONS = Limit(4000, "solving still gives a numerical answer")  # with no group
QUICK_PROOF_EQUATIONS = Limit(1000, _ASK_FOR_PROOF)
QUICK_PROOF_INPUTS = Limit(1024, _ASK_FOR_PROOF)
ALWAYS_QUICK_PROOF_BITS = 6  # on no more, a proof takes seconds, and the two above do not apply
CERTIFICATE_BYTES = Limit(128 * 2**20, _CERTIFY)
RATIONAL_LENGTH = Limit(50_000, _CERTIFY)

# Many functions
SYMMETRIC_COLLECTION_BITS = Limit(14, "open larger ones by name, or list them in a file")
CLASS_COLLECTION_BITS = Limit(6, "list larger functions in a file")  # of monotone, ltf and cyclic
READ_ONCE_BITS = Limit(10, "list larger formulas in a file")
GRAPH_COLLECTION_VERTICES = Limit(4, "open one property by name, such as graph:5:connected")
INVARIANT_ORBITS = Limit(16, "add permutations, or use fewer bits")  # of inputs, in invariant:...
RANDOM_ENTRIES = Limit(2**26, "ask for fewer functions, or fewer bits")  # in random:n:count:seed
RANGE_MEMBERS = Limit(5000, "narrow the range, or list the functions in a file")
RELATIVES_TRIED = Limit(4096, _SMALLER)  # distinct functions classified for restrictions:F
NEIGHBOURS_TRIED = Limit(1024, _SMALLER)  # inputs of F in near:F, unless F is symmetric
RELATIVES_ENTRIES = Limit(
    2**24, _SMALLER
)  # that fixing each bit of a listed F in turn goes through
RELATIVES_BITS = Limit(12, _SMALLER)  # of F in near:F and restrictions:F, if F is a table
FILTER_LENGTH = Limit(200, "shorten it")  # characters in a filter, a sort or an axis
MEASURED_ROWS = Limit(10_000, "narrow the filter first")  # rows whose missing column is computed
PLOTTED_ROWS = Limit(10_000, "filter the list first, or count it in a grid")
PLOTTED_CURVES = Limit(8, "plot fewer at a time")
WORKERS = Limit(256, "ask for fewer")


def require(value: int, limit: int, what: str, advice: str = "") -> None:
    """Refuse `value` past `limit`, and say what to do: `advice`, or else the limit's own.

    `what` names the quantity in a user's words, as in "bits in a truth table".
    """
    if value > limit:
        shown = f"{value:,}" if value < 10**15 else "more than 10^15"
        advice = advice or getattr(limit, "advice", "")
        cause = f"{what}: {shown} is past the limit of {limit:,}"
        raise LimitError(f"{cause}; {advice}" if advice else cause)


def require_queries(queries: int) -> None:
    """Refuse a number of queries that is negative or past its limit."""
    if queries < 0:
        raise InputError(f"the number of queries cannot be negative, and is {queries}")
    require(queries, QUERIES, "queries")


def require_epsilon(epsilon: float) -> None:
    """Refuse an error probability that a solve cannot tell from 0, or that asks for nothing."""
    if not LEAST_EPSILON <= epsilon < 1:
        raise InputError(f"ε is at least 1e-6 and less than 1 (ε = 0 is Q_E); got {epsilon:g}")


def memory_gib(chosen: float | None = None) -> float:
    """The memory that one solve may use: the caller's choice, QQTUI_MEMORY_GIB, or the default."""
    text = os.environ.get("QQTUI_MEMORY_GIB", DEFAULT_MEMORY_GIB) if chosen is None else chosen
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not value > 0:
        raise InputError(f"the memory limit must be a positive number of GiB: {quoted(str(text))}")
    return value


def within(compute: Callable[[], T]) -> T | None:
    """The value, or None where it is past a limit: for reports that show what they can."""
    try:
        return compute()
    except LimitError:
        return None
