"""A `MATCH` whose paths are neither read nor counted gets the ends of its links from the index."""

from __future__ import annotations

from contextlib import suppress

from rlc_native.expression import PathExpression, reverse
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import ORDERS, Body, Join
from rlc_rewriter.patterns.fitness import require_exact, require_only_ends
from rlc_rewriter.patterns.lowering import in_turn, node_test
from rlc_rewriter.patterns.searches import guarded_ends, guarded_pair
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Tactic, Unsuited
from rlc_rewriter.questions import Linked, Reached


def answer_match(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    require_only_ends(place, shape)
    for link in shape.links:
        require_exact(link)
    tactics: dict[tuple[Join, ...], Tactic] = {}
    for order in ORDERS:
        body = Body(place, shape, names)
        joins = []
        for join in body.joins(order):
            joins.append(join)
            link = join.link
            if join.open_end is None:
                answer = body.ask(Linked(link.expression), [link.left, link.right])
                body.keep_rows([guarded_pair(place, link, answer)])
                continue
            answer = body.ask(Reached(_outward(join, shape)), [join.start])
            element_id = names.fresh("id")
            ends = guarded_ends(place, link, join.start, join.open_end, answer, names.fresh("id"))
            body.pieces += ["UNWIND ", *ends, f" AS {element_id} "]
            body.bind(join.open_end, where=[f"elementId({quote(join.open_end)}) = {element_id}"])
        tactic = Tactic("answer", "the index gives the ends of the paths", (body.edit(),), tuple(body.lookups))
        tactics.setdefault(tuple(joins), tactic)
    return list(tactics.values())


def _outward(join: Join, shape: Shape) -> PathExpression:
    """From the start to the open end and through its labels, so that fewer ids are handed back."""
    assert join.open_end is not None
    link = join.link
    parts = [link.expression if join.start == link.left else reverse(link.expression)]
    for pattern in shape.nodes[join.open_end]:
        with suppress(Unsuited):
            parts.append(node_test(pattern.labels))
    return in_turn(parts)
