"""The clauses that read, and the table of all clauses."""

from collections.abc import Callable

from .lexer import STRING
from .projections import PAGING_WORDS
from .syntax import (
    Clause,
    Expression,
    FilterClause,
    Finish,
    LoadCsv,
    Match,
    ProcedureCall,
    SubqueryCall,
    UnwindClause,
    Use,
    Variable,
)
from .writes import WriteReader

_RECOVERIES = ("CONTINUE", "BREAK", "FAIL")


class ClauseReader(WriteReader):
    def clauses(self) -> list[Clause]:
        clauses = []
        while read := _CLAUSES.get(word := self.kind):
            clauses.append(read(self))
            if word in ("RETURN", "FINISH"):
                break
        if not clauses:
            self.unexpected("a clause")
        return clauses

    def _match_or_call(self) -> Clause:
        start = self.start()
        optional = self.accept("OPTIONAL")
        if self.accept("MATCH"):
            return self.match(start, optional)
        self.expect("CALL")
        if self.kind in ("(", "{"):
            return self._subquery_call(start, optional)
        return self._procedure_call(start, optional)

    def match(self, start: int, optional: bool) -> Match:
        """Read what follows the keyword."""
        mode = self._match_mode() if self.kind in ("REPEATABLE", "DIFFERENT") and self.peek() != "=" else None
        paths = self.separated(self.path)
        hints: list[Expression] = []
        while self.accept("USING"):
            hints += self._hint()
        where = self.where()
        if self.accept("SEARCH"):
            hints += self._search()
            where = where or self.where()
        return Match(start, self.end(), optional, mode, paths, bool(hints), hints, where)

    def _match_mode(self) -> str:
        adjective = self.kind
        noun = "ELEMENT" if adjective == "REPEATABLE" else "RELATIONSHIP"
        self.advance()
        if not self.accept(noun):
            self.expect(noun + "S")
        elif self.peek() != "=":
            self.accept("BINDINGS")
        return f"{adjective} {noun}S"

    def _hint(self) -> list[Variable]:
        if self.accept("JOIN"):
            self.expect("ON")
            return self.separated(self.variable)
        scan = self.accept("SCAN")
        if not scan:
            self.accept("TEXT", "RANGE", "POINT")
            self.expect("INDEX")
            if self.peek() != ":":
                self.expect("SEEK")
        variable = self.variable()
        self.expect(":")
        self.name()
        if not scan:
            self.enclosed("(", self.name, ")")
        return [variable]

    def _search(self) -> list[Expression]:
        parts: list[Expression] = [self.variable()]
        self.phrase("IN (")
        self.expect("VECTOR", "FULLTEXT")
        self.expect("INDEX")
        if self.kind == "$":
            parts.append(self.parameter())
        else:
            self.name()
        self.expect("FOR")
        parts.append(self.expression())
        if where := self.where():
            parts.append(where)
        self.expect("LIMIT")
        parts.append(self.expression())
        self.expect(")")
        if self.accept("SCORE"):
            parts.append(self._alias())
        return parts

    def _alias(self) -> Variable:
        self.expect("AS")
        return self.variable()

    def _subquery_call(self, start: int, optional: bool) -> SubqueryCall:
        imports: list[Variable] | None = None
        star = self.kind == "(" and self.peek() == "*"
        if star:
            self.phrase("( * )")
            imports = []
        elif self.kind == "(":
            imports = self.enclosed("(", self.variable, ")")
        self.expect("{")
        query = self.query()
        self.expect("}")
        batched = self.accept("IN")
        declares, options = self._transactions() if batched else ([], [])
        return SubqueryCall(start, self.end(), optional, imports, star, query, batched, declares, options)

    def _transactions(self) -> tuple[list[Variable], list[Expression]]:
        declares = []
        options = [] if self.kind in ("CONCURRENT", "TRANSACTIONS") else [self.expression()]
        if options or self.kind == "CONCURRENT":
            self.expect("CONCURRENT")
        self.expect("TRANSACTIONS")
        while True:
            if self.accept("OF"):
                options.append(self.expression())
                self.expect("ROW", "ROWS")
            elif self.accept("REPORT"):
                self.expect("STATUS")
                declares.append(self._alias())
            elif self.accept("ON"):
                options += self._on_error()
            else:
                return declares, options

    def _on_error(self) -> list[Expression]:
        self.expect("ERROR")
        if self.accept(*_RECOVERIES):
            return []
        self.expect("RETRY")
        duration = []
        if self.accept("FOR") or self.kind == "$" or self.texts[self.at][:1].isdigit():
            duration.append(self.expression())
            self.expect("SEC", "SECOND", "SECONDS")
        if self.accept("THEN"):
            self.expect(*_RECOVERIES)
        return duration

    def _procedure_call(self, start: int, optional: bool) -> ProcedureCall:
        name = self.dotted_name()
        arguments = self.enclosed("(", self.expression, ")") if self.kind == "(" else []
        declares, star, where = [], False, None
        if self.accept("YIELD") and not (star := self.accept("*")):
            declares = self.separated(self._yielded)
            where = self.where()
        return ProcedureCall(start, self.end(), name, arguments, declares, star, where, optional)

    def _yielded(self) -> Variable:
        column = self.variable()
        return self._alias() if self.kind == "AS" else column

    def _unwind(self) -> UnwindClause:
        start = self.advance()
        expression = self.expression()
        variable = self._alias()
        return UnwindClause(start, variable.end, expression, variable)

    def _for(self) -> UnwindClause:
        start = self.advance()
        variable = self.variable()
        self.expect("IN")
        expression = self.expression()
        return UnwindClause(start, expression.end, expression, variable)

    def _filter_clause(self) -> FilterClause:
        start = self.advance()
        where = self.where() or self.expression()
        return FilterClause(start, where.end, where)

    def _load_csv(self) -> LoadCsv:
        start = self.advance()
        self.phrase("CSV WITH HEADERS FROM" if self.peek() == "WITH" else "CSV FROM")
        source = self.expression()
        variable = self._alias()
        if self.accept("FIELDTERMINATOR"):
            self.expect(STRING)
        return LoadCsv(start, self.end(), source, variable)

    def use(self) -> Use:
        start = self.advance()
        if self.peek() != ".":
            self.accept("GRAPH")
        parentheses = 0
        while self.accept("("):
            parentheses += 1
        self.dotted_name()
        arguments = self.enclosed("(", self.expression, ")") if self.kind == "(" else []
        self.phrase(") " * parentheses)
        return Use(start, self.end(), arguments)

    def _finish(self) -> Finish:
        return Finish(self.advance(), self.end())


_CLAUSES: dict[str, Callable[[ClauseReader], Clause]] = {
    **dict.fromkeys(["MATCH", "CALL", "OPTIONAL"], ClauseReader._match_or_call),
    **dict.fromkeys(["WITH", "RETURN"], ClauseReader.projection),
    **dict.fromkeys(PAGING_WORDS, ClauseReader.paging),
    **dict.fromkeys(["CREATE", "INSERT"], ClauseReader.create),
    **dict.fromkeys(["DELETE", "DETACH", "NODETACH"], ClauseReader.delete),
    "UNWIND": ClauseReader._unwind,
    "FOR": ClauseReader._for,
    "LET": ClauseReader.let,
    "FILTER": ClauseReader._filter_clause,
    "LOAD": ClauseReader._load_csv,
    "USE": ClauseReader.use,
    "FINISH": ClauseReader._finish,
    "MERGE": ClauseReader.merge,
    "SET": ClauseReader.set,
    "REMOVE": ClauseReader.remove,
    "FOREACH": ClauseReader.foreach,
}
