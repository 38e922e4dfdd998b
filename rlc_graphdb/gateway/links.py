"""One client's connections to Neo4j. It has one in use, and before a cluster it may have some parked.

The client logs in to each member that it needs, and keeps up to four connections open.
"""

from __future__ import annotations

import asyncio
import logging
import ssl
from collections.abc import Callable
from functools import partial
from time import monotonic
from typing import Any

from rlc_graphdb.gateway.bolt.login import Login, LoginReplay
from rlc_graphdb.gateway.bolt.messages import Refused
from rlc_graphdb.gateway.cluster import Cluster
from rlc_graphdb.gateway.options import Address
from rlc_native.bolt import Malformed

MOST_PARKED = 3
_LINGER_SECONDS = 10
_CONNECT_SECONDS = 5
_LOGIN_SECONDS = 20
# A firewall may forget an idle connection and tell nobody, and the client's own checks do not reach one that is parked.
_PARKED_SECONDS = 180

_log = logging.getLogger(__name__)


class Side(asyncio.Protocol):
    """While its peer does not read, `blocked` is set, and the other side is not read from."""

    transport: asyncio.Transport
    blocked = paused = False

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed

    def pause_writing(self) -> None:
        self.blocked = True

    def resume_writing(self) -> None:
        self.blocked = False
        self._changed()

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        if not self.transport.is_closing():
            (self.transport.pause_reading if paused else self.transport.resume_reading)()

    def hang_up(self) -> None:
        self.transport.close()
        if self.transport.get_write_buffer_size():
            asyncio.get_running_loop().call_later(_LINGER_SECONDS, self.transport.abort)


class Link(Side):
    """A link is a connection to one server. Its owner says who is told of its bytes and of its end."""

    def __init__(self, address: Address, changed: Callable[[], None]) -> None:
        super().__init__(changed)
        self.address, self.parked_at = address, 0.0
        self.on_data: Callable[[bytes], None] = self.refuse_data
        self.on_loss: Callable[[], None] = lambda: None

    def connection_made(self, transport: Any) -> None:
        self.transport = transport

    def data_received(self, data: bytes) -> None:
        self.on_data(data)

    def connection_lost(self, error: Exception | None) -> None:
        self.on_loss()

    def refuse_data(self, data: bytes) -> None:
        """A server that has been asked nothing speaks only as it leaves."""
        self.transport.abort()

    async def log_in(self, login: Login) -> None:
        replay, done = LoginReplay(login), asyncio.get_running_loop().create_future()

        def fail(error: Exception) -> None:
            if not done.done():
                done.set_exception(error)

        def receive(data: bytes) -> None:
            try:
                self.transport.write(replay.feed(data))
            except (Refused, Malformed) as error:
                fail(error)
            if replay.is_done and not done.done():
                self.on_data = self.refuse_data
                done.set_result(None)

        self.on_data, self.on_loss = receive, partial(fail, ConnectionResetError("it has closed the connection"))
        self.transport.write(replay.opening)
        await done


class Links:
    """`on_data`, `on_loss` and `on_change` are told of the link that is `active`."""

    on_data: Callable[[bytes], None]

    def __init__(
        self,
        tls: ssl.SSLContext | None,
        cluster: Cluster | None,
        on_loss: Callable[[Address], None],
        on_change: Callable[[], None],
    ) -> None:
        self.active: Link | None = None
        self.address: Address | None = None
        self._tls, self._cluster = tls, cluster
        self._on_loss, self._on_change = on_loss, on_change
        self._parked: dict[Address, Link] = {}

    async def connect(self, address: Address, login: Login | None = None) -> None:
        """Put a link to this server in use, and park the last. Without a login, the client's own is yet to come.

        It raises `OSError` or `Refused`, and then, as when it is cancelled, the last link stays in use.
        """
        if self.is_parked(address):
            link = self._parked.pop(address)
        else:
            self._close_parked(address)
            link = await self._open(address, login)
        if last := self.active:
            last.on_data, last.on_loss, last.parked_at = last.refuse_data, lambda: None, monotonic()
            last.set_paused(False)
            self._parked[last.address] = last
            if len(self._parked) > MOST_PARKED:
                self._close_parked(next(iter(self._parked)))
        link.on_data, link.on_loss = self.on_data, partial(self._lose_active, address)
        self.active, self.address = link, address

    def is_parked(self, address: Address) -> bool:
        link = self._parked.get(address)
        return bool(link and not link.transport.is_closing() and monotonic() < link.parked_at + _PARKED_SECONDS)

    def close_parked(self) -> None:
        for address in list(self._parked):
            self._close_parked(address)

    def close(self) -> None:
        self.close_parked()
        if self.active:
            self.active.on_loss = lambda: None
            self.active.hang_up()

    def _close_parked(self, address: Address) -> None:
        if link := self._parked.pop(address, None):
            link.hang_up()

    def _lose_active(self, address: Address) -> None:
        self.active = self.address = None
        self._on_loss(address)

    async def _open(self, address: Address, login: Login | None) -> Link:
        """Each member's certificate is checked against the name that the routing table has for it."""
        link, cluster = Link(address, self._on_change), self._cluster
        try:
            async with asyncio.timeout(_CONNECT_SECONDS if cluster and cluster.has_members else None):
                await asyncio.get_running_loop().create_connection(lambda: link, *address, ssl=self._tls)
            if login:
                async with asyncio.timeout(_LOGIN_SECONDS):
                    await link.log_in(login)
            if link.transport.is_closing():
                raise ConnectionResetError("it has closed the connection")
        except BaseException as error:
            if hasattr(link, "transport"):
                link.transport.abort()
            if not isinstance(error, OSError | UnicodeError | Malformed):
                raise
            _log.info("Neo4j at %s cannot be reached: %s", address, str(error) or "it does not answer")
            if cluster:
                cluster.note_unreachable(address)
            raise ConnectionError from None
        return link
