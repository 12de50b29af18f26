"""The certificates that each version of the format wrote, by name."""

import json
from pathlib import Path

STORED = {
    path.stem.removeprefix("certificate-"): path
    for path in sorted((Path(__file__).parents[2] / "stored").glob("v*/certificate-*.json"))
}


def stored(name):
    return json.loads(STORED[name].read_text())
