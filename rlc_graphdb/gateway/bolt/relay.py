"""The state of one Bolt connection, kept by watching requests and their summaries go by. It does no I/O.

The server answers requests in order, each with records and then one summary. So a queue of what is awaited tells whose
each response is: the client's, or that of an `Exchange` of our own.
"""

from __future__ import annotations

from asyncio import CancelledError
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import Any

from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.results import OpenResults, ReadAhead, Result
from rlc_native.bolt import Framer, Malformed

_MOST_HELD_BYTES = 1 << 20
_IGNORED = m.encode(m.IGNORED)
_HAS_MORE = m.encode(m.SUCCESS, {"has_more": True})
_UNSENT = -1


@dataclass(slots=True, eq=False)
class Awaited:
    request: int
    result: Result | None = None
    exchange: Exchange | None = None
    note: Any = None
    """What its summary will be dealt with by: a user's name, an address, or the summary that a commit held up.

    For a request that is not sent, these are its responses.
    """


@dataclass(slots=True, eq=False)
class Exchange:
    """Requests of ours. Their responses are held, until they are dropped or handed to the client."""

    awaited: list[Awaited] = field(default_factory=list)
    held: list[tuple[Awaited, int, bytes]] = field(default_factory=list)
    nbytes: int = 0
    most_bytes: float = _MOST_HELD_BYTES
    outstanding: int = 0
    dropped: bool = False
    failure: bytes | None = None
    is_open: bool = False
    """Whether it leaves a result open."""

    def has_ended(self) -> bool:
        return not self.outstanding

    @property
    def is_full(self) -> bool:
        return self.nbytes > self.most_bytes and not self.dropped

    def has_paused(self) -> bool:
        """Whether nothing more comes for now."""
        return not self.outstanding or self.is_full

    def records(self) -> list[bytes]:
        held = b"".join(framed for _, signature, framed in self.held if signature == m.RECORD)
        return [framed for _, framed in Framer(False, len(held)).feed(held)]


@dataclass(slots=True)
class Transaction:
    begin: bytes
    began: float
    earlier: set[str] = field(default_factory=set)


