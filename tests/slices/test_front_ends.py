"""Under the default settings, and where no mirror can serve, a slice answers what Neo4j alone would never finish."""

import asyncio
from contextlib import ExitStack, closing

import pytest

from rlc_graphdb import AsyncGraphDatabase, Settings
from rlc_graphdb.engine import slices
from tests import multigraph
from tests.driver.statements import TARGETS
from tests.freshness.steps import until
from tests.gateway.running import Gateway
from tests.histories.clients import KINDS, AsyncClient, Call, Client
from tests.multigraph import TANGLE

FILTERED = TARGETS.replace("[:B]->()", "[:B]->(y WHERE y.key < $below)")
VISIT = TARGETS.replace("RETURN", "WITH DISTINCT x SET x.visits = coalesce(x.visits, 0) + 1 RETURN")
BRIDGE = "MATCH (a:N {key: 1}), (b:N {key: 21}) CREATE (a)-[:A]->(b)", {}
PGQL = """PATH ab AS ()-[:A]->()-[:B]->() SELECT DISTINCT x.key AS key FROM MATCH (s:N)-/:ab+/->(x)
    WHERE s.key = 0 ORDER BY key"""


@pytest.fixture(params=["blocking", "async", "gateway", "gateway with no account"])
def client(request, server, plain, monkeypatch):
    multigraph.load_tangle(plain)
    monkeypatch.setenv("RLC_USE_MIRROR", str(request.param == "gateway with no account"))
    with ExitStack() as stack:
        if request.param.startswith("gateway"):
            gateway = stack.enter_context(Gateway(server, password=None if request.param == "gateway" else ""))
            client = Client(gateway.uri, server.auth, 1000)
        else:
            client = (Client if request.param == "blocking" else AsyncClient)(server.uri, server.auth, 1000, Settings())
        yield stack.enter_context(closing(client))


def keys_by_slice(client, *call, **more):
    found = client.outcome(Call(*call, **more))
    assert (found.error, found.report.get("graph")) == (None, "slice"), found.report
    return [key for ((_, key),) in found.rows]


def test_every_kind_of_call(client, plain):
    for kind in KINDS:
        for fetch_size in 1000, 2:
            assert keys_by_slice(client, TARGETS, {"s": 0}, kind, fetch_size) == TANGLE
            assert keys_by_slice(client, FILTERED, {"s": 0, "below": 9}, kind, fetch_size) == TANGLE[:9]
        assert keys_by_slice(client, PGQL, {}, kind, 1000) == TANGLE

    assert keys_by_slice(client, TARGETS, {"s": 0}, "explicit", 1000, own_write=BRIDGE) == [*TANGLE, 22]
    assert keys_by_slice(client, TARGETS, {"s": 0}, "explicit", 1000) == TANGLE

    for kind, fetch_size in ("run", 1000), ("run", 2), ("execute_query", 1000):
        assert keys_by_slice(client, VISIT, {"s": 0}, kind, fetch_size) == TANGLE
    assert plain.execute_query("MATCH (x:N) WHERE x.visits = 3 RETURN count(x)").records[0][0] == len(TANGLE)
    until(lambda: len(plain.execute_query("SHOW TRANSACTIONS").records) == 1)


def test_a_result_that_streams_is_the_sessions_own(connect):
    with connect(use_mirror=False).session(fetch_size=1) as session:
        first, second = session.run(TARGETS, s=0), session.run(TARGETS, s=0)
        assert first.value() == second.value() == [2, 4]
        assert session.run(TARGETS, s=0).peek()["key"] == 2
        with session.begin_transaction() as transaction:
            transaction.run("CREATE (:Kept)")
        assert first.consume().metadata["rlc"]["graph"] == "slice"
        session.run(TARGETS, s=0).consume()
        assert session.run("MATCH (n:Kept) RETURN count(n)").value() == [1]


def test_a_cancelled_call_reads_no_further(server, chain, monkeypatch):
    reads, calls, run = [], [], slices._Reader.run

    def cancel_first(*arguments):
        reads.append(calls[0].get_loop().call_soon_threadsafe(calls[0].cancel))
        return run(*arguments)

    async def main():
        settings = Settings(use_index="always", use_mirror=False)
        async with AsyncGraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as driver:
            with monkeypatch.context() as patch, pytest.raises(asyncio.CancelledError):
                patch.setattr(slices, "_FIRST_SEARCH_NODES", 0)
                patch.setattr(slices._Reader, "run", cancel_first)
                calls.append(asyncio.create_task(driver.execute_query(TARGETS, s=0)))
                await calls[0]
            until(lambda: len(chain.execute_query("SHOW TRANSACTIONS").records) == 1)
            return (await driver.execute_query(TARGETS, s=0)).records

    assert [record[0] for record in asyncio.run(main())] == [2, 4]
    assert len(reads) == 1
