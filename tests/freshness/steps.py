"""Outside writes mixed with queries. Neo4j running the same query is the judge."""

import random
import time
from collections import Counter

from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, graph_of

NODES = 8
LINK = "MATCH (s:N {key: 4}), (t:N {key: 5}) CREATE (s)-[:A]->()-[:B]->(t)"
_ENDS = "MATCH (s:N {key: $s}), (t:N {key: $t}) "
_FEW = "WHERE COUNT { ()-->() } < 16 "
_ONE = "MATCH (s)-[r]->(old) WITH * ORDER BY (id(r) + $s) % 7 LIMIT 1 "
WRITES = [
    _ENDS + _FEW + "CREATE (s)-[:A]->(t)",
    _ENDS + _FEW + "CREATE (s)-[:B]->(t)",
    _ENDS + _FEW + "CREATE (s)-[:A]->(t)-[:B]->(s)",
    _ONE + "DELETE r",
    _ONE + "MATCH (t:N {key: $t}) CREATE (s)-[:$(type(r))]->(t) DELETE r",
    _ENDS + "SET s:L REMOVE t:L",
    _ENDS + "SET s.key = $t, t.key = $s",
    "MATCH (n:N {key: $s}) DETACH DELETE n CREATE (:N {key: $s})",
    "MATCH (n:N {key: $s}) SET n.touched = $t",
]
READS = [
    PAIR,
    TARGETS,
    "MATCH (:N {key: $s})(()-[:A|B]->(:L))+(x) RETURN count(DISTINCT x)",
    "MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN p",
    "MATCH (:N {key: $s})-[:A*]->(:N {key: $t}) RETURN count(*)",
]


def run_steps(ours, plain, steps):
    """Return the number of wrong answers, and the routes taken. Each step is a query, after up to two writes."""
    chance, wrong, routes = random.Random(1), 0, Counter()
    multigraph.load(plain, 1, nodes=NODES - 1, edges=12)
    with plain.session(notifications_min_severity="OFF") as writer:
        for _ in range(steps):
            for _ in range(chance.randrange(3)):
                with writer.begin_transaction() as transaction:
                    transaction.run(chance.choice(WRITES), multigraph.parameters(chance, NODES))
                    if chance.random() < 0.15:
                        transaction.rollback()
            text, values = chance.choice(READS), multigraph.parameters(chance, NODES)
            found, report = multigraph.outcome(ours, text, values, roll_back=chance.random() < 0.3)
            wrong += found != multigraph.outcome(plain, text, values)[0]
            routes[report["route"]] += 1
    return wrong, routes


def until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def until_answered(driver, linked, s=0, t=5):
    """Every answer on the way must be right."""

    def is_answered():
        values, graph = ask(driver, PAIR, graph_of, s=s, t=t)
        assert values == [linked]
        return graph == "mirror"

    until(is_answered)
