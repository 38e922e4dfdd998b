import pytest

from rlc_graphdb.gateway.bolt import messages as m
from tests.driver.conftest import chain
from tests.gateway.members import NOT_A_LEADER, ScriptedCluster, fails_with
from tests.gateway.running import Gateway, RawClient

__all__ = ["chain"]


@pytest.fixture(scope="module")
def gateway(server):
    with Gateway(server, "--use-index", "always", "--max-message-mb", 16) as running:
        yield running


@pytest.fixture
def through(gateway, chain):
    """Neo4j's own driver, through the gateway."""
    with gateway.driver() as driver:
        yield driver


@pytest.fixture(scope="module")
def members(server):
    with ScriptedCluster(server) as scripted:
        yield scripted


@pytest.fixture(scope="module")
def routed(server, members):
    """A gateway before the scripted members."""
    with Gateway(server, "--use-index", "always", uri=f"{members.uri}?policy=near") as running:
        yield running


@pytest.fixture
def cluster(server, members, routed):
    """The members as they began, with member 0 in the lead. A failure has made the gateway doubt its tables."""
    members.reset()
    members.rewrite = lambda statement: fails_with(NOT_A_LEADER) if statement.text == "forget" else None
    with RawClient(routed.port, server.auth) as client:
        assert client.ask((m.RUN, "forget", {}, {}))[0][0] == m.FAILURE
    members.reset()
    return members
