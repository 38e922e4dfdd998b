"""`WITH`, `RETURN`, `LET`, grouping and paging."""

from .expressions import ExpressionReader
from .syntax import Expression, Grouping, Item, Let, Paging, Projection, Variable

PAGING_WORDS = ("ORDER", "SKIP", "OFFSET", "LIMIT")


class ProjectionReader(ExpressionReader):
    def projection(self) -> Projection:
        final = self.kind == "RETURN"
        start = self.advance()
        distinct = self.distinct()
        star = self.accept("*")
        items = self.separated(self._item) if not star or self.accept(",") else []
        grouping = self._grouping() if self.kind == "GROUP" else None
        paging = self.paging() if self.kind in PAGING_WORDS else None
        where = None if final else self.where()
        return Projection(start, self.end(), final, distinct, star, items, grouping, paging, where)

    def _item(self) -> Item:
        expression = self.expression()
        alias = self.variable() if self.accept("AS") else None
        return Item(expression.start, self.end(), expression, alias)

    def _grouping(self) -> Grouping:
        start = self.start()
        self.phrase("GROUP BY")
        if self.kind == "(" and self.peek() == ")" and self.peek(2) not in ("-", "<"):
            self.advance(2)
            return Grouping(start, self.end(), [])
        word = self.kind
        keys = self.separated(self.expression)
        is_all = word == "ALL" and len(keys) == 1 and isinstance(keys[0], Variable)
        return Grouping(start, self.end(), [] if is_all else keys)

    def paging(self) -> Paging:
        start = self.start()
        keys = []
        if self.accept("ORDER"):
            self.expect("BY")
            keys = self.separated(self._sort_key)
        skip = self.expression() if self.accept("SKIP", "OFFSET") else None
        limit = self.expression() if self.accept("LIMIT") else None
        descending = [place for place, (_, down) in enumerate(keys) if down]
        return Paging(start, self.end(), [key for key, _ in keys], skip, limit, descending)

    def _sort_key(self) -> tuple[Expression, bool]:
        key = self.expression()
        return key, not self.accept("ASC", "ASCENDING") and bool(self.accept("DESC", "DESCENDING"))

    def let(self) -> Let:
        start = self.advance()
        items = self.separated(self._binding)
        return Let(start, self.end(), items)

    def _binding(self) -> Item:
        alias = self.variable()
        self.expect("=")
        expression = self.expression()
        return Item(alias.start, expression.end, expression, alias)
