"""A program that was written against a release keeps working."""

import ast
from pathlib import Path

import qqtui
from tests.interface import interface

RELEASES = sorted((Path(__file__).parent / "stored" / "interfaces").glob("*.txt"))


def recorded(path):
    lines = (line.partition(": ") for line in path.read_text("utf-8").splitlines())
    return {subject: set(words.split()) for subject, _, words in lines}


def required_arguments(listing, call):
    names = {word.rpartition(":")[2] for word in listing.get(f"{call} takes", ())}
    return names - listing.get(f"{call} does without", set())


def test_every_released_name_argument_flag_and_key_is_still_there(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    today = interface()
    assert RELEASES
    for release in map(recorded, RELEASES):
        lost = {subject: words - today.get(subject, set()) for subject, words in release.items()}
        assert {subject: words for subject, words in lost.items() if words} == {}
        for call in (subject.split()[0] for subject in release if subject.endswith("() takes")):
            assert required_arguments(today, call) <= required_arguments(release, call), call


def test_type_checkers_see_the_same_public_names_as_programs():
    source = ast.parse(Path(qqtui.__file__).read_text("utf-8"))
    imports = [node for node in ast.walk(source) if isinstance(node, ast.ImportFrom)]
    exported = {
        alias.asname: node.module for node in imports for alias in node.names if alias.asname
    }
    assert exported == {name: getattr(qqtui, name).__module__ for name in qqtui.__all__}
