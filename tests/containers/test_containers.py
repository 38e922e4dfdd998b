"""Builds the images, and runs them by testcontainers: `make test-containers`.

With BASE_IMAGE set, all are built on that one, from the wheels and jars that `make container-inputs` has fetched.
"""

import json
import os
import subprocess
import urllib.request
from contextlib import nullcontext
from pathlib import Path

import neo4j
import pytest

from rlc_graphdb.jvm.maven import prefetch
from rlc_graphdb.testing import Neo4jGatewayContainer
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask
from tests.freshness.steps import LINK
from tests.test_docs import run

ROOT = Path(__file__).parents[2]
BASE = os.environ.get("BASE_IMAGE")

pytestmark = pytest.mark.timeout(900)


def build(name, file, context=ROOT, **arguments):
    given = [f"--build-arg={key}={value}" for key, value in arguments.items() if BASE]
    subprocess.run(["docker", "build", "--quiet", *given, "-t", name, "-f", ROOT / file, context], check=True)
    return name


@pytest.fixture(scope="session")
def rlc_container():
    if BASE:
        build("localhost/rlc-stand-in", "tests/containers/stand-in.Dockerfile", prefetch("5.26"), BASE_IMAGE=BASE)
    server = build(
        "localhost/rlc-neo4j", "docker/neo4j.Dockerfile", NEO4J_IMAGE="localhost/rlc-stand-in", JDK_IMAGE=BASE
    )
    gateway = build("localhost/rlc-graphdb", "docker/Dockerfile", BUILD_IMAGE=BASE, BASE_IMAGE=BASE, PIP_NO_INDEX=1)
    with Neo4jGatewayContainer(server, gateway) as containers:
        yield containers


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_query_is_answered_from_the_index_through_a_mapped_port(rlc_container, rlc_container_driver, scheme):
    multigraph.load_edges(rlc_container_driver, 6, [[0, "A", 1], [1, "B", 2], [2, "A", 3], [3, "B", 4]])
    assert ask(rlc_container_driver, TARGETS, s=0) == ([2, 4], "answer")
    with neo4j.GraphDatabase.driver(rlc_container.uri.replace("bolt", scheme), auth=rlc_container.auth) as driver:
        assert ask(driver, PAIR, s=0, t=5) == ([False], "answer")
        driver.execute_query(LINK)
        assert ask(driver, PAIR, s=0, t=5) == ([True], "answer")
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"{rlc_container.admin_url}/status.json"
    ) as page:
        assert json.load(page)["mirrors"][0]["confirmed_by"] == "feed"


def test_the_gateway_is_not_root_and_passes_its_health_check(rlc_container):
    container = rlc_container._containers["gateway"].get_wrapped_container()
    assert container.exec_run(["id", "-u"]).output.strip() == b"10001"
    check = json.loads(
        (ROOT / "docker/Dockerfile").read_text().partition("HEALTHCHECK")[2].splitlines()[0].partition("CMD")[2]
    )
    assert container.exec_run(check).exit_code == 0
    assert container.exec_run(check, environment={"RLC_ADMIN": "127.0.0.1:1"}).exit_code == 1


def test_the_manuals_example(rlc_container, monkeypatch):
    monkeypatch.setattr(
        "rlc_graphdb.testing.Neo4jGatewayContainer", lambda *_: nullcontext(rlc_container), raising=False
    )
    assert run(ROOT / "docs/containers.md", {})["containers"] is rlc_container
