import json
from collections import defaultdict

import numpy as np
import pytest

from rlc_graphdb.index import Graph, Reachability
from rlc_native.notation import parse_expression


@pytest.mark.parametrize("budget", ["unprepared", 0, 100, None])
def test_the_authors_queries_get_their_answers(shared, budget):
    folder = shared / "data" / "graphs"
    edges = np.loadtxt(folder / "advogato.tsv.gz", np.int64, skiprows=1)
    graph = Graph.build(int(edges.max()) + 1, *edges.T, ["0", "1", "2"])
    queries = defaultdict(list)
    for kind in ("positive", "negative"):
        for query in json.loads((folder / f"advogato-{kind}.json").read_text()):
            queries["/".join(query["labelConstraint"])].append((query["source"], query["target"], kind == "positive"))
    assert sum(map(len, queries.values())) == 2000

    for kernel, rows in queries.items():
        index = Reachability(graph, parse_expression(f"({kernel})+"))
        if budget != "unprepared":
            index.prepare(budget)
        sources, targets, expected = zip(*rows, strict=True)
        assert tuple(index.reaches_many(sources, targets)) == expected
        assert tuple(target in index.targets(source) for source, target, _ in rows[::10]) == expected[::10]
