import pytest

from rlc_graphdb.index import Graph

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
