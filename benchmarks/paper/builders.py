"""Builds the index in each of its two ways, through the public calls."""

from collections.abc import Iterable
from time import perf_counter, process_time
from typing import Any, NamedTuple

from rlc_graphdb import Index
from rlc_graphdb.api.keys import CountedKeys
from rlc_graphdb.index import Graph

# One build of a small graph is too short for the clock.
_LEAST_SECONDS = 0.2


class Built(NamedTuple):
    index: Index
    seconds: float
    cpu: float  # on all threads
    nbytes: int


def build(graph: Graph, k: int, method: Any, also: Iterable[str] = ()) -> Built:
    """The quickest of as many as begin within a short time."""
    best, until = None, perf_counter() + _LEAST_SECONDS
    while best is None or perf_counter() < until:
        index, started, worked = Index(graph, CountedKeys(graph.vertex_count)), perf_counter(), process_time()
        index.prepare_all(k, method=method)
        for expression in also:
            index.prepare(expression)
        built = Built(index, perf_counter() - started, process_time() - worked, index.nbytes)
        best = min(best or built, built, key=lambda each: each.seconds)
    return best
