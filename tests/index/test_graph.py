import numpy as np
import pytest

from rlc_graphdb.index import Graph
from rlc_native.adjacency import group_edges

GOOD = {"vertex_count": 3, "sources": [2, 0, 0], "types": [0, 1, 0], "targets": [2, 1, 1], "type_names": ["a", "b"]}


def test_edges_keep_their_ids():
    graph = Graph.build(**GOOD, edge_ids=[7, 2**40, 9])
    assert list(zip(*graph.edges(), strict=True)) == [(0, 0, 1, 9), (0, 1, 1, 2**40), (2, 0, 2, 7)]


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"sources": [3, 0, 0]}, ValueError, "sources .* below 3, but one is 3"),
        ({"targets": [-1, 0, 0]}, ValueError, "targets .* one is -1"),
        ({"types": [2, 0, 0]}, ValueError, "types .* below 2"),
        ({"types": [0]}, ValueError, "differ in length"),
        ({"sources": [0.5, 0, 0]}, TypeError, "must be integers"),
        ({"type_names": ["a", "a"]}, ValueError, "must all differ"),
        ({"labels": {"P": [3]}}, ValueError, "label 'P'"),
    ],
)
def test_bad_arrays_never_reach_the_kernels(change, error, message):
    with pytest.raises(error, match=message):
        Graph.build(**GOOD | change)


@pytest.mark.parametrize(
    ("vertex_count", "edge_count", "type_count"),
    [(1, 50, 3), (7, 0, 1), (100, 300, 1), (64, 40_000, 2), (5001, 70_000, 9), (300_001, 9000, 60_000)],
)
def test_edges_are_grouped_as_a_stable_sort_would(vertex_count, edge_count, type_count):
    random = np.random.default_rng(edge_count)
    ends, far_ends = random.integers(vertex_count, size=(2, edge_count), dtype=np.uint32)
    ends[: edge_count // 4] = vertex_count - 1
    types = random.integers(type_count, size=edge_count, dtype=np.uint16)
    expected = np.lexsort([types, ends])
    offsets, *columns = group_edges(ends, far_ends, types, vertex_count, True)
    assert np.array_equal(offsets, np.searchsorted(ends[expected], np.arange(vertex_count + 1)))
    assert np.array_equal(columns, [far_ends[expected], types[expected], expected])


@pytest.mark.parametrize("dtype", ["i1", "i4", ">i4", "i8"])
def test_a_negative_number_is_no_vertex_however_narrow(dtype):
    assert Graph.build(1000, np.array([127], dtype), [0], [0], "a").edge_count == 1
    with pytest.raises(ValueError, match="one is -128"):
        Graph.build(1000, np.array([-128], dtype), [0], [0], "a")
