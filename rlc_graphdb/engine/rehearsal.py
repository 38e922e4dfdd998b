"""Times a way of running a read on our own connection, where it can be cut off and its rows are thrown away."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from time import monotonic
from typing import Any, TypeVar

from rlc_graphdb.engine.requests import Attempt, Decision, Offload, Probe, Request, Steps
from rlc_graphdb.engine.timings import Time
from rlc_graphdb.sync.errors import describe, is_exhausted
from rlc_graphdb.sync.source import Source
from rlc_graphdb.threads import Job, in_background, is_cancelled

# A rehearsal is cut off long before. This ends one whose process has died.
_TIMEOUT_SECONDS = 60
_POLL_SECONDS = 0.05
_MOST_COUNTED_ROWS = 1000
_MOST_RACES = 4
_MOST_IN_BACKGROUND = 2
# A pause is this multiple of the last one's time.
_PAUSE = 2

_T = TypeVar("_T")
_log = logging.getLogger(__name__)


class Rehearsal:
    """`run` is called in a thread of its own, and returns the seconds that count."""

    def __init__(self, run: Callable[[], float]) -> None:
        self._job, self._began = Job(), monotonic()
        self.ended = in_background("rlc-rehearsal", run, self._job)

    @property
    def elapsed(self) -> float:
        return monotonic() - self._began

    def cut_off(self) -> None:
        self._job.cancel()

    def time(self, limit: float = 0) -> Time:
        """Cut it off unless it ends in time. Raises what the run did, but for a lack of time or memory."""
        if not futures.wait([self.ended], limit).done:
            self.cut_off()
            return Time(self.elapsed, at_least=True)
        error = self.ended.exception()
        return Time(self.elapsed, at_least=True) if error and is_exhausted(error) else Time(self.ended.result())


class Rehearsals:
    """Bounds the load that they put on the server."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._turns = threading.Semaphore(_MOST_IN_BACKGROUND)
        self._next_turn = 0.0
        self.races = threading.Semaphore(_MOST_RACES)
        """Held by a statement that waits for rehearsals."""

    def start(self, task: Callable[[], None], is_first: bool) -> None:
        """In the background, unless others are under way. All but a way's first also pause between them."""
        if (is_first or monotonic() >= self._next_turn) and self._turns.acquire(blocking=False):
            self._next_turn = float("inf")
            in_background("rlc-rehearsal", lambda: self._take_turn(task))

    def as_written(self, database: str, text: str, parameters: dict[str, Any]) -> float:
        return self._source.rehearse(database, text, parameters, _TIMEOUT_SECONDS)[1]

    def as_decided(self, database: str, parameters: dict[str, Any], steps: Steps[Decision]) -> float:
        """Return the server's time for the statement that is decided on."""
        decision, seconds = self.carry_out(database, steps)
        assert decision.rewritten
        if decision.held:
            return seconds
        return self.as_written(database, decision.rewritten.text, {**parameters, **decision.answers})

    def carry_out(self, database: str, steps: Steps[_T]) -> tuple[_T, float]:
        """As a front end would. Return the outcome, and the server's time for the last attempt."""
        seconds = 0.0

        def carry_out(request: Request) -> Any:
            nonlocal seconds
            if is_cancelled():
                raise futures.CancelledError
            if isinstance(request, Offload):
                return request.function()
            if isinstance(request, Probe):
                return self._source.read(database, request.text, request.parameters, request.timeout)
            if isinstance(request, Attempt):
                rows = _MOST_COUNTED_ROWS if request.counted else 1
                read, seconds = self._source.rehearse(
                    database, request.text, request.parameters, _TIMEOUT_SECONDS, rows
                )
                return read
            end = monotonic() + request.seconds
            while not (request.future.done() or is_cancelled()) and monotonic() < end:
                futures.wait([request.future], _POLL_SECONDS)
            return None

        try:
            request = next(steps)
            while True:
                try:
                    reply = carry_out(request)
                except Exception as error:
                    request = steps.throw(error)
                else:
                    request = steps.send(reply)
        except StopIteration as stop:
            return stop.value, seconds

    def _take_turn(self, task: Callable[[], None]) -> None:
        began = monotonic()
        try:
            task()
        except Exception as error:
            _log.debug("A rehearsal ended in %s", describe(error))
        finally:
            self._next_turn = monotonic() + _PAUSE * (monotonic() - began)
            self._turns.release()


def first_of(*rehearsals: Rehearsal) -> futures.Future[None]:
    first: futures.Future[None] = futures.Future()

    def end(_: object) -> None:
        with suppress(futures.InvalidStateError):
            first.set_result(None)

    for rehearsal in rehearsals:
        rehearsal.ended.add_done_callback(end)
    return first
