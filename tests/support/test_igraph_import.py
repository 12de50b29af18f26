import subprocess
import sys

SCRIPT = """
import sys
from qqtui.support.igraph_import import hide_matplotlib_from_igraph

hide_matplotlib_from_igraph()
import igraph

assert "matplotlib" not in sys.modules
assert igraph.Graph.Ring(5).count_automorphisms() == 10
import matplotlib
"""


def test_igraph_loads_without_matplotlib_which_can_still_be_imported():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
