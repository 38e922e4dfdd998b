"""Carries the engine's requests for one statement out on the client's own connection. It does no I/O.

A flow yields a condition, and goes on once that holds, or a job for the event loop, and is sent its outcome.
With `Until` it yields both, and goes on at whichever comes first.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Mapping
from functools import partial
from time import monotonic
from typing import Any, NamedTuple, TypeAlias, TypeVar

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.driver_internals import server_error
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import REFUSAL_CODE, Call, Decision, remember
from rlc_graphdb.engine.parameters import is_large
from rlc_graphdb.engine.requests import (
    LONG_TEXT,
    Attempt,
    Begin,
    Check,
    FrontEndRequest,
    Offload,
    Probe,
    Rollback,
    Wait,
)
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.relay import Exchange, Relay
from rlc_graphdb.gateway.bolt.results import Result
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.reads import Explained, Read
from rlc_native.bolt import Framer, Malformed
from rlc_native.budget import OutOfTime
from rlc_rewriter.pgql.scan import is_pgql


class Until(NamedTuple):
    condition: Callable[[], bool]
    wait: Wait


_T = TypeVar("_T")
Awaited: TypeAlias = Callable[[], bool] | Offload | Wait | Until
Flow: TypeAlias = Generator[Awaited, Any, _T]

_PULL_ALL = m.PULL, m.encode(m.PULL, {"n": -1})
_UNAVAILABLE = "Neo.TransientError.General.DatabaseUnavailable"
_RESET = m.RESET, m.encode(m.RESET)
# A longer message is decoded in a thread.
_LONG_MESSAGE = 1 << 16
# Decoding and encoding this much holds every other client up, even from a thread.
_MOST_DECODED_BYTES = 1 << 20


class Interception:
    """The client's `RUN` stays first in `waiting` until it has been sent in some form, or answered."""

    def __init__(self, engine: Engine, relay: Relay, waiting: deque[tuple[int, bytes]], text: str) -> None:
        self._engine, self._relay, self._waiting, self._text = engine, relay, waiting, text
        self._run = waiting[0][1]
        self._extra: dict[str, Any] = {}
        self._exchange: Exchange | None = None
        self._begun: dict[str, Any] | None = None
        """The summary of our `BEGIN`, while that transaction is open."""

    def abandon(self) -> None:
        if self._exchange:
            self._exchange.dropped = True

    def flow(self) -> Flow[None]:
        relay = self._relay
        # Only then is it known whether the client is logged in, and its transaction open.
        yield lambda: not relay.awaited
        nbytes = len(self._run) + len(relay.transaction.begin if relay.transaction else b"")
        if nbytes > _MOST_DECODED_BYTES and not is_pgql(self._text):
            self._send(Decision("database", f"the request is longer than {_MOST_DECODED_BYTES:,} bytes"))
            return
        call = yield from self._call()
        if call is None:
            self._send(Decision("database", "the connection is in no state to run it"))
            return
        try:
            decision = yield from self._engine.decide(call, partial(self._carry_out, call), has_event_loop=True)
        except (Neo4jError, DriverError) as error:
            cause = f"rlc-graphdb could not read the database's names with its own account: {describe(error)}"
            is_passed_on = isinstance(error, Neo4jError) and not isinstance(error, AuthError)
            yield from self._fail(m.failure(describe(error) if is_passed_on else _UNAVAILABLE, cause))
            return
        if not decision.held:
            yield from self._drop()
        if decision.refusal:
            yield from self._fail(m.failure(REFUSAL_CODE, decision.refusal, "42001"))
            return
        may_be_stale = self._engine.accepts_staleness and (yield from self._may_attempt())
        if not decision.held:
            self._run = yield from self._run_for(call, decision)
        self._send(decision, keeps_bookmark=not may_be_stale, begun=self._begun)
        if decision.commits:
            yield from self._pass_rows()

    def _fail(self, failure: bytes) -> Flow[None]:
        """The server must fail too, so that it ignores what follows. If it has, the client gets its failure."""
        own = self._exchange.failure if self._exchange else None
        if not own:
            yield from self._drop()
            yield from self._tell((m.RUN, m.encode(m.RUN, "REFUSED", {}, {})))
        self._waiting.popleft()
        self._relay.for_client.append(own or failure)
        self._relay.failed = True

    def _call(self) -> Flow[Call | None]:
        relay, transaction = self._relay, self._relay.transaction
        if relay.failed or not relay.logged_in or (relay.results and not transaction):
            return None
        try:
            _, parameters, self._extra = yield from _decoded(self._run, str, dict, dict)
            extra = m.metadata_of(transaction.begin) if transaction else self._extra
        except Malformed:
            return None
        database, timeout, bookmarks = (
            extra.get("db") or None,
            extra.get("tx_timeout"),
            extra.get("bookmarks") or [],
        )
        well_formed = (
            isinstance(database, str | None) and isinstance(timeout, int | None) and isinstance(bookmarks, list)
        )
        if not well_formed or (timeout or 0) < 0:
            return None
        age = monotonic() - transaction.began if transaction else 0
        seconds, earlier = timeout and timeout / 1000 - age, transaction.earlier if transaction else None
        impersonated = bool(extra.get("imp_user"))
        return Call(self._text, parameters, database, relay.user, impersonated, seconds, earlier, bookmarks, age=age)

    def _may_attempt(self) -> Flow[bool]:
        ask = partial(self._engine.may_attempt, self._text)
        return bool((yield Offload(ask)) if len(self._text) > LONG_TEXT else ask())

    def _carry_out(self, call: Call, request: FrontEndRequest) -> Flow[Any]:
        if isinstance(request, Offload):
            return (yield request)
        yield from self._drop()
        if isinstance(request, Wait):
            return (yield request)
        if isinstance(request, Begin):
            begun = yield from self._tell((m.BEGIN, m.encode(m.BEGIN, self._extra_with(call.timeout_left()))))
            self._begun = None if begun.failure else m.metadata_of(begun.held[-1][2])
            return None if begun.failure else Read(None, None, None)
        if isinstance(request, Rollback):
            self._begun = None
            return (yield from self._tell(_RESET))
        if isinstance(request, Check):
            exchange = yield from self._exchange_all(request.text, request.parameters, call.timeout_left())
            opened, *_, summary = (m.metadata_of(framed) for _, kind, framed in exchange.held if kind != m.RECORD)
            return Explained.of(opened["fields"], summary.get("plan"))
        if isinstance(request, Probe):
            return (yield from self._probe(request))
        return (yield from self._attempt(request, call.timeout_left()))

    def _extra_with(self, timeout: float | None) -> dict[str, Any]:
        return self._extra | {"tx_timeout": max(1, round(1000 * timeout))} if timeout else self._extra

    def _run_of(self, text: str, parameters: Mapping[str, Any], timeout: float | None) -> Flow[bytes]:
        """Encode a statement of ours. In a transaction it has no settings of its own."""
        extra = {} if self._begun is not None or self._relay.transaction else self._extra_with(timeout)
        encode = partial(m.encode, m.RUN, text, parameters, extra)
        framed: bytes = (yield Offload(encode)) if is_large(parameters) else encode()
        return framed

    def _run_for(self, call: Call, decision: Decision) -> Flow[bytes]:
        timeout = call.timeout_left()
        if decision.rewritten:
            return (yield from self._run_of(*decision.statement_for(call), timeout))
        is_as_it_came = timeout == call.timeout or self._relay.transaction
        return self._run if is_as_it_came else m.with_extra(self._run, self._extra_with(timeout))

    def _exchange_all(
        self, text: str, parameters: Mapping[str, Any], timeout: float | None, is_cut_off: bool = False
    ) -> Flow[Exchange]:
        run = yield from self._run_of(text, parameters, timeout)
        exchange = self._exchange = self._relay.exchange((m.RUN, run), _PULL_ALL)
        # Its one record is bounded by the statement's own limit on rows.
        exchange.nbytes = -(2**40)
        yield Until(exchange.has_ended, Wait(None, timeout)) if is_cut_off and timeout else exchange.has_ended
        if exchange.outstanding:
            yield from self._drop()
            raise OutOfTime
        self._read(exchange)
        return exchange

    def _probe(self, probe: Probe) -> Flow[Read]:
        exchange = yield from self._exchange_all(probe.text, probe.parameters, probe.timeout, not probe.is_fatal)
        ((_, record),) = _records(exchange)
        return self._read(exchange)._replace(value=(yield from _decoded(record, list))[0][0])

    def _attempt(self, attempt: Attempt, timeout: float | None) -> Flow[Read]:
        """The client's own first `PULL` goes with it, if that has come, so the responses are just what it awaits."""
        run, waiting = (yield from self._run_of(attempt.text, attempt.parameters, timeout)), self._waiting
        following = [waiting[1]] if len(waiting) > 1 and waiting[1][0] in (m.PULL, m.DISCARD) else []
        exchange = self._exchange = self._relay.exchange((m.RUN, run), *following)
        yield lambda: not exchange.outstanding or exchange.is_full
        read = self._read(exchange)
        return read._replace(value=len(_records(exchange))) if attempt.counted else read

    def _read(self, exchange: Exchange) -> Read:
        if exchange.failure:
            facts = m.metadata_of(exchange.failure)
            raise server_error(facts.get("neo4j_code", facts.get("code")), "")
        summary = {} if exchange.outstanding else m.metadata_of(exchange.held[-1][2])
        return Read(None, summary.get("db"), summary.get("bookmark"), is_open=exchange.is_open)

    def _drop(self) -> Flow[None]:
        exchange, self._exchange = self._exchange, None
        if exchange and (exchange.outstanding or exchange.is_open or exchange.failure):
            exchange.dropped = True
            yield from self._tell(_RESET)

    def _tell(self, request: tuple[int, bytes]) -> Flow[Exchange]:
        exchange = self._relay.exchange(request)
        yield exchange.has_ended
        return exchange

    def _send(self, decision: Decision, **facts: Any) -> None:
        relay, result = self._relay, Result(self._text, decision.reason, decision, **facts)
        if relay.transaction:
            remember(relay.transaction.earlier, self._text)
        if decision.held:
            assert self._exchange
            for _ in self._exchange.awaited:
                self._waiting.popleft()
            relay.hand_over(self._exchange, result)
            return
        self._waiting.popleft()
        relay.forward(m.RUN, self._run, result)

    def _pass_rows(self) -> Flow[None]:
        """In our transaction, which the relay commits after the last row. Only requests for rows may pass."""
        relay, waiting = self._relay, self._waiting
        while True:
            yield lambda: not relay.awaited and bool(waiting or relay.failed or not relay.results)
            if relay.failed or not relay.results or waiting[0][0] in (m.RESET, m.GOODBYE):
                return
            if waiting[0][0] not in (m.PULL, m.DISCARD):
                raise Malformed("a request came while a result was open")
            relay.forward(*waiting.popleft())


def _records(exchange: Exchange) -> list[tuple[int, bytes]]:
    held = b"".join(framed for _, signature, framed in exchange.held if signature == m.RECORD)
    return Framer(False, len(held)).feed(held)


def _decoded(framed: bytes, *kinds: type) -> Flow[list[Any]]:
    decode = partial(m.decode, framed, *kinds)
    values: list[Any] = (yield Offload(decode)) if len(framed) > _LONG_MESSAGE else decode()
    return values
