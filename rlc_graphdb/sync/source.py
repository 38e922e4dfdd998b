"""The server, as our own account sees it through our own pool."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import neo4j

from rlc_graphdb.sync.reader import read_bookmark


@dataclass(frozen=True, slots=True)
class Read:
    """What a read returned, the database that the server resolved, and its last commit when the read ended."""

    value: Any
    database: str
    bookmark: str | None


class Source:
    """Every method blocks. Any number of threads may call them at once."""

    def __init__(self, driver: neo4j.Driver) -> None:
        self.driver = driver
        self.closing = threading.Event()

    def position(self, database: str | None) -> Read:
        return Read(None, *read_bookmark(self.driver, database))

    def read(self, database: str | None, text: str, parameters: Mapping[str, Any], timeout: float | None) -> Read:
        """Run a statement that returns one value."""
        with self._session(database) as session:
            result = session.run(neo4j.Query(text, {"rlc": "probe"}, timeout), dict(parameters))
            value = result.single(strict=True)[0]
            name = result.consume().database or ""
            return Read(value, name, next(iter(session.last_bookmarks().raw_values), None))

    def columns(self, database: str, explained: str, parameters: Mapping[str, Any]) -> list[str]:
        """Have the server check a statement that begins with `EXPLAIN`."""
        with self._session(database) as session:
            result = session.run(explained, dict(parameters))
            result.consume()
            return list(result.keys())

    def is_community(self) -> bool:
        with self._session("system") as session:
            editions = session.run("CALL dbms.components() YIELD edition").value()
        return {edition for edition in editions if edition} == {"community"}

    def close(self) -> None:
        self.closing.set()
        self.driver.close()

    def _session(self, database: str | None) -> neo4j.Session:
        # In a cluster only the leader is sure to know the last commit, so the mode stays at its default, to write.
        return self.driver.session(database=database, notifications_min_severity="OFF")
