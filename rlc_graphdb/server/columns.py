"""Reads relationships and labels into arrays of ids, a page at a time. Nothing here confirms what it read."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.server.errors import ExportError
from rlc_graphdb.server.paging import NODES, RELATIONSHIPS, ExportPage, all_pages, pages_by_name
from rlc_graphdb.server.transactions import Reader

Ids = NDArray[np.int64]

# Where they fit, one integer carries a relationship's place in its page and both of its nodes' ids.
NODE_BITS = 22
_PACKED = """
RETURN type(x), collect(
  CASE WHEN id(a) < $nodes AND id(b) < $nodes THEN ((id(x) - $first) * $nodes + id(a)) * $nodes + id(b) ELSE -1 END)"""
_WIDE = " RETURN type(x), collect(id(x)), collect(id(a)), collect(id(b))"
_ONE_LABEL = " RETURN $names[0], collect(id(x))"
_LABELLED = " UNWIND labels(x) AS label WITH x, label WHERE label IN $names RETURN label, collect(id(x))"


class Edges(NamedTuple):
    """The relationships of one type: their own ids, and their nodes'."""

    ids: Ids
    sources: Ids
    targets: Ids

    def turned(self) -> "Edges":
        return Edges(self.ids, self.targets, self.sources)

    def only(self, rows: NDArray[np.bool_] | Ids) -> "Edges":
        return Edges(*(column[rows] for column in self))


NO_IDS: Ids = np.empty(0, np.int64)
NO_EDGES = Edges(NO_IDS, NO_IDS, NO_IDS)


class Prefixes(NamedTuple):
    """What stands before the decimal id in an element id."""

    node: str
    relationship: str


def read_edges(reader: Reader, counts: Mapping[str, int] | None) -> dict[str, Edges]:
    """Read the relationships of the counted types, or of every type."""
    pages = all_pages(reader, RELATIONSHIPS) if counts is None else pages_by_name(reader, RELATIONSHIPS, counts)
    parts = defaultdict(list)
    for name, edges in _edge_batches(reader, pages):
        if counts is None or name in counts:
            parts[name].append(edges)
    return {name: concatenated(parts.pop(name)) for name in list(parts)}


def read_labels(reader: Reader, counts: Mapping[str, int]) -> dict[str, Ids]:
    """Read the ids of the nodes that have each of the counted labels."""
    parts = defaultdict(list)
    for page in pages_by_name(reader, NODES, counts):
        parameters = page.parameters | {"names": page.names or list(counts)}
        returned = _ONE_LABEL if page.names and len(page.names) == 1 else _LABELLED
        for label, ids in reader.run(page.match + returned, **parameters):
            parts[label].append(as_ids(ids))
    return {label: np.concatenate(batches) for label, batches in parts.items()}


def read_prefixes(reader: Reader, node_ids: Collection[Ids], relationship_ids: Collection[Ids]) -> Prefixes:
    """Learn how the server spells element ids, and check that on the lowest and highest of these ids.

    Neo4j promises nothing about the spelling, so it is never assumed.
    """
    node = _read_prefix(reader, NODES.match(), node_ids)
    relationship = _read_prefix(reader, RELATIONSHIPS.match(), relationship_ids)
    if node is None:
        return Prefixes("", "")
    # With no relationship to ask, a prefix names nothing, so the usual one cannot be wrong.
    return Prefixes(node, "5" + node[1:] if relationship is None else relationship)


def common_prefix(samples: Collection[tuple[int, str]]) -> str:
    """Return the one prefix that turns each id into its element id."""
    first_id, first_element_id = next(iter(samples))
    prefix = first_element_id.removesuffix(str(first_id))
    for number, element_id in samples:
        if element_id != f"{prefix}{number}":
            raise ExportError(
                f"this server's element ids are not a fixed prefix and the id: id {number} has {element_id!r}"
            )
    return prefix


def _read_prefix(reader: Reader, match: str, columns: Collection[Ids]) -> str | None:
    extremes = [int(extreme(column)) for column in columns if len(column) for extreme in (np.min, np.max)]
    returned = "RETURN id(x), elementId(x)"
    text = f"{match} {returned} LIMIT 2 UNION ALL {match} WHERE id(x) IN $ids {returned}"
    rows = reader.run(text, ids=[min(extremes, default=0), max(extremes, default=0)])
    samples = [(number, element_id) for number, element_id in rows]
    return common_prefix(samples) if samples else None


def _edge_batches(reader: Reader, pages: list[ExportPage]) -> Iterator[tuple[str, Edges]]:
    nodes_fit = True
    for page in pages:
        if nodes_fit and page.last - page.first < 1 << (63 - 2 * NODE_BITS):
            rows = reader.run(page.match + _PACKED, nodes=1 << NODE_BITS, **page.parameters)
            batches = {name: as_ids(packed) for name, packed in rows}
            nodes_fit = all(packed.min() >= 0 for packed in batches.values())
            if nodes_fit:
                yield from ((name, _unpack(packed, page.first)) for name, packed in batches.items())
                continue
        for name, *columns in reader.run(page.match + _WIDE, **page.parameters):
            ids, sources, targets = map(as_ids, columns)
            # A relationship that is deleted as it is read can come with no ends.
            yield name, Edges(ids, sources, targets).only((sources >= 0) & (targets >= 0))


def _unpack(packed: Ids, first: int) -> Edges:
    mask = (1 << NODE_BITS) - 1
    return Edges((packed >> 2 * NODE_BITS) + first, (packed >> NODE_BITS) & mask, packed & mask)


def concatenated(parts: Sequence[Edges]) -> Edges:
    parts = [part for part in parts if len(part.ids)]
    return parts[0] if len(parts) == 1 else Edges(*map(np.concatenate, zip(NO_EDGES, *parts, strict=True)))


def as_ids(ids: list[int]) -> Ids:
    return np.fromiter(ids, np.int64, len(ids))
