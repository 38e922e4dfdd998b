"""Finds each repeated pattern of a query, with what precedes and follows it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from rlc_rewriter.analysis.barriers import searches_last
from rlc_rewriter.analysis.chains import obstacle_after_next
from rlc_rewriter.analysis.context import Downstream, Ending, MatchContext
from rlc_rewriter.analysis.counts import compared_with_zero
from rlc_rewriter.analysis.effects import effect_of, has_shortest_path, is_read_only, repeats
from rlc_rewriter.analysis.fallible import fallible_in
from rlc_rewriter.analysis.functions import aggregates, merges_rows
from rlc_rewriter.analysis.merging import hoisted, merged
from rlc_rewriter.analysis.scopes import (
    Scope,
    column_of,
    columns_of,
    conjuncts,
    imported_by,
    mentioned,
    scope_after,
    unwrapped,
)
from rlc_rewriter.analysis.upstream import Upstream, obstacle_in
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Clause,
    Composite,
    Constant,
    Expression,
    FilterClause,
    FunctionCall,
    Item,
    Iteration,
    Let,
    Match,
    Node,
    NodePattern,
    Operation,
    PatternComprehension,
    PatternPredicate,
    Projection,
    Query,
    ShortestPathExpression,
    SingleQuery,
    Subquery,
    SubqueryCall,
    Union,
    UnwindClause,
    Variable,
)
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.splice import Edit, Piece, Pieces, joined


def find_matches(query: Query, names: Names) -> Iterator[MatchContext]:
    """The matches, in an order in which no probe passes through a later one."""
    return _Finder(names).query(query, Upstream(), Ending.RETURNED if isinstance(query, SingleQuery) else Ending.SHOWN)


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
            obstacle = obstacle_after_next(part) if chained and part is not query.parts[0] else None
            own = replace(upstream, obstacle=upstream.obstacle or obstacle)
            yield from self.query(part, own, Ending.SHOWN if chained and part is not query.parts[-1] else ending)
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
        before: list[tuple[Clause, Upstream]] = []
        for position, clause in enumerate(clauses[: searching[-1] + 1] if searching else ()):
            if position in searching:
                downstream = Downstream(clauses[position + 1 :], ending)
                for context in self._clause(clause, upstream, downstream):
                    own = (
                        context
                        if context.match is clause
                        else hoisted(context.match, clause, upstream, downstream, self._names)
                    )
                    yield replace(context, merged=merged(own, before)) if own else context
            if position != searching[-1]:
                before.append((clause, upstream))
                upstream = upstream.through(clause)

    def _clause(self, clause: Clause, upstream: Upstream, downstream: Downstream) -> Iterator[MatchContext]:
        match clause:
            case Match():
                if any(map(repeats, clause.paths)):
                    yield MatchContext(clause, upstream, downstream)
                    # That is one of Neo4j's defects, for which the whole clause is left to it.
                    if clause.where and has_shortest_path(clause.where):
                        return
                if clause.where and repeats(clause.where):
                    # A bare pattern in a subquery has no keyword, and OPTIONAL would only add null ends.
                    keyword = "MATCH " if clause.is_bare else ""
                    matched = upstream.without_searches(clause.where)
                    matched = matched.then([keyword, clause], scope_after(clause, upstream.scope))
                    yield from self._condition(clause, clause.where, matched)
            case FilterClause():
                yield from self._condition(
                    clause, clause.where, upstream.without_searches(clause.where).through(clause)
                )
            case UnwindClause():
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
                yield from self.query(clause.query, inner, replace(downstream, call=clause))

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
                yield context.inside(aliases=aliases)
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
        self, clause: Match | FilterClause | Projection, where: Expression, upstream: Upstream
    ) -> Iterator[MatchContext]:
        barriers = searches_last(clause)
        for context in self._expression(where, upstream):
            yield context.inside(barriers=barriers)

    def _expression(self, node: Node, upstream: Upstream, use: Ending = Ending.SHOWN) -> Iterator[MatchContext]:
        if predicate := _pattern_predicate(node):
            if repeats(predicate):
                match = Match(predicate.start, predicate.end, False, None, [predicate.path], False, [], None)
                assert isinstance(node, Expression)
                yield MatchContext(match, upstream.inside(upstream.scope), Downstream((), Ending.TESTED), node)
        elif isinstance(node, PatternComprehension):
            if repeats(node.path):
                yield _comprehended(node, upstream.inside(upstream.scope), use)
        elif use is not Ending.TESTED and (listed := _measured_comprehension(node)):
            match = _match_of(listed)
            counter = self._counter(node, [match])
            yield MatchContext(
                match, upstream.inside(upstream.scope), Downstream((), Ending.SHOWN), None, (counter,), (), counter
            )
        elif expression := _shortest_path_in(node):
            yield from self._shortest(node, expression, upstream.inside(upstream.scope))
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
                yield from self._expression(outer, upstream, _use_of(outer, node, use))
            if len(node.variables) == 1 and len(node.outer) == 1:
                name = node.variables[0].name
                unwind: list[Piece] = ["UNWIND ", node.outer[0], f" AS {quote(name)}"]
                if name in upstream.scope:
                    each = self._names.fresh("each")
                    unwind[-1:] = [f" AS {each} WITH *, {each}", unwind[-1]]
                for inner in node.inner:
                    yield from self._expression(inner, upstream.then(unwind, upstream.scope | {name}))
        else:
            for child in children(node):
                yield from self._expression(child, upstream, _use_of(child, node, use))

    def _subquery(
        self, node: Subquery, upstream: Upstream, tested: bool, test: Expression | None
    ) -> Iterator[MatchContext]:
        """If `tested`, all that counts is whether there is a row, and `test` is true just when there is."""
        for context in self.query(
            node.query, upstream.inside(upstream.scope), Ending.TESTED if tested else Ending.SHOWN
        ):
            alone = isinstance(node.query, SingleQuery) and node.query.clauses == [context.match]
            if alone and tested and not context.match.optional:
                context = replace(context, test=test)
            elif not tested and (body := _counted_clauses(node)) and context.match in body:
                counter = self._counter(node, [Node(body[0].start, body[-1].end)])
                context = replace(
                    context, counter=counter, merged=context.merged and replace(context.merged, counter=counter)
                )
            yield context

    def _counter(self, node: Node, clauses: Pieces) -> Edit:
        unit, total, each = Node(node.start, node.start + 1), self._names.fresh("total"), self._names.fresh("each")
        opening = f" reduce({total} = 0, {each} IN COLLECT {{ "
        return self._names.around_unit(node, unit, [opening, *clauses, " RETURN ", unit, f" }} | {total} + {each}) "])

    def _shortest(self, node: Node, expression: ShortestPathExpression, upstream: Upstream) -> Iterator[MatchContext]:
        """`node` is the expression, or the length of its path. Neo4j ignores what its nodes' patterns say."""
        ends = [each for each in expression.path.elements if isinstance(each, NodePattern)]
        bound = [
            each.variable.name for each in ends if each.variable and not (each.labels or each.properties or each.where)
        ]
        if len(bound) != 2 or not upstream.scope.issuperset(mentioned(expression)):
            return
        # The path's variable, and what is returned of it, take the place of the first letter.
        start, name = expression.start, self._names.fresh("path")
        variable = Variable(start, start + 1, name)
        value = variable if node is expression else FunctionCall(start, start + 1, "length", [variable], False)
        path = replace(expression.path, variable=Variable(start, start, name))
        match = Match(start, expression.end, False, None, [path], False, [], None)
        item = Item(start, start + 1, value, Variable(start, start, "value"))
        returned = Projection(start, start + 1, True, False, False, [item], None, None, None)
        are_given = " AND ".join(f"{quote(end)} IS NOT NULL" for end in bound)
        closing = " }[0] END " if path.function == "shortestpath" else " } END "
        pieces: Pieces = [f" CASE WHEN {are_given} THEN COLLECT {{ ", match, " RETURN ", value, closing]
        as_subquery = Edit(node, pieces, (Edit(value, [name if value is variable else f"length({name})"]),))
        yield MatchContext(match, upstream, Downstream([returned], Ending.SHOWN), None, (as_subquery,))


