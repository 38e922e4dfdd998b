"""Keeps Neo4j from testing a rewritten pattern ahead of the cheap conditions around it.

The probe sees only the rows that meet those conditions, so for each other row Neo4j would search by itself.
"""

from __future__ import annotations

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import conjuncts
from rlc_rewriter.cypher.syntax import FilterClause, Match, Node, Projection
from rlc_rewriter.splice import Edit, Pieces, joined

BARRIER = " WITH * SKIP 0 WHERE "
"""Neo4j's planner moves no condition past a SKIP."""


def searches_last(clause: Match | FilterClause | Projection) -> tuple[Edit, ...]:
    """The edit that has the conditions with a repeated pattern tested after the clause's other conditions."""
    is_rewritten_whole = isinstance(clause, Match) and any(map(repeats, clause.paths))
    if clause.where is None or clause.where.end != clause.end or is_rewritten_whole:
        return ()
    conditions = conjuncts(clause.where)
    cheap = joined(" AND ", ([each] for each in conditions if not repeats(each))) or ["true"]
    searches = joined(" AND ", ([each] for each in conditions if repeats(each)))
    rest: Pieces = [BARRIER, *searches, " "]
    # No clause may follow a bare pattern, and one after OPTIONAL MATCH would drop the row.
    if isinstance(clause, Match) and (clause.optional or clause.is_bare):
        rest = [" AND CASE WHEN ", *cheap, " THEN CASE WHEN ", *searches, " THEN true END END "]
    return (Edit(clause, [Node(clause.start, clause.where.start), " ", *cheap, *rest]),)
