"""A test with one open end becomes a search by breadth, which stops at the nearest node that fits."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body
from rlc_rewriter.patterns.fitness import lone_link, require_only_ends
from rlc_rewriter.patterns.pins import anchored_nodes
from rlc_rewriter.patterns.searches import keyword, path_of
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Tactic


def reword_open(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    link = lone_link(shape)
    # Ruling out a trail to each node that only a walk reaches can take Neo4j longer than listing paths.
    if link is None or place.test is None or link.filtered or not link.exact or shape.has_searches:
        return []
    open_ends = {link.left, link.right} - anchored_nodes(place, shape)
    if len(open_ends) != 1 or link.left == link.right:
        return []
    require_only_ends(place, shape)
    body = Body(place, shape, names)
    body.bind(*({link.left, link.right} - open_ends))
    body.pieces += [keyword(place), "SHORTEST 1 ", *path_of(link), " "]
    body.bind(*open_ends)
    return [
        Tactic("reword", "Neo4j stops at the nearest node that fits when asked for a shortest path", (body.edit(),))
    ]
