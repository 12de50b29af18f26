"""The `qqtui` program: it sets the process up, and runs the explorer or a command."""

import os
import signal
import sys

from qqtui.cli.encoding import keep_meaning
from qqtui.cli.launching import has_terminal, launch_explorer
from qqtui.support.igraph_import import hide_matplotlib_from_igraph

INTERRUPTED = 130


def main() -> None:
    """The entry point. Our own errors become a message and an exit status, never a traceback."""
    interrupts: list[int] = []

    def interrupt(number: int, _: object) -> None:
        interrupts.append(number)
        raise KeyboardInterrupt

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        _start(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:  # as under `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    finally:
        # A library may turn Ctrl-C into an error of its own, as an interrupted import does.
        if interrupts:
            sys.exit(INTERRUPTED)


def _start(arguments: list[str]) -> None:
    """Set the process up, and run the explorer or the command that the arguments name."""
    keep_meaning()
    hide_matplotlib_from_igraph()
    # The quick way in, with no command line to parse. A shell asks for completions by a variable.
    if not arguments and has_terminal() and "_QQTUI_COMPLETE" not in os.environ:
        sys.exit(launch_explorer(None))
    from qqtui.cli.app import run

    try:
        run(arguments)
    finally:
        if sys.stdout:  # a closed pipe must show here, and not while the interpreter shuts down
            sys.stdout.flush()
