"""Reads a `MATCH` as the nodes that the statement cares about, and the hops and segments between them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from itertools import combinations

from rlc_native.expression import PathExpression, Repeat, Step, shortest_walk
from rlc_rewriter.analysis.context import MatchContext
from rlc_rewriter.analysis.effects import effect_of, repeats
from rlc_rewriter.analysis.scopes import conjuncts, declared_by, mentioned
from rlc_rewriter.cypher.syntax import (
    Element,
    Expression,
    Group,
    MapLiteral,
    Node,
    NodePattern,
    Path,
    RelationshipPattern,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.path_expressions import expression_of, step_of
from rlc_rewriter.logical.step_filters import StepFilters, StepTest
from rlc_rewriter.logical.terms import Part
from rlc_rewriter.logical.trails import may_share_edges, steps_in, walks_are_trails
from rlc_rewriter.naming import Names
from rlc_rewriter.plan import NotApplicable

# Planning weighs parts against each other in pairs.
_MOST_ELEMENTS = 200


@dataclass(slots=True, eq=False)
class Hop:
    """A single relationship that stays with the database."""

    left: str
    right: str
    name: str
    pattern: RelationshipPattern
    path: Path

    @property
    def steps(self) -> list[Step]:
        return [step_of(self.pattern.types)]

    @property
    def span(self) -> Node:
        return self.pattern


@dataclass(slots=True, eq=False)
class Segment:
    """A stretch of a path with a repeat in it, between two nodes that matter and through none."""

    left: str
    right: str
    path: Path
    elements: list[Element]
    unfiltered: PathExpression
    expression: PathExpression
    """This has the filters on its steps, unless there is an `obstacle`."""
    filtered: bool
    """Whether a condition or a repeated variable narrows the paths beyond their types and labels."""
    read: set[str]
    """The path's variable, and those inside the segment, that the statement reads."""
    names: set[str]
    """The variables that name the whole path."""
    exact: bool
    """Whether the walks of `expression` are sure to join the same ends as the paths."""
    tests: tuple[Expression, ...] = ()
    """The conditions on its paths that the index applies. They are no longer the graph's."""
    step_tests: tuple[StepTest, ...] = ()
    obstacle: str | None = None
    """Why its filters cannot be applied to a slice."""

    @property
    def steps(self) -> list[Step]:
        return steps_in(self.unfiltered)

    @property
    def relationships(self) -> list[RelationshipPattern]:
        return [node for each in self.elements for node in descendants(each) if isinstance(node, RelationshipPattern)]

    @property
    def ends(self) -> tuple[str, str]:
        return self.left, self.right

    @property
    def fails_on_loops(self) -> bool:
        """shortestPath() is an error from a node to itself, unless its path may be empty."""
        may_be_empty = isinstance(self.expression, Repeat) and self.expression.lower == 0
        return self.path.function is not None and not may_be_empty

    @property
    def has_old_lower_bound(self) -> bool:
        """Under a selector, Neo4j 5.26 ignores the lower bound of `[*2..]`, and honours that of `{2,}`."""
        lengths = (each.length for each in self.elements if isinstance(each, RelationshipPattern))
        return any(length and length.lower > 1 for length in lengths)

    @property
    def span(self) -> Node:
        return Node(self.elements[0].start, self.elements[-1].end)


