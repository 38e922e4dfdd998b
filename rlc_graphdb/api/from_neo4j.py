"""Exports a graph whose vertices are named by a property, or by element id, for `Index.from_neo4j`."""

import time
from collections.abc import Hashable, Iterable
from typing import Any

import neo4j
import numpy as np

from rlc_graphdb.index import Graph
from rlc_graphdb.mirror.mirror import Numbering, build_graph, node_columns
from rlc_graphdb.server.columns import NO_EDGES, Ids, read_edges, read_prefixes
from rlc_graphdb.server.errors import DatabaseChanged
from rlc_graphdb.server.paging import NODES, RELATIONSHIPS, all_pages, count_by_name
from rlc_graphdb.server.transactions import Reader, confirmed, read_bookmark, reading

# The seconds to wait before each try.
PAUSES = (0.0, 0.1, 0.4, 1.0)
# A key may be many times the size of an id.
_PAGE_SIZE = 1 << 15


def export_keyed(
    driver: neo4j.Driver, *, key: str | None = None, database: str | None = None, types: Iterable[str] | None = None
) -> tuple[Graph, list[Hashable]]:
    """Return the graph of these types, or of all, and each vertex's key.

    A key is the value of the property `key` (a list becomes a tuple), or else the node's element id. A node that
    lacks the property is included only if it has an edge.
    """
    if not isinstance(driver, neo4j.Driver):
        raise TypeError(f"driver must be a blocking neo4j.Driver, not {type(driver).__name__}")
    if key is not None and not isinstance(key, str):
        raise TypeError(f"key must be the name of a property, not {key!r}")
    if isinstance(types, str):
        raise TypeError(f"types must be a collection of names, not one string: write [{types!r}]")
    names = None if types is None else frozenset(types)
    for name in names or ():
        if not isinstance(name, str):
            raise TypeError(f"a relationship type must be a string, not {name!r}")
    for pause in PAUSES:
        time.sleep(pause)
        try:
            return _export_once(driver, key, database, names)
        except DatabaseChanged as error:
            change = error
    raise DatabaseChanged(f"{change}, in each of {len(PAUSES)} tries: pause the writes and try again")


def _export_once(
    driver: neo4j.Driver, key: str | None, database: str | None, types: frozenset[str] | None
) -> tuple[Graph, list[Hashable]]:
    database, bookmark = read_bookmark(driver, database)
    with confirmed(driver, database, bookmark), reading(driver, database, bookmark) as reader:
        keyed_ids, values = _read_keys(reader, key)
        edges = read_edges(reader, None if types is None else count_by_name(reader, RELATIONSHIPS, types))
        columns = [keyed_ids, *node_columns(edges, {})]
        prefix = read_prefixes(reader, columns, []).node
    if key is not None and prefix and not values:
        raise ValueError(f"no node in the database {database!r} has the property {key!r}")

    numbering = Numbering(columns)
    node_ids = numbering.node_ids(np.arange(numbering.absent)).tolist()
    known = {} if key is None else dict(zip(keyed_ids.tolist(), map(_hashable, values), strict=True))
    keys = [known.get(node_id, f"{prefix}{node_id}") for node_id in node_ids]
    if key is not None and len(set(keys)) < len(keys):
        owners: dict[Hashable, int] = {}
        for node_id, value in zip(node_ids, keys, strict=True):
            if (owner := owners.setdefault(value, node_id)) != node_id:
                raise ValueError(
                    f"the property {key!r} is not unique: the nodes {prefix}{owner} and {prefix}{node_id} both have "
                    f"the key {value!r}. Name a unique property, or none to use element ids"
                )
    return build_graph(len(keys), numbering, dict.fromkeys(types or (), NO_EDGES) | edges, {}), keys


def _read_keys(reader: Reader, key: str | None) -> tuple[Ids, list[Any]]:
    """Return the ids of the nodes that have the property and its values, or with no `key` every id and no values."""
    returned = " RETURN collect(id(x)), []"
    if key is not None:
        returned = " WITH x, x[$key] AS value WHERE value IS NOT NULL RETURN collect(id(x)), collect(value)"
    ids, values = [np.empty(0, np.int64)], []
    for page in all_pages(reader, NODES, _PAGE_SIZE):
        page_ids, page_values = reader.run(page.match + returned, key=key, **page.parameters).single(strict=True)
        ids.append(np.array(page_ids, np.int64))
        values += page_values
    return np.concatenate(ids), values


def _hashable(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(value)
    if isinstance(value, bytearray):
        return bytes(value)
    if not isinstance(value, Hashable):
        raise ValueError(f"a property of the type {type(value).__name__} cannot be a key")
    return value
