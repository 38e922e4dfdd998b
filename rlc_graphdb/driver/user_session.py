"""Carries the engine's requests for one statement out on the user's session, or on their open transaction.

A flow yields the outcome of each call that may do I/O, and is sent its value. A blocking front end sends it straight
back, and an asynchronous one awaits it first.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from time import monotonic
from typing import Any, TypeAlias, TypeVar

from neo4j import Query

from rlc_graphdb import driver_internals as internals
from rlc_graphdb.driver_internals import connections
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.parameters import is_large
from rlc_graphdb.engine.requests import (
    MOST_HELD_BYTES,
    AwaitRows,
    Begin,
    Check,
    FrontEndRequest,
    Offload,
    Probe,
    Progress,
    Rollback,
    Send,
    SpeculativeRun,
    Wait,
)
from rlc_graphdb.server.reads import Explained, Read
from rlc_native.budget import OutOfTime

_T = TypeVar("_T")
Flow: TypeAlias = Generator[Any, Any, _T]

_BATCH_ROWS = 1000
# How often a wait for rows looks whether our own work is ready.
_POLL_SECONDS = 0.002


@dataclass(frozen=True, slots=True)
class IoBackend:
    """How a front end waits."""

    finish: Callable[[Flow[Any]], Any]
    offload: Callable[[Callable[[], Any]], Any]
    wait: Callable[[Any, float], Any]
    wait_for_input: Callable[[Any, float], Any]
    has_event_loop: bool = False


@dataclass(slots=True)
class UserSession:
    """It has a `session`, or else the user's open `transaction`."""

    io: IoBackend
    call: Call
    session: Any = None
    transaction: Any = None
    metadata: dict[str, Any] | None = None
    in_read_mode: bool = False
    held: Any = None
    """The result of the last `SpeculativeRun` or `Send`."""
    opened: Any = None
    """The transaction of the last `Begin`, while that is open."""
    _restart: internals.Restart | None = None
    _held_bytes: int = 0

    def carry_out(self, request: FrontEndRequest) -> Flow[Any]:
        if isinstance(request, Offload):
            return (yield self.io.offload(request.function))
        if isinstance(request, AwaitRows):
            return (yield from self._await_rows(request))
        yield from self.drop_held()
        match request:
            case Send(text):
                self.held = yield from self.start(text, self.call.parameters)
                internals.silence(self.held)
                return self.in_read_mode
            case SpeculativeRun():
                return (yield from self._speculate(request))
            case Probe():
                return (yield from self._probe(request))
            case Wait(future, seconds):
                return (yield self.io.wait(future, seconds))
            case Check(text, parameters):
                result = yield from self.start(text, parameters)
                yield from internals.fetch_first_batch(result, 0)
                return Explained.of(internals.metadata_of(result)["fields"], (yield result.consume()).plan)
            case Begin(may_wait) if self.session:
                with internals.holding_begin_back(self.session) if may_wait else nullcontext():
                    self.opened = yield self.session.begin_transaction(self.metadata, self.call.timeout_left())
                return Read(None, None, None, self.opened.rlc.member)
            case Begin():
                return Read(None, None, None, self.call.member)
            case Rollback() if self.opened:
                opened, self.opened = self.opened, None
                yield opened.rollback()
        return None

    def start(self, text: str, parameters: Mapping[str, Any], timeout: float | None = None) -> Flow[Any]:
        """Run a statement. Outside a transaction it gets this timeout, or else what is left of the call's."""
        transaction = self.opened or self.transaction
        if self._restart:
            yield from self._restart.begin_if_ended(self.call.timeout_left())
        if self.io.has_event_loop and is_large(parameters):
            connection = yield from internals.connection_for(transaction or self.session)
            connections.encode_in_a_thread(connection, self.io.offload)
        if transaction:
            return (yield transaction.run_natively(text, parameters))
        timeout = timeout or self.call.timeout_left()
        is_bare = timeout is None and self.metadata is None
        return (yield self.session.run_natively(text if is_bare else Query(text, self.metadata, timeout), parameters))

    def drop_held(self) -> Flow[None]:
        held, self.held = self.held, None
        if held is not None and internals.is_open(held):
            yield from self._interrupt(held)

    def hand_back(self) -> None:
        """From now on, a failure ends the user's transaction as it would without us."""
        if self._restart:
            self._restart.close()

    def abandon(self, error: BaseException) -> Flow[None]:
        """Leave nothing running after an error that goes to the user. The driver itself sees to a cancellation."""
        self.hand_back()
        if isinstance(error, KeyboardInterrupt):
            # Otherwise the driver would wait for what we have sent, as it closes the session.
            if self.session:
                internals.drop_connection(self.session)
            elif self._restart or internals.is_awaiting_responses(self.transaction):
                internals.cancel_transaction(self.transaction)
        elif self._restart and isinstance(error, Exception):
            yield internals.fail_transaction(self.transaction, error)

    def _interrupt(self, result: Any) -> Flow[None]:
        """The next statement travels right behind the `RESET`. A connection that is given back is first made free."""
        connection = connections.connection_of(result)
        internals.detach(result, self.session)
        if self.transaction:
            self._restart = self._restart or internals.Restart(self.transaction)
            self._restart.has_ended = True
        yield from connections.interrupt(connection)
        if self.opened:
            yield connection.fetch_all()

    def _await_rows(self, request: AwaitRows) -> Flow[Progress]:
        result, future, end = self.held, request.future, monotonic() + request.seconds
        connection, most = connections.connection_of(result), max(request.most_rows, _BATCH_ROWS)
        while internals.is_open(result):
            if (rows := internals.rows_held_by(result)) > most or self._held_bytes > MOST_HELD_BYTES:
                return Progress.FULL
            if not internals.is_streaming(result):
                if rows >= request.most_rows:
                    return Progress.FULL
                yield internals.ask_for_more(result)
                if monotonic() > end or (future and future.done()):
                    return Progress.LATE
            while not (
                yield self.io.wait_for_input(connection, min(end - monotonic(), _POLL_SECONDS if future else 1))
            ):
                if monotonic() > end or (future and future.done()):
                    return Progress.LATE
            nbytes, failure = yield from connections.receive_unless_failure(result)
            self._held_bytes += nbytes
            if failure:
                return Progress.of_failure(failure)
        return Progress.ENDED

    def _speculate(self, request: SpeculativeRun) -> Flow[Read]:
        committed = internals.commit_behind_next_pull(self.opened) if request.commits and self.opened else None
        result = yield from self.start(request.text, request.parameters)
        yield from internals.fetch_first_batch(result, _BATCH_ROWS)
        self.held = result
        if committed and not internals.is_open(result):
            internals.metadata_of(result)["bookmark"] = yield from committed
            self.opened = None
        return self._read_of(result, internals.rows_held_by(result))

    def _probe(self, probe: Probe) -> Flow[Read]:
        end = monotonic() + probe.timeout
        result = yield from self.start(probe.text, probe.parameters, probe.timeout)
        connection = connections.connection_of(result)
        has_input = None if probe.is_fatal else lambda: self.io.wait_for_input(connection, end - monotonic())
        if self.io.has_event_loop:
            connections.decode_in_threads(connection, self.io.offload)
        try:
            is_in_time = yield from internals.fetch_first_batch(result, 1, has_input)
        finally:
            connections.decode_as_usual(connection)
        if not is_in_time:
            yield from self._interrupt(result)
            raise OutOfTime
        return self._read_of(result, (yield result.single(strict=True))[0])

    def _read_of(self, result: Any, value: Any) -> Read:
        database, bookmark, member = internals.position_of(result)
        return Read(value, database, bookmark, member if self.in_read_mode else None, internals.is_open(result))
