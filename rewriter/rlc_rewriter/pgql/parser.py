"""Reads a PGQL statement. Its patterns are taken out, and what is left is spelled as plain SQL for sqlglot.

In that SQL, a name, literal or function is a letter and the number of its token, such as `n12`, and each token has a
line to itself. So sqlglot reserves no name of the user's, and its errors lead back to the user's text.
"""

from __future__ import annotations

import sqlglot
from sqlglot import exp
from sqlglot.errors import ParseError

from rlc_rewriter.pgql.patterns import MatchClause, PatternParser
from rlc_rewriter.pgql.tokens import END, NUMBER, STRING, Token, describe

_KEYWORDS = {"DISTINCT", "AND", "OR", "NOT", "IS", "NULL", "TRUE", "FALSE", "IN", "BETWEEN", "EXISTS"}
_KEYWORDS |= {"CASE", "WHEN", "THEN", "ELSE", "END", "ASC", "DESC"}
_CLAUSES = ("WHERE", "GROUP", "HAVING", "ORDER", "OFFSET", "LIMIT", "FETCH")
_UNSUPPORTED = ("UNION", "INTERSECT", "EXCEPT", "JOIN", "OVER", "LIKE", "NULLS")
_TYPED = ("DATE", "TIME", "TIMESTAMP")
_MOST_NESTING = 24

_Sql = list[tuple[str, Token]]


