"""Each front end ends our part on time, and leaves nothing running. Its times are measured in `benchmarks`."""

import socket
import threading
import time

import neo4j
import pytest

from rlc_graphdb.driver_internals import packstream
from rlc_graphdb.engine.answers import Answer
from rlc_graphdb.gateway.bolt import messages as m
from rlc_native.bolt import Framer
from rlc_native.budget import current
from tests.bounds.conftest import asynchronously
from tests.driver.statements import TARGETS
from tests.driver.test_async import running
from tests.freshness.steps import until
from tests.gateway.running import Gateway
from tests.proxy import Proxy

# Neo4j stops at the first row, but a probe looks for all of the pattern's ends, and there are no others for long.
SLOW_PROBE = """UNWIND range(0, 99999) AS i UNWIND range(0, 99999) AS j WITH i + j AS key WHERE key < 4
    MATCH (:N {key: key})-[:A*]->(x) RETURN DISTINCT x.key LIMIT 1"""


def test_a_slow_probe_is_ended_while_neo4j_still_has_time(ask, chain):
    ask(SLOW_PROBE.replace("99999", "1"))
    values, report = ask(neo4j.Query(SLOW_PROBE, timeout=8))
    assert (values, report["route"]) == ([1], "database")
    until(lambda: not running(chain))


def timeouts_in(sent):
    """Those of the statements that went to Neo4j as they came."""
    runs = (
        framed
        for data in sent
        if TARGETS.encode() in data
        for kind, framed in Framer(False, 2**20).feed(data)
        if kind == m.RUN
    )
    return [
        extra.get("tx_timeout")
        for text, _, extra in (m.decode(each, str, dict, dict) for each in runs)
        if text == TARGETS
    ]


def test_a_statement_that_we_give_up_on_gets_only_the_rest_of_its_timeout(connect, server, monkeypatch):
    def search_without_end(*_):
        while True:
            current().check()
            time.sleep(0.01)

    sent = []
    monkeypatch.setattr(Answer, "run", search_without_end)
    with Proxy(server.port, sent.append) as proxy, connect(proxy.uri).session() as session:
        assert session.run(neo4j.Query(TARGETS, timeout=4), s=0).value() == [2, 4]
    (milliseconds,) = timeouts_in(sent)
    assert 0 < milliseconds <= 2000


def test_the_gateway_hands_on_the_rest_of_the_timeout_too(server, chain):
    sent = []

    def delay_our_reads(data):
        sent.append(data)
        time.sleep(2.2 * (b"rlc_" in data and b"EXPLAIN" not in data))

    with (
        Proxy(server.port, delay_our_reads) as proxy,
        Gateway(server, "--use-index", "always", uri=proxy.uri) as gateway,
        gateway.driver() as driver,
        driver.session() as session,
    ):
        assert session.run(neo4j.Query(TARGETS, timeout=4), s=0).value() == [2, 4]
    (milliseconds,) = timeouts_in(sent)
    assert 0 < milliseconds <= 2000


@pytest.mark.parametrize("in_a_transaction", [False, True])
def test_ctrl_c_leaves_nothing_running(connect, server, chain, monkeypatch, in_a_transaction):
    def interrupted(self, *arguments):
        if self.getpeername()[1] == proxy.port and threading.current_thread() is main and is_probing():
            monkeypatch.undo()
            raise KeyboardInterrupt
        return receive(self, *arguments)

    def is_probing():
        return any(b"99999" in data and b"EXPLAIN" not in data for data in sent)

    sent, main, receive = [], threading.current_thread(), socket.socket.recv_into
    monkeypatch.setattr(socket.socket, "recv_into", interrupted)
    with Proxy(server.port, sent.append) as proxy:
        # In a transaction the probe runs on our own connection.
        with pytest.raises(KeyboardInterrupt), connect(proxy.uri).session() as session:
            (session.begin_transaction() if in_a_transaction else session).run(SLOW_PROBE)
        until(lambda: not running(chain), seconds=15)


def test_an_event_loop_neither_encodes_a_long_answer_nor_decodes_a_long_slice(server, chain, monkeypatch):
    chain.execute_query("MATCH (s:N {key: 5}) UNWIND range(1, 8000) AS n CREATE (s)-[:A {w: 1}]->(:N {key: -n})")
    threads = {"pack": set(), "unpack": set()}

    def watch(owner, name, kind, is_long):
        function = getattr(owner, name)

        def watched(self, *arguments):
            if is_long(self, *arguments):
                threads[kind].add(threading.current_thread())
            return function(self, *arguments)

        monkeypatch.setattr(owner, name, watched)

    for codec in {packstream, neo4j._codec.packstream.v1}:
        watch(codec.Packer, "pack_struct", "pack", lambda _, *message: len(repr(message)) > 30_000)
        watch(codec.Unpacker, "unpack_structure_header", "unpack", lambda self: self.unpackable.used > 33_000)
    with asynchronously(server.uri, server.auth) as ask:
        values, report = ask("MATCH (:N {key: 5})-[:A* {w: 1}]->(x) WITH DISTINCT x RETURN min(x.key)")
    assert (values, report["graph"]) == ([-8000], "slice")
    assert all(seen and threading.current_thread() not in seen for seen in threads.values()), threads
