"""A bundle for a referee: the certificates that pin Q_E for each function of a collection."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.npn import class_key
from qqtui.knowledge.facts.records import Facts
from qqtui.knowledge.storage.kept import MENTION, Kept
from qqtui.knowledge.storage.store import Store
from qqtui.knowledge.studies.reporter import Relay, Reporter
from qqtui.knowledge.studies.study import Study
from qqtui.lists.catalogue.collections import Entry
from qqtui.lists.jobs.bundle_readme import CHECKER, Section, readme
from qqtui.quantum.proofs import claims
from qqtui.quantum.proofs.handout import save_checker
from qqtui.quantum.proofs.search import chosen_form
from qqtui.quantum.proofs.trusted.certificate import EXACT, NOT_EXACT
from qqtui.support import files, limits
from qqtui.support.errors import InputError, QqtuiError

_CERTIFIABLE_QUERIES = range(limits.PROOF_SYMMETRIC_BITS + 1)
_STEM_LENGTH = 40
_HASH_LENGTH = 8


@dataclass(frozen=True)
class BundleReport:
    """Of so many `functions`, Q_E is `proven` for some. `unproven` has the reason for the rest."""

    functions: int
    proven: int
    unproven: dict[str, str]


@dataclass(frozen=True)
class Member:
    """A function of the collection with what the store has on it, or why it cannot be read.

    `definition` is the template of a kept family's member, whose name tells a referee nothing.
    """

    entry: Entry
    function: BooleanFunction | None
    facts: Facts | None = None
    certificates: dict[int, str] = field(default_factory=dict)
    failure: str = ""
    definition: str = ""


def members(
    entries: Iterable[Entry],
    read: Callable[[str], BooleanFunction],
    store: Store | None,
    warn: Callable[[str], None] = lambda _: None,
) -> Iterator[Member]:
    """Read each function, and look up its stored facts and certificates."""
    mine = store.mine() if store else Kept({}, {})
    for entry in entries:
        try:
            function = entry.resolve(read)
        except QqtuiError as error:
            yield Member(entry, None, failure=str(error))
            continue
        for doubt in function.warnings:
            warn(doubt)
        if store is None:
            yield Member(entry, function)
            continue
        stored = {t: store.certificate(function, t) for t in _CERTIFIABLE_QUERIES}
        certificates = {queries: text for queries, text in stored.items() if text}
        facts = store.facts(class_key(function)).own()
        yield Member(entry, function, facts, certificates, definition=_definition(function, mine))


def _definition(function: BooleanFunction, mine: Kept) -> str:
    member = MENTION.match(function.source) and mine.member_in(function.source)
    if not member or not mine.with_current_source(function).source:
        return ""
    family, numbers = member
    values = ", ".join(map("{} = {}".format, family.parameters, numbers))
    return f"{family.text}, at {values}"


def require_bundle(count: int, path: files.PathLike) -> None:
    """Refuse an empty or huge list, and a folder that holds anything but an earlier bundle."""
    if not count:
        raise InputError("there is no function to put in a bundle")
    limits.require(count, limits.RANGE_MEMBERS, "functions in a bundle", "filter the list first")
    folder, shown = Path(os.path.expanduser(path)), files.shown(path)
    if not os.fspath(path).strip() or "\0" in os.fspath(path):
        raise InputError("name a folder for the bundle")
    if not os.path.lexists(folder):
        files.require_writable(folder)
    elif not folder.is_dir():
        raise InputError(f"a bundle is a folder, and {shown} is a file")
    elif (folder / claims.FILE_NAME).exists():
        claims.load_claims(folder)
    elif any(folder.iterdir()):
        raise InputError(f"{shown} holds other files; name a new folder, or an earlier bundle")


def write_bundle(
    reporter: Reporter, listed: Iterable[Member], count: int, path: files.PathLike
) -> BundleReport:
    """Write the folder. A certificate that is there already is checked, and not sought again."""
    require_bundle(count, path)
    folder = Path(os.path.expanduser(path))
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {files.shown(path)}: {error.strerror}") from None
    if not (earlier := claims.load_claims(folder)):
        claims.save_claims(folder, [])  # which marks the folder as a bundle, if the work is stopped
    owners = {name.partition(".")[0]: expected.function for name, expected in earlier.items()}
    sections: list[Section] = []
    for member in listed:
        reporter.advance(len(sections), count)
        sections.append(_section(member, folder, owners, reporter))
    save_checker(folder / CHECKER)
    files.write_text(folder / "README.md", readme(sections))
    claims.save_claims(folder, _claims(sections).items())
    unproven = {each.written: each.failure for each in sections if each.failure}
    return BundleReport(count, sum(not each.failure for each in sections), unproven)


def _claims(sections: Sequence[Section]) -> dict[str, claims.Expected]:
    return {name: claim for section in sections for name, claim in section.certificates.items()}


def _stem(function: BooleanFunction, owners: dict[str, str]) -> str:
    """How the function's files begin. `owners` has the function string of each stem in use."""
    words = re.findall("[a-z0-9]+", function.label.lower())
    stem = "-".join(words)[:_STEM_LENGTH].rstrip("-") or "function"
    certified = function.on_bits.text
    if owners.setdefault(stem, certified) == certified:
        return stem
    return f"{stem}-{hashlib.sha256(certified.encode()).hexdigest()[:_HASH_LENGTH]}"


def _section(member: Member, folder: Path, owners: dict[str, str], reporter: Reporter) -> Section:
    """Save the certificates at Q_E and at one query fewer, or as much of that as can be had."""
    function, entry = member.function, member.entry
    if function is None:
        return Section(entry.text, entry.note, None, {}, member.failure)
    stem, failure = _stem(function, owners), ""

    def name(claim: str, queries: int) -> str:
        return f"{stem}.{claim}-with-{queries}.json"

    def kept(queries: int) -> str | None:
        for claim in (EXACT, NOT_EXACT):
            with suppress(InputError):
                return files.read_text(folder / name(claim, queries), limits.CERTIFICATE_BYTES)
        return member.certificates.get(queries)

    study = Study(function, member.facts, _Naming(reporter, function.label))
    nearest: dict[str, int] = {}  # for each claim, the number of queries that is nearest to Q_E
    try:
        queries = _likely_complexity(study)
        while queries >= 0 and len(nearest) < 2:
            certificate = study.certificate(queries, kept(queries))
            certificate.save(folder / name(certificate.claim, queries))
            if certificate.claim in nearest:
                (folder / name(certificate.claim, nearest[certificate.claim])).unlink()
            nearest[certificate.claim] = queries
            queries += -1 if certificate.claim == EXACT else 1
    except QqtuiError as error:
        failure = str(error)
    proofs = {
        name(claim, queries): claims.Expected(claim, queries, function.on_bits.text)
        for claim, queries in sorted(nearest.items())
    }
    return Section(entry.text, entry.note, function, proofs, failure, member.definition)


def _likely_complexity(study: Study) -> int:
    """Where to seek the first certificate. Tables and theorems only guide this choice."""
    chosen_form(study.function, 0)  # which refuses at once a function too large to prove
    known = study.complexity(prove=False)
    return known.lower if known.estimate is None else known.estimate


class _Naming(Relay):
    """Puts the function's name before each stage."""

    def __init__(self, heard_by: Reporter, name: str) -> None:
        super().__init__(heard_by)
        self._name = name

    def stage(self, text: str) -> None:
        super().stage(f"{self._name}: {text}")
