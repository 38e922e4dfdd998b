"""Joins a conversation to its sockets. Whatever goes wrong ends those, and nothing else."""

from __future__ import annotations

import asyncio
import logging
import ssl
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.requests import Offload, Wait
from rlc_graphdb.gateway.bolt.client_session import Job
from rlc_graphdb.gateway.bolt.conversation import Conversation
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.gateway.bolt.router import Router, Unroutable
from rlc_graphdb.gateway.bolt.websocket import WebSocket
from rlc_graphdb.gateway.cluster import Cluster
from rlc_graphdb.gateway.links import Links, Side
from rlc_graphdb.gateway.options import Address, Options
from rlc_graphdb.server.errors import describe
from rlc_graphdb.threads import Threads
from rlc_native.bolt import Malformed

_MOST_BYTES_BEFORE_LOGIN = 1 << 17
_MOST_UNREAD_BYTES = 1 << 23

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Shared:
    """What the connections of one worker share."""

    options: Options
    engine: Engine
    upstream_tls: ssl.SSLContext | None
    cluster: Cluster | None
    """There is none under a `bolt://` URI."""
    threads: Threads = field(default_factory=Threads)
    connections: set[ClientSide] = field(default_factory=set)
    draining: bool = False

    @property
    def counters(self) -> Counters:
        return self.engine.counters

    def servers(self) -> list[Address]:
        """List the servers that may take a new connection, in the order in which to try them."""
        return self.cluster.routers() if self.cluster else [self.options.upstream.address]