def _use_of(part: Node, whole: Node, use: Ending) -> Ending:
    """Tell what counts of the list that a part of an expression gives, where `use` says the same of the whole."""
    compared = compared_with_zero(whole)
    if compared and isinstance(part, Expression) and unwrapped(part) is compared[0]:
        return Ending.TESTED
    match whole:
        case Operation(operator="()"):
            return use
        case FunctionCall(name="isempty"):
            return Ending.TESTED
        case FunctionCall(name="size") if use is Ending.TESTED:
            return use
        case Operation(operator="IN") if part is whole.operands[1]:
            return Ending.DEDUPLICATED
        case Iteration(kind="any" | "all" | "none") if part in whole.outer and not effect_of(whole):
            return Ending.DEDUPLICATED
    return Ending.SHOWN


def _may_name_an_item(trailing: list[Expression], clause: Projection, scope: Scope) -> bool:
    """Neo4j reads an ORDER BY or WHERE that is written like an item as that item. Rewritten, it would mean another."""
    if not trailing or not any(map(repeats, clause.items)):
        return False
    passed = {column_of(item) for item in clause.items if column_of(replace(item, alias=None)) == column_of(item)}
    hidden = {column_of(item) for item in clause.items} - passed
    lost = scope - passed if merges_rows(clause) and not clause.star else scope & hidden
    return any(mentioned(expression) & lost for expression in trailing)


