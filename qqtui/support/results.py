"""How the library's results print: in a line or two that name their function."""

from copy import copy
from typing import Self


class Printable:
    """A result that prints as `<Type: function, what it says>`.

    The function's name is no field, so it is not compared, stored or written as JSON.
    """

    _function_name = ""

    def in_brief(self) -> str:
        """What the result says, and whether that is proven or numerical."""
        raise NotImplementedError

    def about(self, function_name: str) -> Self:
        """A copy that prints with this name."""
        named = copy(self)
        vars(named)["_function_name"] = function_name
        return named

    def __repr__(self) -> str:
        parts = filter(None, [self._function_name, self.in_brief()])
        return f"<{type(self).__name__}: {', '.join(parts)}>"
