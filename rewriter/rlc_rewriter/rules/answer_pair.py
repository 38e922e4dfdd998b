"""`EXISTS { (s)-[:A*]->(t) }` between bound nodes becomes a look-up in a map, or for very many pairs in a set."""

from __future__ import annotations

from rlc_native.expression import reverse
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body
from rlc_rewriter.patterns.fitness import bare_pair, require_only_ends, require_unfiltered
from rlc_rewriter.patterns.guards import guarded_member, guarded_pair
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Gain, Tactic
from rlc_rewriter.questions import Covered, Linked
from rlc_rewriter.splice import Edit, Pieces

_REASON = "the index tells whether the two nodes are linked"


def answer_pair(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    link, test = bare_pair(place, shape), place.test
    if link is None or test is None:
        return []
    require_only_ends(place, shape)
    require_unfiltered(link)

    def tactic(body: Body, guard: Pieces) -> Tactic:
        return Tactic("answer", _REASON, (Edit(test, [" (", *guard, ") "]),), tuple(body.lookups), Gain.ALWAYS)

    body = Body(place, shape, names)
    answer = body.ask(Linked(link.expression, link.exact), [link.left, link.right])
    tactics = [tactic(body, guarded_pair(place, link, answer))]
    if link.exact and link.left != link.right:
        for start, end in (link.left, link.right), (link.right, link.left):
            body = Body(place, shape, names)
            answer = body.ask(Covered(link.expression if start == link.left else reverse(link.expression)), [start])
            tactics.append(tactic(body, guarded_member(place, link, start, end, answer)))
    return tactics
