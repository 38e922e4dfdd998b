"""The asynchronous wrapper: every way of running a statement, a loop that stays free, and cancellation."""

import asyncio
import inspect
import itertools
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from functools import partial

import neo4j
import pytest
from neo4j.auth_management import AsyncAuthManagers, AsyncClientCertificateProvider
from neo4j.exceptions import ClientError, DriverError, TransactionError

from rlc_graphdb import AsyncGraphDatabase, Settings, wrap
from rlc_graphdb.engine import plans
from rlc_graphdb.mirror import export
from rlc_graphdb.mirror.refresher import Refresh
from rlc_graphdb.server.reads import ReadBookmark
from tests.driver.statements import PAIR, TARGETS
from tests.driver.test_writes import VISIT, visits
from tests.multigraph import TANGLE, load_tangle

MANY = TARGETS.replace("RETURN DISTINCT x.key AS key", "UNWIND range(1, 1500) AS key RETURN DISTINCT key")
ENDLESS = "COUNT { UNWIND range(1, 100000) AS a UNWIND range(a, 100000) AS b RETURN b }"


async def read(result):
    return await result.value(), (await result.consume()).metadata["rlc"]["route"]


async def work(transaction, text, values):
    return await read(await transaction.run(text, values))


async def by_execute_query(driver, text, values):
    return await driver.execute_query(text, values, result_transformer_=read)


async def by_run(driver, text, values):
    async with driver.session() as session:
        return await work(session, text, values)


async def by_execute_write(driver, text, values):
    async with driver.session() as session:
        return await session.execute_write(work, text, values)


async def by_transaction(driver, text, values):
    async with driver.session(database="neo4j") as session, await session.begin_transaction() as transaction:
        return await work(transaction, text, values)


async def by_execute_read(driver, text, values):
    async with driver.session() as session:
        return await session.execute_read(work, text, values)


WRITING_WAYS = [by_execute_query, by_run, by_execute_write, by_transaction]
WAYS = [*WRITING_WAYS, by_execute_read]


def in_a_loop(test):
    """Run an async test. It fails if the loop reports an error, or if a task is left."""

    async def watched(**fixtures):
        errors = []
        asyncio.get_running_loop().set_exception_handler(lambda _, context: errors.append(context))
        async with asyncio.timeout(60):
            await test(**fixtures)
        assert (errors, asyncio.all_tasks()) == ([], {asyncio.current_task()})

    def blocking(**fixtures):
        asyncio.run(watched(**fixtures))

    blocking.__signature__ = inspect.signature(test)
    return blocking


@pytest.fixture
def connect(server, chain):
    def make(uri=None, rlc=None, **options):
        options = {"auth": server.auth, "rlc": rlc or Settings(use_index="always")} | options
        return AsyncGraphDatabase.driver(uri or server.uri, **options)

    return make


class Gate:
    """Holds up the threads that call a function, until it is opened."""

    def __init__(self, monkeypatch, owner, name):
        self.callers, self.opened = [], threading.Event()
        function = getattr(owner, name)

        def held(*args, **options):
            self.callers.append(threading.current_thread())
            assert self.opened.wait(20)
            return function(*args, **options)

        monkeypatch.setattr(owner, name, held)


async def until(condition):
    async with asyncio.timeout(15):
        while not condition():
            await asyncio.sleep(0.01)


@asynccontextmanager
async def cancelling(coroutine):
    """Run it as a task during the block, and then cancel it."""
    task = asyncio.create_task(coroutine)
    yield
    task.cancel()
    with pytest.raises(asyncio.CancelledError):
        await task


def running(plain):
    """The statements of all other open transactions."""
    shown = plain.execute_query("SHOW TRANSACTIONS YIELD currentQuery AS text, database WHERE database = 'neo4j'")
    return [text for text, _ in shown.records if not (text or "").startswith("SHOW")]


def in_use(driver):
    pools = driver._pool, driver.rlc_engine.server._driver._pool
    return [each for pool in pools for held in list(pool.connections.values()) for each in list(held) if each.in_use]


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
@in_a_loop
async def test_every_way_takes_every_route(connect, server, scheme):
    uri = f"{scheme}://{server.uri.partition('://')[2]}"
    async with connect(uri) as indexed, connect(uri, Settings(use_index="always", memory_budget=1)) as small:
        for way in WAYS:
            for driver, route in [(indexed, "answer"), (small, "reword")]:
                assert await way(driver, PAIR, {"s": 0, "t": 4}) == ([True], route)
                assert await way(driver, PAIR, {"s": 0, "t": 3}) == ([False], route)
            assert await way(indexed, TARGETS, {"s": 0}) == ([2, 4], "answer")
            assert await way(indexed, "RETURN $x", {"x": 7}) == ([7], "database")


