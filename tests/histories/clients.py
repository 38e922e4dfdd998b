"""The front ends, each of which takes a statement by every kind of call and gives an `Outcome`."""

import asyncio
from dataclasses import dataclass

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb import AsyncGraphDatabase, GraphDatabase, status
from tests.differential.comparison import SECONDS_FOR_US, Outcome, read

KINDS = ("run", "execute_query", "execute_read", "explicit")
DEFAULT_FETCH_SIZE = 1000
FETCH_SIZES = (1, 2, DEFAULT_FETCH_SIZE, -1)

_MOST_ROWS_IN_SMALL_BATCHES = 20
_LATER_SHARE = 0.25
# A retry would hide an error.
_OPTIONS = {"max_transaction_retry_time": 0, "notifications_min_severity": "OFF"}


@dataclass(frozen=True)
class Call:
    text: str
    values: dict
    kind: str
    fetch_size: int
    """`execute_query` has none of its own, and takes the driver's."""
    own_write: tuple | None = None
    """For an explicit transaction: a text and its parameters, which go first and are rolled back."""
    before: str | None = None
    """For a transaction: a statement that goes first."""
    after: str | None = None
    """For a transaction: a statement that is sent while the rows have yet to be read."""

    def __str__(self):
        return f"{self.kind}, fetch size {self.fetch_size}, before it {self.before}, after it {self.after}"

    @property
    def query(self):
        return neo4j.Query(self.text, timeout=SECONDS_FOR_US)


def random_call(chance, client, text, values, rows, is_frail=False):
    """A frail call commits by itself and streams its rows, so an error can come after some have been shown.

    Many rows are not fetched one or two at a time, which would take most of a run.
    """
    sizes = [size for size in FETCH_SIZES if size not in (1, 2) or rows <= _MOST_ROWS_IN_SMALL_BATCHES]
    if is_frail:
        return Call(text, values, "run", chance.choice(sizes[:2]))
    kind = chance.choice([kind for kind in KINDS if kind != "execute_query" or client.fetch_size in sizes])
    if kind == "execute_query":
        return Call(text, values, kind, client.fetch_size)
    before, after = ("RETURN 1" if kind != "run" and chance.random() < _LATER_SHARE else None for _ in range(2))
    return Call(text, values, kind, chance.choice(sizes), before=before, after=after)


class Client:
    """A blocking driver: the wrapper if there are `settings`, and else Neo4j's own, for a gateway."""

    def __init__(self, uri, auth, fetch_size, settings=None):
        self.fetch_size, self._is_wrapper = fetch_size, settings is not None
        self._driver = self._connect(uri, settings, auth=auth, fetch_size=fetch_size, **_OPTIONS)

    def outcome(self, call):
        try:
            return self._send(call)
        except Neo4jError as error:
            return Outcome(error=error.code)
        except Exception as error:
            return Outcome(error=repr(error))

    def confirmed_by(self):
        return {mirror["confirmed_by"] for mirror in status(self._driver)} if self._is_wrapper else set()

    def close(self):
        self._driver.close()

    def _connect(self, uri, settings, **options):
        if self._is_wrapper:
            return GraphDatabase.driver(uri, rlc=settings, **options)
        return neo4j.GraphDatabase.driver(uri, **options)

    def _send(self, call):
        @neo4j.unit_of_work(timeout=SECONDS_FOR_US)
        def work(transaction):
            if call.before:
                transaction.run(call.before).consume()
            result = transaction.run(call.text, call.values)
            if call.after:
                transaction.run(call.after).consume()
            return read(result)

        if call.kind == "execute_query":
            return Outcome.of(*self._driver.execute_query(call.query, call.values))
        with self._driver.session(fetch_size=call.fetch_size) as session:
            if call.kind == "run":
                return read(session.run(call.query, call.values))
            if call.kind != "explicit":
                return getattr(session, call.kind)(work)
            with session.begin_transaction(timeout=SECONDS_FOR_US) as transaction:
                if not call.own_write:
                    return work(transaction)
                transaction.run(*call.own_write).consume()
                found = work(transaction)
                transaction.rollback()
                return found


class AsyncClient(Client):
    """The asynchronous wrapper, on a loop of its own that runs during each call."""

    def close(self):
        with self._runner:
            self._runner.run(self._driver.close())

    def _connect(self, uri, settings, **options):
        async def connect():
            return AsyncGraphDatabase.driver(uri, rlc=settings, **options)

        self._runner = asyncio.Runner()
        return self._runner.run(connect())

    def _send(self, call):
        return self._runner.run(self._send_async(call))

    async def _send_async(self, call):
        @neo4j.unit_of_work(timeout=SECONDS_FOR_US)
        async def work(transaction):
            if call.before:
                await (await transaction.run(call.before)).consume()
            result = await transaction.run(call.text, call.values)
            if call.after:
                await (await transaction.run(call.after)).consume()
            return await _read_async(result)

        if call.kind == "execute_query":
            return Outcome.of(*await self._driver.execute_query(call.query, call.values))
        async with self._driver.session(fetch_size=call.fetch_size) as session:
            if call.kind == "run":
                return await _read_async(await session.run(call.query, call.values))
            if call.kind != "explicit":
                return await getattr(session, call.kind)(work)
            async with await session.begin_transaction(timeout=SECONDS_FOR_US) as transaction:
                if not call.own_write:
                    return await work(transaction)
                await (await transaction.run(*call.own_write)).consume()
                found = await work(transaction)
                await transaction.rollback()
                return found


async def _read_async(result):
    return Outcome.of(*await result.to_eager_result())
