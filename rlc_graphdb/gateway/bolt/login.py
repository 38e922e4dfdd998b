"""Repeats a client's login on a further connection, to another member of a cluster. It does no I/O."""

from __future__ import annotations

from dataclasses import dataclass, field

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_native.bolt import Framer, Malformed

_MOST_REPLY_BYTES = 1 << 20


@dataclass(frozen=True, slots=True, eq=False)
class Login:
    """A client's version of Bolt, with its `HELLO` and, from Bolt 5.1 on, its `LOGON`. They hold its credentials."""

    version: tuple[int, int]
    requests: tuple[bytes, ...] = field(repr=False)


class LoginReplay:
    """Send `opening`, and then whatever `feed` returns for the member's bytes, until it `is_done`."""

    def __init__(self, login: Login) -> None:
        major, minor = login.version
        self._version, self._requests = bytes([0, 0, minor, major]), login.requests
        self.opening = MAGIC + self._version.ljust(16, b"\0")
        self._chosen, self._replies = b"", Framer(False, _MOST_REPLY_BYTES)
        self._outstanding = len(login.requests)

    @property
    def is_done(self) -> bool:
        return not self._outstanding and self._replies.between_messages

    def feed(self, data: bytes) -> bytes:
        if len(self._chosen) < len(self._version):
            self._chosen += data
            if not self._version.startswith(self._chosen):
                raise Malformed("it does not speak the client's version of Bolt")
            return b"".join(self._requests) if self._chosen == self._version else b""
        for signature, framed in self._replies.feed(data):
            if signature == m.FAILURE:
                raise m.Refused(framed)
            if signature != m.SUCCESS or not self._outstanding:
                raise Malformed("it does not answer a login as Neo4j does")
            self._outstanding -= 1
        return b""
