"""Edges as numbers, with each name once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from arro3.core import Array, ChunkedArray, DataType, dictionary_dictionary, dictionary_indices
from numpy.typing import NDArray

from rlc_graphdb.edgefiles.edges import Edges

TEXT = DataType.large_string()


class NumberedEdges(NamedTuple):
    nodes: list[str]
    type_names: list[str]
    sources: NDArray[np.int32]
    types: NDArray[np.int32]
    targets: NDArray[np.int32]

    @classmethod
    def of(cls, sources: Sequence[Array], types: Sequence[Array], targets: Sequence[Array]) -> NumberedEdges:
        """Number three columns, each in chunks with no null, with no Python object for each row."""
        nodes, ends = _numbered([*sources, *targets])
        type_names, kinds = _numbered(types)
        return cls(nodes, type_names, ends[: len(kinds)], kinds, ends[len(kinds) :])

    def named(self) -> Edges:
        nodes, type_names = np.array(self.nodes, object), np.array(self.type_names, object)
        return Edges(nodes[self.sources].tolist(), type_names[self.types].tolist(), nodes[self.targets].tolist())


def _numbered(chunks: Sequence[Array]) -> tuple[list[str], NDArray[np.int32]]:
    if not any(map(len, chunks)):
        return [], np.empty(0, np.int32)
    column = ChunkedArray([chunk.cast(TEXT) for chunk in chunks]).combine_chunks()
    encoded = column.cast(DataType.dictionary(DataType.int32(), TEXT))
    names: Any = dictionary_dictionary(encoded).to_pylist()
    return names, dictionary_indices(encoded).to_numpy()
