"""A collection of one function stands wherever a function can."""

from qqtui.functions import templates
from qqtui.functions.boolean import BooleanFunction
from qqtui.functions.parse import read as read_function
from qqtui.knowledge.storage.store import Store
from qqtui.support.errors import InputError


def function_in(text: str, store: Store | None = None) -> BooleanFunction:
    """The function that a string or a file gives, or the only one in a collection."""
    read = store.resolve if store else read_function
    try:
        return read(text)
    except InputError:
        from qqtui.functions.readers.kinds import kind_of
        from qqtui.lists.catalogue.collections import names_collection, open_if_quick

        is_named = names_collection(text) and not templates.is_range(text)
        if not (is_named or kind_of(text) in ("list", "table")):
            raise
        found = open_if_quick(text, store)
        if found and found.size == 1:
            return found.entry(0).resolve(read)
        if found and found.size and is_named:
            raise templates.several_functions(text, found.size, found.entry(0).text) from None
        raise
