"""Binds the variables of a `MATCH` that hold paths and lists, from the rows of its segments' tables."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from rlc_native.expression import longest_walk, shortest_walk
from rlc_native.matches import Element, Mode
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Group, NodePattern, RelationshipPattern
from rlc_rewriter.emit.clause_builder import ClauseBuilder
from rlc_rewriter.emit.path_table import PathTable
from rlc_rewriter.logical.path_expressions import expression_of
from rlc_rewriter.logical.query_graph import Hop, Segment
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.logical.terms import Part
from rlc_rewriter.logical.trails import may_share_edges
from rlc_rewriter.naming import Names
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.questions import Column


def declare_ends(builder: ClauseBuilder, scan: PathScan) -> None:
    """Bind the summaries, where no more is read of any path than its ends."""
    for name in sorted(scan.graph.read):
        _declare_summary(builder, scan, name, {})


def declare_summaries(builder: ClauseBuilder, scan: PathScan, tables: list[PathTable]) -> None:
    """Bind the summaries, where the tables have no edges."""
    graph, names = scan.graph, scan.names
    each = names.fresh("element")
    if scan.element:
        pattern = f"({each})" if scan.element is Element.VERTEX else f"()-[{each}]->()"
        builder.pieces += [f"UNWIND {tables[0].cell(Column.ELEMENTS)} AS {each}_id "]
        builder.seek(pattern, each, f"{each}_id")
    if hop := graph.end_hop:
        inner, end = (hop.left, hop.right) if scan.element is Element.LAST_EDGE else (hop.right, hop.left)
        builder.declare(hop.name, each)
        builder.declare(inner, _other_node(each, quote(end)))
    is_leftward = all(step.direction == "left" for step in graph.segments[0].relationships)
    ends = ", ".join([f"startNode({each})", f"endNode({each})"][:: -1 if is_leftward else 1])
    nodes = f"[{each if scan.element is Element.VERTEX else ends}]"
    values = {Part.NODES: nodes, Part.EDGES: f"[{each}]", Part.FIRST_EDGE: each, Part.LAST_EDGE: each}
    values[Part.VALUES] = tables[0].cell(Column.VALUES) or ""
    lengths: dict[Segment | Hop, str | None] = {table.segment: table.cell(Column.LENGTH) for table in tables}
    for name in sorted(graph.read):
        length = " + ".join(lengths.get(part) or "1" for part in graph.parts_of(name))
        _declare_summary(builder, scan, name, values | {Part.LENGTH: length})


def declare_paths(builder: ClauseBuilder, scan: PathScan, tables: list[PathTable]) -> None:
    """Bind the variables, where the tables have edges. A path value is slow to make, so a summary is used if it can."""
    graph, names = scan.graph, scan.names
    edges: dict[Segment | Hop, str] = {hop: f"[{quote(hop.name)}]" for hop in graph.hops}
    for table in tables:
        edges[table.segment] = _relationships(builder, table.cell(Column.EDGES) or "", names)
    each = names.scratch
    shared = (pair for pair in combinations(graph.parts, 2) if may_share_edges(pair[0].steps, pair[1].steps))
    if scan.mode is not Mode.WALK:
        builder.keep_rows([[f"none({each} IN {edges[one]} WHERE {each} IN {edges[other]})"] for one, other in shared])
    for segment in graph.segments:
        inner = dict(_inner_lists(segment, edges[segment], names))
        for name in sorted(segment.read - segment.names):
            if name not in inner:
                raise NotApplicable(f"the statement reads `{name}`, from one of several repeats; read the path instead")
            builder.declare(name, inner[name])
    for name in sorted(graph.path_names[0]):
        own = graph.parts_of(name)
        left, right, listed = quote(own[0].left), quote(own[-1].right), f"({' + '.join(edges[part] for part in own)})"
        if name not in scan.columns.whole:
            known = {
                Part.LENGTH: f"size({listed})",
                Part.FIRST_EDGE: f"head({listed})",
                Part.LAST_EDGE: f"last({listed})",
                Part.NODES: _nodes(left, listed, names),
                Part.EDGES: listed,
            }
            _declare_summary(builder, scan, name, known)
        else:
            # Cypher makes a path only by matching one, here along a given list.
            steps, path = names.fresh("steps"), names.fresh("path")
            builder.pieces += [
                f"WITH *, {listed} AS {steps} OPTIONAL CALL ({', '.join(dict.fromkeys([left, right, steps]))}) {{"
                f" MATCH {path} = ({left})-[{steps}*0..]-({right}) RETURN {path} LIMIT 1 }} "
            ]
            builder.require_present(path)
            builder.declare(name, path)


def _declare_summary(builder: ClauseBuilder, scan: PathScan, name: str, values: dict[Part, str]) -> None:
    parts = {read.part for read in scan.columns.reads if read.term.root == name}
    values = {end: quote(scan.graph.end_of(name, end)) for end in (Part.FIRST_NODE, Part.LAST_NODE)} | values
    builder.declare(name, "{" + ", ".join(f"{part.value}: {values[part]}" for part in values if part in parts) + "}")


def _relationships(builder: ClauseBuilder, ids: str, names: Names) -> str:
    """Bind the relationships that have these ids, in their order. Another transaction may have deleted one."""
    at, step, steps = names.fresh("place"), names.fresh("step"), names.fresh("steps")
    builder.pieces += [
        f"WITH *, COLLECT {{ UNWIND range(0, size({ids}) - 1) AS {at} MATCH ()-[{step}]->()"
        f" WHERE id({step}) = {ids}[{at}] RETURN {step} ORDER BY {at} }} AS {steps} "
    ]
    builder.require_present(f"nullIf(size({steps}) = size({ids}), false)")
    return steps


def _nodes(first: str, edges: str, names: Names) -> str:
    nodes, each = names.fresh("nodes"), names.fresh("each")
    return f"reduce({nodes} = [{first}], {each} IN {edges} | {nodes} + {_other_node(each, f'last({nodes})')})"


def _other_node(edge: str, node: str) -> str:
    return f"[startNode({edge}), endNode({edge})][toInteger(startNode({edge}) = {node})]"


def _inner_lists(segment: Segment, edges: str, names: Names) -> Iterator[tuple[str, str]]:
    """The variables inside each repeat whose place in the path follows from the path's length."""
    for at, element in enumerate(segment.elements):
        before, own, after = (
            _fixed_length(each) for each in (segment.elements[:at], [element], segment.elements[at + 1 :])
        )
        if isinstance(element, NodePattern) or [before, own, after].count(None) > 1:
            continue
        start = f"size({edges}) - {(own or 0) + (after or 0)}" if before is None else str(before)
        end = f"{start} + {own}" if own is not None else f"size({edges}) - {after}"
        chain = element.path.elements if isinstance(element, Group) else [element]
        steps, place = 0, names.fresh("place")
        width = sum(isinstance(each, RelationshipPattern) for each in chain)
        for each in chain:
            if isinstance(each, Group):
                break
            if each.variable and each.variable.name in segment.read:
                is_node = isinstance(each, NodePattern)
                # Neo4j's range(1, 0, 2) is not empty.
                rounds = f"range(0, ({end} - ({start})) / {width} - 1)"
                picked = f"[{place} IN {rounds} | {names.scratch}[{start} + {width} * {place} + {steps}]]"
                whole = _nodes(quote(segment.left), edges, names) if is_node else edges
                is_all = len(segment.elements) == len(chain) == 1
                yield each.variable.name, edges if is_all else f"[{names.scratch} IN [{whole}] | {picked}][0]"
            steps += isinstance(each, RelationshipPattern)


def _fixed_length(elements: list[NodePattern | RelationshipPattern | Group]) -> int | None:
    expression = expression_of(elements)
    return int(longest_walk(expression)) if shortest_walk(expression) == longest_walk(expression) else None
