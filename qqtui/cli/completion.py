"""What a shell offers on Tab. Where nothing here fits, the shell offers file names."""

from qqtui.functions.families import FAMILIES, SINGLE
from qqtui.storage.store import Store


def kept() -> list[str]:
    with Store(warn=lambda _: None) as store:
        return list(store.kept())


def functions(incomplete: str) -> list[tuple[str, str]]:
    """A member of each family, since a shell would put a space after a bare prefix."""
    offers = [(family.example, family.meaning) for family in FAMILIES.values()]
    offers += [(name, "") for name in SINGLE]
    if incomplete and "my:".startswith(incomplete[:3]):
        offers += [(f"my:{name}", "") for name in kept()]
    return offers


def collections() -> list[tuple[str, str]]:
    from qqtui.catalogue.collections import MENU

    return list(MENU.items())


def measures() -> list[str]:
    from qqtui.catalogue.grid import MEASURES

    return list(MEASURES)
