"""Libraries that make their own driver, unchanged, under `rlc run`. `make test-clients` fetches them."""

import json
import os
import socket
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.clients.test_clients import output, prepare
from tests.driver.conftest import chain
from tests.driver.statements import PAIR
from tests.freshness.steps import until

__all__ = ["chain"]

RUN = [sys.executable, "-m", "rlc_graphdb", "run", "--", sys.executable]
NEOMODEL = """
from neomodel import db
db.set_connection(url=uri.replace("://", f"://neo4j:{password}@"))
print([db.cypher_query(text, {"s": 0, "t": t})[0][0][0] for t in (4, 5)])
driver = db.driver
"""
LANGCHAIN = """
from langchain_neo4j import Neo4jGraph
graph = Neo4jGraph(url=uri, username="neo4j", password=password, refresh_schema=False)
print([graph.query(text, {"s": 0, "t": t})[0]["linked"] for t in (4, 5)])
driver = graph._driver
"""
WEB = """
import json, os, neo4j
driver = neo4j.GraphDatabase.driver(os.environ["URI"], auth=("neo4j", os.environ["PASSWORD"]))

def app(request, respond):
    records, summary, _ = driver.execute_query(os.environ["TEXT"], s=0, t=int(request["QUERY_STRING"]))
    respond("200 OK", [])
    return [json.dumps([os.getpid(), records[0][0], summary.metadata["rlc"].get("graph")]).encode()]
"""


def environment_with(packages, folder, **variables):
    prepare(folder, [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--target", ".", *packages])
    paths = os.pathsep.join(filter(None, [str(folder), os.environ.get("PYTHONPATH")]))
    return os.environ | {"PYTHONPATH": paths, "RLC_USE_INDEX": "always"} | variables


@pytest.mark.parametrize(("package", "program"), [("neomodel", NEOMODEL), ("langchain-neo4j", LANGCHAIN)], ids=[0, 1])
@pytest.mark.long
def test_a_library(server, chain, tmp_path, package, program):
    report = "import rlc_graphdb; print(rlc_graphdb.statistics(driver)['statements']['answer'])"
    program = f"import sys; uri, password, text = sys.argv[1:]{program}{report}"
    code, text = output(
        [*RUN, "-c", program, server.uri, server.auth[1], PAIR], env=environment_with([package], tmp_path)
    )
    assert (code, text.splitlines()[:2]) == (0, ["[True, False]", "2"]), text


@pytest.mark.skipif(os.name == "nt", reason="it forks")
def test_a_server_that_forks_its_workers_after_making_the_driver(server, chain, tmp_path):
    (tmp_path / "web.py").write_text(WEB)
    variables = environment_with(["gunicorn"], tmp_path, URI=server.uri, PASSWORD=server.auth[1], TEXT=PAIR)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = ["--preload", "--workers=2", "--max-requests=3", f"--bind=fd://{listener.fileno()}", "web:app"]
        web = subprocess.Popen([*RUN, "-m", "gunicorn", *options], env=variables, pass_fds=[listener.fileno()])
        url, workers = f"http://127.0.0.1:{listener.getsockname()[1]}/", set()

        def has_met_three_workers():
            for target, linked in (4, True), (5, False):
                worker, *answer = json.load(build_opener(ProxyHandler({})).open(f"{url}?{target}", timeout=60))
                assert answer == [linked, "mirror"]
                workers.add(worker)
            return len(workers) >= 3

        try:
            until(has_met_three_workers, seconds=120)
        finally:
            web.terminate()
            assert web.wait(60) == 0
    assert web.pid not in workers