@dataclass(slots=True)
class QueryGraph:
    walks: bool
    """Whether a path may repeat a relationship."""
    nodes: dict[str, list[NodePattern]] = field(default_factory=dict)
    """The ends of the hops and segments, and nodes that stand alone. Those with no name get one."""
    hops: list[Hop] = field(default_factory=list)
    segments: list[Segment] = field(default_factory=list)
    conditions: list[Expression] = field(default_factory=list)
    """The conjuncts of the `WHERE` of the clause, and of each node in `nodes` and hop."""
    declared: set[str] = field(default_factory=set)
    """The user's variables that the clause brings into scope."""
    own_variables: set[str] = field(default_factory=set)
    """Those, and the names that we have given to its nodes and hops."""
    obstacle: str | None = None
    """Why the index can give none of its paths."""
    end_hop: Hop | None = None
    """The first or last step of the one segment, where that or its inner node is read."""

    @property
    def parts(self) -> list[Segment | Hop]:
        return [*self.segments, *self.hops]

    @property
    def lone_segment(self) -> Segment | None:
        """The segment, where the `MATCH` has nothing but that and its ends."""
        segment = self.segments[0]
        return segment if len(self.parts) == 1 and self.nodes.keys() == {*segment.ends} else None

    @property
    def may_share_edges(self) -> bool:
        """Whether a segment and another part of the `MATCH` must be kept from using the same relationship."""
        pairs = (pair for pair in combinations(self.parts, 2) if isinstance(pair[0], Segment))
        return not self.walks and any(may_share_edges(one.steps, other.steps) for one, other in pairs)

    @property
    def read(self) -> set[str]:
        """The variables that hold paths and lists, and that the statement reads."""
        return set().union(*(segment.read for segment in self.segments))

    @property
    def path_names(self) -> tuple[set[str], set[str]]:
        """Those of them that hold a whole path, and those that hold all the relationships of a segment."""
        steps = [each.relationships[0] for each in self.segments if len(each.elements) == len(each.relationships) == 1]
        lists = {each.variable.name for each in steps if each.variable}
        return self.read & set().union(*(segment.names for segment in self.segments)), self.read & lists

    def parts_of(self, name: str) -> list[Segment | Hop]:
        """What one of those variables spans, from left to right."""
        segment = next(each for each in self.segments if name in each.read)
        spanned = (part for part in self.parts if part.path is segment.path) if name in segment.names else [segment]
        return sorted(spanned, key=lambda part: part.span.start)

    def end_of(self, name: str, part: Part) -> str:
        """Return the node at which one of those variables begins or ends."""
        parts = self.parts_of(name)
        return parts[0].left if part is Part.FIRST_NODE else parts[-1].right

    def least_length(self, name: str) -> float:
        return sum(shortest_walk(each.unfiltered) if isinstance(each, Segment) else 1 for each in self.parts_of(name))

    def directions_of(self, name: str) -> set[str]:
        steps = (each.relationships if isinstance(each, Segment) else [each.pattern] for each in self.parts_of(name))
        return {step.direction for own in steps for step in own}

    @property
    def has_searches(self) -> bool:
        """Whether a condition has a repeated pattern of its own."""
        return any(map(repeats, self.conditions))


def query_graph_of(context: MatchContext, needed: set[str], names: Names, computes: bool) -> QueryGraph:
    """Cut the `MATCH` at each node that is bound, filtered or `needed` by later clauses.

    If the statement `computes` along a list, the one repeat that has a list is also cut from the fixed steps beside it.
    """
    match, scope = context.match, context.upstream.scope
    if match.hinted:
        raise NotApplicable("the MATCH has a hint for Neo4j's planner; take it out")
    if effect := effect_of(match):
        raise NotApplicable(f"{effect} in the MATCH runs once for each path; move it to a later WITH")
    if sum(isinstance(node, Element) for path in match.paths for node in descendants(path)) > _MOST_ELEMENTS:
        raise NotApplicable("the pattern is too long")
    graph = QueryGraph(match.follows_walks, conditions=conjuncts(match.where))
    graph.declared = {name for path in match.paths for name in declared_by(path)} - scope
    mentions = Counter(node.name for node in descendants(match) if isinstance(node, Variable))
    cutter = _Cutter(graph, names, needed | scope, mentions, Counter(), computes)
    for path in match.paths:
        cutter.cut(path)
    if not graph.segments:
        raise NotApplicable("the repeated pattern is inside a node's or relationship's filter; move it to WHERE")
    graph.own_variables = graph.declared.union(graph.nodes, (hop.name for hop in graph.hops)) - scope
    if any(cutter.declarations[name] > 1 or name in scope for name in graph.read):
        graph.obstacle = "a list of relationships stands in two patterns"
    for segment in (each for each in graph.segments if each.filtered):
        try:
            segment.expression = StepFilters(graph.declared | scope, (), segment.exact, match).lower(segment.elements)
        except NotApplicable as refusal:
            segment.obstacle = str(refusal)
    return graph


