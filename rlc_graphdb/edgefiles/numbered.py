"""Edges as numbers, with each name once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from rlc_graphdb.edgefiles.edges import Edges


class NumberedEdges(NamedTuple):
    nodes: list[str]
    type_names: list[str]
    sources: NDArray[np.int32]
    types: NDArray[np.int32]
    targets: NDArray[np.int32]

    @classmethod
    def of(cls, sources: pa.ChunkedArray, types: pa.ChunkedArray, targets: pa.ChunkedArray) -> NumberedEdges:
        """Number three columns of large strings, with no Python object for each row."""
        nodes, ends = _numbered(pa.chunked_array(sources.chunks + targets.chunks, pa.large_string()))
        type_names, kinds = _numbered(types)
        return cls(nodes, type_names, ends[: len(kinds)], kinds, ends[len(kinds) :])

    def named(self) -> Edges:
        nodes, type_names = np.array(self.nodes, object), np.array(self.type_names, object)
        return Edges(nodes[self.sources].tolist(), type_names[self.types].tolist(), nodes[self.targets].tolist())


def _numbered(column: pa.ChunkedArray) -> tuple[list[str], NDArray[np.int32]]:
    if not len(column):
        return [], np.empty(0, np.int32)
    # The chunks share one dictionary.
    chunks = column.dictionary_encode().chunks
    return chunks[-1].dictionary.to_pylist(), np.concatenate([chunk.indices.to_numpy() for chunk in chunks])
