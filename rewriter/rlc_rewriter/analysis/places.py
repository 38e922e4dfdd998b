"""Finds each repeated pattern of a query, with what precedes and follows it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rlc_rewriter.analysis.approach import Approach, obstacle_in
from rlc_rewriter.analysis.barriers import searches_last
from rlc_rewriter.analysis.effects import is_read_only, repeats
from rlc_rewriter.analysis.functions import aggregates, merges_rows
from rlc_rewriter.analysis.multiplicity import compared_with_zero, use_of
from rlc_rewriter.analysis.scopes import Scope, column_of, columns_of, conjuncts, imported_by, mentioned, scope_after
from rlc_rewriter.analysis.sequel import Ending, Sequel
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Clause,
    Composite,
    Constant,
    Expression,
    Filter,
    FunctionCall,
    Item,
    Iteration,
    Let,
    Match,
    Node,
    PatternComprehension,
    PatternPredicate,
    Projection,
    Query,
    ShortestPathExpression,
    SingleQuery,
    Subquery,
    SubqueryCall,
    Union,
    Unwind,
    Variable,
)
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.splice import Edit, Piece, Pieces, joined


@dataclass(frozen=True, slots=True)
class Place:
    """A `MATCH` with a repeated pattern. A pattern predicate or comprehension gets one made for it."""

    match: Match
    approach: Approach
    sequel: Sequel
    test: Expression | None = None
    """The `EXISTS` or pattern predicate that consists of this `MATCH` alone."""
    aliases: tuple[Edit, ...] = ()
    """Edits that keep the name of a column with no alias, and that make a comprehension a test or a subquery."""
    barriers: tuple[Edit, ...] = ()
    """Edits that let only the rows that a probe has seen come to the pattern."""


def find_places(query: Query, names: Names) -> Iterator[Place]:
    """The places in an order in which no probe passes through a later one."""
    return _Finder(names).query(query, Approach(), Ending.SHOWN)


class _Finder:
    def __init__(self, names: Names) -> None:
        self._names = names

    def query(self, query: Query, approach: Approach, ending: Ending | Sequel) -> Iterator[Place]:
        if isinstance(query, SingleQuery):
            yield from self._clauses(query.clauses, approach, ending)
            return
        assert isinstance(query, Union | Composite)
        chained = isinstance(query, Composite) and query.kind == "NEXT"
        if isinstance(query, Union) and query.distinct:
            ending = Ending.DEDUPLICATED
        for part in query.parts:
            yield from self.query(part, approach, Ending.SHOWN if chained and part is not query.parts[-1] else ending)
            if chained:
                approach = approach.then([part, " NEXT"], columns_of(part, approach.scope))
            else:
                approach = _after_writes(part, approach)

    def _clauses(self, clauses: list[Clause], approach: Approach, ending: Ending | Sequel) -> Iterator[Place]:
        searching = [position for position, clause in enumerate(clauses) if repeats(clause)]
        if approach.imports_by_with and (not isinstance(clauses[0], Projection) or clauses[0].final):
            approach = replace(approach, scope=frozenset())
        for position, clause in enumerate(clauses[: searching[-1] + 1] if searching else ()):
            if position in searching:
                yield from self._clause(clause, approach, Sequel(clauses[position + 1 :], ending))
            if position != searching[-1]:
                approach = approach.through(clause)

    def _clause(self, clause: Clause, approach: Approach, sequel: Sequel) -> Iterator[Place]:
        match clause:
            case Match():
                if any(map(repeats, clause.paths)):
                    yield Place(clause, approach, sequel)
                if clause.where and repeats(clause.where):
                    # A bare pattern in a subquery has no keyword, and OPTIONAL would only add null ends.
                    keyword = "MATCH " if clause.is_bare else ""
                    matched = approach.without_searches(clause.where)
                    matched = matched.then([keyword, clause], scope_after(clause, approach.scope))
                    yield from self._condition(clause, clause.where, matched)
            case Filter():
                yield from self._condition(
                    clause, clause.where, approach.without_searches(clause.where).through(clause)
                )
            case Unwind():
                yield from self._expression(clause.expression, approach)
            case Let():
                for item in clause.items:
                    yield from self._expression(item.expression, approach)
            case Projection():
                yield from self._projection(clause, approach)
            case SubqueryCall():
                # A subquery runs once for each row, and sees what it wrote for the rows before.
                inner = _after_writes(clause, approach).inside(
                    imported_by(clause, approach.scope), by_leading_with=clause.imports is None and not clause.star
                )
                yield from self.query(clause.query, inner, sequel)

    def _projection(self, clause: Projection, approach: Approach) -> Iterator[Place]:
        trailing = (clause.paging.order if clause.paging else []) + ([clause.where] if clause.where else [])
        trailing = list(filter(repeats, trailing))
        keys = list(filter(repeats, clause.grouping.keys if clause.grouping else ()))
        # Neo4j finds a key in the rest of the clause by how it is written.
        if _may_name_an_item(trailing, clause, approach.scope) or (
            keys and (trailing or any(map(repeats, clause.items)))
        ):
            return
        for key in keys:
            if mentioned(key).isdisjoint(item.alias.name for item in clause.items if item.alias):
                yield from self._expression(key, approach)
        for item in clause.items:
            aliases = (self._names.keep(item),) if item.alias is None else ()
            for place in self._expression(item.expression, approach):
                yield replace(place, aliases=aliases + place.aliases)
        after = scope_after(clause, approach.scope) | approach.imported
        for expression in trailing:
            sees_dropped = mentioned(expression) & (approach.scope - after)
            # The searches of a WHERE are moved behind the projection, where its groups are gone.
            sees_groups = any(map(aggregates, filter(repeats, conjuncts(expression))))
            if expression is clause.where and not sees_dropped and not sees_groups:
                yield from self._condition(clause, expression, approach.without_searches(expression).through(clause))
            elif not merges_rows(clause):
                # ORDER BY and WHERE also see the variables that the projection drops.
                items: list[Pieces] = [["WITH *"], *([item] for item in clause.items if item.alias)]
                yield from self._expression(expression, approach.then(joined(", ", items), approach.scope | after))

    def _condition(self, clause: Match | Filter | Projection, where: Expression, approach: Approach) -> Iterator[Place]:
        barriers = searches_last(clause)
        for place in self._expression(where, approach):
            yield replace(place, barriers=barriers + place.barriers)

    def _expression(self, node: Node, approach: Approach, use: Ending = Ending.SHOWN) -> Iterator[Place]:
        if predicate := _pattern_predicate(node):
            if repeats(predicate):
                match = Match(predicate.start, predicate.end, False, None, [predicate.path], False, [], None)
                assert isinstance(node, Expression)
                yield Place(match, approach.inside(approach.scope), Sequel((), Ending.TESTED), node)
        elif isinstance(node, PatternComprehension):
            if use is not Ending.SHOWN and repeats(node.path):
                yield _comprehended(node, approach.inside(approach.scope), use)
        elif isinstance(node, Subquery) and node.kind == "COLLECT":
            yield from self.query(node.query, approach.inside(approach.scope), use)
        elif isinstance(node, Subquery):
            yield from self._subquery(node, approach, node.kind == "EXISTS", node)
        elif (
            (compared := compared_with_zero(node)) and isinstance(compared[0], Subquery) and compared[0].kind == "COUNT"
        ):
            assert isinstance(node, Expression)
            yield from self._subquery(compared[0], approach, True, node if compared[1] else None)
        elif isinstance(node, Iteration):
            for outer in node.outer:
                yield from self._expression(outer, approach, use_of(outer, node, use))
            if len(node.variables) == 1 and len(node.outer) == 1:
                name = node.variables[0].name
                unwind: list[Piece] = ["UNWIND ", node.outer[0], f" AS {quote(name)}"]
                if name in approach.scope:
                    each = self._names.fresh("each")
                    unwind[-1:] = [f" AS {each} WITH *, {each}", unwind[-1]]
                for inner in node.inner:
                    yield from self._expression(inner, approach.then(unwind, approach.scope | {name}))
        elif not isinstance(node, ShortestPathExpression):
            for child in children(node):
                yield from self._expression(child, approach, use_of(child, node, use))

    def _subquery(self, node: Subquery, approach: Approach, tested: bool, test: Expression | None) -> Iterator[Place]:
        """If `tested`, all that counts is whether there is a row, and `test` is true just when there is."""
        for place in self.query(node.query, approach.inside(approach.scope), Ending.TESTED if tested else Ending.SHOWN):
            alone = isinstance(node.query, SingleQuery) and node.query.clauses == [place.match]
            yield replace(place, test=test) if alone and tested and not place.match.optional else place


def _may_name_an_item(trailing: list[Expression], clause: Projection, scope: Scope) -> bool:
    """Neo4j reads an ORDER BY or WHERE that is written like an item as that item. Rewritten, it would mean another."""
    if not trailing or not any(map(repeats, clause.items)):
        return False
    passed = {column_of(item) for item in clause.items if column_of(replace(item, alias=None)) == column_of(item)}
    hidden = {column_of(item) for item in clause.items} - passed
    lost = scope - passed if merges_rows(clause) and not clause.star else scope & hidden
    return any(mentioned(expression) & lost for expression in trailing)


def _comprehended(node: PatternComprehension, approach: Approach, use: Ending) -> Place:
    match = Match(node.path.start, (node.where or node.path).end, False, None, [node.path], False, [], node.where)
    value = node.projection
    if use is Ending.TESTED and isinstance(value, Constant | Variable):
        as_list = Edit(node, [" CASE WHEN ", node, " THEN [1] ELSE [] END "])
        return Place(match, approach, Sequel((), use), node, (as_list,))
    item = Item(value.start, value.end, value, None)
    returned = Projection(value.start, value.end, True, False, False, [item], None, None, None)
    as_subquery = Edit(node, [" COLLECT { ", match, " RETURN ", value, " } "])
    return Place(match, approach, Sequel([returned], use), None, (as_subquery,))


def _pattern_predicate(node: Node) -> PatternPredicate | None:
    if isinstance(node, FunctionCall) and node.name == "exists" and len(node.arguments) == 1:
        node = node.arguments[0]
    return node if isinstance(node, PatternPredicate) else None


def _after_writes(node: Node, approach: Approach) -> Approach:
    if approach.obstacle or is_read_only(descendants(node)):
        return approach
    return replace(approach, obstacle=obstacle_in(node))
