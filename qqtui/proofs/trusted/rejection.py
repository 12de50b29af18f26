"""How a check says what is wrong."""


class Rejected(Exception):
    pass


def need(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)
