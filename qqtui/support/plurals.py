"""Counts in words, such as "1 query" and "3 queries"."""


def noun_for(count: int, noun: str) -> str:
    """The noun in the singular if the count is 1, and otherwise in the plural.

    >>> noun_for(1, "query"), noun_for(2, "query"), noun_for(2, "class"), noun_for(0, "day")
    ('query', 'queries', 'classes', 'days')
    """
    if count == 1:
        return noun
    if noun.endswith("y") and not noun.endswith(("ay", "ey")):
        return noun[:-1] + "ies"
    if noun.endswith("s"):
        return noun + "es"
    return noun + "s"


def counted(count: int, noun: str) -> str:
    """The count followed by the noun.

    >>> counted(1, "bit"), counted(1024, "input")
    ('1 bit', '1,024 inputs')
    """
    return f"{count:,} {noun_for(count, noun)}"
