"""The rewrites that put tables from the index in the place of a `MATCH`'s segments."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.weights import weighted_by
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.clause_builder import ClauseBuilder, Join
from rlc_rewriter.patterns.demands import Demand, demand_of
from rlc_rewriter.patterns.ends import outward
from rlc_rewriter.patterns.guards import guarded_ends
from rlc_rewriter.patterns.preconditions import lone_segment
from rlc_rewriter.patterns.query_graph import QueryGraph, query_graph_of
from rlc_rewriter.patterns.rebuilding import declare_paths, declare_summaries
from rlc_rewriter.patterns.searches import Search, searches_for
from rlc_rewriter.patterns.tables import Table
from rlc_rewriter.plan import NotApplicable, Rewrite, Route
from rlc_rewriter.questions import Column, Grouping, Reach
from rlc_rewriter.splice import Edit


def with_tables(
    route: Route, reason: str, context: MatchContext, graph: QueryGraph, demand: Demand, names: Names
) -> list[Rewrite]:
    """Ends that are found by a `MATCH` of their own are searched as sets too, and not only pair by pair."""
    ways = [(context, graph, demand, search) for search in searches_for(context, graph)]
    if (merged := context.merged) and lone_segment(graph) and not graph.end_hop:
        whole = query_graph_of(merged, names)
        sets = [search for search in searches_for(merged, whole) if search.starts]
        ways[:0] = [(merged, whole, demand_of(merged, whole), search) for search in sets]
    rewrites, refusals = [], []
    for way in ways:
        try:
            rewrite = _rewrite(route, reason, *way, names)
            rewrites.append(rewrite if way[0] is context else replace(rewrite, edits=way[0].aliases + rewrite.edits))
        except NotApplicable as refusal:
            refusals.append(refusal)
    if not rewrites:
        raise refusals[0]
    return rewrites


def _rewrite(
    route: Route, reason: str, context: MatchContext, graph: QueryGraph, demand: Demand, search: Search, names: Names
) -> Rewrite:
    builder = ClauseBuilder(context, graph, names)
    builder.withdraw(demand.absorbed)
    tables = {segment: Table(builder, context, graph, demand, names, segment) for segment in graph.segments}
    is_open = search.order is None
    if search.order is None:
        tables[graph.segments[0]].read_whole(search)
    else:
        # A segment that more must follow first gives only its ends, so that no paths are found for ends that drop out.
        waiting: list[Join] = []
        for join in builder.joins(search.order):
            is_open = join.open_end is not None
            if join.is_last:
                tables[join.segment].look_up(join, search.most_rows)
                continue
            if join.open_end:
                answer = builder.ask(Reach(outward(join.segment, join.start, graph), Grouping.LISTS), [join.start])
                walks = replace(join.segment, exact=True)
                builder.bind_each(join.open_end, guarded_ends(context, walks, join.start, join.open_end, answer, names))
            waiting.append(replace(join, open_end=None))
        for join in waiting:
            tables[join.segment].look_up(join, search.most_rows)

    uses = graph.uses(context.downstream, demand.absorbed)
    (declare_paths if demand.needs_edges else declare_summaries)(builder, graph, demand, list(tables.values()), names)
    if demand.needs_edges:
        uses = uses.of(graph.path_names[0] - demand.whole_paths)
    builder.finish()
    edits = [*uses.edits(names), *_repeated(builder, context, list(tables.values()), names), builder.edit()]
    spares_searches = search.either is not None or (is_open and graph.segments[0].path.function is not None)
    return Rewrite(route, reason, tuple(edits), tuple(builder.lookups), spares_searches=spares_searches)


def _repeated(builder: ClauseBuilder, context: MatchContext, tables: list[Table], names: Names) -> list[Edit]:
    """A row for a group of paths gets a weight, or where that will not do is repeated for each."""
    if not (counts := list(filter(None, (table.cell(Column.COUNT) for table in tables)))):
        return []
    weight = names.fresh("weight")
    if (edits := weighted_by(weight, context, names)) is not None:
        builder.declare(weight, " * ".join(counts), is_returned=True)
        return edits
    builder.pieces += [f"UNWIND range(1, {count}) AS {names.fresh('copy')} " for count in counts]
    return []
