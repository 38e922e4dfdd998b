"""Small random multigraphs, on which Neo4j can list every path, and the comparison of results on them."""

import random
from collections import Counter
from math import isnan

from neo4j.graph import Node, Path, Relationship
from neo4j.time import DateTime

TANGLE = list(range(12))


def load(driver, seed, nodes=9, edges=14):
    """Replace the graph. Nodes are (:N {key, name, flag}), also :L if even and :M by threes; types are A, B and C."""
    chance = random.Random(seed)
    rows = [
        [chance.randrange(nodes), chance.choice("AAABBC"), chance.randrange(nodes), chance.randrange(10)]
        for _ in range(edges)
    ]
    load_edges(driver, nodes + 1, rows)


def load_tangle(driver):
    """Neo4j cannot list the trails among the nodes of `TANGLE`. Apart from them lies 20 -A-> 21 -B-> 22."""
    rows = [[source, kind, target] for source in TANGLE for kind in "AB" for target in TANGLE]
    load_edges(driver, 24, [*rows, [20, "A", 21], [21, "B", 22]])


def load_edges(driver, nodes, rows):
    """Each row is `[source, type, target]`, and may end in the relationship's `w`."""
    with driver.session() as session, session.begin_transaction() as transaction:
        transaction.run("MATCH (n) DETACH DELETE n")
        transaction.run(
            """UNWIND range(0, $nodes - 1) AS key CREATE (n:N {key: key, name: 'n' + key, flag: key % 5 = 0})
            FOREACH (_ IN CASE key % 2 WHEN 0 THEN [1] END | SET n:L)
            FOREACH (_ IN CASE key % 3 WHEN 0 THEN [1] END | SET n:M)""",
            nodes=nodes,
        )
        transaction.run(
            """UNWIND $rows AS row MATCH (s:N {key: row[0]}), (t:N {key: row[2]})
            CREATE (s)-[:$(row[1]) {w: row[3], at: (row[0] * 7919 + row[2] * 104729) % 1000}]->(t)""",
            rows=rows,
        )


def parameters(chance, nodes=10):
    return {"s": chance.randrange(nodes), "t": chance.randrange(nodes), "keys": chance.sample(range(nodes), 4)}


def outcome(driver, text, values, ordered=False, roll_back=False):
    """The columns and rows in a form that can be compared, and the report on the route."""
    with driver.session() as session:
        result = (session.begin_transaction() if roll_back else session).run(text, values)
        rows = [frozen(list(record)) for record in result]
        return (list(result.keys()), rows if ordered else Counter(rows)), result.consume().metadata.get("rlc")


def frozen(value):
    if isinstance(value, Path):
        return "path", frozen(list(value.nodes)), frozen(list(value.relationships))
    if isinstance(value, Node | Relationship):
        return value.element_id, frozen(dict(value))
    if isinstance(value, dict):
        return frozenset((key, frozen(each)) for key, each in value.items())
    if isinstance(value, list):
        return tuple(map(frozen, value))
    if isinstance(value, DateTime):
        # One instant in two zones is two values.
        return "DateTime", value.iso_format(), str(value.tzinfo)
    return type(value).__name__, "NaN" if isinstance(value, float) and isnan(value) else value
