"""Exports a mirror: counts, reads, confirms by bookmark, and builds."""

import threading
from collections.abc import Mapping

import neo4j

from rlc_graphdb.sync.assembly import build_graph, edges_of, labels_of, node_columns
from rlc_graphdb.sync.columns import NO_EDGES, NO_IDS, Edges, Ids, Prefixes, read_edges, read_labels, read_prefixes
from rlc_graphdb.sync.errors import DatabaseChanged, ExportError, ExportStopped, TooLarge
from rlc_graphdb.sync.mirror import Mirror, Needs, Numbering
from rlc_graphdb.sync.paging import NODES, RELATIONSHIPS, count_all, count_by_name, names_in_use
from rlc_graphdb.sync.reader import Reader, confirmed, read_bookmark, reading

__all__ = ["DatabaseChanged", "ExportError", "ExportStopped", "TooLarge", "export", "read_bookmark"]

# The least that a mirror takes. The counts do not tell how many nodes the edges touch, so the size is checked again.
_BYTES_PER_EDGE = 16
_BYTES_PER_NODE = 20


def export(
    driver: neo4j.Driver,
    database: str | None,
    needs: Needs,
    previous: Mirror | None = None,
    *,
    stop: threading.Event | None = None,
    max_bytes: int | None = None,
) -> Mirror:
    """Return a mirror of exactly `needs`, as of a bookmark that was the last at some moment of this call.

    If nothing was committed since `previous`, only what that lacks is read. Raises `DatabaseChanged` if a write is
    committed meanwhile, `TooLarge` past `max_bytes`, and `ExportStopped` at the next page once `stop` is set.
    """
    database, bookmark = read_bookmark(driver, database)
    if previous is not None and (previous.database, previous.bookmark) != (database, bookmark):
        previous = None
    if previous is not None and previous.needs == needs:
        _check_size(previous.nbytes, max_bytes)
        return previous

    edges = edges_of(previous, needs.types) if previous else {}
    labels = labels_of(previous, needs.labels) if previous else {}
    with confirmed(driver, database, bookmark), reading(driver, database, bookmark, stop) as reader:
        edges, labels = _read_missing(reader, needs, edges, labels, max_bytes)
        prefixes = read_prefixes(reader, node_columns(edges, labels), [typed.ids for typed in edges.values()])
    mirror = assemble(database, bookmark, needs, edges, labels, prefixes)
    _check_size(mirror.nbytes, max_bytes)
    return mirror


def assemble(
    database: str,
    bookmark: str,
    needs: Needs,
    edges: Mapping[str, Edges],
    labels: Mapping[str, Ids],
    prefixes: Prefixes,
) -> Mirror:
    """Build the mirror of arrays that are confirmed. A needed type or label that they lack is empty."""
    edges = {**dict.fromkeys(needs.types or (), NO_EDGES), **edges}
    labels = {**dict.fromkeys(needs.labels, NO_IDS), **labels}
    numbering = Numbering(node_columns(edges, labels))
    graph = build_graph(numbering.absent + 1, numbering, edges, labels)
    return Mirror(database, bookmark, needs, graph, numbering, prefixes.node, prefixes.relationship)


def _read_missing(
    reader: Reader, needs: Needs, edges: dict[str, Edges], labels: dict[str, Ids], max_bytes: int | None
) -> tuple[dict[str, Edges], dict[str, Ids]]:
    """Return `edges` and `labels` with the rest of `needs` added."""
    # An empty type is held only because it was once needed by name.
    edges = {name: typed for name, typed in edges.items() if len(typed.ids) or needs.types is not None}
    if needs.types is None and not edges:
        type_counts, edge_count = None, count_all(reader, RELATIONSHIPS)
    else:
        types = names_in_use(reader, RELATIONSHIPS) if needs.types is None else needs.types
        type_counts = count_by_name(reader, RELATIONSHIPS, types.difference(edges))
        edge_count = sum(type_counts.values()) + sum(len(typed.ids) for typed in edges.values())
    label_counts = count_by_name(reader, NODES, needs.labels.difference(labels))
    node_count = max([*label_counts.values(), *map(len, labels.values())], default=0)
    _check_size(edge_count * _BYTES_PER_EDGE + node_count * _BYTES_PER_NODE, max_bytes)
    return edges | read_edges(reader, type_counts), labels | read_labels(reader, label_counts)


def _check_size(nbytes: int, max_bytes: int | None) -> None:
    if max_bytes is not None and nbytes > max_bytes:
        raise TooLarge(f"the mirror would take at least {nbytes:,} bytes, and may take {max_bytes:,}")
