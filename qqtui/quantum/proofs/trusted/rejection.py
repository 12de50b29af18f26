"""How a check says what is wrong."""


class Rejected(Exception):
    """The certificate does not prove its claim. The message says why."""


def need(condition: object, reason: str) -> None:
    """Reject the certificate for this reason unless the condition holds."""
    if not condition:
        raise Rejected(reason)
