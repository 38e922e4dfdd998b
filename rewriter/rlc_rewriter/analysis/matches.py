"""Finds each repeated pattern of a query, with what precedes and follows it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rlc_rewriter.analysis.barriers import searches_last
from rlc_rewriter.analysis.downstream import Downstream, Ending
from rlc_rewriter.analysis.effects import is_read_only, repeats
from rlc_rewriter.analysis.functions import aggregates, merges_rows
from rlc_rewriter.analysis.multiplicity import compared_with_zero, use_of
from rlc_rewriter.analysis.scopes import Scope, column_of, columns_of, conjuncts, imported_by, mentioned, scope_after
from rlc_rewriter.analysis.upstream import Upstream, obstacle_in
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
class MatchContext:
    """A `MATCH` with a repeated pattern. A pattern predicate or comprehension gets one made for it."""

    match: Match
    upstream: Upstream
    downstream: Downstream
    test: Expression | None = None
    """The `EXISTS` or pattern predicate that consists of this `MATCH` alone."""
    aliases: tuple[Edit, ...] = ()
    """Edits that keep the name of a column with no alias, and that make a comprehension a test or a subquery."""
    barriers: tuple[Edit, ...] = ()
    """Edits that let only the rows that a probe has seen come to the pattern."""


def find_matches(query: Query, names: Names) -> Iterator[MatchContext]:
    """The matches, in an order in which no probe passes through a later one."""
    return _Finder(names).query(query, Upstream(), Ending.SHOWN)


class _Finder:
    def __init__(self, names: Names) -> None:
        self._names = names

    def query(self, query: Query, upstream: Upstream, ending: Ending | Downstream) -> Iterator[MatchContext]:
        if isinstance(query, SingleQuery):
            yield from self._clauses(query.clauses, upstream, ending)
            return
        assert isinstance(query, Union | Composite)
        chained = isinstance(query, Composite) and query.kind == "NEXT"
        if isinstance(query, Union) and query.distinct:
            ending = Ending.DEDUPLICATED
        for part in query.parts:
            yield from self.query(part, upstream, Ending.SHOWN if chained and part is not query.parts[-1] else ending)
            if chained:
                upstream = upstream.then([part, " NEXT"], columns_of(part, upstream.scope))
            else:
                upstream = _after_writes(part, upstream)

    def _clauses(
        self, clauses: list[Clause], upstream: Upstream, ending: Ending | Downstream
    ) -> Iterator[MatchContext]:
        searching = [position for position, clause in enumerate(clauses) if repeats(clause)]
        if upstream.imports_by_with and (not isinstance(clauses[0], Projection) or clauses[0].final):
            upstream = replace(upstream, scope=frozenset())
        for position, clause in enumerate(clauses[: searching[-1] + 1] if searching else ()):
            if position in searching:
                yield from self._clause(clause, upstream, Downstream(clauses[position + 1 :], ending))
            if position != searching[-1]:
                upstream = upstream.through(clause)

    def _clause(self, clause: Clause, upstream: Upstream, downstream: Downstream) -> Iterator[MatchContext]:
        match clause:
            case Match():
                if any(map(repeats, clause.paths)):
                    yield MatchContext(clause, upstream, downstream)
                if clause.where and repeats(clause.where):
                    # A bare pattern in a subquery has no keyword, and OPTIONAL would only add null ends.
                    keyword = "MATCH " if clause.is_bare else ""
                    matched = upstream.without_searches(clause.where)
                    matched = matched.then([keyword, clause], scope_after(clause, upstream.scope))
                    yield from self._condition(clause, clause.where, matched)
            case Filter():
                yield from self._condition(
                    clause, clause.where, upstream.without_searches(clause.where).through(clause)
                )
            case Unwind():
                yield from self._expression(clause.expression, upstream)
            case Let():
                for item in clause.items:
                    yield from self._expression(item.expression, upstream)
            case Projection():
                yield from self._projection(clause, upstream)
            case SubqueryCall():
                # A subquery runs once for each row, and sees what it wrote for the rows before.
                inner = _after_writes(clause, upstream).inside(
                    imported_by(clause, upstream.scope), by_leading_with=clause.imports is None and not clause.star
                )
                yield from self.query(clause.query, inner, downstream)

    def _projection(self, clause: Projection, upstream: Upstream) -> Iterator[MatchContext]:
        trailing = (clause.paging.order if clause.paging else []) + ([clause.where] if clause.where else [])
        trailing = list(filter(repeats, trailing))
        keys = list(filter(repeats, clause.grouping.keys if clause.grouping else ()))
        # Neo4j finds a key in the rest of the clause by how it is written.
        if _may_name_an_item(trailing, clause, upstream.scope) or (
            keys and (trailing or any(map(repeats, clause.items)))
        ):
            return
        for key in keys:
            if mentioned(key).isdisjoint(item.alias.name for item in clause.items if item.alias):
                yield from self._expression(key, upstream)
        for item in clause.items:
            aliases = (self._names.keep(item),) if item.alias is None else ()
            for context in self._expression(item.expression, upstream):
                yield replace(context, aliases=aliases + context.aliases)
        after = scope_after(clause, upstream.scope) | upstream.imported
        for expression in trailing:
            sees_dropped = mentioned(expression) & (upstream.scope - after)
            # The searches of a WHERE are moved behind the projection, where its groups are gone.
            sees_groups = any(map(aggregates, filter(repeats, conjuncts(expression))))
            if expression is clause.where and not sees_dropped and not sees_groups:
                yield from self._condition(clause, expression, upstream.without_searches(expression).through(clause))
            elif not merges_rows(clause):
                # ORDER BY and WHERE also see the variables that the projection drops.
                items: list[Pieces] = [["WITH *"], *([item] for item in clause.items if item.alias)]
                yield from self._expression(expression, upstream.then(joined(", ", items), upstream.scope | after))

    def _condition(
        self, clause: Match | Filter | Projection, where: Expression, upstream: Upstream
    ) -> Iterator[MatchContext]:
        barriers = searches_last(clause)
        for context in self._expression(where, upstream):
            yield replace(context, barriers=barriers + context.barriers)

    def _expression(self, node: Node, upstream: Upstream, use: Ending = Ending.SHOWN) -> Iterator[MatchContext]:
        if predicate := _pattern_predicate(node):
            if repeats(predicate):
                match = Match(predicate.start, predicate.end, False, None, [predicate.path], False, [], None)
                assert isinstance(node, Expression)
                yield MatchContext(match, upstream.inside(upstream.scope), Downstream((), Ending.TESTED), node)
        elif isinstance(node, PatternComprehension):
            if use is not Ending.SHOWN and repeats(node.path):
                yield _comprehended(node, upstream.inside(upstream.scope), use)
        elif isinstance(node, Subquery) and node.kind == "COLLECT":
            yield from self.query(node.query, upstream.inside(upstream.scope), use)
        elif isinstance(node, Subquery):
            yield from self._subquery(node, upstream, node.kind == "EXISTS", node)
        elif (
            (compared := compared_with_zero(node)) and isinstance(compared[0], Subquery) and compared[0].kind == "COUNT"
        ):
            assert isinstance(node, Expression)
            yield from self._subquery(compared[0], upstream, True, node if compared[1] else None)
        elif isinstance(node, Iteration):
            for outer in node.outer:
                yield from self._expression(outer, upstream, use_of(outer, node, use))
            if len(node.variables) == 1 and len(node.outer) == 1:
                name = node.variables[0].name
                unwind: list[Piece] = ["UNWIND ", node.outer[0], f" AS {quote(name)}"]
                if name in upstream.scope:
                    each = self._names.fresh("each")
                    unwind[-1:] = [f" AS {each} WITH *, {each}", unwind[-1]]
                for inner in node.inner:
                    yield from self._expression(inner, upstream.then(unwind, upstream.scope | {name}))
        elif not isinstance(node, ShortestPathExpression):
            for child in children(node):
                yield from self._expression(child, upstream, use_of(child, node, use))

    def _subquery(
        self, node: Subquery, upstream: Upstream, tested: bool, test: Expression | None
    ) -> Iterator[MatchContext]:
        """If `tested`, all that counts is whether there is a row, and `test` is true just when there is."""
        for context in self.query(
            node.query, upstream.inside(upstream.scope), Ending.TESTED if tested else Ending.SHOWN
        ):
            alone = isinstance(node.query, SingleQuery) and node.query.clauses == [context.match]
            yield replace(context, test=test) if alone and tested and not context.match.optional else context


def _may_name_an_item(trailing: list[Expression], clause: Projection, scope: Scope) -> bool:
    """Neo4j reads an ORDER BY or WHERE that is written like an item as that item. Rewritten, it would mean another."""
    if not trailing or not any(map(repeats, clause.items)):
        return False
    passed = {column_of(item) for item in clause.items if column_of(replace(item, alias=None)) == column_of(item)}
    hidden = {column_of(item) for item in clause.items} - passed
    lost = scope - passed if merges_rows(clause) and not clause.star else scope & hidden
    return any(mentioned(expression) & lost for expression in trailing)


def _comprehended(node: PatternComprehension, upstream: Upstream, use: Ending) -> MatchContext:
    match = Match(node.path.start, (node.where or node.path).end, False, None, [node.path], False, [], node.where)
    value = node.projection
    if use is Ending.TESTED and isinstance(value, Constant | Variable):
        as_list = Edit(node, [" CASE WHEN ", node, " THEN [1] ELSE [] END "])
        return MatchContext(match, upstream, Downstream((), use), node, (as_list,))
    item = Item(value.start, value.end, value, None)
    returned = Projection(value.start, value.end, True, False, False, [item], None, None, None)
    as_subquery = Edit(node, [" COLLECT { ", match, " RETURN ", value, " } "])
    return MatchContext(match, upstream, Downstream([returned], use), None, (as_subquery,))


def _pattern_predicate(node: Node) -> PatternPredicate | None:
    if isinstance(node, FunctionCall) and node.name == "exists" and len(node.arguments) == 1:
        node = node.arguments[0]
    return node if isinstance(node, PatternPredicate) else None


def _after_writes(node: Node, upstream: Upstream) -> Upstream:
    if upstream.obstacle or is_read_only(descendants(node)):
        return upstream
    return replace(upstream, obstacle=obstacle_in(node))
