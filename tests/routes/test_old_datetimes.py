"""Without its `utc` patch, Bolt 4.4 sends a datetime as a local time and a zone, which may name two instants."""

import socket

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_native.bolt import Framer
from tests import multigraph
from tests.gateway.running import Gateway, RawClient

FILTERED = """WITH datetime($since) AS since MATCH (:N {key: 0})-[r:A WHERE r.at <= since]->+(x)
    RETURN DISTINCT x.key"""


class OldClient(RawClient):
    def __init__(self, port, auth):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=30)
        self._framer, self._responses = Framer(False, 2**30), []
        self.socket.sendall(MAGIC + bytes([0, 0, 4, 4]) + bytes(12))
        assert self.socket.recv(4) == bytes([0, 0, 4, 4])
        self.ask((m.HELLO, {"user_agent": "test/1", "scheme": "basic", "principal": auth[0], "credentials": auth[1]}))


def test_a_filter_reads_a_datetime_in_an_hour_that_comes_twice(plain, server):
    multigraph.load_edges(plain, 2, [[0, "A", 1]])
    plain.execute_query("MATCH ()-[r]->() SET r.at = datetime('2024-10-27T01:00Z')")
    with Gateway(server, "--use-index", "always") as gateway, OldClient(gateway.port, server.auth) as client:
        for offset, expected in ("+02:00", []), ("+01:00", [[1]]):
            since = f"2024-10-27T02:30{offset}[Europe/Berlin]"
            _, *records, summary = client.ask((m.RUN, FILTERED, {"since": since}, {}), (m.PULL, {"n": -1}))
            assert ([row for _, row in records], summary[1]["rlc"]["route"]) == (expected, "answer")
