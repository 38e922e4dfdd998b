"""The small reads: each is one statement, in a transaction of its own that has the metadata key `rlc`."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from time import monotonic
from typing import Any, NamedTuple

from neo4j import READ_ACCESS, Query
from neo4j.exceptions import ClientError

from rlc_graphdb.driver_internals import address_of, drop_connection, server_error
from rlc_graphdb.driver_internals.connections import connection_of, wait_for_input
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.transactions import read_bookmark

_EXPLAIN_SECONDS = 30
_TIMED_OUT = "Neo.ClientError.Transaction.TransactionTimedOutClientConfiguration"
_TRIES_FOR_A_MEMBER = 16
_FIRST_NODE = re.compile(r"(?<![\w)])\(([^()]+)\)(?=[-< ])")
_UNIT_SECONDS = {"ns": 1e-9, "μs": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600, "d": 86400}


class Read(NamedTuple):
    """What a read returned, the database that the server resolved, and its last commit when the read ended."""

    value: Any
    database: str | None
    """None where the result is still open, since only its summary has the name."""
    bookmark: str | None
    member: Hashable = None
    """The server that a read in read mode ran on. In a cluster it may lag behind the leader."""
    is_open: bool = False
    """Whether the result has more rows than have come."""


class Explained(NamedTuple):
    columns: tuple[str, ...]
    operators: tuple[str, ...]
    """From the plan's root down, level by level."""
    scanned_starts: frozenset[str] = frozenset()
    """The statement's variables that Neo4j finds by a scan, and goes on from."""

    @classmethod
    def of(cls, columns: Iterable[str], plan: Mapping[str, Any] | None) -> Explained:
        steps = [plan or {}]
        for step in steps:
            steps += step.get("children", ())
        operators = tuple(step.get("operatorType", "") for step in steps)
        scanned = {name for step in steps if "Scan" in step.get("operatorType", "") for name in step["identifiers"]}
        starts = (_FIRST_NODE.search(step.get("args", {}).get("Details", "")) for step in steps)
        named = {start[1] for start in starts if start and not start[1].startswith("anon_")}
        return cls(tuple(columns), operators, frozenset(name.strip("`") for name in scanned & named))


@dataclass
class ReadBookmark(Task[Read]):
    database: str | None

    def run(self, server: Server) -> Read:
        with server.driver() as driver:
            return Read(None, *read_bookmark(driver, self.database))


@dataclass
class ReadValue(Task[Read]):
    """Runs a statement that returns one value."""

    database: str | None
    text: str
    parameters: Mapping[str, Any]
    timeout: float

    def run(self, server: Server) -> Read:
        with server.session(self.database) as session:
            result = session.run(Query(self.text, {"rlc": "probe"}, self.timeout), dict(self.parameters))
            # Neo4j may notice the timeout seconds later, or not at all.
            if not wait_for_input(connection_of(result), self.timeout):
                drop_connection(session)
                raise server_error(_TIMED_OUT, "the read did not end within its timeout")
            value = result.single(strict=True)[0]
            name = result.consume().database or ""
            return Read(value, name, next(iter(session.last_bookmarks().raw_values), None))


@dataclass
class Explain(Task[Explained]):
    """Has the server check a statement that begins with `EXPLAIN`. That needs no commit, so a reader does it."""

    database: str | None
    text: str
    parameters: Mapping[str, Any]

    def run(self, server: Server) -> Explained:
        with server.session(self.database, default_access_mode=READ_ACCESS) as session:
            began = monotonic()
            result = session.run(Query(self.text, {"rlc": "check"}, _EXPLAIN_SECONDS), dict(self.parameters))
            server.round_trips.note(monotonic() - began)
            return Explained.of(result.keys(), result.consume().plan)


@dataclass
class CatchUp(Task[bool]):
    """Waits until a member of a cluster has a commit. False if no read of ours is routed to that member."""

    member: Hashable
    database: str
    bookmark: str
    timeout: float

    def run(self, server: Server) -> bool:
        for _ in range(_TRIES_FOR_A_MEMBER):
            with server.session(self.database, after=[self.bookmark], default_access_mode=READ_ACCESS) as session:
                result = session.run(Query("RETURN 1", {"rlc": "check"}, self.timeout))
                result.consume()
                if address_of(result) == self.member:
                    return True
        return False


class ReadTimeout(Task[float | None]):
    """The seconds after which the server ends a transaction that names none. None if our account may not know."""

    def run(self, server: Server) -> float | None:
        try:
            with server.session("system") as session:
                shown = session.run("SHOW SETTINGS 'db.transaction.timeout' YIELD value").value()
        except ClientError:
            return None
        parts = [part for value in shown for part in re.findall(r"(\d+)(ns|μs|ms|s|m|h|d)", value or "")]
        return (sum(int(count) * _UNIT_SECONDS[unit] for count, unit in parts) or float("inf")) if parts else None


def server_seconds(summary: Mapping[str, Any]) -> float:
    """The time that the server spent on a statement, which leaves out the client's pauses between batches."""
    return float(summary.get("t_first", 0) + summary.get("t_last", 0)) / 1000
