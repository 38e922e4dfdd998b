"""Forms for which some of Neo4j's plans give a wrong result. Ours must be the same, so they are left to Neo4j."""

from __future__ import annotations

from rlc_rewriter.cypher.syntax import Group, Match, Quantifier, RelationshipPattern
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.plan import Unsuited


def require_no_defect(match: Match, shape: Shape) -> None:
    for link in shape.links:
        nodes = descendants(link.path)
        quantified = any(isinstance(node, Group | RelationshipPattern) and node.quantifier for node in nodes)
        if match.optional and link.read and (quantified or link.path.selector):
            raise Unsuited("under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL")
        if link.path.mode and any(isinstance(node, Quantifier) and node.lower == 0 for node in nodes):
            raise Unsuited(f"under {link.path.mode}, Neo4j may miss the empty path; repeat at least once")


def may_miss_loops(link: Link) -> bool:
    """Whether ALL SHORTEST from a node to itself may miss a relationship that is a loop."""
    first = link.elements[0]
    undirected = isinstance(first, RelationshipPattern) and first.direction == "both"
    return len(link.elements) == 1 and undirected and link.path.selector is not None
