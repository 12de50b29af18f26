"""Users' text in Markdown."""

import re


def markdown_cell(text: str) -> str:
    """Text that Markdown shows as it is in a table's cell, or in the middle of a line."""
    return re.sub(r"([\\`*_\[\]<|~&$])", r"\\\1", text)


def markdown_literal(text: str) -> str:
    """Text that Markdown shows as it is anywhere: in a heading, and at the start of a line too."""
    return re.sub(r"([{}>#!])", r"\\\1", markdown_cell(text))
