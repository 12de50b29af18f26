"""Exact quantum query complexity of boolean functions. `__all__` is the whole public API.

Names load on first use, so that `import qqtui` stays light.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qqtui.api import (
        algorithm,
        bounded_error,
        certify,
        collection,
        complexity,
        explain,
        reproduce,
        solve,
        tree,
        verify,
    )
    from qqtui.classical.approximation import approximate_degree
    from qqtui.classical.tree_export import save_tree
    from qqtui.classical.trees import DecisionTree
    from qqtui.functions.boolean import BooleanFunction
    from qqtui.functions.npn import canonical
    from qqtui.functions.parse import parse
    from qqtui.knowledge.storage.store import Store
    from qqtui.knowledge.studies.best_algorithm import Extraction
    from qqtui.knowledge.studies.composition import Composition, compose
    from qqtui.knowledge.studies.info import Info, info
    from qqtui.knowledge.studies.reporter import Reporter
    from qqtui.knowledge.studies.study import Complexity
    from qqtui.lists.jobs.sweep import SweepReport, sweep
    from qqtui.lists.paper.named import algorithm_names
    from qqtui.lists.paper.reproduction import Reproduction
    from qqtui.quantum.algorithms.algorithm import Algorithm, Simulation
    from qqtui.quantum.algorithms.circuit import to_circuit
    from qqtui.quantum.algorithms.nonadaptive import Nonadaptive, nonadaptive
    from qqtui.quantum.algorithms.storage import load_algorithm, save_algorithm
    from qqtui.quantum.explanations.explanation import Explanation, RuleExplanation
    from qqtui.quantum.proofs.trusted.certificate import Certificate
    from qqtui.quantum.proofs.trusted.checker import Verdict
    from qqtui.quantum.sdp.adversary import adversary_bound
    from qqtui.quantum.sdp.sdpa import save_sdp
    from qqtui.quantum.sdp.solution import Solution
    from qqtui.support.errors import InputError, LimitError, QqtuiError, UndecidedError

__version__ = "0.3.0"
__all__ = [
    "Algorithm",
    "BooleanFunction",
    "Certificate",
    "Complexity",
    "Composition",
    "DecisionTree",
    "Explanation",
    "Extraction",
    "Info",
    "InputError",
    "LimitError",
    "Nonadaptive",
    "QqtuiError",
    "Reporter",
    "Reproduction",
    "RuleExplanation",
    "Simulation",
    "Solution",
    "Store",
    "SweepReport",
    "UndecidedError",
    "Verdict",
    "adversary_bound",
    "algorithm",
    "algorithm_names",
    "approximate_degree",
    "bounded_error",
    "canonical",
    "certify",
    "collection",
    "complexity",
    "compose",
    "explain",
    "info",
    "load_algorithm",
    "nonadaptive",
    "parse",
    "reproduce",
    "save_algorithm",
    "save_sdp",
    "save_tree",
    "solve",
    "sweep",
    "to_circuit",
    "tree",
    "verify",
]
# Where each public name is defined.
_MODULES = {
    "Algorithm": "quantum.algorithms.algorithm",
    "BooleanFunction": "functions.boolean",
    "Certificate": "quantum.proofs.trusted.certificate",
    "Complexity": "knowledge.studies.study",
    "Composition": "knowledge.studies.composition",
    "DecisionTree": "classical.trees",
    "Explanation": "quantum.explanations.explanation",
    "Extraction": "knowledge.studies.best_algorithm",
    "Info": "knowledge.studies.info",
    "InputError": "support.errors",
    "LimitError": "support.errors",
    "Nonadaptive": "quantum.algorithms.nonadaptive",
    "QqtuiError": "support.errors",
    "Reporter": "knowledge.studies.reporter",
    "Reproduction": "lists.paper.reproduction",
    "RuleExplanation": "quantum.explanations.explanation",
    "Simulation": "quantum.algorithms.algorithm",
    "Solution": "quantum.sdp.solution",
    "Store": "knowledge.storage.store",
    "SweepReport": "lists.jobs.sweep",
    "UndecidedError": "support.errors",
    "Verdict": "quantum.proofs.trusted.checker",
    "adversary_bound": "quantum.sdp.adversary",
    "algorithm": "api",
    "algorithm_names": "lists.paper.named",
    "approximate_degree": "classical.approximation",
    "bounded_error": "api",
    "canonical": "functions.npn",
    "certify": "api",
    "collection": "api",
    "complexity": "api",
    "compose": "knowledge.studies.composition",
    "explain": "api",
    "info": "knowledge.studies.info",
    "load_algorithm": "quantum.algorithms.storage",
    "nonadaptive": "quantum.algorithms.nonadaptive",
    "parse": "functions.parse",
    "reproduce": "api",
    "save_algorithm": "quantum.algorithms.storage",
    "save_sdp": "quantum.sdp.sdpa",
    "save_tree": "classical.tree_export",
    "solve": "api",
    "sweep": "lists.jobs.sweep",
    "to_circuit": "quantum.algorithms.circuit",
    "tree": "api",
    "verify": "api",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'qqtui' has no attribute {name!r}")
        return getattr(import_module(f"qqtui.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
