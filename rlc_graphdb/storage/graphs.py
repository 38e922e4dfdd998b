"""A graph as two sections. Their names and types are part of the format, whatever becomes of `Graph`."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

from rlc_graphdb.index import Graph
from rlc_graphdb.storage.sections import Section
from rlc_graphdb.storage.snapshot_file import Snapshot
from rlc_native.layout import Adjacency

_DIRECTIONS = ("outgoing", "incoming")
_COLUMNS = ("offsets", "neighbours", "types")


def sections_of_graph(graph: Graph) -> Iterator[tuple[str, Section]]:
    arrays = {
        f"{direction}.{column}": getattr(getattr(graph, direction), column)
        for direction in _DIRECTIONS
        for column in _COLUMNS
    }
    if graph.edge_ids is not None:
        arrays["edge_ids"] = graph.edge_ids
    arrays |= {f"label.{label}": vertices for label, vertices in graph.labels.items()}
    yield "outline", Section({"types": graph.type_names, "vertices": graph.vertex_count, "edges": graph.edge_count}, {})
    yield "graph", Section({"labels": list(graph.labels)}, arrays)


def read_graph(snapshot: Snapshot) -> Graph:
    """Check the whole graph now."""
    facts, arrays = snapshot.section("graph")
    outgoing, incoming = (
        Adjacency(*(arrays[f"{direction}.{column}"] for column in _COLUMNS)) for direction in _DIRECTIONS
    )
    labels = {label: arrays[f"label.{label}"] for label in facts["labels"]}
    return Graph(tuple(snapshot.section("outline").facts["types"]), outgoing, incoming, arrays.get("edge_ids"), labels)


class LazyGraph(Graph):
    """Checks its arrays when one is first wanted. They are most of a snapshot, and labels answer without them."""

    def __init__(self, snapshot: Snapshot) -> None:
        outline = snapshot.section("outline").facts
        vars(self).update(type_names=tuple(outline["types"]), _outline=outline, _snapshot=snapshot)

    @property
    def vertex_count(self) -> int:
        return int(self._outline["vertices"])

    @property
    def edge_count(self) -> int:
        return int(self._outline["edges"])

    def __getattr__(self, name: str) -> Any:
        if name not in (field.name for field in fields(Graph)):
            raise AttributeError(f"A graph has no attribute {name!r}")
        vars(self).update(vars(read_graph(self._snapshot)))
        return vars(self)[name]

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker in another process gets the arrays, since it may not see the file."""
        return Graph, tuple(getattr(self, field.name) for field in fields(Graph))
