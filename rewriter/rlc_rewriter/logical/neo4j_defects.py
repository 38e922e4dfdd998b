"""Forms for which some of Neo4j's plans give a wrong result. Ours must be the same, so they are left to Neo4j.

These are all such forms that we know, wherever they are checked.

- `OPTIONAL MATCH p = ...` with a quantifier or selector may give an empty path in place of null.
- An undirected `ALL SHORTEST` from a node to itself may miss a loop.
- One undirected step whose condition ties its two nodes, or one of them to it, may miss a cycle that can be taken only
  one way round.
- `ACYCLIC` with a lower bound of 0 may miss the empty path.
- A selector over `[*2..]`, or a higher lower bound, may ignore the bound. `{2,}` is safe.
- A bound or a selector's count past 2,147,483,647 may keep only its low 32 bits.
- `shortestPath` in a subquery, with a condition on the whole path, may fail if
  `dbms.cypher.forbid_exhaustive_shortestpath` is set.
- A `shortestPath` whose path the next `MATCH` reads may find a longer path, which meets that condition.
- A `shortestPath` in the `WHERE` of a repeated pattern may run too early, and fail if both ends are one node.

After `NEXT`, a rewrite could change whether Neo4j runs a `UNION` or braces row by row. So a pattern in there is left to
Neo4j if any branch aggregates, sorts, pages, writes or drops duplicates.
"""

from __future__ import annotations

from rlc_rewriter.analysis.effects import has_shortest_path
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import Group, Match, Node, Path, Quantifier, RelationshipPattern, Selector, SingleQuery
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.plan import NotApplicable

LARGEST_COUNT = 2**31 - 1
"""Neo4j keeps a selector's count in 32 bits, and in some of its plans a repeat's bounds too."""


def require_no_defect(scan: PathScan) -> None:
    match, graph = scan.context.match, scan.graph
    if any(_is_past_32_bits(node) for path in match.paths for node in descendants(path)):
        raise NotApplicable(f"Neo4j may wrap a bound or a selector's count past {LARGEST_COUNT:,}; write a smaller one")
    if any(map(has_shortest_path, graph.conditions)):
        raise NotApplicable(
            "Neo4j may run the condition's shortestPath() before the pattern, and fail on one node twice"
        )
    for segment in graph.segments:
        nodes = descendants(segment.path)
        quantified = any(isinstance(node, Group | RelationshipPattern) and node.quantifier for node in nodes)
        if match.optional and segment.read and (quantified or segment.path.selector):
            raise NotApplicable("under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL")
        if segment.path.mode and any(isinstance(node, Quantifier) and node.lower == 0 for node in nodes):
            raise NotApplicable(f"under {segment.path.mode}, Neo4j may miss the empty path; repeat at least once")
        if segment.path.selector and segment.has_old_lower_bound:
            raise NotApplicable("under a selector, Neo4j may ignore the lower bound of `[*2..]`; write `{2,}`")
        # Neo4j's plan tells whether the server forbids that search, but does not show every subquery.
        if (
            segment.path.function
            and scan.context.upstream.depth
            and (scan.applied or any(mentioned(each) & segment.read for each in graph.conditions))
        ):
            raise NotApplicable("a condition on a subquery's shortestPath() may need a search that the server forbids")


def _is_past_32_bits(node: Node) -> bool:
    numbers = [node.lower, node.upper] if isinstance(node, Quantifier) else [isinstance(node, Selector) and node.count]
    return any(isinstance(number, int) and number > LARGEST_COUNT for number in numbers)


def unstoppable_paths(nodes: list[Node]) -> set[Path]:
    """The paths whose search for the shortest can go on for minutes, whatever Neo4j is told.

    That happens as it traces the paths to many ends, where a walk may be no trail or a round has several steps, and
    as `allShortestPaths` lists very many that tie.
    """
    paths = [node for node in nodes if isinstance(node, Path) and node.selector and node.selector.kind != "ALL"]
    tied = (node for node in nodes if isinstance(node, Path) and node.function == "allshortestpaths")
    return {*tied, *(path for path in paths if not _is_one_directed_closure(path))}


def _is_one_directed_closure(path: Path) -> bool:
    nodes = [node for element in path.elements for node in descendants(element)]
    steps = [node for node in nodes if isinstance(node, RelationshipPattern)]
    simple = len(steps) == 1 and steps[0].direction != "both" and path.selector and path.selector.count == 1
    return bool(simple) and not any(isinstance(node, Quantifier) and node.lower > 1 for node in nodes)


def filters_shortest_later(nodes: list[Node]) -> bool:
    """Whether a MATCH reads the path of a shortestPath() just before it, which Neo4j takes for part of that search."""
    for query in nodes:
        found: set[str] = set()
        for clause in query.clauses if isinstance(query, SingleQuery) else ():
            if not isinstance(clause, Match):
                found.clear()
            elif found and not clause.optional and not found.isdisjoint(mentioned(clause)):
                return True
            else:
                found.update(name for path in clause.paths if path.function for name in _names_of_steps(path))
    return False


def _names_of_steps(path: Path) -> list[str]:
    variables = [path.variable, *(each.variable for each in path.elements if isinstance(each, RelationshipPattern))]
    return [variable.name for variable in variables if variable]


def is_unsafe_on_loops(segment: Segment, paired: bool) -> bool:
    """Whether a row with one node at both ends must be left to Neo4j. A `paired` rewrite binds both ends ahead."""
    return segment.fails_on_loops or (paired and _may_miss_loops(segment))


def _may_miss_loops(segment: Segment) -> bool:
    """Whether ALL SHORTEST from a node to itself may miss a relationship that is a loop."""
    first, selector = segment.elements[0], segment.path.selector
    undirected = isinstance(first, RelationshipPattern) and first.direction == "both"
    return len(segment.elements) == 1 and undirected and selector is not None and selector.kind == "SHORTEST GROUPS"
