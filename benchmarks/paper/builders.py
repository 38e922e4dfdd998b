"""Builds the index in each of its two ways, through the public interface."""

from collections.abc import Iterable
from time import process_time
from typing import NamedTuple

from benchmarks.graphs import RandomGraph
from rlc_graphdb import Index


class Built(NamedTuple):
    index: Index
    seconds: float  # of CPU, on all threads
    nbytes: int


def build(graph: RandomGraph, k: int, method: str, also: Iterable[str] = ()) -> Built:
    index = Index.from_arrays(graph.sources, graph.types, graph.targets, node_count=graph.vertex_count)
    started = process_time()
    index.prepare_all(k, method=method)
    for expression in also:
        index.prepare(expression)
    return Built(index, process_time() - started, index.nbytes)
