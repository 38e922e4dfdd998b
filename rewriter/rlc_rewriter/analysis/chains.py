"""What a rewrite must not change in a query that follows `NEXT`.

Neo4j runs a `UNION`, or a query in braces, either once on all the rows that `NEXT` hands it or once for each row. It
chooses by the clauses that it finds in any of the branches, and a rewrite adds such clauses: `CALL`, `SKIP` and
aggregates. A `WHEN` always runs once for each row, and a plain query always on all rows.
"""

from __future__ import annotations

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import merges_rows
from rlc_rewriter.analysis.scopes import paging_of
from rlc_rewriter.cypher.syntax import Composite, Projection, Query, SingleQuery, Union


def obstacle_after_next(query: Query) -> str | None:
    """Say why no pattern in this query may be rewritten, or return None where Neo4j's choice cannot show."""
    is_fixed = isinstance(query, SingleQuery) or (isinstance(query, Composite) and query.kind == "WHEN")
    if is_fixed or not (effect_of(query) or _relates_rows(query)):
        return None
    return "after NEXT, a rewrite may have Neo4j run a UNION or braces row by row; use WITH and CALL instead"


def _relates_rows(query: Query) -> bool:
    """Whether what becomes of one row depends on the others."""
    if isinstance(query, SingleQuery):
        return any(paging_of(each) or (isinstance(each, Projection) and merges_rows(each)) for each in query.clauses)
    assert isinstance(query, Union | Composite)
    return (isinstance(query, Union) and query.distinct) or any(map(_relates_rows, query.parts))
