"""The command line. Its commands read arguments, call the library and print the result."""

from qqtui.cli.entry import main

__all__ = ["main"]
