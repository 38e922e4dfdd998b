"""Numbers the nodes and types of the user's edges, and builds their graph."""

from __future__ import annotations

import operator
import reprlib
from array import array
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import count
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rlc_graphdb.api.keys import CountedKeys, Keys, NamedKeys
from rlc_graphdb.index import Graph
from rlc_graphdb.index.integers import Integers, as_integers, check_same_length

# Numbers serve as they are while their gaps take little memory, in all or beside that of the edges.
_FEW_NUMBERS = 1 << 20
_NUMBERS_PER_EDGE = 8
# Most often every type occurs among the first edges.
_SAMPLE = 1 << 12


def graph_of_edges(edges: Iterable[Any]) -> tuple[Graph, Keys]:
    if isinstance(edges, str | bytes):
        raise TypeError("The edges must be (source, type, target) triples, not one string")
    vertices: dict[Hashable, int] = defaultdict(count().__next__)
    codes: dict[Any, int] = defaultdict(count().__next__)
    sources, types, targets = array("I"), array("I"), array("I")
    for edge in edges:
        try:
            # A string of three letters would unpack as an edge.
            if type(edge) is str:
                raise TypeError
            source, type_, target = edge
            sources.append(vertices[source])
            types.append(codes[type_])
            targets.append(vertices[target])
        except (TypeError, ValueError):
            raise ValueError(
                f"Edge {len(targets)} is not a (source, type, target) of hashable values: {reprlib.repr(edge)}"
            ) from None
    # The types 1 and "1" have one name, so they are one type.
    names: dict[str, int] = defaultdict(count().__next__)
    merged = np.array([names[_type_name(type_)] for type_ in codes], np.uint32)
    return Graph.build(len(vertices), sources, merged[np.asarray(types)], targets, names), NamedKeys(dict(vertices))


def graph_of_arrays(
    sources: ArrayLike, types: ArrayLike, targets: ArrayLike, node_count: int | None
) -> tuple[Graph, Keys]:
    tails, kinds, heads = as_integers(sources, "sources"), as_integers(types, "types"), as_integers(targets, "targets")
    check_same_length(sources=tails, types=kinds, targets=heads)
    numbers, codes = _renumbered(kinds)
    names = map(str, numbers)
    if node_count is None:
        node_count = _dense_count(tails, heads)
    if node_count is not None:
        return Graph.build(operator.index(node_count), tails, codes, heads, names), CountedKeys(node_count)
    keys, ends = _renumbered(np.concatenate([tails, heads]))
    return Graph.build(len(keys), ends[: len(tails)], codes, ends[len(tails) :], names), NamedKeys.of(keys)


def _type_name(type_: object) -> str:
    if isinstance(type_, str):
        return str.__str__(type_)
    if isinstance(type_, Integral):
        return str(int(type_))
    raise TypeError(f"An edge's type must be a string or an integer, not {reprlib.repr(type_)}")


def _dense_count(*columns: Integers) -> int | None:
    """One more than the highest number, or None if the numbers are too far apart to index an array."""
    if not len(columns[0]):
        return 0
    lowest, highest = min(int(column.min()) for column in columns), max(int(column.max()) for column in columns)
    return highest + 1 if lowest >= 0 and highest < max(_FEW_NUMBERS, _NUMBERS_PER_EDGE * len(columns[0])) else None


def _renumbered(values: Integers) -> tuple[list[int], Integers]:
    """The distinct values, ascending, and each value's place among them."""
    size = _dense_count(values)
    if size is None:
        distinct, places = np.unique(values, return_inverse=True)
        return distinct.tolist(), places
    present = np.zeros(size, np.bool_)
    for some in values[:_SAMPLE], values:
        present[some] = True
        if present.all():
            return list(range(size)), values
    return np.flatnonzero(present).tolist(), (np.cumsum(present, dtype=np.int32) - 1)[values]
