"""Names for the variables and parameters that a rewrite introduces, and for the columns that it changes."""

from __future__ import annotations

from collections.abc import Iterable

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Item
from rlc_rewriter.splice import Edit


class Names:
    """Gives names that differ from each other and from all of the user's. None needs quoting."""

    def __init__(self, text: str, taken: Iterable[str]) -> None:
        self._text = text
        self._aliases: dict[Item, Edit] = {}
        self._taken = set(taken)
        self._count = 0

    def keep(self, item: Item) -> Edit:
        """The edit that keeps the column name of an item with no alias. It must come before the edits inside it."""
        alias = f" AS {quote(self._text[item.start : item.end])} "
        return self._aliases.setdefault(item, Edit(item, [item, alias]))

    def fresh(self, role: str) -> str:
        while True:
            self._count += 1
            name = f"rlc_{role}{self._count}"
            if name not in self._taken:
                return name
