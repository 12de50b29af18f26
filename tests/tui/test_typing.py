"""Every printable key can be typed wherever the explorer takes text."""

import string

import pytest

from qqtui.tui.widgets.field import Field
from tests.tui.driving import SMALL, explorer, keys_taken, press, rush, send

PRINTABLE = string.ascii_letters + string.digits + string.punctuation + " é⊕"
_QUICK = {"filter": ["/"]}
_OTHERS = {
    "open": ["o"],
    "collection": ["c"],
    "input": ["i"],
    "compare": ["v"],
    "restrict": ["r"],
    "keep": ["m"],
    "epsilon": ["E"],
    "sort": ["."],
    "column": ["+"],
    "related": ["F"],
    "palette": ["ctrl+p"],
    "theme": ["ctrl+t"],
    "copy": ["y"],
    "export": ["e"],
    "export path": ["e", "enter"],
    "text path": ["Y", "enter"],
    "plot y": ["%", "y"],
    "plot x": ["%", "x"],
    "plot path": ["%", "w"],
    "grid down": ["#", "d"],
    "grid across": ["#", "a"],
}


async def typed(pilot, text):
    """The line in the focused field, after clearing it and typing the text."""
    field = pilot.app.focused
    assert isinstance(field, Field)
    send(pilot.app, "ctrl+e", "ctrl+u", [text])
    await keys_taken(pilot.app)
    await field.caught_up()
    return field.value


@pytest.mark.parametrize(
    "steps",
    [
        pytest.param(steps, id=name, marks=[] if name in _QUICK else pytest.mark.long)
        for name, steps in (_QUICK | _OTHERS).items()
    ],
)
async def test_each_printable_key_is_typed_into_a_prompt(steps):
    async with explorer("maj:3", SMALL) as pilot:
        await press(pilot, *steps)
        assert await typed(pilot, PRINTABLE) == PRINTABLE


async def test_a_key_that_the_user_has_bound_is_still_typed_into_the_filter(home):
    home.mkdir()
    (home / "keys.toml").write_text('[explorer]\npalette = ";"\ntheme = "ctrl+u"')
    async with explorer("maj:3", SMALL) as pilot:
        await press(pilot, "/")
        assert await typed(pilot, "a;b") == "a;b"


@pytest.mark.long
async def test_a_filter_can_divide():
    """Of the 222 classes on 4 bits, 8 have D > 1.5 Q_E; 219 have Q_E > 1.5."""
    async with explorer() as pilot:
        await press(pilot)
        text = await rush(pilot, "c", ["npn:4"], "enter", "/", ["D/QE>1.5"], "enter")
        assert "(8 of 222)" in text
