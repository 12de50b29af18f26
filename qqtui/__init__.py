"""Exact quantum query complexity of boolean functions. `__all__` is the whole public API.

Names load on first use, so that `import qqtui` stays light. Each stands twice: in an import for
type checkers and editors, and in the table that loads it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qqtui.api import adversary_bound as adversary_bound
    from qqtui.api import algorithm as algorithm
    from qqtui.api import algorithm_names as algorithm_names
    from qqtui.api import approximate_degree as approximate_degree
    from qqtui.api import bounded_error as bounded_error
    from qqtui.api import bundle as bundle
    from qqtui.api import canonical as canonical
    from qqtui.api import certify as certify
    from qqtui.api import collection as collection
    from qqtui.api import complexity as complexity
    from qqtui.api import compose as compose
    from qqtui.api import explain as explain
    from qqtui.api import info as info
    from qqtui.api import nonadaptive as nonadaptive
    from qqtui.api import reproduce as reproduce
    from qqtui.api import save_sdp as save_sdp
    from qqtui.api import solve as solve
    from qqtui.api import tree as tree
    from qqtui.api import verify as verify
    from qqtui.api import with_oracle as with_oracle
    from qqtui.classical.tree_export import save_tree as save_tree
    from qqtui.classical.trees import DecisionTree as DecisionTree
    from qqtui.functions.boolean import BooleanFunction as BooleanFunction
    from qqtui.functions.parse import parse as parse
    from qqtui.knowledge.storage.store import Store as Store
    from qqtui.knowledge.studies.best_algorithm import Extraction as Extraction
    from qqtui.knowledge.studies.composition import Composition as Composition
    from qqtui.knowledge.studies.info import Info as Info
    from qqtui.knowledge.studies.reporter import Reporter as Reporter
    from qqtui.knowledge.studies.study import Complexity as Complexity
    from qqtui.lists.catalogue.listing import rows as rows
    from qqtui.lists.jobs.bundle import BundleReport as BundleReport
    from qqtui.lists.jobs.sweep import SweepReport as SweepReport
    from qqtui.lists.jobs.sweep import sweep as sweep
    from qqtui.lists.paper.reproduction import Reproduction as Reproduction
    from qqtui.lists.plots.plotting import plot as plot
    from qqtui.quantum.algorithms.algorithm import Algorithm as Algorithm
    from qqtui.quantum.algorithms.algorithm import Simulation as Simulation
    from qqtui.quantum.algorithms.circuit import to_circuit as to_circuit
    from qqtui.quantum.algorithms.nonadaptive import Nonadaptive as Nonadaptive
    from qqtui.quantum.algorithms.storage import load_algorithm as load_algorithm
    from qqtui.quantum.algorithms.storage import save_algorithm as save_algorithm
    from qqtui.quantum.explanations.explanation import Explanation as Explanation
    from qqtui.quantum.explanations.explanation import RuleExplanation as RuleExplanation
    from qqtui.quantum.proofs.trusted.certificate import Certificate as Certificate
    from qqtui.quantum.proofs.trusted.checker import Verdict as Verdict
    from qqtui.quantum.sdp.solution import Solution as Solution
    from qqtui.support.errors import InputError as InputError
    from qqtui.support.errors import LimitError as LimitError
    from qqtui.support.errors import QqtuiError as QqtuiError
    from qqtui.support.errors import UndecidedError as UndecidedError

__version__ = "0.4.0"

_PUBLIC_NAMES = {
    "api": [
        "adversary_bound",
        "algorithm",
        "algorithm_names",
        "approximate_degree",
        "bounded_error",
        "bundle",
        "canonical",
        "certify",
        "collection",
        "complexity",
        "compose",
        "explain",
        "info",
        "nonadaptive",
        "reproduce",
        "save_sdp",
        "solve",
        "tree",
        "verify",
        "with_oracle",
    ],
    "classical.tree_export": ["save_tree"],
    "classical.trees": ["DecisionTree"],
    "functions.boolean": ["BooleanFunction"],
    "functions.parse": ["parse"],
    "knowledge.storage.store": ["Store"],
    "knowledge.studies.best_algorithm": ["Extraction"],
    "knowledge.studies.composition": ["Composition"],
    "knowledge.studies.info": ["Info"],
    "knowledge.studies.reporter": ["Reporter"],
    "knowledge.studies.study": ["Complexity"],
    "lists.jobs.bundle": ["BundleReport"],
    "lists.catalogue.listing": ["rows"],
    "lists.jobs.sweep": ["SweepReport", "sweep"],
    "lists.paper.reproduction": ["Reproduction"],
    "lists.plots.plotting": ["plot"],
    "quantum.algorithms.algorithm": ["Algorithm", "Simulation"],
    "quantum.algorithms.circuit": ["to_circuit"],
    "quantum.algorithms.nonadaptive": ["Nonadaptive"],
    "quantum.algorithms.storage": ["load_algorithm", "save_algorithm"],
    "quantum.explanations.explanation": ["Explanation", "RuleExplanation"],
    "quantum.proofs.trusted.certificate": ["Certificate"],
    "quantum.proofs.trusted.checker": ["Verdict"],
    "quantum.sdp.solution": ["Solution"],
    "support.errors": ["InputError", "LimitError", "QqtuiError", "UndecidedError"],
}

if not TYPE_CHECKING:
    __all__ = sorted(name for names in _PUBLIC_NAMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _PUBLIC_NAMES.items():
            if name in names:
                return getattr(import_module(f"qqtui.{module}"), name)
        raise AttributeError(f"module 'qqtui' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
