"""Fixtures for pytest, which finds them by itself. A database is started at first use, and emptied for each test."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import neo4j
import pytest

from rlc_graphdb.testing.emptying import empty
from rlc_graphdb.testing.server import LocalNeo4j

if TYPE_CHECKING:
    from rlc_graphdb.testing.containers import Neo4jGatewayContainer


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--rlc-backend", choices=["local", "container"], default="local", help="what rlc_driver runs on")


@pytest.fixture(scope="session")
def rlc_neo4j() -> Iterator[LocalNeo4j]:
    """A local Neo4j. Define a fixture of this name for another version or other settings."""
    with LocalNeo4j() as server:
        yield server


@pytest.fixture(scope="session")
def rlc_container() -> Iterator["Neo4jGatewayContainer"]:
    """Neo4j and the gateway, in containers. Define a fixture of this name for other images."""
    from rlc_graphdb.testing.containers import Neo4jGatewayContainer

    with Neo4jGatewayContainer() as containers:
        yield containers


@pytest.fixture
def rlc_local_driver(rlc_neo4j: LocalNeo4j) -> Iterator[neo4j.Driver]:
    """A wrapped driver on the local Neo4j."""
    yield from _wrapped(rlc_neo4j.uri, rlc_neo4j.auth)


@pytest.fixture
def rlc_container_driver(rlc_container: "Neo4jGatewayContainer") -> Iterator[neo4j.Driver]:
    """A wrapped driver on the container's Neo4j. For a driver through the gateway, use `rlc_container.get_driver()`."""
    yield from _wrapped(rlc_container.neo4j_uri, rlc_container.auth)


@pytest.fixture
def rlc_driver(request: pytest.FixtureRequest) -> neo4j.Driver:
    """One of those two, by `--rlc-backend`."""
    driver: neo4j.Driver = request.getfixturevalue(f"rlc_{request.config.getoption('--rlc-backend')}_driver")
    return driver


def _wrapped(uri: str, auth: tuple[str, str]) -> Iterator[neo4j.Driver]:
    from rlc_graphdb.driver import GraphDatabase
    from rlc_graphdb.settings import Settings

    # A test's graph is so small that `auto` would leave every statement to Neo4j.
    settings = Settings() if "use_index" in Settings().model_fields_set else Settings(use_index="always")
    with GraphDatabase.driver(uri, auth=auth, rlc=settings) as driver:
        empty(driver)
        yield driver
