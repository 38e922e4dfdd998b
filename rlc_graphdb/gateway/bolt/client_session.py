"""Carries the engine's requests for one statement out on the client's own connection to Neo4j. It does no I/O.

A flow yields a condition, and goes on once that holds, or a job for the event loop, and is sent its outcome.
With `Until` it yields both, and goes on at whichever comes first.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Hashable, Mapping
from functools import partial
from math import inf
from time import monotonic
from typing import Any, NamedTuple, TypeAlias, TypeVar

from rlc_graphdb.driver_internals import server_error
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
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.login import Login
from rlc_graphdb.gateway.bolt.relay import Exchange, Relay
from rlc_graphdb.gateway.options import Address
from rlc_graphdb.server.reads import Explained, Read
from rlc_native.budget import OutOfTime


class Until(NamedTuple):
    condition: Callable[[], bool]
    wait: Wait


class Move(NamedTuple):
    """Have the client's requests go to this member from now on."""

    address: Address
    login: Login


_T = TypeVar("_T")
Job: TypeAlias = Offload | Wait | Move
Awaited: TypeAlias = Callable[[], bool] | Job | Until
Flow: TypeAlias = Generator[Awaited, Any, _T]
Request: TypeAlias = tuple[int, bytes]

_BATCH_ROWS = 1000
_PULL_ALL = m.PULL, m.encode(m.PULL, {"n": -1})
_PULL_A_BATCH = m.PULL, m.encode(m.PULL, {"n": _BATCH_ROWS})
_RESET = m.RESET, m.encode(m.RESET)
_COMMIT = m.COMMIT, m.encode(m.COMMIT)
# A longer message is decoded in a thread.
LONG_MESSAGE = 1 << 16


