from collections import defaultdict

import pytest

from benchmarks.paper.queries import expression
from rlc_graphdb import Index
from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.paper import PaperIndex
from rlc_native.notation import parse_expression


@pytest.mark.parametrize("budget", ["unprepared", 0, 100, None])
def test_queries_get_their_answers(workload, budget):
    graph, queries = Graph.build(*workload.graph), defaultdict(list)
    for source, target, kernel, answer in workload.queries:
        queries[expression((kernel,))].append((source, target, answer))
    for text, rows in queries.items():
        index = Reachability(graph, parse_expression(text))
        if budget != "unprepared":
            index.prepare(budget)
        sources, targets, expected = zip(*rows, strict=True)
        assert tuple(index.reaches_many(sources, targets)) == expected
        assert tuple(target in index.targets(source) for source, target, _ in rows[::10]) == expected[::10]


def test_the_papers_index_gives_them_too(workload):
    index = PaperIndex(Graph.build(*workload.graph), 2)
    for source, target, kernel, answer in workload.queries:
        assert index.lookup_for(parse_expression(expression((kernel,)))).reaches(source, target) == answer


def test_the_default_builder_gives_them_in_less_room_than_the_papers(workload):
    graph = workload.graph
    index = Index.from_arrays(graph.sources, graph.types, graph.targets)
    index.prepare_all(2)
    assert index.nbytes < PaperIndex(Graph.build(*graph), 2).nbytes
    for source, target, kernel, answer in workload.queries:
        assert index.reaches(source, target, expression((kernel,))) == answer
    assert not index._expressions.prepared()
