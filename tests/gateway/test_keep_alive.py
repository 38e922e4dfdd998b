"""A driver gives up on a server that is silent for longer than that server's hint."""

import threading
import time

import pytest

from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.gateway.bolt.results import Result
from rlc_graphdb.testing import LocalNeo4j
from tests.conftest import VERSIONS
from tests.driver.statements import PAIR, ask
from tests.gateway.running import Gateway
from tests.proxy import Proxy

HINT_SECONDS = 3


@pytest.fixture(scope="module")
def server():
    settings = {"server.bolt.connection_keep_alive": "1s", "server.bolt.connection_keep_alive_probes": HINT_SECONDS}
    with LocalNeo4j(VERSIONS[-1], settings=settings) as local:
        yield local


@pytest.mark.server
@pytest.mark.long
def test_a_client_waits_for_a_statement_that_we_hold(server, chain):
    is_slow, was_held = threading.Event(), threading.Event()

    def hold_up(sent):
        if is_slow.is_set() and b"AS linked" in sent and b"EXPLAIN" not in sent:
            was_held.set()
            time.sleep(2.5 * HINT_SECONDS)

    with (
        Proxy(server.port, hold_up) as proxy,
        Gateway(server, "--use-index", "always", uri=proxy.uri) as gateway,
        gateway.driver() as driver,
    ):
        assert ask(driver, PAIR, s=0, t=4) == ([True], "answer")
        is_slow.set()
        assert ask(driver, PAIR, s=0, t=4) == ([True], "answer")
    assert was_held.is_set()


def test_half_a_record_stops_keep_alives_only_once_the_client_has_it():
    relay = Relay(Counters(), "neo4j", None, "a:1")
    exchange = relay.exchange((m.PULL, m.encode(m.PULL, {"n": -1})))
    relay.from_server(m.encode(m.RECORD, ["a long value"])[:8])
    assert relay.between_messages
    relay.hand_over(exchange, Result("RETURN 1", "a reason"), 1)
    assert not relay.between_messages


def test_a_keep_alive_is_not_taken_for_the_reply_to_a_run():
    relay, opened = Relay(Counters(), "neo4j", None, "a:1"), m.encode(m.SUCCESS, {"fields": []})
    exchange = relay.exchange((m.RUN, b""), (m.PULL, b""))
    relay.from_server(m.NOOP)
    assert not exchange.held
    relay.from_server(opened + m.encode(m.SUCCESS, {}))
    relay.hand_over(exchange, Result("RETURN 1", "a reason"), 1)
    assert relay.for_client == [opened]
