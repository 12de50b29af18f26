"""The manual is held to the product: its commands run, and its lists are whole."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import qqtui
from qqtui.cli.app import app, run
from qqtui.knowledge import glossary
from qqtui.knowledge.measures.table import MEASURES
from qqtui.tui.keys.keymap import Keys
from qqtui.tui.scopes import SCOPES

ROOT = Path(__file__).parents[1]
PAGES = {
    path.name: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
}


def commands(page, slow):
    """Those marked `# slow` wait for --long. The cluster's are run by the sweep's own test."""
    blocks = re.findall(r"```sh\n(.*?)```", PAGES[page], flags=re.DOTALL)
    lines = [line for block in blocks for line in block.splitlines() if line.startswith("qqtui")]
    return [line for line in lines if ("# slow" in line) == slow and "--scheduler" not in line]


@pytest.mark.parametrize(
    ("page", "slow"),
    [(page, False) for page in PAGES if commands(page, False)]
    + [pytest.param(page, True, marks=pytest.mark.long) for page in PAGES if commands(page, True)],
)
def test_the_commands_run_and_print_what_their_comments_say(
    page, slow, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    for name, content in re.findall(r"`([\w.]+)`:\n\n```text\n(.*?)```", PAGES[page], re.DOTALL):
        (tmp_path / name).write_text(content)
    (tmp_path / "qqtui" / "knowledge" / "atlas" / "data").mkdir(parents=True)
    for line in commands(page, slow):
        with pytest.raises(SystemExit) as stopped:
            run(shlex.split(line, comments=True)[1:])
        printed = capsys.readouterr()
        assert stopped.value.code == 0, line + printed.err
        assert line.partition("# prints ")[2] in printed.out, line


def test_the_library_page_runs_and_lists_the_whole_api(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = PAGES["library.md"]
    examples = doctest.DocTestParser().get_doctest(
        page.replace("```", ""), {}, "library.md", None, 0
    )
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted and not results.failed
    assert [name for name in qqtui.__all__ if not re.search(rf"`{name}\b", page)] == []
    assert all(getattr(qqtui, name).__doc__ for name in qqtui.__all__)


def test_every_command_and_key_is_documented():
    assert all(f"`{each.name}" in PAGES["commands.md"] for each in app.registered_commands)
    keys, manual = Keys(SCOPES), PAGES["keys.md"] + PAGES["tabs.md"]
    for scope in SCOPES.values():
        for action in scope.actions:
            shown = " ".join(f"`{key}`" for key in keys.every(action.name, scope.name))
            assert f"| {shown} | `{action.name}` | {action.title} |" in manual


def test_the_glossary_is_the_explorers_and_every_measure_has_its_row():
    assert PAGES["glossary.md"] == glossary.markdown() + "\n"
    for measure in MEASURES:
        assert re.search(
            rf"^\| .*`{measure.column}`.*\|.*`{measure.key}`", PAGES["measures.md"], re.M
        )


def anchors(text):
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for name, text in PAGES.items():
        folder = ROOT if name == "README.md" else ROOT / "docs"
        for target in re.findall(r"\]\((?!https)([^)#]+)", text):
            assert (folder / target).exists(), (name, target)
        for page, anchor in re.findall(r"\]\((?!https)([^)#]*)#([^)]+)", text):
            assert anchor in anchors(PAGES[Path(page).name or name]), (name, page, anchor)
        assert name == "README.md" or f"(docs/{name})" in PAGES["README.md"]


def test_every_screenshot_is_shown_on_some_page():
    manual = "".join(PAGES.values())
    pictures = [f"screenshots/{path.name}" for path in (ROOT / "screenshots").iterdir()]
    assert [picture for picture in pictures if picture not in manual] == []


# A source file, a page of the manual, or a folder between backticks.
NAMED_PATH = re.compile(r"(?<![\w./-])(?:\w+/)*\w+\.py\b|docs/[\w-]+\.md|(?<=`)(?:\w+/)+(?=`)")
USERS_FILES = {"check.py"}  # the second checker, under the name that users save it by


def test_every_path_that_the_manual_or_the_source_names_exists():
    """A path may leave out the folders at its start."""
    tops = [ROOT / top for top in ("qqtui", "tests", "docs", "screenshots")]
    paths = [path.relative_to(ROOT).parts for top in tops for path in [top, *top.rglob("*")]]
    endings = {"/".join(parts[start:]) for parts in paths for start in range(len(parts))}
    texts = PAGES | {str(path): path.read_text("utf-8") for path in tops[0].rglob("*.py")}
    named = [(name, path) for name, text in texts.items() for path in NAMED_PATH.findall(text)]
    assert [each for each in named if each[1].rstrip("/") not in endings | USERS_FILES] == []
