"""What `explain` returns: a checked algorithm, with the ways to read, save and run it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn

from qqtui.quantum.explanations.model.rules import RuleAlgorithm
from qqtui.quantum.explanations.model.tree import TreeAlgorithm
from qqtui.quantum.explanations.output import exports, rule_exports, rule_walk, walk, wording
from qqtui.support import files
from qqtui.support.errors import LimitError

if TYPE_CHECKING:
    from qqtui.quantum.algorithms.algorithm import Algorithm
    from qqtui.quantum.proofs.trusted.certificate import Certificate

CERTIFICATE_SUFFIX = ".json"
SUFFIXES = (*exports.FORMATS, CERTIFICATE_SUFFIX)


@dataclass(frozen=True, repr=False)
class Explanation(TreeAlgorithm):
    """An exact algorithm for `function` that can be checked by hand, and was in exact arithmetic.

    Its public parts are `function`, `queries`, `graph`, `nested`, `text`, `save`, `algorithm` and
    `certificate`.
    """

    def __repr__(self) -> str:
        return f"<Explanation: {self.function.label}, {self.queries} queries>"

    @property
    def graph(self) -> Any:
        """The tree as a networkx DiGraph with root 0."""
        return self.tree.graph

    def nested(self) -> dict[str, Any]:
        """The tree and its leaves' terms as nested dictionaries, ready for JSON."""
        return self.tree.nested()

    def text(self) -> str:
        """The tree, its leaves, and how to check them, as plain text."""
        return exports.plain(self)

    def summary(self) -> str:
        """The algorithm, and what is proven of it, in one line."""
        return wording.summary(self)

    def body(self, width: int) -> str:
        """`text` without its title, with its notes wrapped to a width."""
        return exports.body(self, width)

    def last_step(self, x: int) -> int:
        return walk.last_step(self, x)

    def at_step(self, x: int, step: int) -> walk.Walk:
        """The run on an input, at one of the steps from 0 to `last_step`."""
        return walk.walk(self, x, step)

    def save(self, path: files.PathLike) -> None:
        """Write .txt, .md or .tex, or a certificate as .json."""
        suffix = files.suffix_of(path, SUFFIXES, "an explanation")
        if suffix == CERTIFICATE_SUFFIX:
            files.write_text(path, self.certificate().to_json())
        else:
            files.write_text(path, exports.FORMATS[suffix](self))

    def algorithm(self) -> Algorithm:
        """Unitaries in floating point, with no basis state that is never used."""
        from qqtui.quantum.explanations.output.unitaries import compiled

        return compiled(self)

    def certificate(self) -> Certificate:
        """A proof that `queries` are enough, which has passed `qqtui.verify`."""
        from qqtui.quantum.explanations.check.identities import certificate

        return certificate(self)


@dataclass(frozen=True, repr=False)
class RuleExplanation(RuleAlgorithm):
    """A published algorithm, as one step and a rule, that was checked in exact arithmetic.

    It has the public parts of an `Explanation`. But its tree is never built, so `graph` is a
    single quantum leaf, and `algorithm` and `certificate` raise LimitError.
    """

    def __repr__(self) -> str:
        return f"<RuleExplanation: {self.function.label}, {self.queries} queries>"

    @property
    def graph(self) -> Any:
        """A networkx DiGraph whose one node, 0, is a quantum leaf."""
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        variables = " ".join(map(str, self.variables))
        subfunction = self.function.reduced().text
        graph.add_node(0, subfunction=subfunction, variables=variables, queries=self.queries)
        return graph

    def nested(self) -> dict[str, Any]:
        """The rule and its padding as a dictionary, ready for JSON."""
        return rule_exports.nested(self)

    def text(self) -> str:
        """The step, the rule, and how to check them, as plain text."""
        return rule_exports.plain(self)

    def summary(self) -> str:
        """The algorithm, and what is proven of it, in one line."""
        return rule_exports.summary(self)

    def body(self, width: int) -> str:
        """`text` without its title, wrapped to a width."""
        return rule_exports.body(self, width)

    def last_step(self, x: int) -> int:
        return rule_walk.last_step(self, x)

    def at_step(self, x: int, step: int) -> walk.Walk:
        """The run on an input, at one of the steps from 0 to `last_step`."""
        return rule_walk.walk(self, x, step)

    def save(self, path: files.PathLike) -> None:
        """Write .txt, .md or .tex."""
        suffix = files.suffix_of(path, SUFFIXES, "an explanation")
        if suffix == CERTIFICATE_SUFFIX:
            self.certificate()
        files.write_text(path, rule_exports.FORMATS[suffix](self))

    def algorithm(self) -> NoReturn:
        """Refused: see `qqtui.algorithm`."""
        raise LimitError(
            "this algorithm is a rule that measures after each query, and is not multiplied out "
            "into unitaries; qqtui algorithm extracts unitaries for a small function"
        )

    def certificate(self) -> NoReturn:
        """Refused: see `qqtui.certify`."""
        raise LimitError(
            "this algorithm is a rule, which is checked weight by weight and has no certificate; "
            "save it as .txt, .md or .tex, or seek a certificate with qqtui certify"
        )


AnyExplanation = Explanation | RuleExplanation
