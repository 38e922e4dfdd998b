"""A test between two bound or pinned nodes is put in the form that Neo4j searches best, with no index."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body, Order
from rlc_rewriter.patterns.fitness import bare_pair, lone_link, only_tested, require_only_ends
from rlc_rewriter.patterns.searches import pair_search
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Tactic
from rlc_rewriter.splice import Edit

_REASON = "Neo4j stops at the first path when asked for a shortest one"


def reword_pair(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    require_only_ends(place, shape)
    if any(link.filtered for link in shape.links) and not lone_link(shape):
        return []
    if (link := bare_pair(place, shape)) and place.test:
        return [Tactic("reword", _REASON, (Edit(place.test, [" ", *pair_search(place, link), " "]),))]
    body = Body(place, shape, names)
    for join in body.joins(Order(pairs=True)):
        if join.open_end:
            return []
        body.keep_rows([pair_search(place, join.link)])
    for name in sorted(only_tested(place, shape)):
        body.declare(name, "true")
    return [Tactic("reword", _REASON, (body.edit(),))]
