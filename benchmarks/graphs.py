"""Seeded random graphs, as arrays. Parallel edges may occur, and loops too except in the DAGs."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class RandomGraph(NamedTuple):
    """The arguments of `Graph.build`, in order. Types are named A, B and so on, and by default are equally likely."""

    vertex_count: int
    sources: NDArray[np.int64]
    types: NDArray[np.int64]
    targets: NDArray[np.int64]
    type_names: tuple[str, ...]


def uniform(vertex_count: int, edge_count: int, type_count: int = 2, *, seed: int = 0) -> RandomGraph:
    """Both ends of each edge are any vertex, with equal chances."""
    random = np.random.default_rng(seed)
    sources, targets = random.integers(vertex_count, size=(2, edge_count))
    return _typed(random, vertex_count, sources, targets, type_count)


def power_law(
    vertex_count: int, edge_count: int, type_count: int = 2, *, seed: int = 0, exponent: float = 2.3
) -> RandomGraph:
    """Chung and Lu's model: the share of vertices with degree d falls as d ** -exponent. Hubs are hubs both ways."""
    if exponent <= 1:
        raise ValueError(f"the exponent must be above 1, not {exponent}")
    random = np.random.default_rng(seed)
    weights = random.permutation(np.arange(1, vertex_count + 1) ** (-1 / (exponent - 1)))
    sources, targets = random.choice(vertex_count, size=(2, edge_count), p=weights / weights.sum())
    return _typed(random, vertex_count, sources, targets, type_count)


def deep_dag(
    vertex_count: int, edge_count: int, type_count: int = 2, *, seed: int = 0, window: int = 1000
) -> RandomGraph:
    """Each edge leads at most `window` places ahead in a hidden order, so paths are long and no cycle exists."""
    random = np.random.default_rng(seed)
    sources = random.integers(vertex_count - 1, size=edge_count)
    targets = random.integers(sources + 1, np.minimum(sources + window + 1, vertex_count))
    order = random.permutation(vertex_count)
    return _typed(random, vertex_count, order[sources], order[targets], type_count)


def shallow_dag(vertex_count: int, edge_count: int, type_count: int = 2, *, seed: int = 0) -> RandomGraph:
    """Each edge leads to any earlier vertex."""
    random = np.random.default_rng(seed)
    sources = random.integers(1, vertex_count, size=edge_count)
    return _typed(random, vertex_count, sources, random.integers(sources), type_count)


def with_zipf_types(graph: RandomGraph, type_count: int, seed: int = 1) -> RandomGraph:
    """Type i is named by its digits, and has the weight (i + 1) ** -2, as in the paper."""
    weights = np.arange(1.0, type_count + 1) ** -2
    types = np.random.default_rng(seed).choice(type_count, len(graph.sources), p=weights / weights.sum())
    return graph._replace(types=types, type_names=tuple(map(str, range(type_count))))


def layered(layers: int = 30, width: int = 400, degree: int = 4, *, seed: int = 0, window: int = 6) -> RandomGraph:
    """A lineage: each edge leads to the next layer, at most `window` positions aside. Three in four are A, the rest B.

    A vertex's number is `width * layer + position`.
    """
    random = np.random.default_rng(seed)
    sources = np.repeat(np.arange((layers - 1) * width), degree)
    layer, position = np.divmod(sources, width)
    aside = random.integers(np.maximum(position - window, 0), np.minimum(position + window + 1, width))
    types = random.choice(2, size=len(sources), p=[0.75, 0.25])
    return RandomGraph(layers * width, sources, types, (layer + 1) * width + aside, ("A", "B"))


GENERATORS: dict[str, Callable[..., RandomGraph]] = {"uniform": uniform, "power-law": power_law, "deep-dag": deep_dag}


def _typed(
    random: np.random.Generator,
    vertex_count: int,
    sources: NDArray[np.int64],
    targets: NDArray[np.int64],
    type_count: int,
) -> RandomGraph:
    names = tuple(chr(ord("A") + code) if code < 26 else f"T{code}" for code in range(type_count))
    return RandomGraph(vertex_count, sources, random.integers(type_count, size=len(sources)), targets, names)
