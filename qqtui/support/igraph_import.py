"""Keep igraph from importing matplotlib.

Where matplotlib is installed, importing igraph imports pyplot too. That takes longer than all the
rest of a launch or of a small proof, and qqtui draws nothing with igraph. Only qqtui's own
processes do this: a script that uses the library keeps igraph as it is.
"""

import sys


class _NoMatplotlibForIgraph:
    """An import hook that finds no matplotlib while igraph is being imported."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        igraph = sys.modules.get("igraph")
        igraph_is_loading = igraph is not None and not hasattr(igraph, "Graph")
        if name == "matplotlib" and igraph_is_loading:
            raise ModuleNotFoundError("igraph is imported without matplotlib", name=name)


def hide_matplotlib_from_igraph() -> None:
    """From now on, importing igraph leaves matplotlib alone. Anything else can still import it."""
    sys.meta_path.insert(0, _NoMatplotlibForIgraph())
