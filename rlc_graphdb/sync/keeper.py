"""Keeps one database's mirror, and refreshes it in the background."""

from __future__ import annotations

import logging
import threading
from concurrent.futures import Future
from time import monotonic

from rlc_graphdb.sync.errors import DatabaseChanged, TooLarge, describe
from rlc_graphdb.sync.export import export
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.mirror import Needs
from rlc_graphdb.sync.source import Source

# A pause is a multiple of the last export's time, so that exports take a bounded share of the server's.
_IDLE_PAUSE = 4
_LONGEST_PAUSE = 16
_LEAST_IDLE_SECONDS = 0.1
_HOPELESS_FAILURES = 3
_TOO_LARGE_SECONDS = 600

_log = logging.getLogger(__name__)


class Keeper:
    """Nothing here says that a mirror is current: each statement confirms that for itself."""

    def __init__(self, source: Source, database: str, max_bytes: int) -> None:
        self.database = database
        self._source, self._max_bytes = source, max_bytes
        self._indexed: Indexed | None = None
        self._behind: Indexed | None = None
        self._too_large: list[tuple[Needs, float]] = []
        self._failures = 0
        self._ended = self._took = 0.0
        self._lock = threading.Condition()
        self._running = False
        self._wanted: list[Needs] = []
        self._awaited = False
        self._next: Future[None] = Future()
        self._under_way: tuple[Needs, Future[None]] | None = None

    def candidate(self, needs: Needs) -> Indexed | None:
        """The mirror, if it holds what is needed and is not known to be behind."""
        indexed = self._indexed
        return indexed if indexed and indexed is not self._behind and indexed.mirror.needs.covers(needs) else None

    def found_behind(self, indexed: Indexed) -> None:
        if indexed is self._indexed:
            self._behind = indexed

    def is_too_large(self, needs: Needs) -> bool:
        return any(needs.covers(refused) and monotonic() < until for refused, until in self._too_large)

    @property
    def is_failing(self) -> bool:
        return self._failures >= _HOPELESS_FAILURES

    def refresh(self, needs: Needs, awaited: bool) -> Future[None]:
        """Return the end, good or bad, of an export that covers the needs. It is shared with whoever else asks."""
        with self._lock:
            if self._under_way and self._under_way[0].covers(needs):
                return self._under_way[1]
            if not self._running:
                threading.Thread(target=self._run, name="rlc-export", daemon=True).start()
                self._running = True
            if needs not in self._wanted:
                self._wanted.append(needs)
            self._awaited |= awaited
            self._lock.notify()
            return self._next

    def wake(self) -> None:
        """Have a pausing refresh notice that the source is closing."""
        with self._lock:
            self._lock.notify()

    def _run(self) -> None:
        while True:
            with self._lock:
                self._under_way = None
                if not self._wanted:
                    self._running = False
                    return
                while (pause := self._pause()) > 0 and not self._source.closing.is_set():
                    self._lock.wait(pause)
                wanted, done = self._wanted, self._next
                self._wanted, self._next, self._awaited = [], Future(), False
                needs = self._indexed.mirror.needs if self._indexed else Needs()
                for each in wanted:
                    needs |= each
                self._under_way = needs, done
            started = monotonic()
            try:
                self._export_first_that_fits([needs, *wanted])
            finally:
                with self._lock:
                    self._under_way = None
                    self._ended = monotonic()
                    self._took = self._ended - started
                done.set_result(None)

    def _pause(self) -> float:
        if self._failures:
            seconds = self._took * min(2 ** min(self._failures - 1, 10), _LONGEST_PAUSE)
        else:
            seconds = 0 if self._awaited else self._took * _IDLE_PAUSE
        if not self._awaited:
            seconds = max(seconds, _LEAST_IDLE_SECONDS)
        return self._ended + seconds - monotonic()

    def _export_first_that_fits(self, options: list[Needs]) -> None:
        for needs in options:
            if self.is_too_large(needs):
                continue
            previous = self._indexed.mirror if self._indexed else None
            closing = self._source.closing
            try:
                with self._source.driver() as driver:
                    mirror = export(driver, self.database, needs, previous, stop=closing, max_bytes=self._max_bytes)
            except TooLarge as error:
                if not self._too_large:
                    _log.warning(
                        "%r is left to the database: %s. Raise memory_budget to index it", self.database, error
                    )
                kept = [refusal for refusal in self._too_large if refusal[0] != needs]
                self._too_large = [*kept, (needs, monotonic() + _TOO_LARGE_SECONDS)]
                continue
            except Exception as error:
                expected = isinstance(error, DatabaseChanged) or closing.is_set() or self._failures
                level = logging.DEBUG if expected else logging.WARNING
                _log.log(level, "The export of %r failed: %s", self.database, describe(error))
                self._failures += 1
            else:
                self._failures = 0
                if mirror is not previous:
                    self._indexed = Indexed(mirror, self._source)
                self._behind = None
            return
