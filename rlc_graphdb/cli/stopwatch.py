"""Times one statement, and outlasts a server that will not give it up."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError, ServiceUnavailable, SessionExpired

_GRACE_SECONDS = 4


class ServerLostError(Exception):
    """The server ignored the statement's timeout, or died of it. It needs a restart."""


@dataclass(frozen=True)
class Run:
    """One execution. One that Neo4j ended for its time or memory is cut off, and has no answer."""

    seconds: float
    answer: Any = None
    served_by: str | None = None
    """The graph that answered, or else the route."""
    cut_off: bool = False
    out_of_memory: bool = False
    bookmarks: frozenset[str] = frozenset()
    """Equal for two runs between which nothing was committed."""


def _first_value(result: neo4j.Result) -> Any:
    return next(iter(result.value()), None)


class Stopwatch:
    """Runs reads on another thread, so that this one can stop waiting."""

    def __init__(self, database: str | None) -> None:
        self._database, self._worker = database, ThreadPoolExecutor(1)

    def time(
        self,
        driver: neo4j.Driver,
        text: str,
        parameters: dict[str, Any],
        limit: float,
        read: Callable[[neo4j.Result], Any] = _first_value,
    ) -> Run:
        try:
            running = self._worker.submit(_run, driver, self._database, text, parameters, limit, read)
            return running.result(limit + _GRACE_SECONDS)
        except (TimeoutError, ServiceUnavailable, SessionExpired) as error:
            # The stuck thread ends when the server does.
            self.close()
            self._worker = ThreadPoolExecutor(1)
            raise ServerLostError from error

    def close(self) -> None:
        self._worker.shutdown(wait=False)


def _run(
    driver: neo4j.Driver,
    database: str | None,
    text: Any,
    parameters: dict[str, Any],
    limit: float,
    read: Callable[[neo4j.Result], Any],
) -> Run:
    with driver.session(database=database, default_access_mode=neo4j.READ_ACCESS) as session:
        started = time.perf_counter()
        try:
            result = session.run(neo4j.Query(text, timeout=limit), parameters)
            answer = read(result)
            summary = result.consume()
        except Neo4jError as error:
            code = str(error.code)
            if "TimedOut" in code or "Terminated" in code:
                return Run(limit, cut_off=True)
            if "Memory" in code or "StackOverFlow" in code:
                return Run(time.perf_counter() - started, cut_off=True, out_of_memory=True)
            raise
        seconds, bookmarks = time.perf_counter() - started, session.last_bookmarks().raw_values
    report = summary.metadata.get("rlc", {})
    return Run(seconds, answer, report.get("graph") or report.get("route"), bookmarks=bookmarks)
