import re
import string
import tomllib
from itertools import combinations
from pathlib import Path

import pytest

from qqtui.support.errors import InputError
from qqtui.tui.app import launch
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.keys.spelling import symbol, textual_key
from qqtui.tui.scopes import SCOPES
from tests.tui import xterm
from tests.tui.driving import explorer, press, rush, showing

MANUAL = (Path(__file__).parents[2] / "docs" / "keys.md").read_text()


def write_keys(home, text):
    home.mkdir(exist_ok=True)
    (home / "keys.toml").write_text(text)


async def test_rebound_keys_act_and_are_shown_and_the_old_ones_are_free(home):
    write_keys(
        home,
        '[explorer]\nopen = ["c", "ctrl+u"]\ncollection = "o"\nhelp = "F2"\n[tree]\nkind = ";"',
    )
    async with explorer() as pilot:
        footer = (await press(pilot)).splitlines()[-1]
        assert "c open" in footer and "o lists" in footer and "f2 help" in footer
        assert "Collections" in await rush(pilot, "o")
        assert "maj:3  MAJ" in await rush(pilot, "escape", "c", ["maj:3"], "enter")
        classical = await rush(pilot, "2")
        assert await rush(pilot, "t", "?") == classical
        assert "most 3 questions" in classical and "most 2 questions" in await rush(pilot, ";")
        # In a field, an editing key still edits.
        assert "(1 of " in await rush(pilot, "/", ["zzz"], "ctrl+u", ["maj:5"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[explorer\n", r"not valid TOML.*line 1"),
        ('solve = "a"', "'solve' must stand under a heading"),
        ('[explorers]\nsolve = "a"', "'explorers' is no heading; did you mean explorer"),
        ('[explorer]\nsolv = "a"', r"'solv' is no action of \[explorer\]; did you mean solve"),
        ("[explorer]\nsolve = 7", r"\[explorer\] solve takes a key in quotes"),
        ("[explorer]\nsolve = []", "takes a key in quotes"),
        ('[explorer]\nsolve = "control-s"', "'control-s' is no key"),
        ('[explorer]\nsolve = ""', "'' is no key"),
        ('[explorer]\nsolve = "Ctrl+C"', r"ctrl\+c cannot be rebound"),
        ('[explorer]\nsolve = "alt+b"', r'solve: alt\+b arrives .* write "ctrl\+left"'),
        ('[explorer]\nsolve = "ctrl+space"', r'write "ctrl\+@"'),
        ('[explorer]\nsolve = "alt+enter"', 'write "enter"'),
        ('[explorer]\nsolve = "ctrl+shift+a"', r'write "ctrl\+a"'),
        ('[explorer]\nsolve = "ctrl+i"', "cannot be rebound, as a terminal sends it as tab"),
        ('[explorer]\nsolve = "p"', r"p is the key of both \[explorer\] solve and .* prove"),
        ('[tree]\nkind = "/"', r"/ is the key of both \[explorer\] filter and \[tree\] kind"),
        ('[explorer]\nsolve = "shift+g"', r"G is the key of both .* \[catalogue\] last"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(home, text, message):
    write_keys(home, text)
    with pytest.raises(InputError, match=rf"keys\.toml.*{message}"):
        Keys.load(SCOPES)


def test_a_bad_file_stops_the_launch_with_a_message(home, capsys):
    write_keys(home, '[explorer]\nsolve = "p"')
    assert launch(None) == 2 and "keys.toml: p is the key of both" in capsys.readouterr().err


def test_the_manuals_example_is_valid():
    (example,) = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    assert Keys(SCOPES, tomllib.loads(example)).changed


def test_an_accent_saved_apart_from_its_letter_is_one_key():
    assert Keys(SCOPES, {"explorer": {"open": "e\u0301"}}).changed == {"explorer.open": "\xe9"}


def test_a_key_is_accepted_just_when_textuals_parser_delivers_it():
    modifiers = [held for k in range(4) for held in combinations(("alt", "ctrl", "shift"), k)]
    for held in modifiers:
        for last in [*xterm.NAMED, *string.ascii_lowercase]:
            written, arrives = "+".join([*held, last]), xterm.delivered(held, last)
            try:
                assert [textual_key(written)] == arrives
            except InputError as error:
                assert arrives != [written] or written in ("tab", "ctrl+c", "ctrl+q")
                if advice := re.search(r'as \S+; write "(.+)"$', str(error)):
                    assert textual_key(advice[1]) == arrives[0]


def test_every_character_has_the_name_that_textual_delivers_and_is_shown_as_itself():
    for character in string.punctuation + string.digits + "Zé§ ":
        assert [textual_key(character)] == xterm.delivered((), character)
        assert symbol(textual_key(character)) == character.replace(" ", "space")


def test_every_default_key_arrives():
    for scope in SCOPES.values():
        for action in scope.actions:
            for key in filter(None, action.keys.split(",")):
                assert (
                    textual_key(key if len(symbol(key)) > 1 or key in xterm.NAMED else symbol(key))
                    == key
                )


async def test_a_file_that_took_a_key_before_it_had_a_meaning_keeps_it(home):
    write_keys(home, '[explorer]\ncollection = "%"\nopen = "F"\nrelated = "f5"')
    async with explorer("maj:3") as pilot:
        assert "plot" not in (await press(pilot)).splitlines()[-1]
        assert "Collections" in await rush(pilot, "%")
        assert "its neighbours" in await rush(pilot, "escape", "f5")
        await press(pilot, "escape", "ctrl+p", ["plot the list"])
        await showing(pilot, "explorer: plot")
        assert "● Q_E" in await press(pilot, "enter")
