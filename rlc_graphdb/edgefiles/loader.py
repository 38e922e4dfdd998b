"""Loads edges into Neo4j in batches."""

import re
from collections.abc import Callable

import neo4j

from rlc_graphdb.edgefiles.edges import Edges
from rlc_rewriter.cypher.names import quote

_BATCH = 20_000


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
    nodes = edges.nodes()
    keys: dict[str, str | int] = {node: _integer(node) if integer_keys else node for node in nodes}
    for type_ in set(edges.types):
        if not type_ or "\0" in type_:
            raise ValueError(f"Neo4j does not take {type_!r} as a relationship type")
    label, key = quote(label), quote(key)
    merge_nodes = f"UNWIND $keys AS key MERGE (:{label} {{{key}: key}})"
    # The type is a value, so any name is safe, and a file with thousands of types still needs just one plan.
    create_edges = f"""
        WITH $sources AS sources, $types AS types, $targets AS targets
        UNWIND range(0, size(sources) - 1) AS i
        MATCH (s:{label} {{{key}: sources[i]}}) USING INDEX s:{label}({key})
        MATCH (t:{label} {{{key}: targets[i]}}) USING INDEX t:{label}({key})
        CREATE (s)-[:$(types[i])]->(t)"""
    created = 0
    with driver.session(database=database) as session:
        session.run(f"CREATE CONSTRAINT IF NOT EXISTS FOR (n:{label}) REQUIRE n.{key} IS UNIQUE").consume()
        for start in range(0, len(nodes), _BATCH):
            batch = [keys[node] for node in nodes[start : start + _BATCH]]
            created += session.run(merge_nodes, keys=batch).consume().counters.nodes_created
        for start in range(0, len(edges), _BATCH):
            rows = slice(start, start + _BATCH)
            sources, targets = ([keys[node] for node in ends[rows]] for ends in (edges.sources, edges.targets))
            session.run(create_edges, sources=sources, types=edges.types[rows], targets=targets).consume()
            on_progress(start + len(sources))
    return created


def _integer(node: str) -> int:
    # Only one spelling of each number, or "007" and "7" would silently become one node.
    if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", node) and -(2**63) <= int(node) < 2**63:
        return int(node)
    raise ValueError(f"the key {node!r} is not a 64-bit integer in its plain form; load the keys as strings")
