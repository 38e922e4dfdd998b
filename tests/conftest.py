"""Fixtures for all tests. `TEST_NEO4J=5.26` or `TEST_NEO4J=current` narrows a run to one version."""

import os
import signal
from pathlib import Path

import neo4j
import pytest

from rlc_graphdb import GraphDatabase
from rlc_graphdb.testing import LocalNeo4j
from rlc_graphdb.testing.emptying import empty
from tests.workloads import workload

__all__ = ["workload"]

VERSIONS = os.environ.get("TEST_NEO4J", "").replace(",", " ").split() or ["5.26", "current"]


def pytest_configure():
    # No test may reach the developer's own database, or depend on their settings.
    for name in list(os.environ):
        if name.upper().startswith(("NEO4J_", "RLC_")):
            del os.environ[name]
    os.environ["RLC_CONTROL_FILE"] = os.path.join(os.devnull, "control")
    # The tests' servers live too briefly for the JVM's optimising compiler to pay for itself.
    os.environ.setdefault("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1")
    # A shell's background job ignores Ctrl-C, and so would the processes that the tests start and interrupt.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_collection_modifyitems(items):
    for item in items:
        if "servers" in item.fixturenames:
            item.add_marker(pytest.mark.server)


@pytest.fixture(scope="session")
def servers():
    """The servers started so far. They are held here because pytest may set `server` up anew as it reorders tests."""
    started = {}
    yield started
    for local in started.values():
        local.close()


@pytest.fixture(scope="session", params=VERSIONS)
def server(request, servers):
    """A running Neo4j of each supported version."""
    return servers.setdefault(request.param, LocalNeo4j(request.param)).start()


@pytest.fixture
def plain(server):
    """Neo4j's own driver, on a database with no data, constraints or indexes but the built-in lookup indexes."""
    with neo4j.GraphDatabase.driver(server.start().uri, auth=server.auth) as driver:
        empty(driver)
        yield driver


@pytest.fixture(scope="session")
def shared():
    """The folder of outside data beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the outside data in ../shared is absent")
    return folder


@pytest.fixture
def open_wrapper(server):
    """Opens wrapped drivers, which are closed when the test ends."""
    drivers = []

    def make(settings, uri=None, **options):
        drivers.append(GraphDatabase.driver(uri or server.uri, **{"auth": server.auth} | options, rlc=settings))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.close()
