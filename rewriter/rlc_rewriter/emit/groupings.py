"""Writes the rewrite in which the index gives what several starts reach together, or just how much that is.

A number of ends is put in the variable of the end itself, so that it passes through any aliases to the aggregate.
"""

from __future__ import annotations

from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.emit.clause_builder import MOST_CHEAP_ROWS, ClauseBuilder
from rlc_rewriter.emit.fallbacks import distinct_ends, ends_search
from rlc_rewriter.emit.guards import by_ids, element_ids
from rlc_rewriter.emit.reach import GIVES_ENDS
from rlc_rewriter.emit.rebuilding import declare_ends
from rlc_rewriter.emit.summaries import later_edits
from rlc_rewriter.logical.anchors import Narrowness, narrowness_of
from rlc_rewriter.logical.ends import outward
from rlc_rewriter.logical.operators import Aggregate, Tree
from rlc_rewriter.logical.scan import GroupedEnds, PathScan
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, Piece


def grouped_ends(tree: Tree) -> list[Rewrite]:
    scan, grouped = tree.scan, tree.scan.grouped
    assert grouped
    builder = ClauseBuilder(scan)
    builder.bind(grouped.start)
    (_for_each_key if grouped.keys else _for_all_starts)(builder, scan, grouped)
    declare_ends(builder, scan)
    edits = [*later_edits(tree, scan.columns), Edit(scan.context.match, [" ", *builder.pieces])]
    if not grouped.counts:
        return [Rewrite("answer", GIVES_ENDS, tuple(edits), tuple(builder.lookups))]
    items = next(each for each in tree.operators if isinstance(each, Aggregate)).items
    edits[:0] = [scan.names.keep(item) for item in items if item.alias is None and aggregates(item)]
    edits += [Edit(call, [" max(", *call.arguments, ") "]) for call in grouped.counts]
    are_many = bool(grouped.keys) and narrowness_of(grouped.start, scan) < Narrowness.LISTED
    reason = "the index counts the ends of the paths"
    return [Rewrite("answer", reason, tuple(edits), tuple(builder.lookups), Gain.ALWAYS, spares_searches=are_many)]


def _for_all_starts(builder: ClauseBuilder, scan: PathScan, grouped: GroupedEnds) -> None:
    segment, start, end = scan.graph.segments[0], grouped.start, grouped.end
    question = Reach(outward(segment, start, scan.graph), Grouping.UNION_COUNT if grouped.counts else Grouping.UNION)
    answer = builder.ask(question, [start], MOST_CHEAP_ROWS)
    starts, each = scan.names.fresh("starts"), scan.names.fresh("node")
    builder.pieces += [f"WITH collect(DISTINCT {quote(start)}) AS {starts} "]
    known = f"{by_ids(answer, 'starts', each)} IS NOT NULL"
    case = f"CASE WHEN size({starts}) = {answer}.count AND all({each} IN {starts} WHERE {known}) THEN"
    if grouped.counts:
        builder.pieces += [f"WITH {case} {answer}.targets", *_else_counted(scan, grouped, starts)]
        return
    ids = element_ids(f"{answer}.targets", f"{answer}.prefix", scan.names)
    search = ends_search(scan.context, segment, end)
    builder.bind_each(end, [f"{case} {ids} ELSE COLLECT {{ UNWIND {starts} AS {quote(start)} ", *search, " } END"])
    builder.pieces += [f"WITH {quote(end)} "]


def _for_each_key(builder: ClauseBuilder, scan: PathScan, grouped: GroupedEnds) -> None:
    start, end = quote(grouped.start), quote(grouped.end)
    starts, first, each, known = map(scan.names.fresh, ("starts", "first", "node", "known"))
    builder.pieces += ["WITH ", *(piece for key in grouped.keys for piece in (key, f" AS {scan.names.fresh('key')}, "))]
    builder.pieces += [f"collect(DISTINCT {start}) AS {starts} "]
    groups = list(builder.pieces)
    builder.pieces += [f"UNWIND {starts} AS {start} WITH {start}, head({starts}) AS {first} "]
    question = Reach(outward(scan.graph.segments[0], grouped.start, scan.graph), Grouping.GROUP_COUNTS)
    answer = builder.ask(question, [grouped.start, first], MOST_CHEAP_ROWS)
    is_known = f"{known}[1] = size({starts}) AND all({each} IN {starts} WHERE {by_ids(answer, 'of', each)} = {known})"
    builder.pieces = [
        *groups,
        f"WITH {starts}, {answer}.of[elementId(head({starts}))] AS {known}",
        f" WITH {starts}, CASE WHEN {is_known} THEN {known}[2]",
        *_else_counted(scan, grouped, starts),
        f"WHERE {end} > 0 WITH head({starts}) AS {start}, {end} ",
    ]


def _else_counted(scan: PathScan, grouped: GroupedEnds, starts: str) -> list[Piece]:
    """End a `CASE` with Neo4j's own count, and name its value as the end."""
    search = distinct_ends(scan.context, scan.graph, scan.graph.segments[0], grouped.end)
    return [f" ELSE COUNT {{ UNWIND {starts} AS {quote(grouped.start)} ", *search, f" }} END AS {quote(grouped.end)} "]
