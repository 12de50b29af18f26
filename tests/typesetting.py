"""Compiling exports with pdflatex, for the tests behind --long."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest


def typeset(path, packages=None):
    """The text of each page. With `packages`, the file is \\input in a paper that loads them."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        pytest.fail("this needs TeX Live and poppler; `.ci/run --long` installs them")
    path = Path(path)
    if packages is not None:
        loaded = "".join(rf"\usepackage{{{name}}}" for name in packages)
        body = rf"\begin{{document}}Before.\par\input{{{path.name}}}\par After.\end{{document}}"
        (path := path.with_name(f"paper-{path.stem}.tex")).write_text(
            rf"\documentclass{{article}}{loaded}{body}"
        )
    options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    done = subprocess.run(["pdflatex", *options, path.name], cwd=path.parent, capture_output=True)
    log = path.with_suffix(".log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert not re.findall(r"Overfull \\[hv]box.*|Missing character.*", log)
    text = subprocess.check_output(["pdftotext", "-layout", path.with_suffix(".pdf"), "-"])
    return text.decode().split("\f")[:-1]