@in_a_loop
async def test_every_way_writes_once_or_not_at_all(connect, chain):
    async with connect() as driver, connect(rlc=Settings(use_index="always", memory_budget=1)) as small:
        for way in WRITING_WAYS:
            assert await way(driver, VISIT, {"s": 0}) == ([2], "answer")
            with pytest.raises(ClientError, match="by zero"):
                await way(driver, VISIT + " / 0", {"s": 0})
        assert (await by_run(small, VISIT, {"s": 2}))[0] == [1]
    assert visits(chain) == {2: 4, 4: 5}


@in_a_loop
async def test_wrap_gives_the_drivers_types_and_shares_its_life(server, chain):
    inner = neo4j.AsyncGraphDatabase.driver(server.uri, auth=server.auth)
    async with wrap(wrap(inner), Settings(use_index="always")) as driver, driver.session(fetch_size=7) as session:
        assert isinstance(driver, neo4j.AsyncBoltDriver)
        assert isinstance(session, neo4j.AsyncSession)
        result = await session.run(MANY, s=0)
        assert type(result) is neo4j.AsyncResult
        assert await read(result) == (list(range(1, 1501)), "answer")
        assert (await result.consume()).query == MANY
        assert isinstance(await session.begin_transaction(), neo4j.AsyncTransaction)
    for closed in (inner, driver):
        # Driver 5 only warns.
        with warnings.catch_warnings(action="error"), pytest.raises((DriverError, DeprecationWarning), match="closed"):
            closed.session()
    assert driver.rlc_engine.server._driver._closed


@in_a_loop
async def test_tasks_share_a_pool_of_one(connect):
    jobs = list(itertools.product(WAYS, range(6)))
    async with connect(max_connection_pool_size=1) as driver:
        found = await asyncio.gather(*(way(driver, PAIR, {"s": 0, "t": t}) for way, t in jobs))
    assert found == [([t in (2, 4)], "answer") for _, t in jobs]


@in_a_loop
async def test_our_connection_has_the_drivers_auth_resolver_and_routing_context(connect, server):
    loop, port = asyncio.get_running_loop(), int(server.uri.rpartition(":")[2])
    loops = []

    async def credentials():
        loops.append(asyncio.get_running_loop())
        return server.auth

    async def resolve(_):
        loops.append(asyncio.get_running_loop())
        return [("127.0.0.1", port)]

    options = {"auth": AsyncAuthManagers.basic(credentials), "resolver": resolve}
    async with connect("neo4j://only-the-resolver-knows.invalid?region=a%20b", **options) as driver:
        assert await by_run(driver, TARGETS, {"s": 0}) == ([2, 4], "answer")
        ours, theirs = (
            inspect.getclosurevars(pool.opener).nonlocals["routing_context"]
            for pool in (driver.rlc_engine.server._driver._pool, driver._pool)
        )
    assert ours == theirs
    assert ours["region"] == "a b"
    assert set(loops) == {loop}


@in_a_loop
async def test_work_beside_neo4j_reaches_the_auth_manager(connect, server, chain):
    async def credentials():
        return server.auth

    load_tangle(chain)
    async with connect(rlc=Settings(), auth=AsyncAuthManagers.basic(credentials)) as driver:
        assert await by_run(driver, neo4j.Query(TARGETS, timeout=30), {"s": 0}) == (TANGLE, "answer")


@in_a_loop
async def test_our_connection_has_the_drivers_tls(server):
    class Provider(AsyncClientCertificateProvider):
        async def get_certificate(self):
            return None

    connect = partial(AsyncGraphDatabase.driver, server.uri.replace("://", "+ssc://"))
    async with connect(client_certificate=Provider()) as driver:
        driver._threads.note_loop()
        config = driver.rlc_engine.server._driver._pool.pool_config
        assert await driver._threads.offload(config.get_ssl_context) is await driver._pool.pool_config.get_ssl_context()
    async with connect() as driver:
        config = driver.rlc_engine.server._driver._pool.pool_config
        assert config.encrypted
        assert isinstance(config.trusted_certificates, neo4j.TrustAll)


@in_a_loop
async def test_blocked_offloads_hold_up_neither_the_loop_nor_its_executor(connect, monkeypatch):
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(1))
    gate = Gate(monkeypatch, ReadBookmark, "run")
    async with connect() as driver:
        held = asyncio.gather(*(by_run(driver, TARGETS, {"s": 0}) for _ in range(40)))
        await until(lambda: len(gate.callers) == 40)
        assert await asyncio.to_thread(int, "7") == 7
        assert await by_run(driver, "RETURN 7", {}) == ([7], "database")
        assert not held.done()
        gate.opened.set()
        assert await held == [([2, 4], "answer")] * 40


@in_a_loop
async def test_long_statements_are_planned_off_the_loop(connect, monkeypatch):
    planners, prepare = set(), plans.prepare

    def watched(text, marked):
        if len(text) > 4000:
            planners.add(threading.current_thread())
        return prepare(text, marked)

    monkeypatch.setattr(plans, "prepare", watched)
    async with connect() as driver:
        for number, way in enumerate(WAYS):
            assert await way(driver, TARGETS + " " * (4000 + number), {"s": 0}) == ([2, 4], "answer")
        async with driver.session() as session, await session.begin_transaction() as transaction:
            await transaction.run("RETURN 1" + " " * 4000)
            assert await work(transaction, TARGETS, {"s": 0}) == ([2, 4], "answer")
    assert planners
    assert threading.current_thread() not in planners


