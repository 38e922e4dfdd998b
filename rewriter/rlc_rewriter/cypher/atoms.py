"""The expressions that operators combine: literals, variables, lists, maps, comprehensions and subqueries."""

import math
from abc import abstractmethod
from typing import Literal

from .calls import AFTER_EXPRESSION, CallReader
from .lexer import NUMBER, STRING, TEXT_HEAD, TEXT_MIDDLE, TEXT_TAIL, TEXT_WHOLE
from .literals import read_number, read_string
from .syntax import (
    Constant,
    Expression,
    Iteration,
    MapLiteral,
    Operation,
    PatternComprehension,
    PatternPredicate,
    Query,
    Subquery,
)

_CONSTANTS = {"TRUE": True, "FALSE": False, "NULL": None, "INF": math.inf, "INFINITY": math.inf, "NAN": math.nan}
_SUBQUERIES: dict[str, Literal["EXISTS", "COUNT", "COLLECT"]] = {
    "EXISTS": "EXISTS",
    "COUNT": "COUNT",
    "COLLECT": "COLLECT",
}


class AtomReader(CallReader):
    @abstractmethod
    def case(self) -> Expression: ...

    @abstractmethod
    def query_or_pattern(self) -> Query: ...

    def atom(self) -> Expression:
        kind = self.kind
        if self.names[self.at] is not None:
            return self._starting_with_name()
        if kind == "$":
            return self.parameter()
        if kind == NUMBER or (kind == "-" and self.peek() == NUMBER):
            start = self.advance(1 if kind == NUMBER else 2)
            return Constant(start, self.end(), read_number(self.texts[self.at - 1], kind == "-", start))
        if kind == STRING:
            start = self.advance()
            return Constant(start, self.end(), read_string(self.texts[self.at - 1], start))
        if kind == TEXT_WHOLE:
            return Operation(self.advance(), self.end(), "INTERPOLATION", [])
        if kind == TEXT_HEAD:
            start = self.advance()
            operands = self.separated(self.expression, TEXT_MIDDLE)
            return Operation(start, self.expect(TEXT_TAIL), "INTERPOLATION", operands)
        if kind == "(":
            return self._starting_with_parenthesis()
        if kind == "[":
            return self._starting_with_bracket()
        if kind != "{":
            self.unexpected("an expression")
        return self.map_literal()

    def map_literal(self) -> MapLiteral:
        start = self.start()
        entries = self.enclosed("{", self._entry, "}")
        return MapLiteral(start, self.end(), entries)

    def _entry(self) -> tuple[str, Expression]:
        key = self.name()
        self.expect(":")
        return key, self.expression()

    def _starting_with_name(self) -> Expression:
        word, following = self.kind, self.peek()
        if word in _CONSTANTS:
            return Constant(self.advance(), self.end(), _CONSTANTS[word])
        if word in ("CASE", "NOT") and following not in AFTER_EXPRESSION and following != "AS":
            if word == "NOT":
                self.fail("NOT needs parentheses here")
            return self.case()
        if following == "{":
            return self._subquery() if word in _SUBQUERIES else self._map_projection()
        if following in ("(", ".") and self.is_call():
            return self.call()
        return self.variable()

    def _subquery(self) -> Subquery:
        kind = _SUBQUERIES[self.kind]
        start = self.advance(2)
        query = self.query() if kind == "COLLECT" else self.query_or_pattern()
        return Subquery(start, self.expect("}"), kind, query)

    def _map_projection(self) -> Operation:
        subject = self.variable()
        values = [value for value in self.enclosed("{", self._projected, "}") if value is not None]
        return Operation(subject.start, self.end(), "MAP PROJECTION", [subject, *values])

    def _projected(self) -> Expression | None:
        if not self.accept("."):
            return self._entry()[1] if self.peek() == ":" else self.variable()
        if not self.accept("*"):
            self.name()
        return None

    def _starting_with_parenthesis(self) -> Expression:
        if self.is_pattern(self.at):
            path = self.plain_path()
            return PatternPredicate(path.start, path.end, path)
        start = self.advance()
        inner = self.expression()
        return Operation(start, self.expect(")"), "()", [inner])

    def _starting_with_bracket(self) -> Expression:
        opening = self.at
        named = self.names[opening + 1] is not None
        comprehension: Expression | None = None
        if named and self.peek(2) == "IN":
            comprehension = self._list_comprehension()
        elif self.is_pattern(opening + (3 if named and self.peek(2) == "=" else 1)):
            comprehension = self._pattern_comprehension()
        if comprehension:
            return comprehension
        self.rewind(opening)
        items = self.enclosed("[", self.expression, "]")
        return Operation(self.starts[opening], self.end(), "LIST", items)

    def _list_comprehension(self) -> Iteration | None:
        """None for a list such as `[x IN xs, y]`."""
        opening = self.at
        start = self.advance()
        word = self.kind
        variable = self.variable()
        self.advance()
        source = self.expression()
        if self.kind == ",":
            return None
        if word in _CONSTANTS:
            self.fail(f"{word} may be a constant or a variable")
        where = self._filter(opening)
        inner = [where] if where else []
        if has_value := self.accept("|"):
            inner.append(self.expression())
        return Iteration(start, self.expect("]"), "list" if has_value else "filter", [variable], [source], inner)

    def _pattern_comprehension(self) -> PatternComprehension | None:
        """None for a list whose first item starts with a pattern."""
        opening = self.at
        start = self.advance()
        path = self.plain_path(self.path_variable())
        if self.kind not in ("WHERE", "|"):
            return None
        where = self._filter(opening)
        self.expect("|")
        projection = self.expression()
        return PatternComprehension(start, self.expect("]"), path, where, projection)

    def _filter(self, opening: int) -> Expression | None:
        """In `WHERE x:A|B | x`, the labels take every bar but the comprehension's last."""
        outer, self.separator = self.separator, self.brackets[opening][1]
        where = self.where()
        self.separator = outer
        return where
