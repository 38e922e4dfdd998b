"""What only a raw client can ask of the gateway: other sizes of batch, and requests that come one by one."""

import pytest

from rlc_graphdb.gateway.bolt import messages as m
from tests.driver.statements import TARGETS, ask, graph_of
from tests.freshness.steps import until
from tests.gateway.running import Gateway, RawClient
from tests.multigraph import TANGLE

MANY = "MATCH (:N {key: 20})-[:A*]->(x) UNWIND range(1, %s) AS i RETURN DISTINCT 100 / (20 - i) + 1000 * i"
PATIENT = "import rlc_graphdb.engine.policy as policy; policy._DELAY_SECONDS = 60"


def run(rows):
    return m.RUN, MANY % rows, {}, {}


def pull(rows, **more):
    return m.PULL, {"n": rows, **more}


BEGIN, COMMIT, RESET = (m.BEGIN, {}), (m.COMMIT,), (m.RESET,)
CONVERSATIONS = [
    [[run(10), pull(3)], [pull(2)], [pull(5)]],
    [[run(10), pull(3)], [pull(-1)]],
    [[run(10), pull(3), pull(3), pull(30)]],
    [[run(10), pull(3)], [(m.DISCARD, {"n": 2})], [pull(1)], [(m.DISCARD, {"n": -1})]],
    [[run(10)], [pull(4)], [pull(40)]],
    [[run(10), pull(3)], [RESET], [run(2), pull(3)]],
    [[BEGIN, run(10), pull(3)], [(m.RUN, "RETURN 1", {}, {}), pull(1)], [pull(4, qid=0)], [pull(9, qid=0), COMMIT]],
    [[run(30), pull(-1)], [RESET]],
    # The error lies past the rows that the client asks for.
    [[BEGIN, run(30), pull(3)], [(m.DISCARD, {"n": -1}), COMMIT]],
    [[run(30), pull(15)], [pull(15)], [RESET]],
]


def essence(responses):
    return [
        (kind, fields if kind == m.RECORD else [bool(each.get("has_more")) for each in fields])
        for kind, *fields in responses
    ]


def test_rows_that_were_read_ahead_come_as_from_neo4j(server, tangle):
    with Gateway(server, prelude=PATIENT) as gateway:
        for conversation in CONVERSATIONS:
            with RawClient(server.port, server.auth) as direct, RawClient(gateway.port, server.auth) as through:
                expected, found = ([essence(each.ask(*turn)) for turn in conversation] for each in (direct, through))
            assert found == expected


@pytest.mark.parametrize("in_a_transaction", [False, True])
def test_with_no_account_a_slice_is_read_on_the_clients_connection(server, tangle, in_a_transaction):
    with Gateway(server, password="") as gateway, gateway.driver() as driver, driver.session() as session:
        found = graph_of((session.begin_transaction() if in_a_transaction else session).run(TARGETS, s=0))
        assert found == (TANGLE, "slice")
        assert ask(driver, TARGETS, s=20)[0] == [22]


def test_no_reset_overtakes_a_begin_of_ours(server, tangle):
    """Neo4j would close the connection. Here we decline before the transaction of ours has had a statement."""
    with (
        Gateway(server, "--use-index", "always", prelude="import os; os.environ['RLC_MEMORY_BUDGET'] = '1'") as gateway,
        RawClient(gateway.port, server.auth) as client,
    ):
        for _ in range(30):
            responses = client.ask((m.RUN, TARGETS, {"s": 20}, {}), pull(9))
            assert [response[0] for response in responses] == [m.SUCCESS, m.RECORD, m.SUCCESS]


def test_a_result_that_is_abandoned_lets_go_of_its_slice(server, tangle):
    def holders():
        return tangle.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.rlc = 'slice'").records

    text = TARGETS.replace("RETURN DISTINCT x.key AS key", "WITH DISTINCT x UNWIND range(1, 500) AS key RETURN key")
    prelude = "import os, rlc_graphdb.engine.execution as e; os.environ['RLC_USE_MIRROR'] = '0'; e.is_large = bool"
    with Gateway(server, prelude=prelude) as gateway:
        for end in (lambda client: client.ask(RESET)), (lambda client: client.socket.close()):
            with RawClient(gateway.port, server.auth) as client:
                assert len(client.ask((m.RUN, text, {"s": 0}, {}), pull(2))) == 4
                assert holders()
                end(client)
                until(lambda: not holders(), seconds=20)
