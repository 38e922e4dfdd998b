"""Where shortest paths or their lengths are wanted, the index finds them, and Neo4j rebuilds them from their ids."""

from __future__ import annotations

from dataclasses import dataclass

from rlc_native.expression import atoms
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.path_uses import bounded_length, one_shortest_will_do, uses_of
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import RelationshipPattern
from rlc_rewriter.filters import round_of
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.clause_builder import ClauseBuilder, Join, Order, orders_for
from rlc_rewriter.patterns.ends import outward
from rlc_rewriter.patterns.fallbacks import keyword, path_of, tests_of
from rlc_rewriter.patterns.guards import by_ids, element_ids
from rlc_rewriter.patterns.neo4j_defects import is_unsafe_on_loops
from rlc_rewriter.patterns.preconditions import chooses, lone_segment, picks_one, require_applicable_filters
from rlc_rewriter.patterns.printing import all_of
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.patterns.trails import may_match_twice
from rlc_rewriter.plan import NotApplicable, Rewrite
from rlc_rewriter.questions import ShortestPaths
from rlc_rewriter.splice import Edit, Piece


@dataclass(frozen=True, slots=True)
class _Wanted:
    every: bool
    lengths: bool
    """Whether the lengths are all that is read. The path's variable then holds the number."""
    steps: str | None
    """The variable of a `[steps*]`, where it is read."""
    edits: tuple[Edit, ...]


