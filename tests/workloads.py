"""A graph of thousands of edges with answered queries: Advogato with the paper's authors', or a generated one."""

import random
from typing import NamedTuple

import pytest

from benchmarks.graphs import RandomGraph, power_law
from benchmarks.paper.graphs import advogato
from benchmarks.paper.queries import authors_queries, expression
from rlc_native.notation import parse_expression
from tests.index.walks import PlainGraph


class Workload(NamedTuple):
    graph: RandomGraph
    queries: list
    """Each is a source, a target, the sequence of types that is repeated, and the answer."""


@pytest.fixture(scope="session", params=["generated", "advogato"])
def workload(request):
    if request.param == "advogato":
        folder = request.getfixturevalue("shared") / "data/graphs"
        queries = [
            (s, t, kernel, answer) for answer, each in authors_queries(folder).items() for s, t, (kernel,) in each
        ]
        assert len(queries) == 2000
        return Workload(advogato(folder), queries)
    graph, chance, queries = power_law(1000, 6000, 3)._replace(type_names=("0", "1", "2")), random.Random(0), []
    edges = list(zip(graph.sources.tolist(), map(str, graph.types), graph.targets.tolist(), strict=True))
    plain = PlainGraph(1000, edges, {})
    for source, target in zip(
        *(chance.sample(ends.tolist(), 100) for ends in (graph.sources, graph.targets)), strict=True
    ):
        kernel = tuple(chance.sample(range(3), 2))
        queries.append(
            (source, target, kernel, target in plain.ends(parse_expression(expression((kernel,))), {source}))
        )
    assert 10 < sum(answer for *_, answer in queries) < 90
    return Workload(graph, queries)
