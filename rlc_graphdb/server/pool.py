"""Our own connections, and the tasks that are performed with them.

All that we ask of the server outside the user's session is a `Task`, and goes through `Server.perform`. So a test can
put a script in the server's place.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Generic, TypeVar

import neo4j
from neo4j.exceptions import DriverError

from rlc_graphdb.driver_internals import drop_connection, make_interruptible
from rlc_graphdb.metrics import ERRORS
from rlc_graphdb.server.counting import counted
from rlc_graphdb.server.errors import DatabaseChanged, TooLarge
from rlc_graphdb.threads import current_job

_T = TypeVar("_T")
_REMEMBERED_REPLIES = 16


class Task(Generic[_T]):
    """Work that the engine asks for by `reply = yield from task`. An event loop offloads one that `blocks`."""

    @property
    def blocks(self) -> bool:
        return True

    def run(self, server: Server) -> _T:
        raise NotImplementedError

    def __iter__(self) -> Generator[Any, Any, _T]:
        reply: _T = yield self
        return reply


class RoundTrips:
    """How far away the server is: the quickest of its last replies."""

    def __init__(self) -> None:
        self._seen: deque[float] = deque(maxlen=_REMEMBERED_REPLIES)
        self.note = self._seen.append

    @property
    def seconds(self) -> float:
        return min(self._seen.copy(), default=0.0)


class Server:
    """Any number of threads may use it at once. A task that is cancelled loses its connection, which ends its read."""

    def __init__(self, connect: Callable[[], neo4j.Driver]) -> None:
        self.connect = connect
        self.closing, self.round_trips = threading.Event(), RoundTrips()
        self._driver = connect()
        make_interruptible(self._driver)
        self._lock = threading.RLock()
        self._users = 0

    def perform(self, task: Task[_T]) -> _T:
        try:
            return task.run(self)
        except Exception as error:
            # Only the upkeep of the mirrors runs under no job. A statement counts its own failures.
            if not (current_job() or self.closing.is_set() or isinstance(error, DatabaseChanged | TooLarge)):
                ERRORS.add("mirror")
            raise

    @contextmanager
    def driver(self) -> Iterator[neo4j.Driver]:
        """A driver must not be closed under another thread, so the last to leave closes it."""
        with self._lock:
            if self.closing.is_set() and not self._users:
                # Driver 5 would connect again.
                raise DriverError("Driver closed")
            self._users += 1
        try:
            yield self._driver
        finally:
            with self._lock:
                self._users -= 1
                if not self._users and self.closing.is_set():
                    self._driver.close()

    @contextmanager
    def session(self, database: str | None, **options: Any) -> Iterator[neo4j.Session]:
        with self.driver() as driver, open_session(driver, database, **options) as session:
            try:
                yield session
            except KeyboardInterrupt:
                # Closing the session would wait for its statement.
                drop_connection(session)
                raise

    def close(self) -> None:
        with suppress(DriverError), self.driver():
            self.closing.set()


def open_session(
    driver: neo4j.Driver, database: str | None, after: Iterable[str | None] = (), purpose: str = "check", **options: Any
) -> neo4j.Session:
    """Open one that sees the bookmarks `after`. In a cluster only the leader is sure to know the last commit.

    Its statements are counted under `purpose`, unless their metadata names another.
    """
    options.setdefault("default_access_mode", neo4j.WRITE_ACCESS)
    bookmarks = neo4j.Bookmarks.from_raw_values(filter(None, after))
    # id() is deprecated, but nothing else gives an integer or seeks by one.
    session = driver.session(database=database, bookmarks=bookmarks, notifications_min_severity="OFF", **options)
    return counted(session, purpose)
