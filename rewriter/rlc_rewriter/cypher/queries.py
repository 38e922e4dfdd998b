"""Whole statements: their options, and the ways in which queries combine."""

from typing import Literal

from .clauses import ClauseReader
from .lexer import END, NUMBER
from .patterns import PATH_OPENERS
from .syntax import Composite, Query, SingleQuery, Statement, Union, Use

_MODES: dict[str, Literal["EXPLAIN", "PROFILE"]] = {"EXPLAIN": "EXPLAIN", "PROFILE": "PROFILE"}


class QueryReader(ClauseReader):
    def statement(self) -> Statement:
        mode = None
        while self.kind in _MODES or self.kind == "CYPHER":
            if self.accept("CYPHER"):
                self._options()
                continue
            if mode not in (None, self.kind):
                self.fail("both EXPLAIN and PROFILE")
            mode = _MODES[self.kind]
            self.advance()
        query = self.query()
        self.accept(";")
        if self.kind != END:
            self.unexpected("the end of the statement")
        return Statement(0, self.start(), mode, self.version, query)

    def _options(self) -> None:
        if self.kind == NUMBER:
            version = self.texts[self.at]
            if version not in ("5", "25") or self.version not in (None, version):
                self.fail("unknown or conflicting version of Cypher")
            self.version = version
            self.advance()
        while self.peek() == "=":
            self.name()
            self.advance()
            if not self.accept(NUMBER):
                self.name()

    def query(self) -> Query:
        self.descend()
        parts = self.separated(self._step, "NEXT")
        self.ascend()
        return parts[0] if len(parts) == 1 else Composite(parts[0].start, self.end(), "NEXT", parts, [])

    def query_or_pattern(self) -> Query:
        if self.kind not in PATH_OPENERS and self.kind not in ("REPEATABLE", "DIFFERENT") and self.peek() != "=":
            return self.query()
        self.descend()
        match = self.match(self.start(), optional=False)
        if match.hinted:
            self.fail("a hint needs MATCH")
        self.ascend()
        return SingleQuery(match.start, match.end, [match])

    def _step(self) -> Query:
        return self._conditional() if self.kind == "WHEN" else self._union()

    def _conditional(self) -> Composite:
        start = self.start()
        parts, conditions = [], []
        while self.accept("WHEN"):
            conditions.append(self.expression())
            self.expect("THEN")
            parts.append(self._single())
        if self.accept("ELSE"):
            parts.append(self._single())
        return Composite(start, self.end(), "WHEN", parts, conditions)

    def _union(self) -> Query:
        parts = [self._single()]
        distinct = self.peek() != "ALL"
        while self.accept("UNION"):
            if distinct == (self.kind == "ALL"):
                self.fail("UNION mixed with UNION ALL")
            self.accept("ALL", "DISTINCT")
            parts.append(self._single())
        return parts[0] if len(parts) == 1 else Union(parts[0].start, self.end(), parts, distinct)

    def _single(self) -> Query:
        start = self.start()
        parts: list[Query] = []
        if self.kind != "{":
            clauses = self.clauses()
            parts.append(SingleQuery(start, self.end(), clauses))
            if self.kind != "{" or len(clauses) > 1 or not isinstance(clauses[0], Use):
                return parts[0]
        self.advance()
        parts.append(self.query())
        return Composite(start, self.expect("}"), "BRACES", parts, [])
