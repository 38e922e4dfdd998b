"""Loads edges into Neo4j in batches."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from rlc_graphdb.edgefiles.edges import Edges
from rlc_rewriter.cypher.names import quote

if TYPE_CHECKING:
    import neo4j

_BATCH = 50_000


def load_edges(
    driver: neo4j.Driver,
    edges: Edges,
    *,
    database: str | None = None,
    label: str = "Node",
    key: str = "id",
    integer_keys: bool = False,
    on_progress: Callable[[int], None] = lambda loaded: None,
) -> int:
    """Add one relationship for each edge, and return the number of nodes that had to be created.

    Nodes are `(:label {key})` under a uniqueness constraint, and those that exist are reused. Each batch is a
    transaction of its own, after which `on_progress` gets the number of edges loaded so far.
    """
    if not label or not key:
        raise ValueError("the label and the key property must not be empty")
    keys: dict[str, str | int] = {node: _integer(node) if integer_keys else node for node in edges.nodes()}
    for type_ in set(edges.types):
        if not type_ or "\0" in type_:
            raise ValueError(f"Neo4j does not take {type_!r} as a relationship type")
    label, key = quote(label), quote(key)
    # Each node is looked up once a batch, and the edges name it by its place in the batch.
    # The type is a value, so any name is safe, and a file with thousands of types still needs just one plan.
    text = f"""
        UNWIND range(0, size($keys) - 1) AS place
        MERGE (node:{label} {{{key}: $keys[place]}})
        WITH node ORDER BY place
        WITH collect(node) AS nodes
        UNWIND range(0, size($types) - 1) AS i
        WITH nodes[$sources[i]] AS source, $types[i] AS type, nodes[$targets[i]] AS target
        CREATE (source)-[:$(type)]->(target)"""
    created = 0
    with driver.session(database=database) as session:
        session.run(f"CREATE CONSTRAINT IF NOT EXISTS FOR (n:{label}) REQUIRE n.{key} IS UNIQUE").consume()
        for start in range(0, len(edges), _BATCH):
            batch = edges[start : start + _BATCH]
            places = {node: place for place, node in enumerate(batch.nodes())}
            result = session.run(
                text,
                keys=[keys[node] for node in places],
                sources=[places[node] for node in batch.sources],
                types=batch.types,
                targets=[places[node] for node in batch.targets],
            )
            created += result.consume().counters.nodes_created
            on_progress(start + len(batch))
    return created


def _integer(node: str) -> int:
    # Only one spelling of each number, or "007" and "7" would silently become one node.
    if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", node) and -(2**63) <= int(node) < 2**63:
        return int(node)
    raise ValueError(f"the key {node!r} is not a 64-bit integer in its plain form; load the keys as strings")
