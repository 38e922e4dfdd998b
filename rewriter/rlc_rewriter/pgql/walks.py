"""Writes a search for walks in Cypher. No Cypher pattern can stand for them, since it never repeats a relationship.

Each turn of a `reduce` lengthens by one round the walks that the last turn kept, and keeps the best for each end.
That is Bellman and Ford's algorithm, for the k best. A tie goes to the fewer rounds, and then to the lower ids.
A quantifier inside the round is a search of its own, which gives a shortest walk to each vertex.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from itertools import pairwise

from rlc_rewriter.pgql.bound import BoundElement, BoundRepeat
from rlc_rewriter.pgql.functions import fail
from rlc_rewriter.pgql.patterns import ANY_PATH, Goal

_Fresh = Callable[[], str]


def search_walks(
    start: str, repeat: BoundRepeat, end: BoundElement, goal: Goal, walk: str, bound: Collection[str], fresh: _Fresh
) -> str:
    """Return clauses that give a row for each walk from `start`. They bind `end`, unless it is `bound` already.

    The variable `walk` gets a map with the walk's `last` vertex, and its `vertices` and `edges`.
    """
    arrival = f" WHERE {walk}.last = {end.name}" if end.name in bound else f", {walk}.last AS {end.name}"
    return f"UNWIND {_list_walks(start, repeat, goal, fresh)} AS {walk} WITH *{arrival} MATCH {end}"


def _match_round(repeat: BoundRepeat, fresh: _Fresh) -> tuple[str, str, str]:
    """Return clauses that match one round from its first vertex, and the lists of vertices and edges that it adds."""
    clauses, vertices, edges, bound = [], [], [], set()
    for (left, right), link in zip(pairwise(repeat.vertices), repeat.links, strict=True):
        bound.add(left.name)
        if isinstance(link, BoundRepeat):
            walk = fresh()
            clauses.append(f"MATCH {left} {search_walks(left.name, link, right, ANY_PATH, walk, bound, fresh)}")
            vertices.append(f"{walk}.vertices[1..]")
            edges.append(f"{walk}.edges")
        else:
            clauses.append(f"MATCH {left}{link}{right}")
            vertices.append(f"[{right.name}]")
            edges.append(f"[{link.name}]")
    return " ".join(clauses) + repeat.where, " + ".join(vertices), " + ".join(edges)


def _list_walks(start: str, repeat: BoundRepeat, goal: Goal, fresh: _Fresh) -> str:
    state, turn, old, each, longer, earlier, ranked, kept = (fresh() for _ in range(8))
    lower, upper, first, last = repeat.group.lower, repeat.group.upper, repeat.vertices[0], repeat.vertices[-1]
    clauses, vertices, edges = _match_round(repeat, fresh)
    cost = f"size({edges})"
    if goal.by == "CHEAPEST":
        failure = fail("a COST is negative or null", turn)
        cost = f"[x IN [{repeat.cost}] | CASE WHEN x >= 0 THEN x ELSE {failure} END][0]"
    walk = (
        f"{{last: {last.name}, vertices: {old}.vertices + {vertices},"
        f" edges: {old}.edges + {edges}, rounds: {turn}, cost: {old}.cost + {cost}}}"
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
        f"WITH COLLECT {{ UNWIND {state}.front AS {old} WITH {old}, {old}.last AS {first.name} {clauses}"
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
