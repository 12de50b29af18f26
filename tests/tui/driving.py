"""Driving the explorer as a user would, and reading its screen."""

import asyncio
import time

from textual import events

from qqtui import parse
from qqtui.tui.app import Explorer
from qqtui.tui.keys.spelling import character_key

SMALL, MEDIUM, LARGE = (80, 24), (100, 30), (140, 40)


def explorer(text=None, size=LARGE, notifications=True):
    return Explorer(text and parse(text)).run_test(size=size, notifications=notifications)


def screen_text(app):
    strips = app.screen._compositor.render_strips()
    return "\n".join(strip.text for strip in strips)


async def until(pilot, condition, seconds=90):
    """The deadline only keeps a broken test from hanging; nothing here measures speed."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, screen_text(pilot.app)
        await asyncio.sleep(0.03)


async def showing(pilot, text):
    await until(pilot, lambda: text in screen_text(pilot.app))


async def keys_taken(app):
    taken = asyncio.Event()
    assert app.call_later(taken.set), "the explorer has quit"
    await asyncio.wait_for(taken.wait(), 90)


async def settle(pilot):
    await keys_taken(pilot.app)
    for _ in range(2):
        await pilot.pause()
        await until(pilot, lambda: pilot.app.bench.settled)
    pilot.app.bench.jobs.poll()
    await pilot.pause()


def send(app, *steps):
    """Each step is a key's name, or in a list, text to type. Nothing waits for its effect."""
    for step in steps:
        for key in step[0] if isinstance(step, list) else [step]:
            name = character_key(key) if len(key) == 1 else key
            app.post_message(events.Key(name, key if len(key) == 1 else None))


async def rush(pilot, *steps):
    """Type all the steps ahead, and return the screen once they have had their effect."""
    send(pilot.app, *steps)
    await settle(pilot)
    return screen_text(pilot.app)


async def press(pilot, *steps):
    """Let the screen settle before each step, and return it after the last."""
    await settle(pilot)
    for step in steps:
        await rush(pilot, step)
    return screen_text(pilot.app)


def opening(text):
    return "o", [text], "enter"


async def play(pilot, steps, expected):
    """Reach a scene and see its content: a blank widget would pass a snapshot."""
    await press(pilot, *steps)
    await until(pilot, lambda: all(text in screen_text(pilot.app) for text in expected), 20)
    pilot.app.clear_notifications()  # they go by the clock
    for field in pilot.app.screen.query("Input"):
        field.cursor_blink = False
    await pilot.wait_for_scheduled_animations()
    await asyncio.sleep(0.3)
    await settle(pilot)
