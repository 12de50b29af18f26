"""Prove Q_E for every 5-bit class, in parts that are kept as they finish (docs/five-bits.md).

One certificate serves a group of up to six classes, and is about the group's least ID, its leader.
A part is a small file with one mark for each of its groups, in the order of their leaders. The
certificates are not kept, so a part counts only with this user's seal. Any other is proven
again.
"""

import hmac
import json
import secrets
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from qqtui.functions.boolean import from_id
from qqtui.functions.five_bit_classes import enumerate_classes, leaders
from qqtui.knowledge.atlas import five_bit_table
from qqtui.knowledge.studies.reporter import Reporter
from qqtui.lists.jobs.atlas.five_bit_measures import measures, subfunction_bounds
from qqtui.lists.jobs.executors import run_tasks
from qqtui.support import files
from qqtui.support.arrays import Ints
from qqtui.support.errors import InputError, QqtuiError, UndecidedError

FORMAT = "qqtui-five-bit-part"
VERSION = 2  # version 1 had no seal
PART_GROUPS = 1024  # under a minute's work, which is the most that a stop can lose for each worker
PARTS = 109  # of the 111,598 groups; stated, so that a wrong number is refused at once
_PART_BYTES = 2 * PART_GROUPS
EXACT, NOT_EXACT, DEFERRED, RESISTED, UNTRIED = "e", "n", "d", "r", "."
_MARKS = {"exact": EXACT, "not-exact": NOT_EXACT}
_USUAL_QUERIES = 3
_KEY_FILE = "five-bits.key"
_KEY_BYTES = 32


@dataclass(frozen=True)
class TableReport:
    """`certified` counts groups whose certificate passed the checker for this user, in this run or
    an earlier one. `undecided` lists what resisted. `unsealed` counts the parts that were found
    copied or edited, and so were not believed.
    """

    classes: int
    proven: int
    groups: int
    certified: int
    parts: int
    parts_left: int
    undecided: list[str]
    unsealed: int = 0


def prove_part(reporter: Reporter, part: int, cases: list[tuple[int, int]], marks: str) -> str:
    """Take each ID and number of queries one pass further. Both searches run the checker."""
    from qqtui.quantum.proofs.five_bits.search import quick_certificate
    from qqtui.quantum.proofs.search import find_certificate

    found = list(marks)
    for place, (number, queries) in enumerate(cases):
        if marks[place] == UNTRIED:
            quick = quick_certificate(from_id(5, number), queries)
            found[place] = _MARKS[quick.claim] if quick else DEFERRED
        elif marks[place] in (DEFERRED, RESISTED):
            try:
                found[place] = _MARKS[
                    find_certificate(from_id(5, number), queries, with_bound=False).claim
                ]
            except UndecidedError:
                found[place] = RESISTED
    return "".join(found)


def _sealing_key() -> bytes:
    """A secret in the user's data folder, made at its first use."""
    path = files.data_folder() / _KEY_FILE
    if not path.exists():
        with suppress(OSError):  # writing the file then names the cause
            path.parent.mkdir(parents=True, exist_ok=True)
        files.write_text(path, secrets.token_hex(_KEY_BYTES))
    return files.read_text(path, 2 * _KEY_BYTES).encode()


