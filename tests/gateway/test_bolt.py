"""Through the gateway, a client gets what it gets from Neo4j, but for the route."""

import datetime
import socket
import sys
import time
from pathlib import Path

import neo4j
import pytest
from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from tests import multigraph
from tests.differential.comparison import compare
from tests.differential.test_short_run import SHORT_RUN
from tests.driver.statements import PAIR, TARGETS, ask, read
from tests.freshness.steps import LINK, run_steps, until
from tests.gateway.running import RawClient

VISIT = TARGETS.replace("RETURN DISTINCT", "WITH DISTINCT x SET x.visits = coalesce(x.visits, 0) + 1 RETURN")
MANY = TARGETS.replace("RETURN DISTINCT", "WITH DISTINCT x UNWIND range(1, 40000) AS i RETURN i, 'some padding' + i, ")
ALL, ONE = (m.PULL, {"n": -1}), (m.PULL, {"n": 1})


def run(text, **values):
    return m.RUN, text, {"s": 0, "t": 4} | values, {}


SCRIPTS = {
    "pipelined": [[run(PAIR), ALL, run("RETURN 1"), ALL, run(PAIR, t=5), ALL]],
    "one row at a time": [[run(TARGETS)], [ONE], [ONE], [run(TARGETS), ONE], [(m.DISCARD, {"n": -1})]],
    "several open results": [
        [(m.BEGIN, {}), run(TARGETS), run(TARGETS, s=2)],
        [(m.PULL, {"n": -1, "qid": 0}), ALL, (m.COMMIT,)],
    ],
    "after a failure": [[run("RETURN 1 / 0"), ALL, run(PAIR), ALL], [(m.RESET,)], [run(PAIR), ALL]],
    "its own failure": [[run(PAIR + ", 1 / $s"), ALL], [(m.RESET,)], [run(PAIR), ALL]],
    "own writes": [[(m.BEGIN, {}), run(LINK), ALL, run(PAIR, t=5), ALL, (m.ROLLBACK,)], [run(PAIR, t=5), ALL]],
    "a write that is reset": [
        [run(VISIT), ONE],
        [(m.RESET,)],
        [run("MATCH (n) RETURN sum(n.visits)"), ALL],
        [run(PAIR), ALL],
    ],
}


def essence(response):
    signature, *rest = response
    if signature != m.SUCCESS:
        return (signature, rest[0]["message"]) if signature == m.FAILURE else response
    return {key: value for key, value in rest[0].items() if key in ("fields", "has_more", "type", "db", "bookmark")}


@pytest.mark.parametrize("minor", [0, 8])
@pytest.mark.parametrize("name", SCRIPTS)
def test_scripts(gateway, chain, server, name, minor):
    found = []
    for port in server.port, gateway.port:
        with RawClient(port, server.auth, minor) as client:
            found.append([response for requests in SCRIPTS[name] for response in client.ask(*requests)])
    assert list(map(essence, found[1])) == list(map(essence, found[0]))
    assert "answer" in [each[1]["rlc"]["route"] for each in found[1] if each[0] == m.SUCCESS and "rlc" in each[1]]


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_each_way_of_the_driver(gateway, chain, server, scheme):
    with gateway.driver(scheme) as driver, driver.session() as session:
        assert read(session.run(PAIR, s=0, t=5)) == ([False], "answer")
        assert session.execute_read(lambda work: read(work.run(TARGETS, s=0))) == ([2, 4], "answer")
        records, summary, _ = driver.execute_query(PAIR + ", $day", s=0, t=4, day=datetime.date(2020, 2, 29))
        assert (records[0][0], str(records[0][1]), summary.metadata["rlc"]["route"]) == (True, "2020-02-29", "answer")
        direct = chain.get_server_info()
        assert (summary.server.agent, summary.server.protocol_version) == (direct.agent, direct.protocol_version)
        assert summary.server.address.port == gateway.port
        assert "rlc" not in session.run("RETURN 1").consume().metadata


def test_a_write_is_applied_once_and_has_its_bookmark(through, chain):
    with through.session(fetch_size=1) as session:
        result = session.run(VISIT, s=0)
        assert (result.value(), result.consume().counters.properties_set) == ([2, 4], 2)
        assert result.consume().metadata["rlc"]["route"] == "answer"
        with chain.session() as direct:
            assert direct.run("MATCH (n) RETURN sum(n.visits)").value() == [2]
            assert direct.last_bookmarks().raw_values == session.last_bookmarks().raw_values


def test_more_rows_than_are_held_back(through, chain):
    with through.session(fetch_size=-1) as session:
        assert ask(through, TARGETS, s=0) == ([2, 4], "answer")
        chain.execute_query(LINK)
        values, route = read(session.run(MANY, s=0))
    assert (len(values), route) == (120_000, "answer")


def test_a_limit_is_filled_though_the_first_ends_fall_short(through, plain):
    multigraph.load_edges(plain, 101, [[key, "A", key + 1] for key in range(100)])
    text = "MATCH (:N {key: 0})-[:A*]->(x) RETURN DISTINCT x.key / $step LIMIT 3"
    for step in 1, 50:
        values, route = ask(through, text, step=step)
        assert (len(set(values)), route) == (3, "answer")


