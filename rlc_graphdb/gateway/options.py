"""How a gateway is set up."""

from __future__ import annotations

import ssl
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

import neo4j

from rlc_graphdb.settings import Settings

_SCHEMES = [f"{kind}{tls}" for kind in ("bolt", "neo4j") for tls in ("", "+s", "+ssc")]


class Address(NamedTuple):
    host: str
    port: int

    @classmethod
    def parse(cls, text: str, what: str) -> Address:
        """With no host, it is loopback."""
        host, _, port = text.rpartition(":")
        if not port.isdecimal() or int(port) > 65535 or "/" in host:
            raise ValueError(f"{what} must be HOST:PORT")
        return cls(host.strip("[]") or "127.0.0.1", int(port))

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


@dataclass(frozen=True)
class Upstream:
    """The server, and the account that the mirror is read with."""

    address: Address
    tls: str
    """Empty, `s`, or `ssc` for a certificate that is not checked."""
    ca: Path | None
    user: str
    password: str | None = field(repr=False)
    routing: dict[str, str] | None
    """This is the routing context in the query of a `neo4j://` URI. It is None under `bolt://`."""

    @classmethod
    def of(cls, uri: str, ca: Path | None, user: str, password: str | None) -> Upstream:
        try:
            parts = urlsplit(uri)
            port = parts.port or 7687
        except ValueError:
            parts, port = urlsplit(""), 0
        # The URI is not quoted, since it may hold a password.
        if parts.scheme not in _SCHEMES or not parts.hostname or parts.username is not None:
            raise ValueError("the server's URI must be bolt://HOST:PORT or neo4j://HOST:PORT, or with +s or +ssc")
        tls = parts.scheme.partition("+")[2]
        if ca and tls != "s":
            raise ValueError("--ca needs a URI with bolt+s:// or neo4j+s://")
        context = {name: value for name, value in parse_qsl(parts.query) if name != "address"}
        routing = context if parts.scheme.startswith("neo4j") else None
        return cls(Address(parts.hostname, port), tls, ca, user, password, routing)

    def context(self) -> ssl.SSLContext | None:
        if not self.tls:
            return None
        try:
            context = ssl.create_default_context(cafile=self.ca)
        except OSError as error:
            raise ValueError(f"no certificate can be read from {self.ca}: {error.strerror}") from None
        if self.tls == "ssc":
            context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        return context

    def driver(self, routes: bool = False) -> neo4j.Driver:
        config: dict[str, Any] = {"ssl_context": self.context()} if self.tls else {}
        auth = (self.user, self.password) if self.password is not None else None
        uri = f"neo4j://{self.address}?{urlencode(self.routing or {})}" if routes else f"bolt://{self.address}"
        return neo4j.GraphDatabase.driver(uri, auth=auth, max_connection_pool_size=-1, connection_timeout=5, **config)


@dataclass(frozen=True)
class Options:
    upstream: Upstream
    settings: Settings
    listen: Address
    advertised: Address | None
    admin: Address | None
    tls_cert: Path | None
    tls_key: Path | None
    workers: int
    max_connections: int
    max_message_bytes: int
    login_seconds: float
    drain_seconds: float

    def context(self) -> ssl.SSLContext | None:
        """For the clients' side."""
        if self.tls_cert is None:
            if self.tls_key:
                raise ValueError("--tls-key needs --tls-cert")
            return None
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        try:
            context.load_cert_chain(self.tls_cert, self.tls_key, password="")
        except OSError as error:
            raise ValueError(f"no certificate and key can be read from {self.tls_cert}: {error.strerror}") from None
        return context
