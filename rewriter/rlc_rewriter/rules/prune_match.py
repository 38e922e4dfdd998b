"""Where Neo4j must list the paths, it does so only for ends that a walk joins, and only through nodes on such walks."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from rlc_native.expression import PathExpression, Repeat
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, Group, Node, NodePattern, Quantifier, RelationshipPattern
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body
from rlc_rewriter.patterns.ends import label_tests
from rlc_rewriter.patterns.fitness import chooses, lone_link, require_only_ends
from rlc_rewriter.patterns.guards import by_ids, in_set
from rlc_rewriter.patterns.lowering import in_turn, lower
from rlc_rewriter.patterns.pins import anchored_nodes
from rlc_rewriter.patterns.searches import keyword
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.patterns.writing import bounds, node, relationship
from rlc_rewriter.plan import Gain, Tactic, Unsuited
from rlc_rewriter.questions import Cut, Passable
from rlc_rewriter.splice import Edit, Piece, joined


@dataclass(slots=True)
class _Corridor:
    """The repeats of a link that are kept to the nodes that can lie on a path, and where each cuts the link."""

    repeats: list[Element] = field(default_factory=list)
    cuts: list[Cut] = field(default_factory=list)


def prune_match(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    anchored = anchored_nodes(place, shape)
    # shortestPath() must still fail on one node twice, so it is pruned only pair by pair.
    links = [
        link for link in shape.links if (all if link.path.function else any)(map(anchored.__contains__, link.ends))
    ]
    # A selector chooses before the WHERE and among all inner nodes, so those must not be bound ahead of it.
    if not links or (len(shape.parts) > 1 and any(map(chooses, place.match.paths))):
        return []
    body = Body(place, shape, names, safe_conditions_only=True)
    edits: list[Edit] = []
    narrowed = False
    for link in links:
        ends = [end for end in link.ends if end in anchored]
        has_left, has_right = link.left in anchored, link.right in anchored
        body.bind(*ends)
        corridor = _corridor(place, shape, link, has_left, has_right)
        expression = in_turn([*label_tests(link.left, shape), link.expression, *label_tests(link.right, shape)])
        answer = body.ask(Passable(expression, has_left, has_right, tuple(corridor.cuts), link.fails_on_loops), ends)
        known = names.fresh("open")
        body.pieces += [f"WITH *, {by_ids(answer, 'open', *ends)} AS {known} WHERE coalesce({known} = true, true) "]
        for position, repeat in enumerate(corridor.repeats):
            edits.append(_narrowed(repeat, known, answer, position, names))
        narrowed = bool(corridor.repeats)
    for name in sorted({end for link in links for end in link.ends} & anchored):
        unnamed = [pattern for pattern in shape.nodes[name] if pattern.variable is None]
        edits += [Edit(pattern, [f"({quote(name)} ", Node(pattern.start + 1, pattern.end)]) for pattern in unnamed]

    match = place.match
    paired = all(anchored.issuperset(link.ends) for link in links)
    selector = "SHORTEST 1 " if narrowed and paired and _one_path_will_do(place, shape) else ""
    body.pieces += [keyword(place), selector, *joined(", ", ([path] for path in match.paths))]
    body.pieces += [" WHERE ", match.where, " "] if match.where else [" "]
    body.bind_all()
    gain = Gain.IF_LISTING if paired else Gain.NEVER
    return [Tactic("prune", "", (replace(body.edit(), inner=tuple(edits)),), tuple(body.lookups), gain)]


def _one_path_will_do(place: Place, shape: Shape) -> bool:
    path = place.match.paths[0]
    if len(place.match.paths) > 1 or path.variable or path.selector or not lone_link(shape):
        return False
    try:
        require_only_ends(place, shape)
    except Unsuited:
        return False
    return True


def _corridor(place: Place, shape: Shape, link: Link, has_left: bool, has_right: bool) -> _Corridor:
    """Every repeat is narrowed or none, since `[*]` and quantifiers may not be mixed."""
    left, right = label_tests(link.left, shape), label_tests(link.right, shape)
    repeats = [element for element in link.elements if _quantifier(element)]
    fit = len(shape.links) == 1 and not link.path.function and all(_can_narrow(each, place) for each in repeats)
    corridor = _Corridor()
    if fit and (has_left or left) and (has_right or right):
        for repeat in repeats:
            position, whole = link.elements.index(repeat), lower([repeat])
            assert isinstance(whole, Repeat)
            before: list[PathExpression] = [*left, lower(link.elements[:position]), Repeat(whole.body, 1, None)]
            after: list[PathExpression] = [Repeat(whole.body, 0, None), lower(link.elements[position + 1 :]), *right]
            corridor.repeats.append(repeat)
            corridor.cuts.append(Cut(in_turn(before), in_turn(after)))
    return corridor


def _quantifier(element: Element) -> Quantifier | None:
    if isinstance(element, NodePattern):
        return None
    return element.quantifier or (element.length if isinstance(element, RelationshipPattern) else None)


def _can_narrow(repeat: Element, place: Place) -> bool:
    if isinstance(repeat, Group):
        return isinstance(repeat.path.elements[-1], NodePattern)
    quantifier = _quantifier(repeat)
    given = repeat.variable is not None and repeat.variable.name in place.approach.scope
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