def test_a_reset_interrupts_a_statement_that_we_hold(gateway, chain, server):
    slow = "UNWIND range(1, 1000000000) AS i WITH sum(i) AS total " + PAIR
    with RawClient(gateway.port, server.auth) as client:
        client.send(run(slow), ALL)
        until(lambda: chain.execute_query("SHOW TRANSACTIONS WHERE currentQuery STARTS WITH 'UNWIND'").records)
        client.send((m.RESET,))
        assert [each[0] for each in client.read(3)] == [m.IGNORED, m.IGNORED, m.SUCCESS]
        assert [each[0] for each in client.ask(run(slow), ALL, (m.RESET,))] == [m.IGNORED, m.IGNORED, m.SUCCESS]
        assert client.ask(run(PAIR), ALL)[1] == (m.RECORD, [True])


def test_a_wrong_password_gets_neo4js_own_error_and_no_answer(gateway, chain, server):
    errors = []
    for uri in server.uri, gateway.uri:
        with pytest.raises(AuthError) as raised, neo4j.GraphDatabase.driver(uri, auth=("nobody", "wrong")) as driver:
            ask(driver, PAIR, s=0, t=4)
        errors.append((raised.value.code, raised.value.message))
    assert errors[0] == errors[1]
    with RawClient(gateway.port, server.auth) as client:
        assert m.RECORD not in [each[0] for each in client.ask((m.LOGOFF,), run(PAIR), ALL)]


def test_a_connection_can_change_its_user(gateway, chain):
    chain.execute_query("CREATE OR REPLACE USER ann SET PASSWORD 'a-password' CHANGE NOT REQUIRED", database_="system")
    with gateway.driver(max_connection_pool_size=1) as driver:
        assert ask(driver, PAIR, s=0, t=4) == ([True], "answer")
        with driver.session(auth=("ann", "a-password")) as session:
            assert session.run("SHOW CURRENT USER").value("user") == ["ann"]
            assert read(session.run(PAIR, s=0, t=5)) == ([False], "answer")


@pytest.mark.parametrize(
    "data",
    [
        b"\0\2\xc4\xc4\0\0",
        b"\0\3\xb1\x10\x01\0\0",
        b"\x10\x03\xb1\x10" + b"\x91" * 4096 + b"\0\0\0",
        b"\xff\xff" * 2**24,
    ],
    ids=["no structure", "wrong fields", "deep", "long"],
)
def test_a_malformed_client_loses_only_its_own_connection(gateway, through, server, data):
    with RawClient(gateway.port, server.auth) as client:
        try:
            client.socket.sendall(data)
        except ConnectionError:
            assert len(data) > 2**20
        else:
            assert [each[0] for each in client.read(2)] in ([m.FAILURE], [] if len(data) > 2**20 else None)
    assert ask(through, PAIR, s=0, t=4) == ([True], "answer")


def test_an_old_version_is_refused(gateway):
    with socket.create_connection(("127.0.0.1", gateway.port)) as client:
        client.sendall(MAGIC + bytes([0, 2, 3, 4]) + bytes(12))
        assert client.recv(4) == bytes(4)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_rows_that_a_client_does_not_read_are_left_with_neo4j(gateway, through, server):
    def bytes_read():
        return int(Path(f"/proc/{gateway.process.pid}/io").read_text().split()[1])

    assert ask(through, PAIR, s=0, t=4) == ([True], "answer")
    before = bytes_read()
    with RawClient(gateway.port, server.auth) as client:
        client.send(run("UNWIND range(1, 6000) AS i RETURN $padding", padding="x" * 10_000), ALL)
        time.sleep(1.5)
        assert ask(through, PAIR, s=0, t=4) == ([True], "answer")
        held_back = bytes_read() - before
        assert len(client.read(2)) == 6002
    assert held_back < 30e6 < bytes_read() - before


def test_a_long_request_behind_a_result_that_is_not_read(through):
    with through.session() as session, session.begin_transaction() as transaction:
        unread = transaction.run("UNWIND range(1, 900) AS i RETURN $padding", padding="x" * 30_000)
        time.sleep(0.5)
        assert transaction.run("RETURN size($text)", text="x" * 15_000_000).value() == [15_000_000]
        assert len(unread.value()) == 900


def test_errors_name_the_clients_own_text(through, chain):
    errors = []
    for driver in chain, through:
        with pytest.raises(ClientError) as raised:
            ask(driver, PAIR + ", nobody", s=0, t=4)
        errors.append((raised.value.code, raised.value.message))
    assert errors[0] == errors[1]


@pytest.mark.long
def test_random_statements(gateway, plain, server):
    *_, totals = compare(server.uri, server.auth, **SHORT_RUN | {"executions": 150}, gateway=gateway.uri)
    assert not totals.differences, "\n\n".join(totals.differences)
    assert totals.indexed * 3 >= totals.executions, str(totals)


def test_no_answer_is_stale(through, plain):
    wrong, routes = run_steps(through, plain, 120)
    assert (wrong, set(routes)) == (0, {"answer", "witness"})
