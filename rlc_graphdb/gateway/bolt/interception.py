"""Takes one of a client's statements through the engine, and gives the client what it awaits. It does no I/O.

While Neo4j has the first try, the gateway holds its responses, and may fetch further batches of rows. Keep-alives go to
the client often enough for Neo4j's hint `connection.recv_timeout_seconds`.

An auto-commit write that uses the index runs in a transaction that the gateway opens. That commits before the client
gets the last summary.
"""

from __future__ import annotations

from asyncio import CancelledError
from collections import deque
from collections.abc import Hashable
from functools import partial
from math import inf
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.driver_internals import server_error
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import REFUSAL_CODE, Call, Decision, remember
from rlc_graphdb.engine.measurement import Measurement
from rlc_graphdb.engine.requests import LONG_TEXT, Offload
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.client_session import ClientSession, Flow, Request, decoded
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.gateway.bolt.results import Result
from rlc_graphdb.server.errors import describe
from rlc_native.bolt import Malformed
from rlc_rewriter.pgql.scan import is_pgql

_UNFIT = "the connection is in no state to run it"
# Decoding and encoding this much holds every other client up, even from a thread.
_MOST_DECODED_BYTES = 1 << 20


class Interception:
    """The client's `RUN` stays first in `waiting` until it has been sent in some form, or answered.

    `member` is the server that it goes to, if that was chosen by a routing table.
    """

    def __init__(self, engine: Engine, relay: Relay, waiting: deque[Request], text: str, member: Hashable) -> None:
        self._engine, self._relay, self._waiting, self._text, self._member = engine, relay, waiting, text, member
        self._session: ClientSession | None = None
        self._measurement: Measurement | None = None
        """This is ours to end, from the decision until the relay has the statement's result."""

    def abandon(self) -> None:
        if self._session and self._session.exchange:
            self._session.exchange.dropped = True
        if self._measurement:
            self._measurement.end(CancelledError())

    def flow(self) -> Flow[None]:
        relay, run = self._relay, self._waiting[0][1]
        # Only then is it known whether the client is logged in. Drivers do not wait for the reply to these two.
        yield lambda: all(each.request in (m.BEGIN, m.TELEMETRY) for each in relay.awaited)
        nbytes = len(run) + len(relay.transaction.begin if relay.transaction else b"")
        if nbytes > _MOST_DECODED_BYTES and not is_pgql(self._text):
            return self._forward(run, Decision("database", f"the request is longer than {_MOST_DECODED_BYTES:,} bytes"))
        if not (found := (yield from self._call())):
            return self._forward(run, Decision("database", _UNFIT))
        call, extra = found
        reader = self._member if m.is_read_mode(extra) else None
        call.member = reader if relay.transaction else None
        if relay.awaited and not self._engine.sends_first(call):
            # The transaction must be open before the mirror is confirmed.
            yield lambda: not relay.awaited
            if relay.failed:
                return self._forward(run, Decision("database", _UNFIT))
            call.note_transaction_opened()
        session = self._session = ClientSession(relay, self._waiting, call, extra, reader)
        try:
            decision = yield from self._engine.decide(call, session.carry_out, has_event_loop=True)
        except (Neo4jError, DriverError) as error:
            cause = f"rlc-graphdb could not read the database's names with its own account: {describe(error)}"
            is_passed_on = isinstance(error, Neo4jError) and not isinstance(error, AuthError)
            failure = m.failure(describe(error) if is_passed_on else m.UNAVAILABLE, cause)
            return (yield from self._fail(session, failure))
        if decision.refusal:
            return (yield from self._fail(session, m.failure(REFUSAL_CODE, decision.refusal, "42001")))
        self._measurement = decision.measurement
        return (yield from self._send(session, call, decision))

    def _send(self, session: ClientSession, call: Call, decision: Decision) -> Flow[None]:
        relay = self._relay
        keeps_bookmark = not (self._engine.accepts_staleness and (yield from self._may_run_again(call)))
        if not decision.held:
            yield from session.drop()
        if session.begun:
            yield session.begun.has_ended
            if session.begun.failure:
                return (yield from self._fail(session, session.begun.failure))
        begun = m.metadata_of(session.begun.held[-1][2]) if session.begun and session.has_own_transaction else None
        facts = {"keeps_bookmark": keeps_bookmark, "begun": begun, "committed": session.committed}
        if decision.held:
            exchange = session.exchange
            assert exchange
            if len(exchange.awaited) > session.own_requests:
                # Rows that we have read ahead are kept as whole batches.
                exchange.most_bytes = inf
                yield exchange.has_ended
            for _ in range(relay.hand_over(exchange, self._result(decision, **facts), session.own_requests)):
                self._waiting.popleft()
        else:
            statement = decision.statement_for(call) if decision.rewritten else (call.text, None)
            self._forward((yield from session.run_of(*statement)), decision, **facts)
        if begun is not None and not session.committed:
            yield from self._pass_rows()
        return None

    def _fail(self, session: ClientSession, failure: bytes) -> Flow[None]:
        """The server must fail too, so that it ignores what follows. If it has, the client gets its failure."""
        relay, own = self._relay, session.failure
        if not own:
            yield from session.drop()
            relay.exchange((m.RUN, m.encode(m.RUN, "REFUSED", {}, {})))
        yield lambda: not relay.awaited
        self._waiting.popleft()
        relay.for_client.append(own or failure)
        relay.failed = True
        if self._measurement:
            self._measurement.end(server_error(m.code_of(own or failure), ""))

    def _call(self) -> Flow[tuple[Call, dict[str, Any]] | None]:
        """Also gives the settings of the statement's transaction."""
        relay, transaction = self._relay, self._relay.transaction
        if relay.failed or not relay.logged_in or (relay.results and not transaction):
            return None
        try:
            _, parameters, extra = yield from decoded(self._waiting[0][1], str, dict, dict)
            extra = m.metadata_of(transaction.begin) if transaction else extra
        except Malformed:
            return None
        database, timeout, bookmarks = extra.get("db") or None, extra.get("tx_timeout"), extra.get("bookmarks") or []
        kinds = (database, str | None), (timeout, int | None), (bookmarks, list)
        if not all(isinstance(*each) for each in kinds) or (timeout or 0) < 0:
            return None
        age = monotonic() - transaction.began if transaction else 0
        seconds, earlier = timeout and timeout / 1000 - age, transaction.earlier if transaction else None
        who, metadata = (database, relay.user, bool(extra.get("imp_user"))), extra.get("tx_metadata")
        return Call(self._text, parameters, *who, seconds, earlier, bookmarks, age, metadata=metadata), extra

    def _may_run_again(self, call: Call) -> Flow[bool]:
        ask = partial(self._engine.may_run_again, call)
        return bool((yield Offload(ask)) if len(self._text) > LONG_TEXT else ask())

    def _result(self, decision: Decision, **facts: Any) -> Result:
        self._measurement = None
        if self._relay.transaction:
            remember(self._relay.transaction.earlier, self._text)
        return Result(self._text, decision.reason, decision, **facts)

    def _forward(self, run: bytes, decision: Decision, **facts: Any) -> None:
        self._waiting.popleft()
        self._relay.forward(m.RUN, run, self._result(decision, **facts))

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
