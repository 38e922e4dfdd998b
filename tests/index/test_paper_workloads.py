import numpy as np
import pytest

from benchmarks.paper.graphs import MODELS


@pytest.mark.parametrize(("model", "skewed"), [("ER", False), ("BA", True)])
def test_random_graphs_have_their_degrees_and_zipf_labels(model, skewed):
    graph = MODELS[model](10_000, 5, 8)
    degrees = np.bincount(np.concatenate([graph.sources, graph.targets]))
    assert (len(degrees), len(graph.sources)) == (10_000, 50_000)
    assert (degrees.max() > 100) == skewed
    counts = np.bincount(graph.types)
    assert counts[0] / counts == pytest.approx(np.arange(1, 9) ** 2, rel=0.15)