class Parts:
    """The groups, and the marks that a folder holds for them."""

    def __init__(self, folder: Path, groups: Ints) -> None:
        self.folder, self.groups = folder, groups
        self._lower, self._upper = subfunction_bounds(groups)
        # Where subfunctions settle Q_E, a certificate still has to agree with them.
        self.queries = np.where(self._lower < self._upper, self._lower, _USUAL_QUERIES)
        self._key, self.unsealed = _sealing_key(), 0
        self.marks = [self._read(part) for part in range(-(-len(groups) // PART_GROUPS))]

    def cases(self, part: int) -> list[tuple[int, int]]:
        span = slice(part * PART_GROUPS, (part + 1) * PART_GROUPS)
        return list(zip(self.groups[span].tolist(), self.queries[span].tolist(), strict=True))

    def _path(self, part: int) -> Path:
        return self.folder / f"part-{part:03}.json"

    def _read(self, part: int) -> str:
        """The marks of one part. Without a valid seal, its classes count as untried."""
        path, cases = self._path(part), self.cases(part)
        if not path.exists():
            return UNTRIED * len(cases)
        data = files.parse_json(files.read_text(path, _PART_BYTES), files.shown(path))
        files.require_format(
            data.get("format"), data.get("version"), FORMAT, VERSION, files.shown(path)
        )
        marks = data.get("marks")
        if (
            not isinstance(marks, str)
            or marks.strip(EXACT + NOT_EXACT + DEFERRED + RESISTED)
            or (data.get("first"), len(marks)) != (cases[0][0], len(cases))
        ):
            raise InputError(f"{files.shown(path)} is damaged; delete it to prove that part again")
        if data.get("seal") != self._seal(part, marks):
            self.unsealed += 1
            return UNTRIED * len(cases)
        return marks

    def _seal(self, part: int, marks: str) -> str:
        """It ties the marks to their functions and numbers of queries, and to this user."""
        message = json.dumps([self.cases(part), marks]).encode()
        return hmac.new(self._key, message, "sha256").hexdigest()

    def write(self, part: int, marks: str) -> None:
        data = {"format": FORMAT, "version": VERSION, "first": self.cases(part)[0][0]}
        data |= {"marks": marks, "seal": self._seal(part, marks)}
        files.write_text(self._path(part), json.dumps(data) + "\n")
        self.marks[part] = marks

    def marked(self, *marks: str) -> NDArray[np.bool_]:
        return np.isin(list("".join(self.marks)), marks)

    def bounds(self) -> tuple[Ints, Ints]:
        """The proven bounds on each group's Q_E."""
        lower = np.maximum(self._lower, np.where(self.marked(NOT_EXACT), self.queries + 1, 0))
        upper = np.minimum(self._upper, np.where(self.marked(EXACT), self.queries, 5))
        if (clash := self.groups[lower > upper]).size:
            raise QqtuiError(f"the mark of id:5:{clash[0]} contradicts its subfunctions")
        return lower, upper


def advance(
    parts: Parts,
    chosen: Iterable[int],
    waiting: str,
    reporter: Reporter,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """One pass, over the chosen parts that have one of the marks `waiting`."""
    left = [part for part in chosen if set(waiting) & set(parts.marks[part])]
    if not left:
        return
    stream = ((part, parts.cases(part), parts.marks[part]) for part in left)
    outcomes = run_tasks(prove_part, stream, workers, scheduler, reporter)
    failures = []
    reporter.advance(0, len(left))
    with closing(outcomes):
        for done, (arguments, marks, error) in enumerate(outcomes, 1):
            if error:
                failures.append(f"part {arguments[0]} failed: {error}")
            else:
                parts.write(arguments[0], marks)
            reporter.advance(done, len(left))
    if failures:
        raise QqtuiError(
            f"{failures[0]}; the finished parts are kept, and the same command resumes"
        )


def make_table(
    out: files.PathLike,
    reporter: Reporter,
    only: Iterable[int] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> TableReport:
    """Prove what the folder `out` lacks, of `only` some parts if given, and write its table."""
    every = range(PARTS)
    chosen = every if only is None else sorted(set(only))
    if strays := [part for part in chosen if part not in every]:
        raise InputError(f"the parts are numbered from 0 to {every[-1]}; got {strays[0]}")
    folder = Path(out).expanduser()
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot use {files.shown(out)} as a folder: {error.strerror}") from None
    files.require_writable(folder / five_bit_table.FILE)
    reporter.stage("listing the classes")
    ids = enumerate_classes()
    groups, group_of = np.unique(leaders(ids), return_inverse=True)
    parts = Parts(folder, groups)
    passes = {"proving parts": UNTRIED, "proving boundary cases": DEFERRED + RESISTED}
    for stage, waiting in passes.items():
        reporter.stage(stage)
        advance(parts, chosen, waiting, reporter, workers, scheduler)
    reporter.stage("writing the table")
    lower, upper = (bound[group_of] for bound in parts.bounds())
    columns = measures(ids) | {"lower": lower, "upper": upper}
    five_bit_table.write(folder / five_bit_table.FILE, ids, columns)
    resisted = ids[parts.marked(RESISTED)[group_of] & (lower < upper)]
    return TableReport(
        classes=len(ids),
        proven=int((lower == upper).sum()),
        groups=len(groups),
        certified=int(parts.marked(EXACT, NOT_EXACT).sum()),
        parts=len(parts.marks),
        parts_left=sum(UNTRIED in marks or DEFERRED in marks for marks in parts.marks),
        undecided=[f"id:5:{number}" for number in resisted.tolist()],
        unsealed=parts.unsealed,
    )
