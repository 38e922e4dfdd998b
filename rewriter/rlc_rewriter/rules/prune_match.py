"""Where Neo4j must list the paths, it does so only for ends that a walk joins, and only through nodes on such walks."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rlc_native.expression import PathExpression, Repeat
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, Group, Node, NodePattern, Quantifier, RelationshipPattern
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import anchored_nodes
from rlc_rewriter.patterns.clause_builder import ClauseBuilder
from rlc_rewriter.patterns.ends import label_tests
from rlc_rewriter.patterns.fallbacks import keyword
from rlc_rewriter.patterns.guards import by_ids, in_set
from rlc_rewriter.patterns.lowering import in_turn, lower
from rlc_rewriter.patterns.neo4j_defects import is_unsafe_on_loops
from rlc_rewriter.patterns.preconditions import chooses, lone_segment, require_only_ends
from rlc_rewriter.patterns.printing import bounds, node, relationship
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.plan import Gain, NotApplicable, Rewrite
from rlc_rewriter.questions import Corridor, Cut
from rlc_rewriter.splice import Edit, Piece, joined


@dataclass(slots=True)
class _Corridor:
    """The repeats of a segment that are kept to the nodes that can lie on a path, and where each cuts the segment."""

    repeats: list[Element] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)


def prune_match(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    anchored = anchored_nodes(context, graph)
    # shortestPath() must still fail on one node twice, so it is pruned only pair by pair.
    segments = [
        segment
        for segment in graph.segments
        if (all if segment.path.function else any)(map(anchored.__contains__, segment.ends))
    ]
    # A selector chooses before the WHERE and among all inner nodes, so those must not be bound ahead of it.
    if not segments or (len(graph.parts) > 1 and any(map(chooses, context.match.paths))):
        return []
    builder = ClauseBuilder(context, graph, names, safe_conditions_only=True)
    edits: list[Edit] = []
    narrowed = False
    for segment in segments:
        ends = [end for end in segment.ends if end in anchored]
        has_left, has_right = segment.left in anchored, segment.right in anchored
        builder.bind(*ends)
        corridor = _corridor(context, graph, segment, has_left, has_right)
        expression = in_turn(
            [*label_tests(segment.left, graph), segment.unfiltered, *label_tests(segment.right, graph)]
        )
        fails_on_loops = is_unsafe_on_loops(segment, paired=has_left and has_right)
        answer = builder.ask(Corridor(expression, has_left, has_right, tuple(corridor.cuts), fails_on_loops), ends)
        known = names.fresh("open")
        builder.pieces += [f"WITH *, {by_ids(answer, 'open', *ends)} AS {known} WHERE coalesce({known} = true, true) "]
        for position, repeat in enumerate(corridor.repeats):
            edits.append(_narrowed(repeat, known, answer, position, names))
        narrowed = bool(corridor.repeats)
    for name in sorted({end for segment in segments for end in segment.ends} & anchored):
        unnamed = [pattern for pattern in graph.nodes[name] if pattern.variable is None]
        edits += [Edit(pattern, [f"({quote(name)} ", Node(pattern.start + 1, pattern.end)]) for pattern in unnamed]

    match = context.match
    paired = all(anchored.issuperset(segment.ends) for segment in segments)
    selector = "SHORTEST 1 " if narrowed and paired and _one_path_will_do(context, graph) else ""
    builder.pieces += [keyword(context), selector, *joined(", ", ([path] for path in match.paths))]
    builder.pieces += [" WHERE ", match.where, " "] if match.where else [" "]
    builder.bind_all()
    gain = Gain.IF_LISTING if paired else Gain.NEVER
    return [Rewrite("prune", "", (replace(builder.edit(), inner=tuple(edits)),), tuple(builder.lookups), gain)]


def _one_path_will_do(context: MatchContext, graph: QueryGraph) -> bool:
    path = context.match.paths[0]
    if (
        len(context.match.paths) > 1
        or path.variable
        or path.selector
        or not lone_segment(graph)
        or graph.segments[0].tests
    ):
        return False
    try:
        require_only_ends(context, graph)
    except NotApplicable:
        return False
    return True


def _corridor(context: MatchContext, graph: QueryGraph, segment: Segment, has_left: bool, has_right: bool) -> _Corridor:
    """Every repeat is narrowed or none, since `[*]` and quantifiers may not be mixed."""
    left, right = label_tests(segment.left, graph), label_tests(segment.right, graph)
    repeats = [element for element in segment.elements if _quantifier(element)]
    fit = len(graph.segments) == 1 and not segment.path.function and all(_can_narrow(each, context) for each in repeats)
    corridor = _Corridor()
    if fit and (has_left or left) and (has_right or right):
        for repeat in repeats:
            position, whole = segment.elements.index(repeat), lower([repeat])
            assert isinstance(whole, Repeat)
            before: list[PathExpression] = [*left, lower(segment.elements[:position]), Repeat(whole.body, 1, None)]
            after: list[PathExpression] = [
                Repeat(whole.body, 0, None),
                lower(segment.elements[position + 1 :]),
                *right,
            ]
            corridor.repeats.append(repeat)
            corridor.cuts.append(Cut(in_turn(before), in_turn(after)))
    return corridor


def _quantifier(element: Element) -> Quantifier | None:
    if isinstance(element, NodePattern):
        return None
    return element.quantifier or (element.length if isinstance(element, RelationshipPattern) else None)


def _can_narrow(repeat: Element, context: MatchContext) -> bool:
    if isinstance(repeat, Group):
        return isinstance(repeat.path.elements[-1], NodePattern)
    quantifier = _quantifier(repeat)
    given = repeat.variable is not None and repeat.variable.name in context.upstream.scope
    return not given and quantifier is not None and quantifier.upper != 0


def _narrowed(repeat: Element, known: str, answer: str, position: int, names: Names) -> Edit:
    """Add a condition to the node at which each round ends."""
    last = repeat.path.elements[-1] if isinstance(repeat, Group) else None
    name = last.variable.name if isinstance(last, NodePattern) and last.variable else names.fresh("node")
    passable = f"({known} IS NULL OR {in_set(answer, str(position), name)})"
    if isinstance(last, NodePattern):
        own: list[Piece] = [" AND (", last.where, ")"] if last.where else []
        return Edit(last, node(last, name, [passable, *own]))
    quantifier = _quantifier(repeat)
    assert isinstance(repeat, RelationshipPattern) and quantifier
    variable = repeat.variable.name if repeat.variable else None
    step = relationship(repeat, variable, [repeat.where] if repeat.where else ())
    return Edit(repeat, [" (()", *step, f"({quote(name)} WHERE {passable})){bounds(quantifier)} "])
