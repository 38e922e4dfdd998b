"""Pair tests on a graph of thousands of edges get their known answers, in Cypher and in PGQL."""

import numpy as np
import pytest

from benchmarks.wrapper import BY_ANY, BY_MACRO, WRITTEN
from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.edgefiles import load_edges, read_edges


@pytest.mark.parametrize("workload", ["generated", pytest.param("advogato", marks=pytest.mark.long)], indirect=True)
def test_in_each_form(workload, plain, server, tmp_path):
    graph, file = workload.graph, tmp_path / "edges.tsv"
    edges = np.stack([graph.sources, graph.types, graph.targets], axis=1)
    np.savetxt(file, edges, "%d", "\t", header="source\ttype\ttarget", comments="")
    load_edges(plain, read_edges(file))
    always, starved = Settings(use_index="always"), Settings(use_index="always", memory_budget=1)
    forms = [
        (WRITTEN, "answer", always),
        (WRITTEN, "reword", starved),
        (BY_MACRO, "answer", always),
        (BY_ANY, "answer", always),
    ]
    for form, route, settings in forms:
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as driver, driver.session() as session:
            for source, target, kernel, answer in workload.queries[:: 1 if (form, route) == (WRITTEN, "answer") else 5]:
                ends = dict(zip("st12", [str(source), str(target)] * 2, strict=True))
                result = session.run(form % kernel, ends)
                assert (result.value(), result.consume().metadata["rlc"]["route"]) == ([answer], route)