class ClientSession:
    """The client's `RUN` is the first of `waiting`. `extra` holds the settings of its transaction.

    `reader` is the member of a cluster that it goes to in read mode, which may lag behind the leader.
    """

    def __init__(
        self, relay: Relay, waiting: deque[Request], call: Call, extra: dict[str, Any], reader: Hashable
    ) -> None:
        self._relay, self._waiting, self._call, self._extra, self._reader = relay, waiting, call, extra, reader
        self.exchange: Exchange | None = None
        """The last statement that we have sent."""
        self.own_requests = 0
        """How many requests of that exchange stand for the client's."""
        self.begun: Exchange | None = None
        """Our last `BEGIN`. Nothing waits for its response, which comes before that of the statement behind it."""
        self.has_own_transaction = False
        self.committed: bytes | None = None
        """The summary of a `COMMIT` that travelled with the statement."""
        self._batches = 0

    def carry_out(self, request: FrontEndRequest) -> Flow[Any]:
        if isinstance(request, Offload):
            return (yield request)
        if isinstance(request, AwaitRows):
            return (yield from self._await_rows(request))
        yield from self.drop()
        match request:
            case Send(text):
                exchange = self._start_for_client((yield from self.run_of(text)))
                yield lambda: bool(exchange.held)
                return self._reader is not None
            case SpeculativeRun():
                return (yield from self._speculate(request))
            case Probe():
                return (yield from self._probe(request))
            case Wait():
                return (yield request)
            case Check(text, parameters):
                exchange = yield from self._run_whole(text, parameters, None)
                opened, *_, summary = (m.metadata_of(framed) for _, kind, framed in exchange.held if kind != m.RECORD)
                return Explained.of(opened["fields"], summary.get("plan"))
            case Begin(may_wait):
                if not self._relay.transaction:
                    self.has_own_transaction, begun = True, self._begin()
                    if not may_wait:
                        yield begun.has_ended
                return None if self.begun and self.begun.failure else Read(None, None, None, self._reader)
            case Rollback() if self.has_own_transaction:
                self.has_own_transaction, self.begun, self.committed = False, None, None
                yield from self._reset()
        return None

    def run_of(
        self, text: str, parameters: Mapping[str, Any] | None = None, timeout: float | None = None
    ) -> Flow[bytes]:
        """Encode a statement. With no parameters of its own it has the client's, whose bytes stay as they came."""
        timeout, run = timeout or self._call.timeout_left(), self._waiting[0][1]
        is_in_transaction = self.has_own_transaction or self._relay.transaction
        if parameters is None and text == self._call.text:
            is_as_it_came = is_in_transaction or timeout == self._call.timeout
            return run if is_as_it_came else m.with_extra(run, self._extra_with(timeout))
        values = self._call.parameters if parameters is None else parameters
        encode = partial(m.encode, m.RUN, text, values, {} if is_in_transaction else self._extra_with(timeout))
        framed: bytes = (yield Offload(encode)) if is_large(values) else encode()
        return framed

    def drop(self) -> Flow[None]:
        """End the last statement if it is running or has failed. What we send next travels right behind the `RESET`."""
        exchange, self.exchange = self.exchange, None
        if exchange and (exchange.outstanding or exchange.is_open or exchange.failure or self._has_begin_failed):
            exchange.dropped = True
            yield from self._reset()
            self.begun = None
            if self._relay.transaction:
                self._begin()

    @property
    def failure(self) -> bytes | None:
        """The server's, if it is ignoring requests because one of ours has failed."""
        return next((each.failure for each in (self.begun, self.exchange) if each and each.failure), None)

    @property
    def _has_begin_failed(self) -> bool:
        return bool(self.begun and self.begun.failure)

    def _reset(self) -> Flow[None]:
        yield self._relay.may_reset
        self._relay.exchange(_RESET)

    def _begin(self) -> Exchange:
        begin = m.encode(m.BEGIN, self._extra_with(self._call.timeout_left()))
        self.begun = self._relay.exchange((m.BEGIN, begin))
        return self.begun

    def _extra_with(self, timeout: float | None) -> dict[str, Any]:
        return self._extra | {"tx_timeout": max(1, round(1000 * timeout))} if timeout else self._extra

    @property
    def _pull(self) -> Request | None:
        """The client's request for rows, if that has come."""
        waiting = self._waiting
        return waiting[1] if len(waiting) > 1 and waiting[1][0] in (m.PULL, m.DISCARD) else None

    def _start_for_client(self, run: bytes) -> Exchange:
        """The client's own first `PULL` goes with it, if that has come, so the responses are just what it awaits."""
        following = [pull] if (pull := self._pull) else []
        self.exchange = self._relay.exchange((m.RUN, run), *following)
        self.own_requests, self._batches = 1 + len(following), len(following)
        return self.exchange

    def _await_rows(self, request: AwaitRows) -> Flow[Progress]:
        exchange, end = self.exchange, monotonic() + request.seconds
        assert exchange
        if request.most_rows:
            exchange.most_bytes = MOST_HELD_BYTES
        while True:
            if not exchange.has_paused():
                yield Until(exchange.has_paused, Wait(request.future, end - monotonic()))
            if not exchange.has_paused():
                return Progress.LATE
            if exchange.failure:
                return Progress.of_failure(m.code_of(exchange.failure))
            if not (exchange.outstanding or exchange.is_open):
                return Progress.ENDED
            pull = self._pull or _PULL_A_BATCH
            if exchange.is_full or (self._batches and self._batches * m.rows_asked_by(pull[1]) >= request.most_rows):
                return Progress.FULL
            self._relay.extend(exchange, pull)
            self.own_requests += not self._batches and pull is not _PULL_A_BATCH
            self._batches += 1
            if monotonic() > end or (request.future and request.future.done()):
                return Progress.LATE

    def _run_whole(self, text: str, parameters: Mapping[str, Any], probe: Probe | None) -> Flow[Exchange]:
        run = yield from self.run_of(text, parameters, probe.timeout if probe else None)
        exchange = self.exchange = self._relay.exchange((m.RUN, run), _PULL_ALL)
        # Its one record is bounded by the statement's own limit on rows.
        exchange.most_bytes = inf
        yield (
            Until(exchange.has_ended, Wait(None, probe.timeout)) if probe and not probe.is_fatal else exchange.has_ended
        )
        if exchange.outstanding:
            yield from self.drop()
            raise OutOfTime
        self._raise_failure()
        return exchange

    def _probe(self, probe: Probe) -> Flow[Read]:
        exchange = yield from self._run_whole(probe.text, probe.parameters, probe)
        (record,) = exchange.records()
        return self._read_of(exchange, (yield from decoded(record, list))[0][0])

    def _speculate(self, request: SpeculativeRun) -> Flow[Read]:
        exchange = self._start_for_client((yield from self.run_of(request.text, request.parameters)))
        commit = (
            self._relay.exchange(_COMMIT) if request.commits and self.has_own_transaction and self._batches else None
        )
        yield exchange.has_paused
        self._raise_failure()
        if commit and not exchange.is_open:
            yield commit.has_ended
            exchange.failure, self.committed = commit.failure, commit.held[-1][2]
            self._raise_failure()
        return self._read_of(exchange, len(exchange.records()) if request.counted else None)

    def _raise_failure(self) -> None:
        if failure := self.failure:
            raise server_error(m.code_of(failure), "")

    def _read_of(self, exchange: Exchange, value: Any) -> Read:
        summary = {} if exchange.is_open else m.metadata_of(exchange.held[-1][2])
        return Read(value, summary.get("db"), summary.get("bookmark"), self._reader, exchange.is_open)


def decoded(framed: bytes, *kinds: type) -> Flow[list[Any]]:
    decode = partial(m.decode, framed, *kinds)
    values: list[Any] = (yield Offload(decode)) if len(framed) > LONG_MESSAGE else decode()
    return values