class ParsedQuery(PatternParser):
    """This holds a statement's patterns and its SQL, which the constructor parses.

    In its SQL, `n` stands for a name, `c` a constant, `p` a parameter, `f` a call, `i` an item and `m` a match.
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.matches: dict[int, MatchClause] = {}
        self.items: dict[int, tuple[str, Token | None]] = {}
        """This has the text of each selected expression, and its alias or its `PREFIX`."""
        self.details: dict[int, str] = {}
        """This has the name of each parameter, and the type, unit or field that a call names."""
        self.macros = {}
        self._parameters = self._nesting = 0
        self.mode = self.accept_any("EXPLAIN", "PROFILE")
        self._read_macros()
        first = self.token
        if first.kind in ("INSERT", "UPDATE", "DELETE", "CREATE", "DROP"):
            what = f"{first.kind} PROPERTY GRAPH" if first.kind in ("CREATE", "DROP") else first.kind
            first.refuse(f"{what} is not supported: only queries are")
        self.select = _parsed(self._select())
        self.accept(";")
        if not self.sees(END):
            self.unexpected("the end")

    def token_of(self, node: exp.Expr) -> Token:
        """Return the token of the first name, constant or call in the node."""
        for each in node.walk(bfs=False):
            if isinstance(each, exp.Column | exp.Anonymous | exp.Identifier) and each.name[1:].isdecimal():
                return self.tokens[int(each.name[1:])]
        return self.tokens[0]

    def expression(self, *stops: str) -> exp.Expr:
        first = ("SELECT", self.token)
        parsed: exp.Expr = _parsed([first, *self._terms(",", *stops)]).expressions[0]
        return parsed

    def columns(self) -> list[exp.Expr]:
        first = ("SELECT", self.token)
        return _parsed([first, *self._items()]).expressions

    def _read_macros(self) -> None:
        own = set()
        while self.accept("PATH"):
            name = self.name()
            self.expect("AS")
            chain = self.chain()
            if self.accept("WHERE"):
                chain.conditions.append(self.expression("SELECT", "PATH"))
            if name.key in own:
                name.refuse(f"the macro {name.text} is defined twice")
            own.add(name.key)
            self.macros = {**self.macros, name.key: chain}

    def _select(self) -> _Sql:
        sql = [("SELECT", self.expect("SELECT"))]
        sql += [("DISTINCT", self.take())] if self.sees("DISTINCT") else []
        sql += [*self._items(), ("FROM", self.expect("FROM")), *self._table()]
        while self.sees(","):
            sql += [(",", self.take()), *self._table()]
        for clause in ("WHERE", "GROUP", "HAVING", "ORDER"):
            if token := self.accept_any(clause):
                if clause in ("GROUP", "ORDER"):
                    sql += [(f"{clause} {self.expect('BY').kind}", token), *self._terms(*_CLAUSES)]
                else:
                    sql += [(clause, token), *self._terms(*_CLAUSES, ",")]
        offset, limit = self._offset(), self._limit()
        sql += [*limit, *(offset or self._offset())]
        self._refuse_unsupported()
        return sql

    def _offset(self) -> _Sql:
        token = self.accept_any("OFFSET")
        return [("OFFSET", token), *self._row_count()] if token else []

    def _limit(self) -> _Sql:
        if token := self.accept_any("LIMIT"):
            return [("LIMIT", token), *self._row_count()]
        if not (token := self.accept_any("FETCH")):
            return []
        self.accept_any("FIRST", "NEXT")
        sql = [("LIMIT", token), *self._row_count()]
        self.expect("ONLY")
        return sql

    def _row_count(self) -> _Sql:
        if self.token.is_name and self.peek().kind != "(":
            self.unexpected("a number")
        sql = self._terms(*_CLAUSES, ",", "ROW", "ROWS", "ONLY")
        self.accept_any("ROW", "ROWS")
        return sql

    def _table(self) -> _Sql:
        at, token = self.at, self.token
        self._refuse_unsupported()
        if self.accept("LATERAL"):
            sql = self._parentheses() if self.sees("(", "SELECT") else self.unexpected("(SELECT")
            self.skip_graph()
            return sql
        if not self.sees("GRAPH_TABLE"):
            self.matches[at] = self.match()
            return [(f"m{at}", token)]
        match = self.matches[at] = self.graph_table()
        if self.accept("AS") or (self.token.is_name and self.token.kind not in (*_CLAUSES, *_UNSUPPORTED, "OPTIONAL")):
            match.alias = self.name()
        return [(f"m{at}", token)]

    def _items(self) -> _Sql:
        sql: _Sql = []
        while True:
            at, first = self.at, self.token
            if self.accept("*"):
                terms, named = [("*", first)], None
            elif first.is_name and (self.peek().kind, self.peek(2).kind) == (".", "*"):
                self.at += 3
                terms, named = [(f"n{at}.*", first)], self.expect(STRING) if self.accept("PREFIX") else None
            else:
                terms, named = self._terms(",", "AS", "FROM"), None
            text = self.text[first.start : self.peek(-1).end]
            self.items[at] = text, self.name() if not terms[-1][0].endswith("*") and self.accept("AS") else named
            sql += [(f"i{at}(", first), *terms, (")", self.token)]
            if not self.sees(","):
                return sql
            sql.append((",", self.take()))

    def _terms(self, *stops: str) -> _Sql:
        """Read up to a stop or a closing parenthesis. A word that stands where a value must come is a name."""
        sql: _Sql = []
        while True:
            token = self.token
            wants_value = not sql or not (
                sql[-1][0][-1].isdigit() or sql[-1][0] in (")", "END", "NULL", "TRUE", "FALSE", "ASC", "DESC")
            )
            is_stop = token.kind in stops and not (wants_value and token.is_name and token.kind != "FROM")
            if is_stop or token.kind in (")", ";", END):
                return sql or self.unexpected("an expression")
            if not wants_value and token.kind not in _KEYWORDS and (token.is_name or token.kind in (STRING, NUMBER)):
                self._refuse_unsupported()
                self.unexpected("an operator, a comma or the next clause")
            sql += self._term()

    def _term(self) -> _Sql:
        at, token = self.at, self.token
        if token.kind == "(":
            return self._parentheses()
        self.take()
        if token.kind in (STRING, NUMBER):
            return [(f"c{at}", token)]
        if token.kind == "?":
            self._parameters += 1
            self.details[at] = str(self._parameters)
            return [(f"p{at}", token)]
        if token.kind in _KEYWORDS and not self.sees("."):
            return [(token.kind, token)]
        if not token.is_name:
            if token.kind in "[]{}:.|":
                token.refuse(f"syntax error: unexpected {describe(token)}")
            return [(token.kind, token)]
        if self.accept("."):
            self.name()
            if self.sees("("):
                token.refuse(f"the function {token.text}.{self.peek(-1).text} is not supported")
            return [(f"n{at}.n{at + 2}", token)]
        if self.sees("("):
            return self._call(at)
        if token.kind in (*_TYPED, "INTERVAL") and self.accept(STRING):
            self.details[at] = self.name().key if token.kind == "INTERVAL" else ""
            return [(f"f{at}(c{at + 1}", token), (")", token)]
        return self._predicate(at) or [(f"n{at}", token)]

    def _predicate(self, subject: int) -> _Sql:
        """Turn `v IS [NOT] LABELED name` or `v IS [NOT] SOURCE OF e` into a call."""
        negated = self.sees("IS", "NOT")
        word = self.peek(1 + negated)
        if not self.sees("IS") or word.kind not in ("LABELED", "SOURCE", "DESTINATION"):
            return []
        at = self.at + 1 + negated
        self.at = at + 1
        if word.kind != "LABELED":
            self.expect("OF")
        other = self._term() if self.sees("?") else [(f"n{self.at}", self.name())]
        return [(f"({'NOT ' * negated}f{at}(n{subject},", word), *other, (")", word), (")", word)]

    def _call(self, at: int) -> _Sql:
        token = self.tokens[at]
        self._enter()
        if token.kind == "EXTRACT":
            self.details[at] = self.name().key
            self.expect("FROM")
        sql = [(f"f{at}(", token), *([] if self.sees(")") else self._terms("AS", "FROM"))]
        if token.kind == "CAST":
            self.expect("AS")
            words = [self.name().key]
            while self.token.is_name:
                words.append(self.take().key)
            self.details[at] = " ".join(words)
        for word in ("FROM", "FOR") if token.kind == "SUBSTRING" else ():
            sql += [(",", self.take()), *self._terms("FOR")] if self.sees(word) else []
        return [*sql, self._leave()]

    def _parentheses(self) -> _Sql:
        opening, macros = self._enter(), self.macros
        if self.sees("PATH") and self.peek(2).kind == "AS":
            self._read_macros()
        elif not self.sees("SELECT"):
            return [opening, *self._terms(), self._leave()]
        sql = [opening, *self._select(), self._leave()]
        self.macros = macros
        return sql

    def _enter(self) -> tuple[str, Token]:
        self._nesting += 1
        if self._nesting > _MOST_NESTING:
            self.token.refuse(f"nesting more than {_MOST_NESTING} deep is not supported")
        return "(", self.expect("(")

    def _leave(self) -> tuple[str, Token]:
        self._nesting -= 1
        return ")", self.expect(")")

    def _refuse_unsupported(self) -> None:
        if self.sees("OPTIONAL", "MATCH") and self.peek(-1).kind not in ("FROM", ","):
            self.token.refuse("syntax error: OPTIONAL MATCH stands in FROM, after a comma")
        if self.token.kind in _UNSUPPORTED:
            self.token.refuse(f"{self.token.kind} is not supported")


def _parsed(sql: _Sql) -> exp.Select:
    try:
        parsed = sqlglot.parse_one("\n".join(words for words, _ in sql))
    except ParseError as error:
        line = error.errors[0].get("line") if error.errors else None
        token = sql[min(line or 1, len(sql)) - 1][1]
        token.refuse(f"syntax error near {describe(token)}")
    if not isinstance(parsed, exp.Select) or not parsed.expressions:
        sql[0][1].refuse("syntax error in this expression")
    return parsed
