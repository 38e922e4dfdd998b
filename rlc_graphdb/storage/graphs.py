"""A graph as a section. These names and types are part of the format, whatever becomes of `Graph`."""

from rlc_graphdb.index import Graph
from rlc_graphdb.storage.sections import Section
from rlc_native.layout import Adjacency

_COLUMNS = ("offsets", "neighbours", "types")


def section_of_graph(graph: Graph) -> Section:
    arrays = {
        f"{direction}.{column}": getattr(adjacency, column)
        for direction, adjacency in (("outgoing", graph.outgoing), ("incoming", graph.incoming))
        for column in _COLUMNS
    }
    if graph.edge_ids is not None:
        arrays["edge_ids"] = graph.edge_ids
    arrays |= {f"label.{label}": vertices for label, vertices in graph.labels.items()}
    return Section({"types": graph.type_names, "labels": list(graph.labels)}, arrays)


def graph_of_section(section: Section) -> Graph:
    facts, arrays = section
    outgoing, incoming = (
        Adjacency(*(arrays[f"{direction}.{column}"] for column in _COLUMNS)) for direction in ("outgoing", "incoming")
    )
    labels = {label: arrays[f"label.{label}"] for label in facts["labels"]}
    return Graph(tuple(facts["types"]), outgoing, incoming, arrays.get("edge_ids"), labels)
