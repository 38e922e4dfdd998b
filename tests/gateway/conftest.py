import pytest

from tests.driver.conftest import chain
from tests.gateway.running import Gateway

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
