"""What is known of Cypher's functions. Any other name may aggregate, or differ from call to call."""

from __future__ import annotations

from collections.abc import Iterator

from rlc_rewriter.cypher.syntax import Constant, FunctionCall, Node, Projection, Subquery
from rlc_rewriter.cypher.traversal import children

AGGREGATES = frozenset(
    """avg collect collect_list count max min percentile_cont percentile_disc percentilecont percentiledisc stdev
    stdev_pop stdev_samp stdevp sum""".split()  # noqa: SIM905
)

_TEMPORAL = ("date", "datetime", "localdatetime", "localtime", "time")

STABLE = frozenset(
    """abs acos asin atan atan2 btrim cardinality ceil ceiling char_length character_length coalesce coll.distinct
    coll.flatten coll.indexof coll.insert coll.max coll.min coll.remove coll.sort cos cosh cot coth datetime.fromepoch
    datetime.fromepochmillis degrees duration duration.between duration.indays duration.inmonths duration.inseconds
    duration_between e elementid endnode exists exp floor format haversin head id isempty isnan keys labels last left
    length ln local_datetime local_time log log10 lower ltrim nodes normalize nullif path_length pi point point.distance
    point.withinbbox properties property_exists radians range relationships replace reverse right round rtrim sign sin
    sinh size split sqrt startnode string.indexof string.join string.regexreplace substring tail tan tanh timestamp
    toboolean tobooleanlist tobooleanornull tofloat tofloatlist tofloatornull tointeger tointegerlist tointegerornull
    tolower tostring tostringlist tostringornull toupper trim type upper valuetype vector vector.similarity.cosine
    vector.similarity.euclidean vector_dimension_count vector_distance vector_norm zoned_datetime
    zoned_time""".split()  # noqa: SIM905
) | {name + form for name in _TEMPORAL for form in ("", ".statement", ".transaction", ".truncate")}
"""Functions that give one value for the same arguments throughout a statement."""


def reads_the_clock(call: FunctionCall) -> bool:
    """Any argument but a literal may give no more than a time zone."""
    is_temporal = call.name.partition(".")[0].replace("_", "").removeprefix("zoned") in (*_TEMPORAL, "timestamp")
    return is_temporal and not (call.name in _TEMPORAL and any(isinstance(each, Constant) for each in call.arguments))


def aggregates_in(node: Node) -> Iterator[FunctionCall]:
    """The calls that aggregate the rows of the projection that holds this node."""
    if isinstance(node, FunctionCall) and node.name in AGGREGATES:
        yield node
    elif not isinstance(node, Subquery):
        for child in children(node):
            yield from aggregates_in(child)


def aggregates(node: Node) -> bool:
    """After `GROUP BY`, a projection's `ORDER BY` and `WHERE` may do so though no item does."""
    return any(True for _ in aggregates_in(node))


def merges_rows(projection: Projection) -> bool:
    return projection.distinct or projection.grouping is not None or aggregates(projection)
