"""Long labels, which are joined in blocks where the processor allows."""

import numpy as np

from benchmarks.graphs import deep_dag
from rlc_graphdb.index import Graph, Reachability
from rlc_native.notation import parse_expression


def test_long_labels_answer_as_search_does():
    graph, expression = Graph.build(*deep_dag(6000, 30_000, window=300)), parse_expression("(A/B)+")
    labelled, searched = Reachability(graph, expression), Reachability(graph, expression)
    labelled.prepare(10**9)
    labels = labelled.arrays.labels
    assert labels.finished.all() and len(labels.hubs) > 16 * len(labels.finished)
    for source in range(0, 6000, 100):
        reached = labelled.reaches_many(np.full(6000, source), np.arange(6000))
        assert np.flatnonzero(reached).tolist() == searched.targets(source).tolist()
