"""The demo's questions about values along paths. Each has a small generated graph, and a plain search's answer."""

import heapq
import random
from collections import Counter, defaultdict
from math import inf

import neo4j

from rlc_graphdb.cli.demo.questions import Case, Question

_LEVELS, _WIDTH = 16, 40
_NODES = _LEVELS * _WIDTH
_DEGREE = 3
_TRANSFERS_EACH = 6

_ROLL_UP = "MATCH (:Part {id: $s})-[rs:CONTAINS*]->(:Part {id: $t}) RETURN sum(reduce(q = 1, r IN rs | q * r.qty))"
_CHEAPEST = (
    "MATCH (:Site {id: $s})-[rs:LANE*]->(:Site {id: $t})"
    " RETURN reduce(c = 0, r IN rs | c + r.cost) AS cost ORDER BY cost LIMIT 1"
)
_IN_ORDER = (
    "MATCH (:Account {id: $s})-[ts:TRANSFER*]->(t)"
    " WHERE all(i IN range(0, size(ts) - 2) WHERE ts[i].at < ts[i + 1].at) RETURN count(DISTINCT t)"
)

_Edges = list[tuple[int, int, int]]
"""Each edge is a source, a target and a value."""


def load_value_questions(driver: neo4j.Driver) -> list[Question]:
    """Load a bill of materials, a network of lanes and some transfers, and return a question about each."""
    chance, last = random.Random(0), _NODES - 1
    parts = [
        (part, (part // _WIDTH + 1) * _WIDTH + chance.randrange(_WIDTH), chance.randint(1, 2))
        for part in range(_NODES - _WIDTH)
        for _ in range(_DEGREE)
    ]
    lanes, transfers = (
        [(node, chance.randrange(_NODES), chance.randint(1, 1000)) for node in range(_NODES) for _ in range(degree)]
        for degree in (_DEGREE, _TRANSFERS_EACH)
    )
    _load(driver, "Part", "CONTAINS", "qty", parts)
    _load(driver, "Site", "LANE", "cost", lanes)
    _load(driver, "Account", "TRANSFER", "at", transfers)
    pair = {"s": 0, "t": last}
    return [
        Question("A roll-up of parts", _ROLL_UP, None, [Case(pair, _quantities(parts, 0)[last])]),
        Question("The cheapest route", _CHEAPEST, None, [Case(pair, _least_costs(lanes, 0)[last])]),
        Question("Chains in time order", _IN_ORDER, None, [Case({"s": 0}, len(_reached_in_order(transfers, 0)))]),
    ]


def _load(driver: neo4j.Driver, label: str, type_: str, key: str, edges: _Edges) -> None:
    with driver.session(database="neo4j") as session:
        session.run(f"CREATE CONSTRAINT IF NOT EXISTS FOR (n:{label}) REQUIRE n.id IS UNIQUE").consume()
        session.run(f"UNWIND range(0, {_NODES - 1}) AS id CREATE (:{label} {{id: id}})").consume()
        ends = f"(s:{label} {{id: edge[0]}}), (t:{label} {{id: edge[1]}})"
        text = f"UNWIND $edges AS edge MATCH {ends} CREATE (s)-[:{type_} {{{key}: edge[2]}}]->(t)"
        session.run(text, edges=edges).consume()


def _quantities(edges: _Edges, product: int) -> Counter[int]:
    """Return how many of each part the product needs. The edges must come level by level."""
    needed = Counter({product: 1})
    for whole, part, quantity in edges:
        needed[part] += needed[whole] * quantity
    return needed


def _least_costs(edges: _Edges, start: int) -> dict[int, int]:
    """Return the cost of the cheapest route to each node, by Dijkstra's algorithm."""
    leaving, costs, heap = defaultdict(list), dict[int, int](), [(0, start)]
    for source, target, cost in edges:
        leaving[source].append((target, cost))
    while heap:
        total, node = heapq.heappop(heap)
        if node not in costs:
            costs[node] = total
            for target, cost in leaving[node]:
                heapq.heappush(heap, (total + cost, target))
    return costs


def _reached_in_order(edges: _Edges, start: int) -> set[int]:
    """Return the ends of the chains in which each edge is later than the one before."""
    arrivals: dict[int, int] = {}
    for source, target, time in sorted(edges, key=lambda edge: edge[2]):
        if source == start or arrivals.get(source, inf) < time:
            arrivals.setdefault(target, time)
    return set(arrivals)