class Relay:
    def __init__(self, counters: Counters, own_user: str, advertised: str | None, reached_at: str) -> None:
        self.for_client: list[bytes] = []
        self.for_server: list[bytes] = []
        self.awaited: deque[Awaited] = deque()
        self.results = OpenResults()
        self.transaction: Transaction | None = None
        self.failed = self.logged_in = self.has_logged_in = False
        self.user: str | None = ""
        """As in a `Call`."""
        self.receive_timeout: int | None = None
        """After how many seconds of silence the server has told the client to give up."""
        self.on_failure: Callable[[int, bytes], bytes] | None = None
        """This is given each failure with its request, and returns the failure that takes its place."""
        self._counters, self._own_user, self._advertised, self._reached_at = counters, own_user, advertised, reached_at
        self._responses = Framer(True, 2**40)
        self._busy_since = 0.0

    @property
    def between_messages(self) -> bool:
        """Whether the client has only whole messages. It has no part of one that an exchange holds."""
        return self._responses.between_messages or bool(self.awaited and self.awaited[0].exchange)

    def may_reset(self) -> bool:
        """Neo4j closes the connection if a `RESET` overtakes a `BEGIN`."""
        return not any(each.request == m.BEGIN for each in self.awaited)

    def forward(self, request: int, framed: bytes, result: Result | None = None) -> None:
        """Send a request of the client's. A `RUN` comes with its result."""
        note = None
        if result is not None:
            self._open(result)
        elif request == m.PULL or request == m.DISCARD:
            result = self.results.named_in(framed)
            if (
                result
                and result.ahead
                and not self.failed
                and not (framed := self._serve_ahead(request, framed, result))
            ):
                return
        elif request == m.GOODBYE:
            self.logged_in = False
            self.for_server.append(framed)
            return
        else:
            note = self._note(request, framed)
        self._send(Awaited(request, result, None, note), framed)

    def ignore(self) -> None:
        """Answer a request of the client's as the server does after an interrupt, in its turn."""
        self._answer(_IGNORED)

    def exchange(self, *requests: tuple[int, bytes]) -> Exchange:
        exchange = Exchange()
        for request in requests:
            self.extend(exchange, request)
        return exchange

    def extend(self, exchange: Exchange, request: tuple[int, bytes]) -> None:
        exchange.outstanding += 1
        exchange.awaited.append(Awaited(request[0], None, exchange))
        self._send(exchange.awaited[-1], request[1])

    def hand_over(self, exchange: Exchange, result: Result, own_requests: int) -> int:
        """Give an exchange's responses to the client, and return how many of its requests they answer.

        If the exchange has more than those `own_requests`, it must have ended, and its rows are kept as read ahead.
        """
        self._open(result)
        result.seconds, self._busy_since = monotonic() - self._busy_since, monotonic()
        held = exchange.held
        if len(exchange.awaited) > own_requests:
            result.ahead = ReadAhead(deque(exchange.records()), None if exchange.is_open else held[-1][1:])
            held, own_requests = held[:1], 1
        for awaited in exchange.awaited:
            awaited.exchange, awaited.result = None, result
        for awaited, signature, framed in held:
            self.for_client.append(framed if signature == m.RECORD else self._summary(awaited, signature, framed))
        exchange.held.clear()
        return own_requests

    def from_server(self, data: bytes) -> None:
        queue = self.awaited
        for signature, framed in self._responses.feed(data):
            if not queue:
                # A keep-alive, or the server's last word.
                self.for_client.append(framed)
                continue
            awaited = queue[0] if signature == m.RECORD else queue.popleft()
            if signature == m.FAILURE and self.on_failure:
                framed = self.on_failure(awaited.request, framed)
            if awaited.exchange is not None:
                self._hold(awaited.exchange, awaited, signature, framed)
            else:
                self.for_client.append(framed if signature == m.RECORD else self._summary(awaited, signature, framed))
            if queue and queue[0].request == _UNSENT:
                self._answer_unsent()

    def _send(self, awaited: Awaited, framed: bytes) -> None:
        if not self.awaited:
            self._busy_since = monotonic()
        self.awaited.append(awaited)
        self.for_server.append(framed)

    def _open(self, result: Result) -> None:
        self.results.add(result)
        result.measure(self._counters)

    def _answer(self, responses: bytes) -> None:
        self.awaited.append(Awaited(_UNSENT, note=responses))
        self._answer_unsent()

    def _serve_ahead(self, request: int, framed: bytes, result: Result) -> bytes:
        """Answer a `PULL` or `DISCARD` from the rows that were read ahead. Return what is left of it for the server."""
        ahead, wanted = result.ahead, m.rows_asked_by(framed)
        assert ahead
        taken = [ahead.records.popleft() for _ in range(int(min(wanted, len(ahead.records))))]
        rows = b"".join(taken) if request == m.PULL else b""
        # After a failure the server ignores every request, so the client must not be left in the dark.
        if ahead.last and (not ahead.records or ahead.last[0] != m.SUCCESS):
            result.ahead = None
            self._answer(rows + self._summary(Awaited(request, result), *ahead.last))
        elif len(taken) == wanted:
            self._answer(rows + _HAS_MORE)
        else:
            result.ahead = None
            self._answer(rows)
            return framed if wanted == inf else m.encode(request, m.metadata_of(framed) | {"n": wanted - len(taken)})
        return b""

    def _answer_unsent(self) -> None:
        while self.awaited and self.awaited[0].request == _UNSENT:
            self.for_client.append(self.awaited.popleft().note)

    def _note(self, request: int, framed: bytes) -> Any:
        if request == m.BEGIN:
            self.transaction = Transaction(framed, monotonic())
        elif request in (m.COMMIT, m.ROLLBACK, m.RESET):
            self.transaction = None
            self.results.clear([each.result for each in self.awaited])
        elif request in (m.HELLO, m.LOGON, m.LOGOFF):
            self.logged_in = False
            login = {} if request == m.LOGOFF else m.metadata_of(framed)
            if request == m.LOGON or "scheme" in login:
                is_basic = login.get("scheme") == "basic" and not login.get("realm")
                return str(login.get("principal", "")) if is_basic else ""
        elif request == m.ROUTE:
            # A driver tells the address that it dialled, which is right behind any mapping of ports.
            dialled = m.decode(framed, dict, object, object)[0].get("address")
            return self._advertised or (dialled if isinstance(dialled, str) else self._reached_at)
        return None

    def _hold(self, exchange: Exchange, awaited: Awaited, signature: int, framed: bytes) -> None:
        if signature != m.RECORD:
            exchange.outstanding -= 1
            exchange.is_open = signature == m.SUCCESS and (awaited.request == m.RUN or m.has_more(framed))
            if signature == m.FAILURE:
                exchange.failure = framed
        # What comes as a record before the reply to a `RUN` is a keep-alive.
        if not (exchange.dropped or (signature == m.RECORD and awaited.request == m.RUN)):
            exchange.held.append((awaited, signature, framed))
            exchange.nbytes += len(framed)

    def _summary(self, awaited: Awaited, signature: int, framed: bytes) -> bytes:
        """Take note of the summary of a client's request, and return what the client gets."""
        now, request, result = monotonic(), awaited.request, awaited.result
        busy, self._busy_since = now - self._busy_since, now
        if signature == m.FAILURE:
            self.failed = True
        if result is None:
            return self._succeeded(awaited, framed) if signature == m.SUCCESS else framed
        result.seconds += busy
        if signature == m.SUCCESS:
            if request == m.RUN:
                result.opened = framed
                return m.encode(m.SUCCESS, result.begun | m.metadata_of(framed)) if result.begun else framed
            if request == m.COMMIT:
                framed = result.last_summary(awaited.note, framed)
            elif m.has_more(framed):
                return framed
            elif result.begun is not None and not result.committed:
                return self._commit(result, framed)
            elif result.decision:
                framed = result.last_summary(framed, result.committed)
        elif signature == m.FAILURE:
            result.note_failure(framed)
        result.measurement.end(CancelledError() if signature == m.IGNORED else None)
        self.results.remove(result)
        return framed

    def _commit(self, result: Result, summary: bytes) -> bytes:
        """End a transaction that we opened for a write. The client hears of its last row only once it has committed."""
        if self.awaited:
            # The client has interrupted it, and the server rolls back.
            return _IGNORED
        self._send(Awaited(m.COMMIT, result, None, summary), m.encode(m.COMMIT))
        return b""

    def _succeeded(self, awaited: Awaited, framed: bytes) -> bytes:
        if awaited.request == m.RESET:
            self.failed = False
        elif awaited.request == m.HELLO:
            self.receive_timeout = _receive_timeout(m.metadata_of(framed))
        if awaited.note is None:
            return framed
        summary = m.metadata_of(framed)
        if awaited.request == m.ROUTE:
            if not isinstance(summary.get("rt"), dict):
                raise Malformed("the server sent no routing table")
            summary["rt"]["servers"] = m.in_every_role(awaited.note)
            return m.encode(m.SUCCESS, summary)
        self.user = None if awaited.note and awaited.note == self._own_user else awaited.note
        self.has_logged_in, self.logged_in = True, not summary.get("credentials_expired")
        if "advertised_address" not in summary:
            return framed
        # That is the server's, and a driver might go there.
        del summary["advertised_address"]
        return m.encode(m.SUCCESS, summary)


def _receive_timeout(summary: dict[str, Any]) -> int | None:
    hints = summary.get("hints")
    seconds = hints.get("connection.recv_timeout_seconds") if isinstance(hints, dict) else None
    return seconds if type(seconds) is int and seconds > 0 else None
