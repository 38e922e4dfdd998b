"""A `MATCH` whose paths are neither read nor counted gets the ends of its links from the index."""

from __future__ import annotations

from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body, orders_for
from rlc_rewriter.patterns.ends import has_only_known_labels, outward
from rlc_rewriter.patterns.fitness import bare_pair, is_plain_end, only_tested, require_only_ends, require_unfiltered
from rlc_rewriter.patterns.guards import guarded_ends, guarded_pair
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Gain, Tactic
from rlc_rewriter.questions import Linked, Reached


def answer_match(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    if bare_pair(place, shape):
        return []
    require_only_ends(place, shape)
    for link in shape.links:
        require_unfiltered(link)
    tactics: list[Tactic] = []
    for order in orders_for(place, shape):
        body, gain = Body(place, shape, names), Gain.ALWAYS
        for join in body.joins(order):
            link, end = join.link, join.open_end
            if end is None:
                answer = body.ask(Linked(link.expression, link.exact), [link.left, link.right])
                body.keep_rows([guarded_pair(place, link, answer)])
                continue
            unseen = end not in shape.needed and is_plain_end(shape, end) and has_only_known_labels(end, shape)
            one_will_do = unseen and not what_counts_rows(place.sequel)
            answer = body.ask(Reached(outward(link, join.start, shape), link.exact, one_will_do), [join.start])
            body.bind_each(end, guarded_ends(place, link, join.start, end, answer, names))
            gain = min(gain, Gain.IF_LISTING if one_will_do else Gain.IF_NOT_REWORDED)
        if tactics and tactics[0].gain is Gain.ALWAYS:
            # This one serves where there are too many pairs, and rewording would search for each of them.
            gain = max(gain, Gain.IF_LISTING)
        for name in sorted(only_tested(place, shape)):
            body.declare(name, "true")
        reason = "the index gives the ends of the paths"
        tactics.append(Tactic("answer", reason, (body.edit(),), tuple(body.lookups), gain))
    return tactics
