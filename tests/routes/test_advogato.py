"""The authors' 2,000 queries on Advogato get the authors' answers. `benchmarks.wrapper` checks all in PGQL too."""

import json

from benchmarks.wrapper import BY_ANY, BY_MACRO, WRITTEN
from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.edgefiles import load_edges, read_edges


def test_in_each_form(shared, plain, server):
    load_edges(plain, read_edges(shared / "data/graphs/advogato.tsv.gz"))
    files = sorted((shared / "data").rglob("advogato-*tive.json"))
    queries = [query for file in files for query in json.loads(file.read_text())]
    assert (len(queries), sum(query["isTrue"] for query in queries)) == (2000, 1000)
    always, starved = Settings(use_index="always"), Settings(use_index="always", memory_budget=1)
    forms = [
        (WRITTEN, "answer", always),
        (WRITTEN, "reword", starved),
        (BY_MACRO, "answer", always),
        (BY_ANY, "answer", always),
    ]
    for form, route, settings in forms:
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as driver, driver.session() as session:
            for query in queries[:: 1 if (form, route) == (WRITTEN, "answer") else 5]:
                ends = dict(zip("st12", [str(query["source"]), str(query["target"])] * 2, strict=True))
                result = session.run(form % tuple(query["labelConstraint"]), ends)
                assert (result.value(), result.consume().metadata["rlc"]["route"]) == ([query["isTrue"]], route)
