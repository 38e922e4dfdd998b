"""The server, as our own account sees it through our own pool."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import neo4j

from rlc_graphdb.sync.reader import read_bookmark


class Read(NamedTuple):
    """What a read returned, the database that the server resolved, and its last commit when the read ended."""

    value: Any
    database: str
    bookmark: str | None


class Explained(NamedTuple):
    columns: tuple[str, ...]
    operators: tuple[str, ...]


class Source:
    """Every method blocks. Any number of threads may call them at once."""

    def __init__(self, driver: neo4j.Driver) -> None:
        self.closing = threading.Event()
        self._driver = driver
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
    def _session(self, database: str | None) -> Iterator[neo4j.Session]:
        # In a cluster only the leader is sure to know the last commit, so the mode stays at its default, to write.
        with self.driver() as driver, driver.session(database=database, notifications_min_severity="OFF") as session:
            yield session
