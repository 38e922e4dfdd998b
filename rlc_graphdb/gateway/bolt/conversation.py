"""One client's Bolt connection, as a state machine with no I/O: bytes from each side in, bytes for each side out."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import remember
from rlc_graphdb.engine.counters import MOST_CHARACTERS
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.client_session import Awaited, Flow, Job, Until
from rlc_graphdb.gateway.bolt.handshake import Handshake
from rlc_graphdb.gateway.bolt.interception import Interception
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.gateway.bolt.results import Result
from rlc_graphdb.gateway.bolt.router import Router
from rlc_native.bolt import Framer, Malformed, body_of, fields

_MOST_PIPELINED = 1000
_MOST_WAITING_BYTES = 1 << 20
_MOST_SILENT_SECONDS = 5
_KEEP_ALIVES_PER_TIMEOUT = 4


class Conversation:
    """What is to be sent gathers in the relay's `for_client` and `for_server`. Bad input raises `Malformed`.

    Where `job` is set, the event loop is to do it, and call `resume`. There is a `router` under a `neo4j://` URI.
    """

    def __init__(self, engine: Engine, relay: Relay, most_message_bytes: int, router: Router | None = None) -> None:
        self.relay = relay
        self.job: Job | None = None
        self._engine, self._router = engine, router
        self._handshake: Handshake | None = Handshake(relay.for_client, relay.for_server)
        self._requests = Framer(False, most_message_bytes)
        self._waiting: deque[tuple[int, bytes]] = deque()
        self._intercepted: tuple[Interception | None, Flow[None]] | None = None
        """This flow holds the next request up. It is an interception's, or else the router's."""
        self._condition: Callable[[], bool] = bool

    @property
    def is_idle(self) -> bool:
        relay = self.relay
        busy = self._waiting or self._intercepted or relay.awaited or relay.transaction or relay.results
        return not busy and self._requests.between_messages

    @property
    def may_move(self) -> bool:
        """Whether it could go on with another member of a cluster, and the client would not notice."""
        return bool(self._router and self._router.may_move and not (self._intercepted and self._intercepted[0]))

    @property
    def has_shaken_hands(self) -> bool:
        return not self._handshake

    @property
    def is_logging_in(self) -> bool:
        return not self.relay.has_logged_in and any(each.note is not None for each in self.relay.awaited)

    @property
    def wants_client(self) -> bool:
        """Reading goes on behind an intercepted statement, since a `RESET` may come."""
        waiting = self._waiting
        if len(self.relay.awaited) + len(waiting) > _MOST_PIPELINED:
            return False
        return len(waiting) < 3 or sum(len(framed) for _, framed in waiting) - len(waiting[0][1]) < _MOST_WAITING_BYTES

    @property
    def wants_server(self) -> bool:
        awaited = self.relay.awaited
        return not (awaited and awaited[0].exchange and awaited[0].exchange.is_full)

    @property
    def keep_alive_seconds(self) -> float | None:
        """How often `keep_alive` is due, or None while the server's own keep-alives reach the client."""
        if not self._intercepted:
            return None
        timeout = self.relay.receive_timeout
        return min(timeout / _KEEP_ALIVES_PER_TIMEOUT, _MOST_SILENT_SECONDS) if timeout else _MOST_SILENT_SECONDS

    def from_client(self, data: bytes) -> None:
        if self._handshake:
            self._handshake.client += data
            self._shake_hands(self._handshake)
            return
        for request in self._requests.feed(data):
            if request[0] == m.RESET:
                self._interrupt()
            self._waiting.append(request)
        self._advance()

    def from_server(self, data: bytes) -> None:
        if self._handshake:
            self._handshake.server += data
            self._shake_hands(self._handshake)
            return
        self.relay.from_server(data)
        if self._intercepted or self._waiting:
            self._advance()

    def resume(self, value: Any, error: BaseException | None) -> None:
        assert self._intercepted
        self.job, flow = None, self._intercepted[1]
        self._step(partial(flow.throw, error) if error else partial(flow.send, value))
        self._advance()

    def keep_alive(self) -> None:
        """The server does this while it works, but the client must not give up while we do."""
        if self._intercepted and self.relay.between_messages:
            self.relay.for_client.append(m.NOOP)

    def refuse(self, fault: Malformed) -> None:
        """Say why the connection is about to close, where the client would take that as meant."""
        if not self._handshake and not self.relay.awaited and self.relay.between_messages:
            self.relay.for_client.append(m.failure("Neo.ClientError.Request.Invalid", f"rlc-graphdb: {fault}"))

    def abandon(self) -> None:
        if self._intercepted:
            (interception, flow), self._intercepted, self.job = self._intercepted, None, None
            if interception:
                interception.abandon()
            flow.close()

    def _interrupt(self) -> None:
        """What we still hold is ignored, as the server ignores what it has not begun."""
        self._advance()
        self.abandon()
        while self._waiting:
            self._waiting.popleft()
            self.relay.ignore()

    def _shake_hands(self, handshake: Handshake) -> None:
        handshake.advance()
        if handshake.version:
            self._handshake = None
            if self._router:
                self._router.version = handshake.version
            self.from_server(bytes(handshake.server))
            self.from_client(bytes(handshake.client))

    def _advance(self) -> None:
        while True:
            if self._intercepted:
                if not self._condition():
                    return
                self.job = None
                self._step(self._intercepted[1].__next__)
            elif self._waiting and (self._waiting[0][0] != m.RESET or self.relay.may_reset()):
                if self._router and not self._router.admits(self._waiting):
                    self._start(None, self._router.place(self._waiting))
                else:
                    self._take(*self._waiting[0])
            else:
                return

    def _start(self, interception: Interception | None, flow: Flow[None]) -> None:
        self._intercepted = interception, flow
        self._step(flow.__next__)

    def _step(self, resume: Callable[[], Awaited]) -> None:
        try:
            awaited = resume()
        except StopIteration:
            self._intercepted = None
            return
        if isinstance(awaited, Job):
            self._condition, self.job = bool, awaited
        elif isinstance(awaited, Until):
            self._condition, self.job = awaited
        else:
            self._condition = awaited

    def _take(self, signature: int, framed: bytes) -> None:
        body, relay, result = body_of(framed), self.relay, None
        offsets = fields(body)
        if signature == m.RUN:
            text = m.text_of(body, offsets)
            reason = self._engine.passes(text)
            if reason is None:
                interception = Interception(
                    self._engine, relay, self._waiting, text, self._router and self._router.member
                )
                self._start(interception, interception.flow())
                return
            result = Result(text[:MOST_CHARACTERS], reason)
            if relay.transaction:
                remember(relay.transaction.earlier, text)
        self._waiting.popleft()
        relay.forward(signature, framed, result)
