"""Exact quantum query complexity of boolean functions. `__all__` is the whole public API.

Names load on first use, so that `import qqtui` stays light.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qqtui.algorithms.algorithm import Algorithm, Simulation
    from qqtui.algorithms.circuit import to_circuit
    from qqtui.algorithms.nonadaptive import Nonadaptive, nonadaptive
    from qqtui.algorithms.storage import load_algorithm, save_algorithm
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
    from qqtui.classical.degrees import approximate_degree
    from qqtui.classical.tree_export import save_tree
    from qqtui.classical.trees import DecisionTree
    from qqtui.errors import InputError, LimitError, QqtuiError, UndecidedError
    from qqtui.explanations.explanation import Explanation
    from qqtui.functions.boolean import BooleanFunction
    from qqtui.functions.npn import canonical
    from qqtui.functions.parse import parse
    from qqtui.jobs.sweep import SweepReport, sweep
    from qqtui.paper.named import algorithm_names
    from qqtui.paper.reproduction import Reproduction
    from qqtui.proofs.trusted.certificate import Certificate
    from qqtui.proofs.trusted.checker import Verdict
    from qqtui.sdp.adversary import adversary_bound
    from qqtui.sdp.sdpa import save_sdp
    from qqtui.sdp.solution import Solution
    from qqtui.storage.store import Store
    from qqtui.studies.best_algorithm import Extraction
    from qqtui.studies.composition import Composition, compose
    from qqtui.studies.info import Info, info
    from qqtui.studies.study import Complexity, Reporter

__version__ = "0.2.0"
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
_MODULES = {
    "algorithms.algorithm": "Algorithm Simulation",
    "algorithms.circuit": "to_circuit",
    "paper.named": "algorithm_names",
    "algorithms.nonadaptive": "Nonadaptive nonadaptive",
    "algorithms.storage": "load_algorithm save_algorithm",
    "api": "algorithm bounded_error certify collection complexity explain reproduce solve tree"
    " verify",
    "classical.degrees": "approximate_degree",
    "classical.tree_export": "save_tree",
    "classical.trees": "DecisionTree",
    "errors": "InputError LimitError QqtuiError UndecidedError",
    "explanations.explanation": "Explanation",
    "functions.boolean": "BooleanFunction",
    "functions.npn": "canonical",
    "functions.parse": "parse",
    "proofs.trusted.certificate": "Certificate",
    "proofs.trusted.checker": "Verdict",
    "sdp.adversary": "adversary_bound",
    "sdp.sdpa": "save_sdp",
    "sdp.solution": "Solution",
    "studies.composition": "Composition compose",
    "studies.best_algorithm": "Extraction",
    "studies.info": "Info info",
    "paper.reproduction": "Reproduction",
    "storage.store": "Store",
    "studies.study": "Complexity Reporter",
    "jobs.sweep": "SweepReport sweep",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                return getattr(import_module(f"qqtui.{module}"), name)
        raise AttributeError(f"module 'qqtui' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
