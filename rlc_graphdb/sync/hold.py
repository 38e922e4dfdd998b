"""An open transaction of our own. While it lasts, Neo4j reuses no id that is deleted."""

from __future__ import annotations

import threading
import weakref
from contextlib import ExitStack, suppress
from time import monotonic

from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.sync.reader import reading
from rlc_graphdb.sync.source import Source


class Hold:
    """One that is dropped without `release`, as by a cancellation, is ended in the background."""

    def __init__(self, source: Source, database: str) -> None:
        with ExitStack() as stack:
            self._reader = stack.enter_context(reading(stack.enter_context(source.driver()), database, None))
            self._reader.value("RETURN 1")
            self._stack = stack.pop_all()
        self.since = monotonic()
        self._finalizer = weakref.finalize(self, _end_in_background, self._stack)
        self._finalizer.atexit = False

    def release(self) -> None:
        """Raises if the transaction did not last until now."""
        self._finalizer.detach()
        with self._stack:
            self._reader.value("RETURN 1")


def _end_in_background(stack: ExitStack) -> None:
    def end() -> None:
        with suppress(DriverError, Neo4jError):
            stack.close()

    threading.Thread(target=end, name="rlc-hold", daemon=True).start()
