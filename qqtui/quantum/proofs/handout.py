"""Write out the second checker, for someone who has no qqtui."""

from importlib import resources

from qqtui.support import files


def save_checker(path: files.PathLike) -> None:
    source = resources.files("qqtui.quantum.proofs").joinpath("standalone.py")
    files.write_text(path, source.read_text(encoding="utf-8"))
