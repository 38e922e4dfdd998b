"""The server, as our own account sees it through our own pool."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import neo4j
from neo4j.exceptions import ClientError

from rlc_graphdb.sync.interrupts import make_interruptible
from rlc_graphdb.sync.reader import read_bookmark

_ALL_ROWS = 2**62
_TRIES_FOR_A_MEMBER = 16
_UNIT_SECONDS = {"ns": 1e-9, "μs": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600, "d": 86400}


class Read(NamedTuple):
    """What a read returned, the database that the server resolved, and its last commit when the read ended."""

    value: Any
    database: str | None
    """None where the result is still open, since only its summary has the name."""
    bookmark: str | None
    member: Hashable = None
    """The server that a read in read mode ran on. In a cluster it may lag behind the leader."""


class Explained(NamedTuple):
    columns: tuple[str, ...]
    operators: tuple[str, ...]


class Source:
    """Every method blocks. Any number of threads may call them at once."""

    def __init__(self, connect: Callable[[], neo4j.Driver]) -> None:
        self.connect = connect
        self.closing = threading.Event()
        self._driver = connect()
        make_interruptible(self._driver)
        self._lock = threading.RLock()
        self._users = 0

    @contextmanager
    def driver(self) -> Iterator[neo4j.Driver]:
        """A driver must not be closed under another thread, so the last to leave closes it."""
        with self._lock:
            self._users += 1
        try:
            yield self._driver
        finally:
            with self._lock:
                self._users -= 1
                if not self._users and self.closing.is_set():
                    self._driver.close()

    def name_of(self, database: str | None) -> str:
        """As the server resolves it for our account."""
        with self.driver() as driver:
            return read_bookmark(driver, database)[0]

    def position(self, database: str | None) -> Read:
        with self.driver() as driver:
            return Read(None, *read_bookmark(driver, database))

    def read(self, database: str | None, text: str, parameters: Mapping[str, Any], timeout: float) -> Read:
        """Run a statement that returns one value."""
        with self._session(database) as session:
            result = session.run(neo4j.Query(text, {"rlc": "probe"}, timeout), dict(parameters))
            value = result.single(strict=True)[0]
            name = result.consume().database or ""
            return Read(value, name, next(iter(session.last_bookmarks().raw_values), None))

    def rehearse(
        self, database: str, text: str, parameters: Mapping[str, Any], timeout: float, most_rows: int = 1
    ) -> tuple[Read, float]:
        """Run a read to its end. Return the number of its first rows, and the seconds that the server took for all."""
        with self._session(database, fetch_size=most_rows) as session:
            result: Any = session.run(neo4j.Query(text, {"rlc": "rehearsal"}, timeout), dict(parameters))
            # Told to discard all rows, the server would not compute them. Told a number, it does.
            discard = result._connection.discard
            result._connection = _Discarding(
                result._connection, lambda **options: discard(**options | {"n": _ALL_ROWS})
            )
            while result._streaming:
                result._connection.fetch_message()
            rows, summary = len(result._record_buffer), result.consume()
            return Read(rows, summary.database, result._bookmark), server_seconds(summary.metadata)

    def catch_up(self, member: Hashable, database: str, bookmark: str, timeout: float) -> bool:
        """Wait until a member of a cluster has this commit. False if no read of ours is routed to that member."""
        bookmarks = neo4j.Bookmarks.from_raw_values([bookmark])
        for _ in range(_TRIES_FOR_A_MEMBER):
            with self._session(database, bookmarks=bookmarks, default_access_mode=neo4j.READ_ACCESS) as session:
                result = session.run(neo4j.Query("RETURN 1", {"rlc": "check"}, timeout))
                result.consume()
                if result._address == member:
                    return True
        return False

    def transaction_timeout(self) -> float | None:
        """The seconds after which the server ends a transaction that names none. None if our account may not know."""
        try:
            with self._session("system") as session:
                shown = session.run("SHOW SETTINGS 'db.transaction.timeout' YIELD value").value()
        except ClientError:
            return None
        parts = [part for value in shown for part in re.findall(r"(\d+)(ns|μs|ms|s|m|h|d)", value or "")]
        return (sum(int(count) * _UNIT_SECONDS[unit] for count, unit in parts) or float("inf")) if parts else None

    def explain(self, database: str, explained: str, parameters: Mapping[str, Any], timeout: float) -> Explained:
        """Have the server check a statement that begins with `EXPLAIN`."""
        with self._session(database) as session:
            result = session.run(neo4j.Query(explained, {"rlc": "check"}, timeout), dict(parameters))
            operators = []
            pending = [result.consume().plan or {}]
            for step in pending:
                operators.append(step.get("operatorType", ""))
                pending += step.get("children", ())
            return Explained(tuple(result.keys()), tuple(operators))

    def is_community(self) -> bool:
        with self._session("system") as session:
            editions = session.run("CALL dbms.components() YIELD edition").value()
        return {edition for edition in editions if edition} == {"community"}

    def close(self) -> None:
        with self.driver():
            self.closing.set()

    @contextmanager
    def _session(self, database: str | None, **options: Any) -> Iterator[neo4j.Session]:
        # In a cluster only the leader is sure to know the last commit, so the mode stays at its default, to write.
        with (
            self.driver() as driver,
            driver.session(database=database, notifications_min_severity="OFF", **options) as session,
        ):
            yield session


class _Discarding:
    """A result's connection, with another `discard`."""

    def __init__(self, connection: Any, discard: Callable[..., None]) -> None:
        self._connection, self.discard = connection, discard

    def __getattr__(self, name: str) -> Any:
        return getattr(self._connection, name)


def server_seconds(summary: Mapping[str, Any]) -> float:
    """The time that the server spent on a statement, which leaves out the client's pauses between batches."""
    return float(summary.get("t_first", 0) + summary.get("t_last", 0)) / 1000
