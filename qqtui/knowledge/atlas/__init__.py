"""Reading the proven results that ship with qqtui. `lists/jobs/atlas/` makes them."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
"""The folder of the shipped tables."""
