"""On random multigraphs, `CHEAPEST` gives the costs that a plain search gives, with the index and without."""

import heapq
import random
from collections import Counter, defaultdict

import pytest
from neo4j.exceptions import Neo4jError

from rlc_graphdb import Settings

NODES = 6
# Each has the number of walks for a pair, the bounds, the directions of an edge, and the cost of a step from x to y.
GOALS = {
    "ANY CHEAPEST (s) (-[e:a]-> COST e.w)* (t)": (1, 0, None, [1], "e.w", lambda x, w, y: w),
    "CHEAPEST 3 (s) (-[e:a]- COST e.w / 2.0)+ (t)": (3, 1, None, [1, -1], "e.w / 2.0", lambda x, w, y: w / 2),
    "CHEAPEST 2 (s) (-[e:a]-> (y) COST y.key){2,3} (t)": (2, 2, 3, [1], "y.key", lambda x, w, y: y),
    "ANY CHEAPEST (s) ((x) -[e:a]- COST x.key){1,2} (t)": (1, 1, 2, [1, -1], "x.key", lambda x, w, y: x),
    "ANY CHEAPEST (s) ((x) <-[e:a]- COST x.key * e.w)+ (t)": (1, 1, None, [-1], "x.key * e.w", lambda x, w, y: x * w),
}
FROM, TO, BETWEEN = "s.key = 1", "t.key = 4", "s.key = 1 AND t.key = 4"
ENDS = [FROM, BETWEEN, TO, BETWEEN, BETWEEN]


def load(driver, nodes, edges):
    driver.execute_query("UNWIND range(0, $nodes - 1) AS key CREATE (:N {key: key})", nodes=nodes)
    driver.execute_query(
        "UNWIND $edges AS e MATCH (s:N {key: e[0]}), (t:N {key: e[2]}) CREATE (s)-[:A {w: e[1]}]->(t)", edges=edges
    )


def cheapest(edges, source, count, lower, upper, directions, cost):
    """Return the least costs of walks to each vertex, by Dijkstra's search over pairs of a vertex and a length."""
    steps = [edge[::direction] for edge in edges for direction in directions]
    heap, visits, found = [(0, source, 0)], Counter(), defaultdict(list)
    while heap:
        total, vertex, length = heapq.heappop(heap)
        visits[vertex, length] += 1
        if visits[vertex, length] > count:
            continue
        if length >= lower and len(found[vertex]) < count:
            found[vertex].append(total)
        if length != upper:
            after = length + 1 if upper else min(length + 1, lower)
            for x, w, y in steps:
                if x == vertex:
                    heapq.heappush(heap, (total + cost(x, w, y), y, after))
    return found


def is_by_index(summary):
    return summary.metadata["rlc"]["route"] in ("answer", "witness")


@pytest.mark.parametrize("use_index", ["always", "never"])
def test_the_costs_are_the_least(plain, open_wrapper, use_index):
    chance = random.Random(0)
    edges = [[chance.randrange(NODES), chance.randrange(5), chance.randrange(NODES)] for _ in range(14)]
    load(plain, NODES, edges)
    ours = open_wrapper(Settings(use_index=use_index))
    for (source, (*goal, written, cost)), ends in zip(GOALS.items(), ENDS, strict=True):
        expected = [
            (s, t, total)
            for s in ([1] if "s" in ends else range(NODES))
            for t, totals in cheapest(edges, s, *goal, cost).items()
            for total in totals
            if t == 4 or "t" not in ends
        ]
        text = f"SELECT s.key AS a, t.key AS b, SUM({written}) FROM MATCH {source} WHERE {ends}"
        records, summary, _ = ours.execute_query(text)
        assert expected, text
        assert sorted((s, t, total or 0) for s, t, total in records) == sorted(expected), text
        assert is_by_index(summary) == (use_index == "always"), (text, summary.metadata["rlc"]["reason"])


def test_a_cost_of_several_edges_is_left_to_the_search_in_cypher(plain, open_wrapper):
    load(plain, 3, [[0, 1, 1], [0, 5, 1], [1, 2, 2]])
    text = "SELECT SUM(e.w + f.w) FROM MATCH ANY CHEAPEST (s) (-[e]-> () -[f]-> COST e.w + f.w){1,2} (t)"
    records, summary, _ = open_wrapper(Settings()).execute_query(text)
    assert ([each[0] for each in records], is_by_index(summary)) == ([3], False)


@pytest.mark.parametrize("weight", [-1, None])
def test_a_cost_that_is_negative_or_null_is_an_error(plain, open_wrapper, weight):
    load(plain, 3, [[0, 2, 1], [1, weight, 2]])
    text = "SELECT COUNT(e) FROM MATCH ANY CHEAPEST (s) (-[e]-> COST e.w)+ (t) WHERE s.key = 0 AND t.key = 2"
    with pytest.raises(Neo4jError, match="a COST is negative or null"):
        open_wrapper(Settings()).execute_query(text)
