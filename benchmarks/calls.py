"""Times one call by the caller's clock, and gives it up if Neo4j ignores its timeout."""

import re
import threading
import time
from collections import Counter
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.testing import LocalNeo4j
from tests.multigraph import frozen

CUT_OFF = "cut off"

_KEPT_ROWS = 5000
_GIVE_UP_SECONDS = 5.0

Values = dict[str, Any]


class Bound(NamedTuple):
    """The most that we may take: a multiple of Neo4j's time, plus some seconds."""

    factor: float
    seconds: float

    def share_used(self, alone: float, ours: float) -> float:
        return ours / (self.factor * alone + self.seconds)

    def __str__(self) -> str:
        return f"{self.factor:g}x+{1000 * self.seconds:g}ms"


@dataclass(frozen=True)
class Call:
    """One that is cut off counts with its time so far."""

    seconds: float
    rows: int = 0
    failure: str | None = None
    """`CUT_OFF`, or the code of an error."""
    report: dict[str, Any] = field(default_factory=dict)
    first_rows: list[neo4j.Record] = field(default_factory=list)

    def agrees_with(self, other: "Call", is_free: bool) -> bool:
        """Only the numbers of rows are compared where Neo4j `is_free` to pick, or there are many."""
        if is_free or self.rows > _KEPT_ROWS:
            return self.rows == other.rows
        return Counter(map(frozen, map(list, self.first_rows))) == Counter(map(frozen, map(list, other.first_rows)))


class Caller:
    def __init__(self, server: LocalNeo4j) -> None:
        self._server, self.restarts = server, 0

    def call(self, driver: neo4j.Driver, text: str, values: Values, limit: float, explicit: bool = False) -> Call:
        """An explicit transaction is rolled back. A server that does not end the call is restarted."""
        done: Future[Call] = Future()

        def run() -> None:
            try:
                done.set_result(_timed(driver, text, values, limit, explicit))
            except Exception as error:
                done.set_exception(error)

        started = time.perf_counter()
        threading.Thread(target=run, daemon=True).start()
        try:
            return done.result(limit + _GIVE_UP_SECONDS)
        except DriverError as error:
            return Call(time.perf_counter() - started, failure=type(error).__name__)
        except TimeoutError:
            given_up = Call(time.perf_counter() - started, failure=CUT_OFF)
        print(f"The server is restarted, as it gave no answer to {text} with {values}", flush=True)
        self.restarts += 1
        self._server.restart()
        return given_up


def clear_plans(driver: neo4j.Driver) -> None:
    driver.execute_query("CALL db.clearQueryCaches()", database_="neo4j")


def _timed(driver: neo4j.Driver, text: Any, values: Values, limit: float, explicit: bool) -> Call:
    started = time.perf_counter()
    try:
        with driver.session(database="neo4j", notifications_min_severity="OFF") as session:
            if explicit:
                result = session.begin_transaction(timeout=limit).run(text, values)
            else:
                result = session.run(neo4j.Query(text, timeout=limit), values)
            first_rows = result.fetch(_KEPT_ROWS)
            rows = len(first_rows) + sum(1 for _ in result)
            report = result.consume().metadata.get("rlc", {})
    except Neo4jError as error:
        is_cut_off = re.search("TimedOut|Terminated|Memory|LockClientStopped", str(error.code))
        return Call(time.perf_counter() - started, failure=CUT_OFF if is_cut_off else str(error.code))
    return Call(time.perf_counter() - started, rows, report=report, first_rows=first_rows)
