"""A folder's list of claims: which certificate must prove what (docs/formats.md).

Without it, a folder would still pass after a certificate had been removed or exchanged.
"""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from qqtui.support import files, limits
from qqtui.support.errors import InputError

FILE_NAME = "claims.txt"
_FORMAT, _VERSION = "qqtui-claims", 1
_HEADING = re.compile(r"(\S+) ([0-9]{1,9})")
_LINE = re.compile(r"([\w.-]+)\t(exact|not-exact)\t([0-9]{1,9})\t(.+)")


class Expected(NamedTuple):
    """What a certificate has to prove. `function` is the string that the certificate holds."""

    claim: str
    queries: int
    function: str


def save_claims(folder: Path, claims: Iterable[tuple[str, Expected]]) -> None:
    """Write the list, from the name of each certificate's file and its claim."""
    lines = ["\t".join(map(str, (name, *expected))) for name, expected in claims]
    files.write_text(folder / FILE_NAME, "\n".join([f"{_FORMAT} {_VERSION}", *lines, ""]))


def load_claims(folder: Path) -> dict[str, Expected]:
    """Each claim under the name of its file. A folder with no list claims nothing."""
    if not (path := folder / FILE_NAME).exists():
        return {}
    source = files.shown(path)
    first, *lines = map(str.strip, files.read_text(path, limits.CERTIFICATE_BYTES).split("\n"))
    heading = _HEADING.fullmatch(first)
    name, version = (heading[1], int(heading[2])) if heading else (None, None)
    files.require_format(name, version, _FORMAT, _VERSION, source)
    claims = {}
    for number, line in enumerate(lines, 2):
        if not line:
            continue
        if not (match := _LINE.fullmatch(line)) or match[1] in claims:
            raise InputError(
                f"{source}, line {number}: expected a new file's name, its claim, its queries and "
                "its function, with tabs between"
            )
        claims[match[1]] = Expected(match[2], int(match[3]), match[4])
    return claims


def certificates_in(path: str) -> list[tuple[str, Expected | None]]:
    """The file itself, or a folder's claimed certificates and then its other JSON files."""
    folder = Path(path).expanduser()
    if not files.exists(path) or not folder.is_dir():
        return [(path, None)]
    claims = load_claims(folder)
    others = sorted({file.name for file in folder.glob("*.json")} - claims.keys())
    if not claims and not others:
        raise InputError(f"the folder {files.shown(path)} holds no certificate")
    return [(str(folder / name), claims.get(name)) for name in [*claims, *others]]
