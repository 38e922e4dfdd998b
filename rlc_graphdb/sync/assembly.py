"""Turns arrays of ids into a graph over dense vertices, and back."""

from collections.abc import Collection, Mapping

import numpy as np

from rlc_graphdb.index import Graph
from rlc_graphdb.sync.columns import NO_EDGES, NO_IDS, Edges, Ids, Prefixes
from rlc_graphdb.sync.mirror import Mirror, Needs, Numbering


def node_columns(edges: Mapping[str, Edges], labels: Mapping[str, Ids]) -> list[Ids]:
    """Return every array that holds ids of nodes."""
    return [*labels.values(), *(end for typed in edges.values() for end in (typed.sources, typed.targets))]


def build_graph(
    vertex_count: int, numbering: Numbering, edges: Mapping[str, Edges], labels: Mapping[str, Ids]
) -> Graph:
    names = sorted(edges)
    typed = [edges[name] for name in names]
    no_vertices = np.empty(0, np.int32)
    return Graph.build(
        vertex_count,
        np.concatenate([no_vertices, *(numbering.vertices(part.sources) for part in typed)]),
        np.repeat(np.arange(len(names), dtype=np.int32), [len(part.ids) for part in typed]),
        np.concatenate([no_vertices, *(numbering.vertices(part.targets) for part in typed)]),
        names,
        edge_ids=np.concatenate([np.empty(0, np.int64), *(part.ids for part in typed)]),
        labels={label: numbering.vertices(ids) for label, ids in labels.items()},
    )


def assemble(
    database: str,
    bookmark: str,
    needs: Needs,
    edges: Mapping[str, Edges],
    labels: Mapping[str, Ids],
    prefixes: Prefixes,
) -> Mirror:
    """A needed type or label that the arrays lack is empty."""
    edges = {**dict.fromkeys(needs.types or (), NO_EDGES), **edges}
    labels = {**dict.fromkeys(needs.labels, NO_IDS), **labels}
    numbering = Numbering(node_columns(edges, labels))
    graph = build_graph(numbering.absent + 1, numbering, edges, labels)
    return Mirror(database, bookmark, needs, graph, numbering, prefixes.node, prefixes.relationship)


def compacted(mirror: Mirror) -> Mirror:
    """The same mirror, with no overlay."""
    columns = edges_of(mirror, None), labels_of(mirror, mirror.needs.labels)
    prefixes = Prefixes(mirror.node_prefix, mirror.relationship_prefix)
    return assemble(mirror.database, mirror.bookmark, mirror.needs, *columns, prefixes)


def edges_of(mirror: Mirror, types: Collection[str] | None) -> dict[str, Edges]:
    """Return what the mirror holds of these types, or of every type."""
    sources, codes, targets, ids = mirror.graph.edges()
    assert ids is not None, "a mirror is built with its edge ids"
    order = np.argsort(codes, kind="stable")
    names = mirror.graph.type_names
    bounds = np.searchsorted(codes[order], np.arange(len(names) + 1))
    edges = {}
    for code, name in enumerate(names):
        if types is None or name in types:
            rows = order[bounds[code] : bounds[code + 1]]
            edges[name] = Edges(
                ids[rows].astype(np.int64), mirror.node_ids(sources[rows]), mirror.node_ids(targets[rows])
            )
    return edges


def labels_of(mirror: Mirror, labels: Collection[str]) -> dict[str, Ids]:
    """Return what the mirror holds of these labels."""
    held = mirror.needs.labels.intersection(labels)
    return {label: mirror.node_ids(mirror.graph.vertices_with(label)) for label in held}
