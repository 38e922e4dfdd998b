"""The graph of an edge file."""

import os

from rlc_graphdb.api.keys import Keys, NamedKeys
from rlc_graphdb.index import Graph


def graph_of_file(
    path: str | os.PathLike[str],
    source: str | None = None,
    type: str | None = None,
    target: str | None = None,
    encoding: str | None = None,
) -> tuple[Graph, Keys]:
    """`source`, `type` and `target` name the columns that the header does not make plain."""
    # Imported here, so that an index from elsewhere does not load Arrow.
    from rlc_graphdb.edgefiles import FileOptions, read_numbered

    edges = read_numbered(path, FileOptions(source, type, target, encoding))
    graph = Graph.build(len(edges.nodes), edges.sources, edges.types, edges.targets, edges.type_names)
    return graph, NamedKeys.of(edges.nodes)
