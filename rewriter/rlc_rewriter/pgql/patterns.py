"""Reads graph patterns, in the spellings of PGQL 1.3 to 2.1 and of SQL's `GRAPH_TABLE`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sqlglot import exp

from rlc_rewriter.pgql.tokens import NUMBER, Token, TokenStream

_MODES = ("WALK", "TRAIL", "ACYCLIC", "SIMPLE")
LARGEST_NUMBER = 2**31 - 1


@dataclass(slots=True)
class ElementPattern:
    """This is the pattern of an edge if it has a direction, and otherwise that of a vertex."""

    token: Token
    variable: Token | None = None
    labels: list[Token] = field(default_factory=list)
    direction: Literal["right", "left", "both"] | None = None


@dataclass(slots=True)
class PathTerm:
    """A path term is a sequence of vertices, with an edge or a quantified pattern between each two."""

    vertices: list[ElementPattern]
    links: list[ElementPattern | QuantifiedPattern]
    conditions: list[exp.Expr]


@dataclass(slots=True)
class QuantifiedPattern:
    """The body is matched from `lower` to `upper` times. Each time is a round."""

    token: Token
    body: PathTerm
    lower: int
    upper: int | None
    cost: exp.Expr | None = None
    reaches: bool = False
    """It is written as `-/:a+/->`, so it has one match for each pair of ends, and a label may name a macro."""
    macros: Mapping[str, PathTerm] = field(default_factory=dict)
    is_macro: bool = False
    """The body has come from a macro, so it sees no variable from outside."""


@dataclass(frozen=True, slots=True)
class Goal:
    """A goal says which paths between each two ends are kept: the first `count`, all that tie for first, or all."""

    by: Literal["ALL", "ANY", "SHORTEST", "CHEAPEST"] = "ALL"
    count: int | None = None
    mode: str = "WALK"


ANY_PATH = Goal("ANY", 1)


@dataclass(slots=True)
class MatchClause:
    """This is a `MATCH`, an `OPTIONAL MATCH` or a `GRAPH_TABLE`. Only the last has `columns` and an `alias`."""

    token: Token
    paths: list[tuple[Goal, PathTerm]]
    iterators: list[Token] = field(default_factory=list)
    """`ONE ROW PER VERTEX` declares one variable, and `ONE ROW PER STEP` three."""
    where: exp.Expr | None = None
    is_optional: bool = False
    columns: list[exp.Expr] | None = None
    alias: Token | None = None


class PatternParser(TokenStream, ABC):
    macros: Mapping[str, PathTerm]
    """These macros have been defined so far. A macro therefore cannot use itself, or a later one."""

    @abstractmethod
    def expression(self, *stops: str) -> exp.Expr: ...

    @abstractmethod
    def columns(self) -> list[exp.Expr]: ...

    def match(self) -> MatchClause:
        is_optional, token, where = self.accept("OPTIONAL"), self.expect("MATCH"), None
        if self.sees("(", "(") or (self.sees("(") and self._opens_a_goal(1)):
            self.take()
            paths = self._paths()
            where = self.expression() if self.accept("WHERE") else None
            self.expect(")")
        else:
            paths = [self._path()]
        self.skip_graph()
        return MatchClause(token, paths, self._iterators(), where, is_optional)

    def graph_table(self) -> MatchClause:
        token = self.expect("GRAPH_TABLE", "(")
        if not self.sees("MATCH"):
            self._graph_name()
        self.expect("MATCH")
        paths = self._paths()
        if self.accept("KEEP"):
            goal = self._goal() or self.unexpected("a goal such as ANY SHORTEST")
            paths = [(goal, chain) for _, chain in paths]
        where = self.expression("ONE", "COLUMNS") if self.accept("WHERE") else None
        match = MatchClause(token, paths, self._iterators(), where)
        self.expect("COLUMNS", "(")
        match.columns = self.columns()
        self.expect(")", ")")
        return match

    def skip_graph(self) -> None:
        """Skip an `ON` clause. The graph is the session's database, whatever it is called."""
        if self.accept("ON"):
            self._graph_name()

    def chain(self, needs_vertices: bool = True) -> PathTerm:
        chain = PathTerm([], [], [])
        while True:
            is_vertex = self.sees("(") and not self._opens_a_link()
            if needs_vertices and not is_vertex and not chain.links:
                self.unexpected("a vertex, such as (v)")
            chain.vertices.append(self._element("(", ")", chain) if is_vertex else ElementPattern(self.token))
            if not self._opens_a_link():
                if needs_vertices and not is_vertex:
                    self.unexpected("a vertex, such as (v)")
                return chain
            chain.links.append(self._link(chain))

    def _graph_name(self) -> None:
        self.name()
        while self.accept("."):
            self.name()

    def _paths(self) -> list[tuple[Goal, PathTerm]]:
        paths = [self._path()]
        while self.accept(","):
            paths.append(self._path())
        return paths

    def _path(self) -> tuple[Goal, PathTerm]:
        if self.peek().kind == "=":
            self.token.refuse("a path variable is not supported")
        goal = self._goal()
        wrapped = goal is not None and self.sees("(", "(") and self.take()
        chain = self.chain()
        if wrapped:
            self.expect(")")
        return goal or Goal(), chain

    def _opens_a_goal(self, ahead: int) -> bool:
        word, following = self.peek(ahead).kind, self.peek(ahead + 1).kind
        return word in ("ALL", "ANY", "SHORTEST", "CHEAPEST", "TOP", *_MODES) and following not in (")", ":", "IS")

    def _goal(self) -> Goal | None:
        start, count = self.at, None
        quantity = self.accept_any("ALL", "ANY", "TOP")
        if quantity and quantity.kind == "TOP":
            count = self._number(1)
        measure = self.accept_any("SHORTEST", "CHEAPEST")
        if (measure and not quantity) or (quantity and quantity.kind == "ANY"):
            count = self._number(1) if self.sees(NUMBER) else 1
        mode = self.accept_any(*_MODES)
        if self.at == start:
            return None
        self.accept_any("PATH", "PATHS")
        if self.token.kind in ("GROUP", "GROUPS"):
            self.token.refuse("SHORTEST GROUPS is not supported")
        if measure:
            return Goal("SHORTEST" if measure.kind == "SHORTEST" else "CHEAPEST", count, mode.kind if mode else "WALK")
        return Goal("ALL" if count is None else "ANY", count, mode.kind if mode else "WALK")

    def _iterators(self) -> list[Token]:
        if not self.accept("ONE"):
            return []
        self.expect("ROW", "PER")
        kind = self.accept_any("MATCH", "VERTEX", "STEP") or self.unexpected("MATCH, VERTEX or STEP")
        names = []
        for mark in {"MATCH": "", "VERTEX": "(", "STEP": "(,,"}[kind.kind]:
            self.expect(mark)
            names.append(self.name())
        if names:
            self.expect(")")
        return names

    def _opens_a_link(self) -> bool:
        return self.token.kind in ("-", "<") or (self.sees("(") and self.peek().kind in ("(", "-", "<"))

    def _element(self, opening: str, closing: str, chain: PathTerm) -> ElementPattern:
        element = ElementPattern(self.expect(opening))
        if self.token.is_name and self.token.kind not in ("IS", "WHERE"):
            element.variable = self.take()
        element.labels = self._labels()
        if self.accept("WHERE"):
            chain.conditions.append(self.expression("]"))
        self.expect(closing)
        return element

    def _labels(self) -> list[Token]:
        labels = [self.name()] if self.accept_any(":", "IS") else []
        while labels and self.accept("|"):
            labels.append(self.name())
        return labels

    def _link(self, chain: PathTerm) -> ElementPattern | QuantifiedPattern:
        token = self.token
        if self.accept("("):
            body = self.chain(needs_vertices=False)
            if self.accept("WHERE"):
                body.conditions.append(self.expression("COST"))
            cost = self.expression() if self.accept("COST") else None
            self.expect(")")
            if not body.links:
                token.refuse("a pattern in parentheses must have an edge")
            return QuantifiedPattern(token, body, *(self._quantifier() or (1, 1)), cost)
        edge, bounds = ElementPattern(token), None
        body = PathTerm([ElementPattern(token), ElementPattern(token)], [], [])
        left = self.accept("<")
        self.expect("-")
        if reaches := self.accept("/"):
            edge.labels = self._labels()
            bounds = self._quantifier() or (1, 1)
            self.expect("/", "-")
        elif self.sees("["):
            edge = self._element("[", "]", body)
            self.expect("-")
        right = self.accept(">")
        edge.direction = "both" if left == right else "left" if left else "right"
        if bounds := bounds or self._quantifier():
            body.links.append(edge)
            return QuantifiedPattern(token, body, *bounds, reaches=reaches, macros=self.macros)
        chain.conditions += body.conditions
        return edge

    def _quantifier(self) -> tuple[int, int | None] | None:
        token = self.token
        if self.accept_any("*", "+", "?"):
            return int(token.kind == "+"), 1 if token.kind == "?" else None
        if not self.accept("{"):
            return None
        lower = 0 if self.sees(",") else self._number(0)
        upper = lower if not self.accept(",") else None if self.sees("}") else self._number(0)
        self.expect("}")
        if upper is not None and upper < lower:
            token.refuse("the upper bound is below the lower bound")
        return lower, upper

    def _number(self, least: int) -> int:
        token = self.expect(NUMBER)
        if not token.text.isdecimal() or len(token.text) > 10 or not least <= int(token.text) <= LARGEST_NUMBER:
            token.refuse(f"expected a whole number from {least} to {LARGEST_NUMBER:,}")
        return int(token.text)
