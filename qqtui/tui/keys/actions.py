"""What an action and a scope are, and the scopes outside the tabs. Each pane has its own."""

from dataclasses import dataclass
from typing import NamedTuple

from textual.binding import Binding, BindingType


class Action(NamedTuple):
    """`name` is what keys.toml calls it. `keys` are Textual's names, the shown one first.

    An action with no keys is an entry in the palette alone.
    `action` is run on the scope's widget; where it is empty, a command of that name is run.
    `short` puts the action in the footer. An action that `gives_way` loses its keys to any other
    that keys.toml binds to them, so that a file written before the action existed stays valid.
    """

    name: str
    keys: str
    action: str
    title: str
    short: str = ""
    gives_way: bool = False


@dataclass(frozen=True)
class Scope:
    """The actions of one widget, and its paragraph of help. There `{name}` stands for a key."""

    name: str
    about: str
    actions: list[Action]

    def action(self, name: str) -> Action:
        return next(action for action in self.actions if action.name == name)

    def bindings(self) -> list[BindingType]:
        """Every key goes through the screen, which knows what would fail.

        With priority, a key has its whole effect before the next is read. So fast typing lands in
        the field that the first key opened, and is not taken for commands.
        """
        return [
            Binding(
                action.keys or f"unbound_{action.name}",  # which keys.toml can then bind
                f"screen.perform({self.name!r}, {action.name!r})",
                action.title,
                show=False,
                priority=True,
                id=f"{self.name}.{action.name}",
            )
            for action in self.actions
        ]


def command(name: str, keys: str, title: str, short: str = "", gives_way: bool = False) -> Action:
    """An action that a `Command` of the same name carries out, in `tui/commands/`."""
    return Action(name, keys, "", title, short, gives_way)


TABS = ("overview", "tree", "algorithm", "cosets", "proof")

EXPLORER = Scope(
    "explorer",
    "",
    [
        command("solve", "s", "solve this function", "solve"),
        command("prove", "p", "prove Q_E of this function", "prove"),
        command("open", "o", "open a function, table, list, certificate or algorithm", "open"),
        command("collection", "c", "choose a collection", "lists"),
        command("filter", "slash", "filter the list", "filter"),
        command(
            "plot",
            "percent_sign",
            "plot the list's columns, or its success",
            "plot",
            gives_way=True,
        ),
        command(
            "related", "F", "go to its family, restrictions or neighbours", "family", gives_way=True
        ),
        command("input", "i", "choose the input that the tabs share", "input"),
        command("export", "e", "export a table, tree, algorithm, certificate or program", "export"),
        command("zoom", "z", "give the focused side the whole width, or undo that", "wide"),
        command("copy", "y", "copy the selection, the function string, a value or the row", "copy"),
        command("save_text", "Y", "save any of those to a file"),
        command("summary", "number_sign", "count the list by two measures, in a grid", "grid"),
        command("solve_list", "S", "solve the whole filtered list", "solve list"),
        command("prove_list", "P", "prove the whole filtered list"),
        command("cancel", "x", "cancel the marked job, this function's, or the first one"),
        command("cancel_all", "X", "cancel every job"),
        command("jobs", "J", "show or hide the jobs", "jobs"),
        command("next_input", "right_square_bracket", "go to the next input"),
        command("previous_input", "left_square_bracket", "go to the previous input"),
        command("back", "b,alt+left", "go back to the last function or list", "back"),
        command("forward", "f,alt+right", "go forward again"),
        command("compare", "v", "compare with another function", "compare"),
        command("restrict", "r", "restrict: fix some variables"),
        command("negate", "n", "negate the function"),
        command("oracle", "", "ask it of another oracle: OR, AND, parity or parallel queries"),
        command("keep", "m", "keep it in My functions"),
        command("error_kind", "", "choose the kind of error: worst, average, one-sided or zero"),
        command("epsilon", "E", "choose the error ε that Q_ε allows"),
        command("reproduce", "R", "reproduce the paper's tables"),
        *(command(tab, str(k), f"show the {tab} tab") for k, tab in enumerate(TABS, 1)),
        command("home", "escape", "go to the list, or clear its filter"),
        command("dark", "T", "switch between light and dark"),
        command("theme", "ctrl+t", "choose a theme"),
        command("palette", "ctrl+p", "search actions and functions", "palette"),
        command("help", "question_mark,f1", "show help and the glossary", "help"),
        command("quit", "q", "quit", "quit"),
    ],
)
CATALOGUE = Scope(
    "catalogue",
    "A list of functions. The lines under it say what its columns and marks mean. Filter with "
    "text, with conditions such as QE<D, D-QE>=2, bs>s or 0.9<p2<1 (p2 is the success with 2 "
    "queries), or with proven, numerical, beats, atlas and properties such as is:monotone (! "
    "negates those). {sort} lists every column; one that is slow is computed when you ask for it. "
    "A row is left out as undecided when what is known of it does not settle the filter. End the "
    "filter with the word undecided to list just those, for {solve_list} or {prove_list} to "
    "settle.",
    [
        Action("down", "down,j", "move(1)", "go to the next function"),
        Action("up", "up,k", "move(-1)", "go to the previous function"),
        Action("page_down", "pagedown", "page(1)", "go a page down"),
        Action("page_up", "pageup", "page(-1)", "go a page up"),
        Action("first", "home,g", "edge(False)", "go to the first function"),
        Action("last", "end,G", "edge(True)", "go to the last function"),
        Action("right", "right,l", "columns(1)", "show later columns"),
        Action("left", "left,h", "columns(-1)", "show earlier columns"),
        command("inspect", "enter", "go into the tabs"),
        command("sort", "full_stop", "sort by a column, or by arithmetic such as D-QE"),
        command(
            "column", "plus", "add a column, such as bs or D/QE, or take it away", gives_way=True
        ),
        Action("reverse", "comma", "reverse", "reverse the order"),
        command("forget", "delete", "remove it from My functions"),
    ],
)
JOBS = Scope(
    "jobs",
    "Work in other processes. The gap is how far the solver's two bounds still are apart.",
    [
        Action("cancel_marked", "delete", "cancel", "cancel the marked job"),
        Action("down", "down,j", "move(1)", "go to the next job"),
        Action("up", "up,k", "move(-1)", "go to the previous job"),
        Action("details", "enter", "explain", "show the marked job's message in full", "details"),
    ],
)
