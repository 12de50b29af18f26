"""Check that an installed qqtui opens the explorer, solves and proves, with its data in place."""

import asyncio
import subprocess
import sys
from pathlib import Path

import qqtui
from qqtui.tui.app import Explorer

# Keys, and what must then show. The list has room for the atlas's successes once z widens it.
STEPS = [
    ((), "Measures"),
    (("z",), "0.5161"),
    (("z", "s"), "numerical"),
    (("p",), "=&#160;5&#160;proven"),
]


async def explore():
    async with Explorer(qqtui.parse("exact:9:4")).run_test(size=(140, 40)) as pilot:
        for keys, text in STEPS:
            await pilot.press(*keys)
            async with asyncio.timeout(90):
                while text not in pilot.app.export_screenshot():
                    await pilot.pause(0.2)
        assert pilot.app.bench.browser.styles.border_top[0], "the styles are missing"


package = Path(qqtui.__file__).parent
assert package.is_relative_to(Path(sys.prefix).resolve()), f"{package} is not the installed copy"
assert (package / "py.typed").exists() and (package / "lists/paper/published_tables.csv").exists()
command = Path(sys.executable).with_name("qqtui")
assert b"0.986043" in subprocess.check_output([command, "solve", "id:4:863", "-t", "2"])
subprocess.check_output([command, "certify", "exact:4:2", "-t", "2", "--out", "c.json"])
subprocess.check_output([command, "verify", "c.json"])
asyncio.run(explore())
print(f"qqtui {qqtui.__version__} works as installed")