class ClientSide(Side):
    conversation: Conversation
    _links: Links

    def __init__(self, shared: Shared) -> None:
        super().__init__(self.flush)
        self._shared = shared
        self._websocket: WebSocket | None = None
        self._connecting: asyncio.Task[None] | None = None
        self._working: tuple[Job, asyncio.Task[None]] | None = None
        self._keep_alive_timer: asyncio.TimerHandle | None = None
        self._received = 0
        self._closed = True

    def connection_made(self, transport: Any) -> None:
        shared, options = self._shared, self._shared.options
        self.transport = transport
        if len(shared.connections) >= -(-options.max_connections // options.workers):
            shared.counters.connections["refused"] += 1
            transport.abort()
            return
        self._closed = False
        shared.connections.add(self)
        shared.counters.connections.update(["accepted", "open"])
        advertised = str(options.advertised) if options.advertised else None
        reached_at = str(Address(*(transport.get_extra_info("sockname") or options.listen)[:2]))
        relay = Relay(shared.counters, options.upstream.user, advertised, reached_at)
        self._links = Links(shared.upstream_tls, shared.cluster, self._lose_server, self.flush)
        router = Router(shared.cluster, relay, self._links) if shared.cluster else None
        self.conversation = Conversation(shared.engine, relay, options.max_message_bytes, router)
        self._links.on_data = partial(self.act, self.conversation.from_server)
        self._login_timer = asyncio.get_running_loop().call_later(options.login_seconds, self._require_login)

    def data_received(self, data: bytes) -> None:
        if self.conversation.relay.has_logged_in and not self._websocket:
            self.act(self.conversation.from_client, data)
        else:
            self.act(self._receive, data)

    def connection_lost(self, error: Exception | None) -> None:
        self.close()

    def act(self, action: Callable[..., None], *arguments: Any) -> None:
        """Give the conversation some input, and carry out what follows from it."""
        if self._closed:
            return
        try:
            action(*arguments)
        except Malformed as fault:
            _log.info("A connection is closed: %s", fault)
            self._shared.counters.connections["malformed"] += 1
            self.conversation.refuse(fault)
            self.flush()
            self.close()
        except Unroutable as refusal:
            _log.info("A connection is closed, since no member takes its request: %s", refusal)
            self.flush()
            self.close()
        except Exception as error:
            _log.error("A connection is closed after a failure of ours: %s", describe(error))
            self.close()
        else:
            self.flush()

    def flush(self) -> None:
        if self._closed:
            return
        conversation, server = self.conversation, self._links.active
        relay = conversation.relay
        if relay.for_server:
            if server is None:
                self._connecting = self._connecting or asyncio.create_task(self._connect())
            elif not server.transport.is_closing():
                server.transport.write(b"".join(relay.for_server))
                relay.for_server.clear()
        if (relay.for_client or self._websocket) and not self.transport.is_closing():
            data = b"".join(relay.for_client)
            relay.for_client.clear()
            self.transport.write(self._websocket.wrap(data) if self._websocket else data)
        if conversation.job or self._working:
            self._work()
        if not self._keep_alive_timer and (seconds := conversation.keep_alive_seconds):
            self._keep_alive_timer = asyncio.get_running_loop().call_later(seconds, self._keep_alive)
        if server and server.paused != (paused := self.blocked or not conversation.wants_server):
            server.set_paused(paused)
        # A driver reads nothing until it has sent its request, so one that is not reading must still be read from.
        flooded = self.blocked and self.transport.get_write_buffer_size() > _MOST_UNREAD_BYTES
        paused = flooded or bool(server and server.blocked) or not conversation.wants_client
        if self._received > _MOST_BYTES_BEFORE_LOGIN and not relay.has_logged_in:
            paused = True
        if self.paused != paused:
            self.set_paused(paused)
        drained = self._shared.draining and conversation.is_idle and not self.transport.get_write_buffer_size()
        if drained or (self._websocket and self._websocket.has_ended):
            self.close()

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        self._shared.connections.discard(self)
        self._shared.counters.connections["open"] -= 1
        self._login_timer.cancel()
        if self._keep_alive_timer:
            self._keep_alive_timer.cancel()
        self.conversation.abandon()
        self.conversation.relay.results.abandon()
        self._work()
        if self._connecting:
            self._connecting.cancel()
        self.hang_up()
        self._links.close()

    def _receive(self, data: bytes) -> None:
        if not self._received and data.startswith(b"G"):
            self._websocket = WebSocket(self._shared.options.max_message_bytes)
        self._received += len(data)
        conversation = self.conversation
        conversation.from_client(self._websocket.unwrap(data) if self._websocket else data)
        # What is pipelined behind a login only waits for its outcome.
        if self._received > _MOST_BYTES_BEFORE_LOGIN and not (
            conversation.relay.has_logged_in or conversation.is_logging_in
        ):
            raise Malformed(f"more than {_MOST_BYTES_BEFORE_LOGIN:,} bytes came before a login")

    def _require_login(self) -> None:
        if not self.conversation.relay.has_logged_in:
            self._shared.counters.connections["timed_out"] += 1
            self.close()

    def _keep_alive(self) -> None:
        self._keep_alive_timer = None
        self.act(self.conversation.keep_alive)

    async def _connect(self) -> None:
        """The client's own handshake and login go to whichever server is reached first."""
        shared = self._shared
        for address in shared.servers():
            with suppress(OSError):
                await self._links.connect(address)
                self.flush()
                return
        shared.counters.connections["server_unreachable"] += 1
        self.close()

    def _lose_server(self, address: Address) -> None:
        """Between transactions, the client need not hear that a member of a cluster has gone."""
        cluster, conversation = self._shared.cluster, self.conversation
        if cluster and cluster.has_members:
            if not conversation.has_shaken_hands:
                cluster.note_unreachable(address)
            elif conversation.relay.logged_in:
                cluster.doubt_tables()
            if conversation.may_move:
                return
        self.close()

    def _work(self) -> None:
        """Have just the conversation's present job under way."""
        job = self.conversation.job
        if self._working and self._working[0] is not job:
            self._working[1].cancel()
            self._working = None
        if job and not self._working:
            self._working = job, asyncio.create_task(self._do(job))

    async def _do(self, job: Job) -> None:
        threads, value, error = self._shared.threads, None, None
        try:
            if isinstance(job, Offload):
                value = await threads.offload(job.function)
            elif isinstance(job, Wait):
                await threads.wait(job.future, job.seconds)
            else:
                await self._links.connect(*job)
        except Exception as raised:
            error = raised
        self._working = None
        self.act(self.conversation.resume, value, error)