@in_a_loop
async def test_cancelling_the_wait_leaves_the_refresh_to_the_others(connect, chain, monkeypatch):
    gate, waits = Gate(monkeypatch, export, "export"), []
    refresh = Refresh.run
    monkeypatch.setattr(Refresh, "run", lambda *a, **k: waits.append(refresh(*a, **k)) or waits[-1])
    async with connect() as driver:
        patient = asyncio.create_task(by_run(driver, TARGETS, {"s": 0}))
        await until(lambda: gate.callers)
        for way, text in [*((way, TARGETS) for way in WAYS), *((way, VISIT) for way in WRITING_WAYS)]:
            waits.clear()
            async with cancelling(way(driver, text, {"s": 0})):
                await until(lambda: waits)
            assert not waits[0].cancelled()
            assert not in_use(driver)
        await until(lambda: not running(chain))
        gate.opened.set()
        assert await patient == ([2, 4], "answer")
    assert visits(chain) == {}


@in_a_loop
async def test_a_session_outlives_a_cancelled_call_and_a_transaction_does_not(connect, chain, monkeypatch):
    gate = Gate(monkeypatch, export, "export")
    async with connect() as driver, driver.session() as session:
        async with cancelling(session.run(VISIT, s=0)):
            await until(lambda: gate.callers)
        assert not in_use(driver)
        transaction = await session.begin_transaction()
        async with cancelling(transaction.run(VISIT, s=0)):
            await asyncio.sleep(0.05)
        await until(lambda: not in_use(driver))
        with pytest.raises(TransactionError, match="closed"):
            await transaction.commit()
        gate.opened.set()
        assert await work(session, VISIT, {"s": 0}) == ([2], "answer")
    assert visits(chain) == {2: 1, 4: 1}


@in_a_loop
async def test_cancelling_while_rows_are_held_back_drops_them(connect, chain, monkeypatch):
    async with connect() as driver, driver.session(fetch_size=7) as session:
        assert await work(session, TARGETS, {"s": 0}) == ([2, 4], "answer")
        gate = Gate(monkeypatch, ReadBookmark, "run")
        async with cancelling(session.run(MANY, s=0)):
            await until(lambda: gate.callers)
            assert in_use(driver)
        assert not in_use(driver)
        gate.opened.set()
        await until(lambda: not running(chain))


@pytest.mark.parametrize(
    ("way", "text"),
    [
        (by_run, f"{PAIR}, {ENDLESS} AS endless"),
        (by_execute_query, f"{PAIR}, {ENDLESS} AS endless"),
        (by_run, f"{VISIT}, {ENDLESS} AS endless"),
        (by_execute_read, TARGETS.replace("MATCH (:N {key: $s})", f"WITH {ENDLESS} AS n MATCH (:N {{key: n}})")),
    ],
    ids=["read", "execute_query", "write", "probe on our connection"],
)
@in_a_loop
async def test_cancelling_a_running_statement_ends_it(connect, chain, way, text, caplog):
    def has_begun():
        return any("100000" in each and "EXPLAIN" not in each for each in running(chain) if each)

    async with connect() as driver:
        async with cancelling(way(driver, text, {"s": 0, "t": 2})):
            await until(has_begun)
        await until(lambda: not in_use(driver) and not running(chain))
        assert await way(driver, TARGETS, {"s": 0}) == ([2, 4], "answer")
    assert visits(chain) == {}
    assert not [record for record in caplog.records if record.levelname == "ERROR"]


@pytest.mark.parametrize("text", [TARGETS, VISIT], ids=["read", "write"])
@in_a_loop
async def test_cancelling_at_each_suspension_leaves_nothing(connect, chain, text):
    class Counted:
        """Awaits a coroutine, and cancels its task as it suspends for the given time."""

        def __init__(self, coroutine, left):
            self.coroutine, self.left = coroutine, left

        def __await__(self):
            return self

        def __next__(self):
            return self.count(self.coroutine.send(None))

        def throw(self, *error):
            return self.count(self.coroutine.throw(*error))

        def count(self, waited):
            self.left -= 1
            if self.left == 0:
                asyncio.current_task().cancel()
            return waited

    async def attempt(session, left):
        return await Counted(work(session, text, {"s": 0}), left)

    async with connect() as driver:
        for left in itertools.count(1):
            assert await by_run(driver, TARGETS, {"s": 0}) == ([2, 4], "answer")
            async with driver.session() as session:
                (outcome,) = await asyncio.gather(attempt(session, left), return_exceptions=True)
                assert session._transaction is None
                await until(lambda: not in_use(driver))
            if not isinstance(outcome, asyncio.CancelledError):
                break
        assert left > 2
        assert outcome[1] == "answer"
        await until(lambda: not running(chain))
    found = visits(chain)
    assert found.get(2) == found.get(4)
