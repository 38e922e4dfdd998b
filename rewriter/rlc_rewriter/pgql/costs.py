"""Writes the `COST` of a whole path as a `reduce`, by which the index can rank walks."""

from __future__ import annotations

from collections.abc import Callable

from rlc_rewriter.pgql.bound import BoundElement, BoundRepeat
from rlc_rewriter.pgql.joins import variables_in, with_values


def total_cost(repeat: BoundRepeat, path: str, fresh: Callable[[], str]) -> str | None:
    """Return the sum of the rounds' costs, or None unless a round is one edge and its cost is that of one element.

    A negative cost becomes null. The index declines to rank by null, and the search in Cypher then raises the error.
    """
    edge, cost = repeat.links[0], repeat.cost
    # A subquery may name a variable in a pattern, where no other expression can take its place.
    if cost is None or len(repeat.links) > 1 or not isinstance(edge, BoundElement) or "{" in cost:
        return None
    (left, right), total, step = repeat.vertices, fresh(), fresh()
    read, elements, values = variables_in(cost) & set(repeat.names), f"relationships({path})", {edge.name: step}
    if read == {right.name}:
        elements, values = f"tail(nodes({path}))", {right.name: step}
    elif read == {left.name}:
        elements, values = f"nodes({path})[..-1]", {left.name: step}
    elif edge.direction != "both":
        source, target = (left, right) if edge.direction == "right" else (right, left)
        values |= {source.name: f"startNode({step})", target.name: f"endNode({step})"}
    elif read - {edge.name}:
        return None
    cost = with_values(cost, values)
    return f"reduce({total} = 0, {step} IN {elements} | {total} + CASE WHEN {cost} >= 0 THEN {cost} END)"
