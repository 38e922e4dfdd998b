"""Whether a statement ends in a `LIMIT` that some of a pattern's rows would fill as well as all."""

from __future__ import annotations

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, merges_rows
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.cypher.syntax import Clause, Constant, Paging, Parameter, Projection, Query, SingleQuery


def limit_after(context: MatchContext, query: Query) -> int | str | None:
    """The `LIMIT`, or its parameter's name, if any result with that many rows is right whichever rows led to it."""
    if not isinstance(query, SingleQuery) or context.match not in query.clauses or context.match.optional:
        return None
    downstream = context.downstream.clauses
    for position, clause in enumerate(downstream, 1):
        # A function that we do not know may aggregate.
        if effect_of(clause):
            return None
        if isinstance(clause, Projection) and aggregates(clause):
            return None
        paging = clause.paging if isinstance(clause, Projection) else clause
        if not isinstance(paging, Paging):
            continue
        is_filtered = isinstance(clause, Projection) and clause.where
        # Pages that are fetched by SKIP should fit together, though Neo4j does not promise it.
        if paging.order or paging.skip or is_filtered or not all(map(_keeps_each_row, downstream[position:])):
            return None
        if isinstance(paging.limit, Parameter):
            return paging.limit.name
        return paging.limit.value if isinstance(paging.limit, Constant) and type(paging.limit.value) is int else None
    return None


def _keeps_each_row(clause: Clause) -> bool:
    if not isinstance(clause, Projection) or merges_rows(clause) or clause.where or effect_of(clause):
        return False
    return not (clause.paging and (clause.paging.skip or clause.paging.limit))
