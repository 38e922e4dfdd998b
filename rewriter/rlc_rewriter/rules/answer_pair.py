"""`EXISTS { (s)-[:A*]->(t) }` between bound nodes becomes a look-up in a map."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body
from rlc_rewriter.patterns.fitness import bare_pair, require_exact, require_only_ends
from rlc_rewriter.patterns.searches import guarded_pair
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Tactic
from rlc_rewriter.questions import Linked
from rlc_rewriter.splice import Edit


def answer_pair(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    link = bare_pair(place, shape)
    if link is None or place.test is None:
        return []
    require_only_ends(place, shape)
    require_exact(link)
    body = Body(place, shape, names)
    answer = body.ask(Linked(link.expression), [link.left, link.right])
    edit = Edit(place.test, [" (", *guarded_pair(place, link, answer), ") "])
    return [Tactic("answer", "the index tells whether the two nodes are linked", (edit,), tuple(body.lookups))]
