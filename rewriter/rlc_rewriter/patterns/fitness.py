"""The conditions under which a link may be replaced by the pairs of ends that it joins."""

from __future__ import annotations

from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.patterns.lowering import step_of
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.patterns.trails import may_share_edges, steps_in, walks_are_trails
from rlc_rewriter.plan import Unsuited


def require_only_ends(place: Place, shape: Shape) -> None:
    """The statement sees which ends the links join, and nothing else of their paths."""
    if not shape.links:
        raise Unsuited("the repeated pattern is inside a node's or relationship's filter")
    for path in place.match.paths:
        if path.function or path.mode:
            raise Unsuited(f"{path.function or path.mode} is left to the database")
        if path.selector and (len(shape.links) > 1 or shape.hops):
            raise Unsuited("the selector chooses among paths whose inner nodes or relationships are read")
    for link in shape.links:
        if link.read:
            raise Unsuited(f"the statement reads the paths, through `{min(link.read)}`; return their ends alone")
    if reason := what_counts_rows(place.sequel):
        raise Unsuited(reason)
    others = [step_of(hop.pattern.types) for hop in shape.hops]
    for link in shape.links:
        steps = steps_in(link.expression)
        if may_share_edges(steps, others):
            raise Unsuited("two parts of the MATCH may need the same relationship; give each a MATCH of its own")
        others += steps


def require_exact(link: Link) -> None:
    """The index's walks join the same ends as the pattern's paths."""
    if link.filtered:
        raise Unsuited("the pattern filters its steps by property, and the index holds types and labels alone")
    if not walks_are_trails(link.expression):
        raise Unsuited("a walk of this pattern may use a relationship twice, which Cypher forbids")


def bare_pair(place: Place, shape: Shape) -> Link | None:
    """The link, where the place is a test of it alone between two nodes that are bound already."""
    if not place.test or len(shape.links) != 1 or shape.hops or shape.conditions:
        return None
    link = shape.links[0]
    bare = not any(node.labels or node.properties for patterns in shape.nodes.values() for node in patterns)
    return link if bare and shape.nodes.keys() == {link.left, link.right} <= place.approach.scope else None
