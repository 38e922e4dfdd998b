"""The authors' 2,000 queries on Advogato get the authors' answers."""

import json

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.edgefiles import load_edges, read_edges

PAIR = "MATCH (s:Node {id: $s}), (t:Node {id: $t}) RETURN EXISTS { (s)(()-[:`%s`]->()-[:`%s`]->())+(t) }"


def test_by_answer_and_reworded(shared, plain, server):
    load_edges(plain, read_edges(shared / "data/graphs/advogato.tsv.gz"))
    files = sorted((shared / "data").rglob("advogato-*tive.json"))
    queries = [query for file in files for query in json.loads(file.read_text())]
    assert (len(queries), sum(query["isTrue"] for query in queries)) == (2000, 1000)
    for route, settings in [("answer", Settings(use_index="always")), ("reword", Settings(memory_budget=1))]:
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as driver, driver.session() as session:
            for query in queries:
                text = PAIR % tuple(query["labelConstraint"])
                result = session.run(text, s=str(query["source"]), t=str(query["target"]))
                assert (result.value(), result.consume().metadata["rlc"]["route"]) == ([query["isTrue"]], route)