def _comprehended(node: PatternComprehension, upstream: Upstream, use: Ending) -> MatchContext:
    match, value = _match_of(node), node.projection
    if use is Ending.TESTED and isinstance(value, Constant | Variable):
        as_list = Edit(node, [" CASE WHEN ", node, " THEN [1] ELSE [] END "])
        return MatchContext(match, upstream, Downstream((), use), node, (as_list,))
    item = Item(value.start, value.end, value, None)
    returned = Projection(value.start, value.end, True, False, False, [item], None, None, None)
    as_subquery = Edit(node, [" COLLECT { ", match, " RETURN ", value, " } "])
    return MatchContext(match, upstream, Downstream([returned], use), None, (as_subquery,))


def _match_of(node: PatternComprehension) -> Match:
    return Match(node.path.start, (node.where or node.path).end, False, None, [node.path], False, [], node.where)


def _argument_of(node: Node, function: str) -> Expression | None:
    is_call = isinstance(node, FunctionCall) and node.name == function and len(node.arguments) == 1
    return node.arguments[0] if is_call and isinstance(node, FunctionCall) else None


def _measured_comprehension(node: Node) -> PatternComprehension | None:
    """That of `size([(a)-[*]->(b) | b])`, if it makes no difference that its values are not computed."""
    listed = _argument_of(node, "size")
    if not isinstance(listed, PatternComprehension) or not repeats(listed.path):
        return None
    return listed if _is_harmless(listed.projection, listed.path) else None


def _counted_clauses(count: Subquery) -> list[Clause]:
    """Return the clauses that decide the number of a `COUNT {}`, if another `RETURN` could follow them."""
    if not isinstance(count.query, SingleQuery):
        return []
    *others, last = count.query.clauses
    if not isinstance(last, Projection):
        return [*others, last] if isinstance(last, Match | UnwindClause | FilterClause) else []
    is_plain = last.final and not (merges_rows(last) or last.paging)
    return others if is_plain and all(_is_harmless(item.expression, count) for item in last.items) else []


def _is_harmless(value: Expression, patterns: Node) -> bool:
    elements = [node for node in descendants(patterns) if isinstance(node, NodePattern) and node.variable]
    return not any(fallible_in(value, [node.variable.name for node in elements if node.variable]))


def _shortest_path_in(node: Node) -> ShortestPathExpression | None:
    measured = _argument_of(node, "length")
    if isinstance(measured, ShortestPathExpression) and measured.path.function == "shortestpath":
        return measured
    return node if isinstance(node, ShortestPathExpression) else None


def _pattern_predicate(node: Node) -> PatternPredicate | None:
    node = _argument_of(node, "exists") or node
    return node if isinstance(node, PatternPredicate) else None


def _after_writes(node: Node, upstream: Upstream) -> Upstream:
    if upstream.obstacle or is_read_only(descendants(node)):
        return upstream
    return replace(upstream, obstacle=obstacle_in(node))
