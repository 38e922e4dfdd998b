"""The ways to search a segment whose ends are sets: which end Neo4j finds first, and what is tested of the other."""

from __future__ import annotations

from dataclasses import dataclass

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.scopes import identified, mentioned, unwrapped
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Operation, Property
from rlc_rewriter.filters import given_in
from rlc_rewriter.patterns.anchors import Narrowness, narrowness_of
from rlc_rewriter.patterns.clause_builder import MOST_CHEAP_ROWS, MOST_ROWS, Order, orders_for
from rlc_rewriter.patterns.preconditions import lone_segment
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment


@dataclass(frozen=True, slots=True)
class Either:
    """`f(x) OR g(y)`, with the options that read each end."""

    condition: Expression
    options: dict[str, list[Expression]]


@dataclass(frozen=True, slots=True)
class Search:
    """With an `order`, the statement binds the start of each segment, and looks its paths up.

    Otherwise a read of its own finds all the `starts`, and there is one table. With two of those, the first search is
    for the paths whose start meets its side of `either`, and the second for the rest.
    """

    most_rows: int
    order: Order | None = None
    starts: tuple[str, ...] = ()
    either: Either | None = None


def searches_for(context: MatchContext, graph: QueryGraph) -> list[Search]:
    """Best first. A later one serves where a probe finds too many ends."""
    segment = lone_segment(graph)
    if segment is None:
        return [Search(MOST_CHEAP_ROWS, order) for order in orders_for(context, graph)]
    rank = {end: narrowness_of(end, context, graph) for end in segment.ends}
    ends, given = sorted(rank, key=rank.__getitem__, reverse=True), set(given_in(segment.expression))
    keyed = [end for end in ends if rank[end] >= Narrowness.PINNED or _depends_on_rows(end, segment, context, graph)]
    searches = []
    if len(ends) == 2 and (len(keyed) == 2 or given.issuperset(ends) or _are_tied(segment, graph)):
        searches.append(Search(MOST_ROWS if keyed else MOST_CHEAP_ROWS, Order(pairs=True, unpinned=True)))
    for end in [end for end in ends if given or (keyed and (end in keyed or rank[end] >= Narrowness.TESTED))]:
        if all(rank[other] is not Narrowness.BOUND for other in ends if other != end):
            searches.append(Search(MOST_ROWS, Order(pairs=False, first=end)))
    if not keyed and not given:
        if either := either_in(segment, context, graph):
            searches.append(Search(MOST_ROWS, starts=segment.ends, either=either))
        narrowed = [end for end in ends if rank[end] > Narrowness.ANY]
        searches += [Search(MOST_ROWS, starts=(end,)) for end in narrowed if len(narrowed) > 1]
        searches.append(Search(MOST_ROWS, starts=(ends[0],)))
    last = searches.pop()
    return [*searches, Search(MOST_CHEAP_ROWS, last.order, last.starts)]


def is_independent(end: str, context: MatchContext, graph: QueryGraph) -> bool:
    """Whether its node patterns mean the same for every row that comes to the `MATCH`."""
    parts = [part for pattern in graph.nodes[end] for part in (pattern.labels, pattern.properties) if part]
    return end not in context.upstream.scope and not any(mentioned(part) & context.upstream.scope for part in parts)


def _depends_on_rows(end: str, segment: Segment, context: MatchContext, graph: QueryGraph) -> bool:
    """Whether an earlier variable narrows it, other than the other end."""
    reads = (_reads(each, context, graph) for each in graph.conditions if not repeats(each))
    earlier = context.upstream.scope.difference(segment.ends)
    return not is_independent(end, context, graph) or any({end} < each <= earlier | {end} for each in reads)


def tests_of_end(end: str, context: MatchContext, graph: QueryGraph) -> list[Expression]:
    """The conditions that read it and no other variable."""
    return [each for each in graph.conditions if _reads(each, context, graph) == {end} and not repeats(each)]


def either_in(segment: Segment, context: MatchContext, graph: QueryGraph) -> Either | None:
    for condition in graph.conditions:
        inner = unwrapped(condition)
        if isinstance(inner, Operation) and inner.operator == "OR" and not repeats(inner):
            options = {
                end: [each for each in inner.operands if _reads(each, context, graph) == {end}] for end in segment.ends
            }
            if len(options) == 2 and all(options.values()) and sum(map(len, options.values())) == len(inner.operands):
                return Either(condition, options)
    return None


def how_ends_differ(segment: Segment, graph: QueryGraph) -> tuple[bool, list[Expression]]:
    """Whether a condition keeps the ends from being one node, and those that say no more than that."""
    found = {}
    for condition in graph.conditions:
        inner, operators = unwrapped(condition), ["<>", "<", ">"]
        if isinstance(inner, Operation) and inner.operator == "NOT":
            inner, operators = unwrapped(inner.operands[0]), ["="]
        if isinstance(inner, Operation) and inner.operator in operators and _compares_ends(inner, segment):
            is_unequal, is_of_values = inner.operator in ("<>", "="), isinstance(inner.operands[0], Property)
            # NaN is unequal to itself. Where one node twice is an error, there is no row for it either way.
            if not (is_unequal and is_of_values) or segment.fails_on_loops:
                found[condition] = is_unequal and not is_of_values
    return bool(found), [condition for condition, is_all in found.items() if is_all]


def _are_tied(segment: Segment, graph: QueryGraph) -> bool:
    tests = (each for each in map(unwrapped, graph.conditions) if isinstance(each, Operation) and each.operator == "=")
    return any(_compares_ends(test, segment) for test in tests)


def _compares_ends(comparison: Operation, segment: Segment) -> bool:
    """Whether it sets the two ends against each other, or their ids, or one property of both."""
    kinds = {
        each.key if isinstance(each, Property) else (each.name,) if isinstance(each, FunctionCall) else None
        for each in comparison.operands
    }
    ends = set(segment.ends)
    return len(kinds) == 1 and len(ends) == 2 and set(map(identified, comparison.operands)) == ends


def _reads(condition: Expression, context: MatchContext, graph: QueryGraph) -> set[str]:
    return mentioned(condition) & (graph.declared | context.upstream.scope)
