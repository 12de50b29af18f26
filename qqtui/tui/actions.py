"""Actions, and the scopes that group them: they feed the keys, footer, help and palette."""

from dataclasses import dataclass
from typing import NamedTuple

from textual.binding import Binding, BindingType


class Action(NamedTuple):
    """`name` is what keys.toml calls it. `keys` are Textual's names, the shown one first.

    `action` is run on the scope's widget; where it is empty, a command of that name is run.
    `short` puts the action in the footer.
    """

    name: str
    keys: str
    action: str
    title: str
    short: str = ""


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
                action.keys,
                f"screen.perform({self.name!r}, {action.name!r})",
                action.title,
                show=False,
                priority=True,
                id=f"{self.name}.{action.name}",
            )
            for action in self.actions
        ]


def command(name: str, keys: str, title: str, short: str = "") -> Action:
    return Action(name, keys, "", title, short)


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
        command("input", "i", "choose the input that the tabs share", "input"),
        command("export", "e", "export a table, tree, algorithm, certificate or SDP", "export"),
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
        command("back", "b,alt+left", "go back to the last function", "back"),
        command("forward", "f,alt+right", "go forward again"),
        command("compare", "v", "compare with another function", "compare"),
        command("restrict", "r", "restrict: fix some variables"),
        command("negate", "n", "negate the function"),
        command("keep", "m", "keep it in My functions"),
        command("epsilon", "E", "choose the error for Q_ε"),
        command("reproduce", "R", "reproduce the paper's tables"),
        *(command(tab, str(k), f"show the {tab} tab") for k, tab in enumerate(TABS, 1)),
        command("home", "escape", "go to the catalogue, or clear its filter"),
        command("dark", "T", "switch between light and dark"),
        command("theme", "ctrl+t", "choose a theme"),
        command("palette", "ctrl+p", "search actions and functions", "palette"),
        command("help", "question_mark,f1", "show help and the glossary", "help"),
        command("quit", "q", "quit", "quit"),
    ],
)
CATALOGUE = Scope(
    "catalogue",
    "A list of functions. Each t column is the best chance of a right answer with t "
    "queries, and na is Q_E^na. Filter with text, with conditions such as QE<D, n=4 or p2>0.95, or "
    "with proven, numerical, beats and atlas (! negates those). A row is undecided, and left out, "
    "when what is known of it does not settle the filter: {solve_list} and {prove_list} work "
    "through a list.",
    [
        Action("down", "down,j", "move(1)", "go to the next function"),
        Action("up", "up,k", "move(-1)", "go to the previous function"),
        Action("page_down", "pagedown", "page(1)", "go a page down"),
        Action("page_up", "pageup", "page(-1)", "go a page up"),
        Action("first", "home,g", "edge(0)", "go to the first function"),
        Action("last", "end,G", "edge(1)", "go to the last function"),
        Action("right", "right,l", "columns(1)", "show later columns"),
        Action("left", "left,h", "columns(-1)", "show earlier columns"),
        command("inspect", "enter", "go into the tabs"),
        command("sort", "full_stop", "sort by a column"),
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

_SCROLLING = [
    Action("roll_1", "down,j", "roll(1)", "scroll down"),
    Action("roll_m1", "up,k", "roll(-1)", "scroll up"),
    Action("roll_0_1", "pagedown,space", "roll(0, 1)", "scroll a page down"),
    Action("roll_0_m1", "pageup", "roll(0, -1)", "scroll a page up"),
    Action("roll_0_1000", "end,G", "roll(0, 1000)", "scroll to the end"),
    Action("roll_0_m1000", "home,g", "roll(0, -1000)", "scroll to the top"),
]

_PANES = {
    "overview": _SCROLLING,
    "tree": [
        Action("kind", "t", "kind", "switch the kind of tree", "kind"),
        Action("fold", "space,enter", "fold", "fold or unfold the node", "fold"),
        Action("levels_m1", "minus", "levels(-1)", "fold a whole level"),
        Action("levels_1", "plus,equals_sign", "levels(1)", "unfold a whole level"),
        Action("walk_1_0", "down,j", "walk(1, 0)", "go to a child"),
        Action("walk_m1_0", "up,k", "walk(-1, 0)", "go to the parent"),
        Action("walk_0_1", "right,l", "walk(0, 1)", "go right along the level"),
        Action("walk_0_m1", "left,h", "walk(0, -1)", "go left along the level"),
        Action("pan_1", "shift+right,L", "pan(1)", "pan right"),
        Action("pan_m1", "shift+left,H", "pan(-1)", "pan left"),
    ],
    "algorithm": [
        Action("step_1", "space,full_stop", "step(1)", "take the next step", "step"),
        Action("step_m1", "comma,backspace", "step(-1)", "take a step back"),
        Action(
            "source",
            "a",
            "source",
            "switch between the extracted and the named algorithms",
            "which",
        ),
        Action("extract", "enter", "extract", "extract the algorithm, if it waits for that"),
        Action("queries_1", "greater_than_sign", "queries(1)", "extract with one more query"),
        Action("queries_m1", "less_than_sign", "queries(-1)", "extract with one query fewer"),
        Action("small", "w", "small", "seek a small workspace, or undo that"),
        Action("zoom_m1", "plus,equals_sign", "zoom(-1)", "zoom in", "in"),
        Action("zoom_1", "minus", "zoom(1)", "zoom out", "out"),
        Action("cursor_1_0", "down,j", "cursor(1, 0)", "move the cursor down"),
        Action("cursor_m1_0", "up,k", "cursor(-1, 0)", "move the cursor up"),
        Action("cursor_0_1", "right,l", "cursor(0, 1)", "move the cursor right"),
        Action("cursor_0_m1", "left,h", "cursor(0, -1)", "move the cursor left"),
        Action("cursor_16_0", "pagedown", "cursor(16, 0)", "move the cursor far down"),
        Action("cursor_m16_0", "pageup", "cursor(-16, 0)", "move the cursor far up"),
        Action("cursor_0_16", "L,shift+right", "cursor(0, 16)", "move the cursor far right"),
        Action("cursor_0_m16", "H,shift+left", "cursor(0, -16)", "move the cursor far left"),
    ],
    "cosets": _SCROLLING,
    "proof": [
        Action("recheck", "V", "recheck", "re-check both bounds by certificate", "re-check"),
        Action(
            "screen_export_certificate",
            "w",
            "screen.export('certificate')",
            "save a certificate",
            "save",
        ),
        *_SCROLLING,
    ],
}
_ABOUT = {
    "overview": "How the chance of success grows with the queries, and the measures that Q_E is "
    "held against. The marked entry of the truth table is the chosen input.",
    "tree": "A decision tree of least depth. Each node asks for a bit or a parity; the answer 0 "
    "leads left and 1 right, down to the output in brackets. A pairs tree is a quantum algorithm, "
    "since one query reads the parity of two bits. ▸ marks a folded node.",
    "algorithm": "The run alternates fixed unitaries U with the query Ox, which flips the sign of "
    "each row whose bit is 1. The first column is the state after the step; the rest is the step's "
    "matrix. Row x2·1 is workspace state 1 of the register that asks for x2; x0 asks nothing. A "
    "cell shows a sign or a phase arrow, and a size. Far out, '+*# are positive and ,-=≡ negative.",
    "cosets": "An algorithm that makes all its queries at once reads each string of one coset in "
    "superposition. A string's weight is the queries that it costs, so the best coset is the one "
    "whose largest weight is least.",
    "proof": "Every reason listed is a proof; ✓ marks the strongest. A certificate is a file of "
    "rational numbers that `qqtui verify` checks with no solver.",
}
PANE_SCOPES = {name: Scope(name, _ABOUT[name], actions) for name, actions in _PANES.items()}


def bindings(scope: str) -> list[BindingType]:
    return PANE_SCOPES[scope].bindings()