@dataclass(slots=True)
class _Cutter:
    graph: QueryGraph
    names: Names
    outside: set[str]
    mentions: Counter[str]
    """How often each variable stands in the clause."""
    declarations: Counter[str]
    """How many of its segments have each variable inside them."""
    computes: bool

    def cut(self, path: Path) -> None:
        elements, whole = self._opened(path)
        read = {name for name in whole if self._matters(name)}
        # A node pattern stands at each even position, or None where two repeats touch or one begins or ends the path.
        chain: list[Element | None] = []
        for element in elements:
            if isinstance(element, NodePattern) == (len(chain) % 2 == 1):
                if isinstance(element, NodePattern):
                    raise NotApplicable("two node patterns stand side by side")
                chain.append(None)
            chain.append(element)
        if len(chain) % 2 == 0:
            chain.append(None)
        left, start = self._keep(chain[0]), 0
        listed = None if read or path.selector or path.mode else self._only_list_in(elements)
        for position in range(2, len(chain) + 1, 2):
            if (
                position == len(chain) - 1
                or self._divides(chain, position)
                or (listed and listed in chain[position - 1 : position + 2])
            ):
                right = self._keep(chain[position])
                self._add(left, right, path, chain[start + 1 : position], set(whole))
                left, start = right, position
        if read and not any(segment.path is path for segment in self.graph.segments):
            raise NotApplicable("another path of the MATCH is read; give it a MATCH of its own")

    def _only_list_in(self, elements: list[Element]) -> Element | None:
        repeated = list(filter(_is_repeat, elements))
        if not self.computes or len(repeated) != 1:
            return None
        others = [each for each in elements if each is not repeated[0]]
        if may_share_edges(steps_in(expression_of(repeated)), steps_in(expression_of(others))):
            return None
        steps = [node for node in descendants(repeated[0]) if isinstance(node, RelationshipPattern)]
        return repeated[0] if len(steps) == 1 and steps[0].variable and self._matters(steps[0].variable.name) else None

    def _opened(self, path: Path) -> tuple[list[Element], list[str]]:
        """The elements, without parentheses around them all, and the variables that name the whole path."""
        whole = [path.variable.name] if path.variable else []
        first = path.elements[0]
        if len(path.elements) == 1 and isinstance(first, Group) and first.quantifier is None:
            self.graph.conditions += conjuncts(first.where)
            elements, inner = self._opened(first.path)
            return elements, whole + inner
        if any(isinstance(element, Group) and element.quantifier is None for element in path.elements):
            raise NotApplicable("a part of the path is in parentheses with no quantifier")
        return path.elements, whole

    def _matters(self, name: str) -> bool:
        return name in self.outside or self.mentions[name] > 1

    def _stands_out(self, element: Element | None) -> bool:
        """Whether a node or a single relationship is more than a type or label to pass through."""
        if element is None or isinstance(element, Group) or _is_repeat(element):
            return False
        named = element.variable is not None and self._matters(element.variable.name)
        return named or element.properties is not None or element.where is not None

    def _divides(self, chain: list[Element | None], position: int) -> bool:
        return any(map(self._stands_out, chain[position - 1 : position + 2]))

    def _keep(self, node: Element | None) -> str:
        assert node is None or isinstance(node, NodePattern)
        name = node.variable.name if node and node.variable else self.names.fresh("node")
        patterns = self.graph.nodes.setdefault(name, [])
        if node:
            self._note_filters(node)
            patterns.append(node)
        return name

    def _note_filters(self, pattern: NodePattern | RelationshipPattern) -> None:
        self.graph.conditions += conjuncts(pattern.where)
        if pattern.properties and not isinstance(pattern.properties, MapLiteral):
            raise NotApplicable("a pattern's properties are a parameter; write them as a map")
        for part in (pattern.properties, pattern.labels if isinstance(pattern, NodePattern) else pattern.types):
            if part and (mentioned(part) & self.graph.declared or repeats(part)):
                raise NotApplicable("a pattern's properties depend on another part of the MATCH; move them to WHERE")

    def _add(self, left: str, right: str, path: Path, chain: list[Element | None], whole: set[str]) -> None:
        elements = [element for element in chain if element]
        if not any(map(_is_repeat, elements)):
            for position in range(0, len(chain), 2):
                hop = chain[position]
                assert isinstance(hop, RelationshipPattern)
                end = right if position == len(chain) - 1 else self._keep(chain[position + 1])
                self._note_filters(hop)
                self.graph.hops.append(
                    Hop(left, end, hop.variable.name if hop.variable else self.names.fresh("hop"), hop, path)
                )
                left = end
            return
        inner = [node for element in elements for node in descendants(element)]
        inside = Counter(node.name for node in inner if isinstance(node, Variable))
        declared = [
            node.variable.name
            for node in inner
            if isinstance(node, NodePattern | RelationshipPattern | Path) and node.variable
        ]
        self.declarations.update(set(declared))
        filtered = len(declared) > len(set(declared)) or any(map(_has_filter, inner))
        read = set(filter(self._matters, whole))
        read |= {name for name in declared if name in self.outside or self.mentions[name] > inside[name]}
        expression = expression_of(elements)
        exact = self.graph.walks or walks_are_trails(expression)
        self.graph.segments.append(
            Segment(left, right, path, elements, expression, expression, filtered, read, whole, exact)
        )


def _is_repeat(element: Element) -> bool:
    return element.is_repeated if isinstance(element, RelationshipPattern) else isinstance(element, Group)


def _has_filter(node: Node) -> bool:
    if isinstance(node, NodePattern | RelationshipPattern):
        return node.properties is not None or node.where is not None
    if isinstance(node, Path):
        return node.mode is not None or node.selector is not None or node.function is not None
    return isinstance(node, Group) and node.where is not None
