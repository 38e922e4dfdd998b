"""Names for the variables and parameters that a rewrite introduces, and for the columns that it changes."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from rlc_rewriter.analysis.scopes import column_of
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Item, Node
from rlc_rewriter.splice import Edit, Pieces


class Names:
    """Gives names that differ from each other and from all of the user's. None needs quoting."""

    def __init__(self, text: str, taken: Iterable[str]) -> None:
        self._text = text
        self._edits: dict[tuple[int, int, str], Edit] = {}
        self._taken = set(taken)
        self._count = 0

    def text_of(self, span: Node) -> str:
        return self._text[span.start : span.end]

    def column(self, item: Item) -> str:
        """Return the name of the item's column, which for an expression with no alias is its text."""
        return column_of(item) or self.text_of(item)

    def keep(self, item: Item) -> Edit:
        """Return the edit that keeps the name of a column with no alias. It must come before the edits inside it."""
        return self._edits.setdefault(
            (item.start, item.end, "item"), Edit(item, [item, f" AS {quote(self.column(item))} "])
        )

    def around_unit(self, span: Node, unit: Node, pieces: Pieces) -> Edit:
        """The one edit of this span, in whose pieces `unit` stands for 1 unless another edit multiplies it."""
        return self._edits.setdefault((span.start, span.end, "unit"), Edit(span, pieces, (Edit(unit, ["1"]),)))

    @cached_property
    def scratch(self) -> str:
        """For a comprehension. Neo4j finds an item in an `ORDER BY` only if both have the same."""
        return self.fresh("each")

    def fresh(self, role: str) -> str:
        while True:
            self._count += 1
            name = f"rlc_{role}{self._count}"
            if name not in self._taken:
                return name