def witness_match(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment = lone_segment(graph)
    if segment is None or not (wanted := _wanted(context, graph, segment, names)):
        return []
    rewrites = []
    # shortestPath() is run for each pair of ends, and fails on one node twice.
    for order in [Order(pairs=True, unpinned=True)] if segment.path.function else orders_for(context, graph):
        builder = ClauseBuilder(context, graph, names)
        for join in builder.joins(order):
            _trace(builder, context, graph, join, wanted, names)
        edits = (*wanted.edits, builder.edit())
        rewrites.append(Rewrite("witness", "the index finds the shortest paths", edits, tuple(builder.lookups)))
    return rewrites


def _wanted(context: MatchContext, graph: QueryGraph, segment: Segment, names: Names) -> _Wanted | None:
    path, first = segment.path, segment.elements[0]
    every = path.function == "allshortestpaths" or bool(
        path.selector and (path.selector.kind, path.selector.count) == ("SHORTEST GROUPS", 1)
    )
    alone = len(segment.elements) == 1 and isinstance(first, RelationshipPattern)
    variable = first.variable if alone and isinstance(first, RelationshipPattern) else None
    steps = variable.name if variable and variable.name in segment.read else None
    if path.mode or (len(context.match.paths) > 1 and not path.function):
        return None
    asks_for_shortest = every or path.function or picks_one(path)
    bounds = [length for condition in graph.conditions if (length := bounded_length(condition, segment.read))]
    uses = [uses_of(name, context.downstream) for name in sorted(segment.read)]
    is_read_whole = any(use.whole for use in uses)
    if not asks_for_shortest:
        only_bounded = bounds and not segment.read & graph.needed and not what_counts_rows(context.downstream)
        one_will_do = only_bounded or one_shortest_will_do(segment.read, context.downstream)
        if chooses(path) or (steps and is_read_whole) or not one_will_do:
            return None
    require_applicable_filters(segment)
    if any(map(round_of, atoms(segment.expression))):
        raise NotApplicable(
            "the group's condition ties its steps together; keep each condition to one step and its nodes"
        )
    if segment.tests and segment.has_old_lower_bound:
        raise NotApplicable("with a test of all its steps, write the lower bound of `[*2..]` as `{2,}`")
    if every and may_match_twice(segment.expression) and what_counts_rows(context.downstream):
        raise NotApplicable("one path may match the repeats in several ways, and gives a row for each; add DISTINCT")
    if inner := segment.read - segment.names - {steps}:
        raise NotApplicable(f"the statement reads `{min(inner)}`, from inside the pattern; read the path instead")
    if sum(graph.mentions[name] - 1 for name in segment.read) > len(bounds) or segment.read & context.upstream.scope:
        raise NotApplicable(
            "a condition of the MATCH reads the paths; move it to a later WITH if it may come after the choice"
        )
    if is_read_whole:
        if context.match.follows_walks:
            raise NotApplicable("a path that repeats a relationship cannot be rebuilt")
        return _Wanted(every, False, steps, ())
    edits = [names.keep(item) for use in uses for item in use.unnamed]
    for call, variable, extra in (*bounds, *(length for use in uses for length in use.lengths)):
        edits.append(Edit(call, [" (", variable, f" + {extra}) " if extra else ") "]))
    return _Wanted(every, True, None, tuple(edits))


def _trace(
    builder: ClauseBuilder, context: MatchContext, graph: QueryGraph, join: Join, wanted: _Wanted, names: Names
) -> None:
    segment, open_end = join.segment, join.open_end
    ends = [join.start] if open_end else [segment.left, segment.right]
    question = ShortestPaths(
        outward(segment, join.start, graph) if open_end else segment.expression,
        walks=context.match.follows_walks,
        paired=not open_end,
        every=wanted.every,
        lengths=wanted.lengths,
        reversed=open_end == segment.left,
        fails_on_loops=is_unsafe_on_loops(segment, paired=not open_end),
    )
    answer = builder.ask(question, ends)
    known, found, path = by_ids(answer, "paths", *ends), names.fresh("found"), names.fresh("path")
    ids = f"{found}[1]" if wanted.lengths else element_ids(f"{found}[1]", f"{answer}.link_prefix", names)
    rows = [
        f"CASE WHEN {known} IS NULL THEN COLLECT {{ ",
        *_search(context, segment, open_end or segment.right, wanted, names),
        f" }} ELSE [{found} IN {known} | [{answer}.prefix + toString({found}[0]), {ids}]] END",
    ]
    row = names.fresh("row")
    builder.pieces += ["UNWIND ", *rows, f" AS {row} "]
    if open_end:
        builder.bind(open_end, where=[f"elementId({quote(open_end)}) = {row}[0]"])
    if not wanted.lengths:
        builder.pieces += [_rebuilt(segment, row, path, names)]
    for name in sorted(segment.read):
        value = f"{row}[1]" if wanted.lengths else f"relationships({path})" if name == wanted.steps else path
        builder.declare(name, value)


def _search(context: MatchContext, segment: Segment, end: str, wanted: _Wanted, names: Names) -> list[Piece]:
    """Clauses by which Neo4j finds the same rows itself."""
    path, step, conditions = names.fresh("path"), names.fresh("step"), tests_of(segment)
    if conditions:
        path = quote(min(segment.names, default=path))
    selector = "ALL SHORTEST " if wanted.every else "SHORTEST 1 "
    if segment.path.function:
        pattern = [f"{path} = ", "allShortestPaths(" if wanted.every else "shortestPath(", *path_of(segment), ")"]
        if segment.fails_on_loops:
            # One node twice was declined if the probe saw it. Any other such row has yet to be filtered out.
            conditions.append([f"{quote(segment.left)} <> {quote(segment.right)}"])
        pattern += [" WHERE ", *all_of(conditions)] if conditions else []
    elif conditions:
        pattern = [selector, f"({path} = ", *path_of(segment), " WHERE ", *all_of(conditions), ")"]
    else:
        pattern = [f"{path} = ", selector, *path_of(segment)]
    value = f"length({path})" if wanted.lengths else f"[{step} IN relationships({path}) | elementId({step})]"
    return [keyword(context), *pattern, f" RETURN [elementId({quote(end)}), {value}]"]


def _rebuilt(segment: Segment, row: str, path: str, names: Names) -> str:
    """A clause that binds `path`. Cypher makes a path only by matching one, here along a given list."""
    at, step, steps = names.fresh("place"), names.fresh("step"), names.fresh("steps")
    left, right = quote(segment.left), quote(segment.right)
    return (
        f"CALL ({', '.join(dict.fromkeys([left, right, row]))}) {{ WITH COLLECT {{"
        f" UNWIND range(0, size({row}[1]) - 1) AS {at}"
        f" MATCH ()-[{step}]->() WHERE elementId({step}) = {row}[1][{at}] RETURN {step} ORDER BY {at}"
        f" }} AS {steps} MATCH {path} = ({left})-[{steps}*0..]-({right}) RETURN {path} LIMIT 1 }} "
    )
