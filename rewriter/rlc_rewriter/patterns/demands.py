"""What the rest of a statement needs of a `MATCH`'s paths, so that the index hands back no more than that."""

from __future__ import annotations

from dataclasses import dataclass, field

from rlc_native.expression import atoms, shortest_walk
from rlc_native.matches import Element, Mode
from rlc_rewriter.analysis.elements import element_read_by
from rlc_rewriter.analysis.limits import Page, amount_of, is_only_for, page_after
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.path_uses import ENDS, Part, Use, bound_in
from rlc_rewriter.cypher.syntax import Expression, Parameter
from rlc_rewriter.filters import round_of
from rlc_rewriter.patterns.modes import mode_of
from rlc_rewriter.patterns.neo4j_defects import LARGEST_COUNT
from rlc_rewriter.patterns.preconditions import (
    chooses,
    lone_segment,
    may_share_edges_in,
    require_applicable_filters,
)
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.questions import Amount


@dataclass(slots=True)
class Demand:
    """The fields that a `TableQuestion` also has mean the same. An `element` is first or last from the left."""

    mode: Mode
    absorbed: list[Expression]
    """The conditions that the index applies, as a mode or as a bound on the length."""
    longest: tuple[Amount, ...] = ()
    uses: list[Use] = field(default_factory=list)
    """Of the path variables, outside those conditions."""
    is_counted: bool = False
    needs_edges: bool = False
    whole_paths: set[str] = field(default_factory=set)
    """The variables that must hold a path value. Any other path's variable gets a map of the parts that are read."""
    element: Element | None = None
    shortest: Amount | None = None
    groups: bool = False
    longest_only: bool = False
    page: Page | None = None
    is_filtered: bool = False
    """Whether Neo4j drops some paths for more than their ends."""

    @property
    def is_witnessed(self) -> bool:
        """Whether the index finds paths one by one."""
        return self.needs_edges or self.shortest is not None

    @property
    def parts(self) -> set[Part]:
        return {use.part for use in self.uses}


def demand_of(context: MatchContext, graph: QueryGraph) -> Demand:
    lone, downstream, names = lone_segment(graph), context.downstream, graph.read
    _require_searchable(context, graph)
    demand = Demand(*mode_of(context, graph))
    if lone and graph.end_hop:
        demand.element = Element.LAST_EDGE if graph.end_hop.right == lone.right else Element.FIRST_EDGE
        return demand
    bounds = {each: bound for each in graph.conditions if lone and (bound := bound_in(each, *graph.path_names))}
    for condition, bound in bounds.items():
        if len(graph.segments[0].names) < 2 and (amount := amount_of(bound.limit, extra=bound.extra)):
            demand.longest += (amount,)
            demand.absorbed.append(condition)
    uses = graph.uses(downstream, demand.absorbed)
    demand.uses, demand.is_counted = uses.found, what_counts_rows(downstream) is not None
    of_ends = {use.variable for use in uses.found if use.part in ENDS}
    filters = [each for each in graph.conditions if each not in demand.absorbed and graph.reads(each, names, of_ends)]
    is_shared = may_share_edges_in(context, graph)
    demand.is_filtered = bool(filters) or is_shared
    is_shortest_kept = not is_shared and bounds.keys() >= set(filters)

    inside = [use for use in uses.found if use.part not in ENDS]
    is_chosen = lone is not None and (chooses(lone.path) or lone.path.function is not None)
    if (
        lone
        and demand.mode in (Mode.WALK, Mode.TRAIL)
        and not (uses.whole or is_chosen or filters or demand.is_counted)
    ):
        demand.element = element_read_by(inside, downstream, may_be_empty=not shortest_walk(lone.expression))
    is_listed = bool(demand.parts - ENDS - {Part.LENGTH}) and not demand.element
    demand.needs_edges = bool(uses.whole) or is_listed or is_shared
    demand.whole_paths = uses.whole & graph.path_names[0]
    if demand.mode is Mode.WALK and demand.whole_paths:
        raise NotApplicable("a path that repeats a relationship cannot be rebuilt")
    demand.page = None if demand.element else page_after(names, uses, downstream)
    if lone and is_chosen:
        _select(demand, lone, [each for each in filters if each not in bounds])
    elif lone and is_shortest_kept and not demand.element:
        only_bounded = (
            not demand.is_counted and not uses.whole and {*inside} <= {each.length for each in bounds.values()}
        )
        if only_bounded or is_only_for("min", names, uses, downstream):
            demand.shortest = Amount(1)
        elif demand.page and demand.page.for_each_pair:
            demand.shortest = demand.page.rows
        elif not filters and not demand.needs_edges:
            demand.longest_only = is_only_for("max", names, uses, downstream)
    return demand


def _require_searchable(context: MatchContext, graph: QueryGraph) -> None:
    if not lone_segment(graph) and any(chooses(path) or path.function or path.mode for path in context.match.paths):
        raise NotApplicable(
            "a selector or a mode speaks of a path whose inner nodes or relationships are read; read them from the path"
        )
    if any(graph.declarations[name] > 1 or name in context.upstream.scope for name in graph.read):
        raise NotApplicable("a list of relationships stands in two patterns")
    for segment in graph.segments:
        require_applicable_filters(segment)
        if any(map(round_of, atoms(segment.expression))):
            raise NotApplicable(
                "the group's condition ties its steps together; keep each condition to one step and its nodes"
            )


def _select(demand: Demand, segment: Segment, filters: list[Expression]) -> None:
    """A condition after a selector comes after its choice. One inside it, or after `shortestPath`, comes before."""
    path, selector = segment.path, segment.path.selector
    if any(path.function or path.start <= each.start < path.end for each in filters):
        raise NotApplicable(
            "a condition of the MATCH reads the paths; move it to a later WITH if it may come after the choice"
        )
    if segment.tests and segment.has_old_lower_bound:
        raise NotApplicable("with a test of all its steps, write the lower bound of `[*2..]` as `{2,}`")
    count = selector.count if selector else 1
    demand.shortest = Amount(0, (count.name,), LARGEST_COUNT) if isinstance(count, Parameter) else Amount(count)
    demand.groups = selector.kind == "SHORTEST GROUPS" if selector else path.function == "allshortestpaths"
