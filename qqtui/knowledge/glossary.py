"""The words and marks that qqtui uses. The explorer's help and docs/glossary.md both show this.

`python -m qqtui.knowledge.glossary > docs/glossary.md` makes the page again.
"""

from qqtui.classical.properties import PROPERTIES
from qqtui.knowledge.measures.table import MEASURES

Entry = tuple[str, str]
"""A term and its meaning."""

_QUERIES = [
    ("query", "One question to the input x. A classical query reads one bit; a quantum query "
     "reads bits in superposition."),
    ("oracle", "What a query asks: one bit, or else a letter, an OR, and so on. Such a problem is "
     "solved on translated bits b1, b2, ..."),
    ("Q_E", "Exact quantum query complexity: the fewest quantum queries that give f(x) with "
     "certainty, on every input."),
    ("success", "With t queries, the best chance of a right answer on the worst input. It is 1 "
     "just when t is at least Q_E."),
    ("Q_ε", "The fewest quantum queries that err with probability at most ε on every input."),
    ("promise", "The inputs on which a function must be right. A total function has no promise: "
     "every input is allowed."),
    ("weight", "The number of ones in an input. A symmetric function depends on the weight alone."),
    ("class", "The functions that are equal up to reordering bits, negating bits and renaming "
     "outputs (an NPN class). They share Q_E, so results are kept by class."),
    ("symmetry", "A way to reorder and negate bits that keeps the promise and at most renames the "
     "outputs. An orbit is a set that the symmetries carry into itself, as small as can be."),
    ("restriction", "What is left of a function when some bits are fixed. It never needs more "
     "queries."),
    ("neighbour", "A function with another output on just one input."),
    ("SEL(a, b, c)", "Selection: it is b if a = 0, and c if a = 1."),
    ("EXACT_k, Th_k", "1 if exactly k bits are 1; 1 if at least k are."),
    ("MAJ, NAE", "1 if at least half of the bits are 1; 1 if not all bits are equal."),
]  # fmt: skip

_PROPERTY = (
    "property, is:",
    "A class has one if some member does, on the bits that it uses. All but `is:transitive` belong "
    "only to total functions with at most two outputs.",
)

_MARKS = [
    ("proven, ✓", "Shown in exact arithmetic, or by a theorem."),
    ("numerical, ~, ≈", "From a floating-point solver. It is good to about 1e-6, but is no proof."),
    ("2..4", "Only these bounds are proven."),
    ("1-3e-6, >1-1e-6", "A numerical success just short of 1, and one too near 1 for the solver to "
     "tell. Only a proven success is shown as 1."),
    ("★", "Q_E is proven to be less than the depth of every parity tree. The filter calls this "
     "`beats`."),
    ("☆", "It is not known whether ★ holds. With neither star, it fails or does not apply."),
    ("atlas, ᴬ", "The results that ship with qqtui. The mark goes once a value has been computed "
     "on this machine."),
    ("undecided", "Left out by a filter, because what is known does not say whether it passes."),
    ("0^5 1", "A long input by its runs: 000001."),
]  # fmt: skip

_WORK = [
    ("solve", "Find the success numerically, by the paper's semidefinite program (SDP)."),
    ("prove", "Close the gap between the bounds on Q_E with certificates."),
    ("certificate", "A file of rational numbers that proves a claim, such as that 2 queries are "
     "not exact. `qqtui verify` checks it with no solver."),
    ("witness", "The object that attains a measure, such as an input and its sensitive blocks."),
    ("store", "The file on this machine in which results are kept."),
    ("collection", "A list of functions, such as all classes on four bits."),
]  # fmt: skip

_ALGORITHMS = [
    ("decision tree", "A classical algorithm: each node asks a question, and the answer chooses "
     "the next node. Its depth is the most questions on any path."),
    ("parity tree", "A decision tree that may ask for the parity (XOR, ⊕) of any set of bits. One "
     "quantum query gives the parity of two."),
    ("quantum leaf", "A leaf of a tree that is a quantum algorithm for the function that is left."),
    ("explanation", "An exact algorithm written as formulas that can be checked by hand."),
    ("s_i", "The sign (-1)^x_i. A query multiplies the amplitude of a state that reads x_i by it."),
    ("overlap", "The inner product of the states on two inputs. At 0 they can be told apart. The "
     "matrix of all overlaps is the Gram matrix."),
    ("coset", "A code (a subspace of bit strings) shifted by one string."),
    ("S_f", "The strings z with f(x ⊕ z) = f(x) for every x."),
]  # fmt: skip


def sections() -> dict[str, list[Entry]]:
    """The entries under their headings. Those of the measures come from their table."""
    return {
        "Functions and queries": _QUERIES,
        "Properties": [
            _PROPERTY,
            *((f"is:{name}", p.definition) for name, p in PROPERTIES.items()),
        ],
        "Marks": _MARKS,
        "Results": _WORK,
        "Algorithms": _ALGORITHMS,
        "Measures": [(measure.label, measure.definition) for measure in MEASURES],
    }


def markdown() -> str:
    lines = ["# Glossary", "", "The explorer shows the same text under `?`."]
    for heading, entries in sections().items():
        lines += ["", f"## {heading}", "", "| term | meaning |", "|---|---|"]
        for entry in entries:
            term, meaning = (text.replace("|", r"\|") for text in entry)
            lines.append(f"| {term} | {meaning} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(markdown())
