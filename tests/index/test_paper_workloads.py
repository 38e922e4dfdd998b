import numpy as np
import pytest

from benchmarks.paper.graphs import MODELS, advogato
from benchmarks.paper.queries import authors_queries, expression
from rlc_graphdb.index import Graph
from rlc_graphdb.index.paper import PaperIndex
from rlc_native.notation import parse_expression


def test_the_authors_queries_get_their_answers(shared):
    folder = shared / "data" / "graphs"
    index = PaperIndex(Graph.build(*advogato(folder)), 2)
    for answer, queries in authors_queries(folder).items():
        found = [index.reaches(s, t, index.kernel_of(parse_expression(expression(c)))) for s, t, c in queries]
        assert found == [answer] * 1000


@pytest.mark.parametrize(("model", "skewed"), [("ER", False), ("BA", True)])
def test_random_graphs_have_their_degrees_and_zipf_labels(model, skewed):
    graph = MODELS[model](10_000, 5, 8)
    degrees = np.bincount(np.concatenate([graph.sources, graph.targets]))
    assert (len(degrees), len(graph.sources)) == (10_000, 50_000)
    assert (degrees.max() > 100) == skewed
    counts = np.bincount(graph.types)
    assert counts[0] / counts == pytest.approx(np.arange(1, 9) ** 2, rel=0.15)
