"""A search for walks, written in Cypher. A Cypher pattern never repeats a relationship, so none can stand for them.

Each turn of a `reduce` lengthens by one round the walks that the last turn kept, and keeps the best for each end.
That is Bellman and Ford's algorithm, for the k best. A tie goes to the shorter walk, and then to the lower ids.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rlc_rewriter.pgql.functions import fail
from rlc_rewriter.pgql.patterns import Goal


class Round(NamedTuple):
    """Clauses that match one round from its first vertex, which is bound, and the variables that they bind."""

    clauses: str
    vertices: Sequence[str]
    edges: Sequence[str]
    cost: str | None


def walks_from(start: str, body: Round, lower: int, upper: int | None, goal: Goal, fresh: Callable[[], str]) -> str:
    """A list with a map for each walk, which has its `last` vertex, and its `vertices` and `edges`."""
    state, turn, old, each, longer, earlier, ranked, kept = (fresh() for _ in range(8))
    cost = "1"
    if goal.by == "CHEAPEST":
        failure = fail("a COST is negative or null", turn)
        cost = f"[x IN [{body.cost}] | CASE WHEN x >= 0 THEN x ELSE {failure} END][0]"
    walk = (
        f"{{last: {body.vertices[-1]}, vertices: {old}.vertices + [{', '.join(body.vertices[1:])}],"
        f" edges: {old}.edges + [{', '.join(body.edges)}], rounds: {turn}, cost: {old}.cost + {cost}}}"
    )
    # Neo4j 5.26 allows no aggregate inside a reduce, so the best for each end are found by sorting.
    if goal.count:
        order = f"id({each}.last), {each}.cost, {each}.rounds, [x IN {each}.edges | id(x)]"
        is_among_best = f"i < {goal.count} OR {ranked}[i - {goal.count}].last <> {ranked}[i].last"
        choice = (
            f"COLLECT {{ UNWIND {earlier} + {longer} AS {each} RETURN {each} ORDER BY {order} }} AS {ranked}"
            f" WITH [i IN range(0, size({ranked}) - 1) WHERE {is_among_best} | {ranked}[i]]"
        )
    elif goal.by == "ALL":
        choice = f"{earlier} + {longer}"
    else:
        choice = (
            f"*, [x IN {earlier} | x.last] AS {ranked} WITH {earlier} + [x IN {longer} WHERE NOT x.last IN {ranked}]"
        )
    step = (
        f"WITH COLLECT {{ UNWIND {state}.front AS {old} WITH {old}, {old}.last AS {body.vertices[0]} {body.clauses}"
        f" RETURN {walk} }} AS {longer}, CASE WHEN {turn} > {lower} THEN {state}.kept ELSE [] END AS {earlier}"
        f" WITH {choice} AS {kept} RETURN {{kept: {kept}, front: [x IN {kept} WHERE x.rounds = {turn}]}}"
    )
    # Once the lower bound is met, none of the k best walks comes to a vertex more than k times.
    turns = str(upper) if upper is not None else f"{lower} + {goal.count or 1} * COUNT {{ MATCH () }}"
    seed = f"[{{last: {start}, vertices: [{start}], edges: [], rounds: 0, cost: 0}}]"
    return (
        f"reduce({state} = {{kept: {seed}, front: {seed}}}, {turn} IN range(1, {turns}) |"
        f" CASE WHEN size({state}.front) = 0 THEN {state} ELSE COLLECT {{ {step} }}[0] END).kept"
    )
