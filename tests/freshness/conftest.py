"""Here `server` comes without the change feed and with it."""

from pathlib import Path

import pytest

from rlc_graphdb.jvm.feed_jar import feed_jar
from rlc_graphdb.testing import LocalNeo4j
from tests.conftest import VERSIONS
from tests.driver.conftest import chain, connect, ours

__all__ = ["chain", "connect", "ours"]


@pytest.fixture
def has_feed():
    return False


@pytest.fixture(params=VERSIONS)
def server(request, servers, has_feed):
    if not has_feed:
        return servers.setdefault(request.param, LocalNeo4j(request.param)).start()
    with_feed = LocalNeo4j(request.param, plugins=[feed_jar(Path(__file__).with_name("Trials.java"))])
    return servers.setdefault(f"{request.param} with the feed", with_feed).start()
