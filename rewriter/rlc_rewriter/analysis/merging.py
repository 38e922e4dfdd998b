"""Joins a pattern with the `MATCH` clauses before it that only find its ends, so that those are searched as sets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from rlc_rewriter.analysis.context import Downstream, MatchContext
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import conjuncts, declared_by, mentioned, scope_after
from rlc_rewriter.analysis.upstream import Upstream
from rlc_rewriter.cypher.syntax import (
    Clause,
    Expression,
    FunctionCall,
    Match,
    NodePattern,
    Operation,
    Path,
    Projection,
    ShortestPathExpression,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.splice import Edit


def merged(context: MatchContext, before: Sequence[tuple[Clause, Upstream]]) -> MatchContext | None:
    """Return the `MATCH` as one with those of the clauses before it that can join it, if any can."""
    match, result = context.match, None
    own = {name for path in match.paths for name in declared_by(path)}
    for clause, upstream in reversed(before) if not match.optional else ():
        if not isinstance(clause, Match) or clause.optional or clause.hinted or clause.mode or repeats(clause):
            break
        nodes = [path.elements[0] for path in clause.paths if len(path.elements) == 1 and not path.variable]
        names = [node.variable.name for node in nodes if isinstance(node, NodePattern) and node.variable]
        if len(names) < len(clause.paths) or not own.issuperset(names):
            break
        # A subquery of its own may use a name that comes into scope only later.
        if mentioned(clause) & own - scope_after(clause, upstream.scope):
            break
        conditions = [*conjuncts(clause.where), *conjuncts(match.where)]
        where = Operation(clause.start, match.end, "AND", conditions) if conditions else None
        match = replace(match, paths=[*match.paths, *clause.paths], where=where)
        blanks = (*(result or context).aliases, Edit(clause, [" "]))
        result = replace(context, match=match, upstream=upstream, aliases=blanks)
    return result


def hoisted(
    match: Match, clause: Clause, upstream: Upstream, downstream: Downstream, names: Names
) -> MatchContext | None:
    """Return the `length(shortestPath(...))` of a projection as a `MATCH` before it, if each row computes it.

    `match` is the one that was made for the expression. Two ends with no path then give no row, instead of a null.
    """
    path = match.paths[0]
    if not isinstance(clause, Projection) or path.function != "shortestpath" or path.variable is None:
        return None
    if sum(isinstance(node, Path) for node in descendants(clause)) > 1:
        return None
    for at, item in enumerate(clause.items):
        if value := _with_path(item.expression, path.variable):
            items = [*clause.items[:at], replace(item, expression=value), *clause.items[at + 1 :]]
            later = replace(downstream, clauses=[replace(clause, items=items), *downstream.clauses])
            edits = (*([] if item.alias else [names.keep(item)]), Edit(clause, [" ", match, " ", clause]))
            return MatchContext(match, upstream, later, aliases=edits, drops_nulls=True)
    return None


def _with_path(value: Expression, path: Variable) -> Expression | None:
    """Put the variable in the place of the `shortestPath(...)`, if only calls of one argument lead to its length."""
    if not isinstance(value, FunctionCall) or len(value.arguments) != 1:
        return None
    if isinstance(value.arguments[0], ShortestPathExpression):
        return replace(value, arguments=[replace(path)]) if value.name == "length" else None
    inner = _with_path(value.arguments[0], path)
    return inner and replace(value, arguments=[inner])
