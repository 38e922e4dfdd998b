"""Takes each of a client's transactions to a member of the cluster that serves its mode and database. It does no I/O.

The client sees one server. Its connection moves only while nothing is awaited and nothing is open, so the relay need
not know. A request is sent once, after the move. If it fails there, the client's driver decides whether to retry.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable
from hashlib import blake2b
from time import monotonic
from typing import Any, NamedTuple, Protocol

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.client_session import LONG_MESSAGE, Flow, Move, Request, decoded
from rlc_graphdb.gateway.bolt.login import Login
from rlc_graphdb.gateway.bolt.relay import Relay
from rlc_graphdb.gateway.cluster import SYSTEM, Cluster, RoutingTable, identity_of
from rlc_graphdb.gateway.options import Address
from rlc_native.bolt import Malformed

_SESSION_REQUESTS = frozenset((m.HELLO, m.LOGON, m.LOGOFF, m.GOODBYE))
_OPENERS = frozenset((m.BEGIN, m.RUN, m.TELEMETRY))
_FIRST_WITH_LOGON = 5, 1
_SUCCESS = m.encode(m.SUCCESS, {})
_NOT_A_LEADER = "Neo.ClientError.Cluster.NotALeader"
# With these, a member says that it no longer has the role that its table gave it.
_WRONG_MEMBER = (
    _NOT_A_LEADER,
    "Neo.ClientError.General.ForbiddenOnReadOnlyDatabase",
    "Neo.ClientError.Database.DatabaseNotFound",
    m.UNAVAILABLE,
)


class Links(Protocol):
    """These are one client's connections to the members. One is in use, and the others are parked."""

    @property
    def address(self) -> Address | None: ...

    def is_parked(self, address: Address) -> bool: ...

    def close_parked(self) -> None: ...


class Unroutable(m.Refused):
    """No member takes a request. The client has been given the failure, and its connection is to be closed."""


class _Destination(NamedTuple):
    """A transaction names these. With no database, it is for its user's home database."""

    database: str | None
    impersonated: str | None = None
    bookmarks: Any = None
    reads: bool = False

    @classmethod
    def of(cls, extra: dict[str, Any]) -> _Destination | None:
        """Settings of the wrong kinds lead nowhere. Any server will refuse them."""
        database, user, bookmarks = (extra.get(name) or None for name in ("db", "imp_user", "bookmarks"))
        kinds = (database, str | None), (user, str | None), (bookmarks, list | None)
        return cls(database, user, bookmarks, m.is_read_mode(extra)) if all(isinstance(*k) for k in kinds) else None

    def route_request(self, context: dict[str, str]) -> Request:
        names = {name: value for name, value in (("db", self.database), ("imp_user", self.impersonated)) if value}
        return m.ROUTE, m.encode(m.ROUTE, context, self.bookmarks or [], names)


class Router:
    """The request that is next in `waiting` is sent if the router `admits` it. If not, `place` must run first."""

    def __init__(self, cluster: Cluster, relay: Relay, links: Links) -> None:
        self._cluster, self._relay, self._links = cluster, relay, links
        relay.on_failure = self._note_failure
        self.version = 0, 0
        self._hello, self._client_routes = b"", False
        self._login: Login | None = None
        self._user_key = b""
        """This stands for the user, whose name a token does not show."""
        self._placed = 0
        """This many of the next requests have been placed already."""

    @property
    def member(self) -> Hashable:
        """The client's requests now go to this member, as the engine knows it."""
        return self._links.address and identity_of(self._links.address)

    @property
    def may_move(self) -> bool:
        """Whether another connection, with the same login, would be in just the state of this one."""
        relay = self._relay
        is_busy = relay.awaited or relay.transaction or relay.results or relay.failed
        return self._login is not None and not is_busy and relay.between_messages

    def admits(self, waiting: deque[Request]) -> bool:
        signature = waiting[0][0]
        if self._placed:
            self._placed -= 1
        elif self._login is None:
            pass
        elif signature in _OPENERS and not self._relay.transaction:
            return self._is_in_place(waiting)
        elif self._links.address is None:
            return False
        if signature in _SESSION_REQUESTS:
            waiting[0] = signature, self._note_login(*waiting[0])
        return True

    def place(self, waiting: deque[Request]) -> Flow[None]:
        """Move the connection to a member that can take the next request."""
        relay = self._relay
        yield lambda: not relay.awaited and relay.between_messages
        at = _opener_in(waiting)
        try:
            if self.may_move:
                yield from self._move_for((yield from _destination_of(*waiting[at])))
        except m.Refused as refusal:
            relay.for_client += [_SUCCESS] * at + [refusal.failure]
            if isinstance(refusal, Unroutable):
                raise
            # A `ROUTE` has failed, so the server ignores what follows, as if the request itself had.
            relay.failed = True
            for _ in range(at + 1):
                waiting.popleft()
        else:
            self._placed = at + 1

    def _is_in_place(self, waiting: deque[Request]) -> bool:
        cluster, address = self._cluster, self._links.address
        if monotonic() < cluster.single_until:
            return address is not None
        signature, framed = waiting[_opener_in(waiting)]
        if signature == m.TELEMETRY:
            return address is not None
        try:
            wanted = None if len(framed) > LONG_MESSAGE else _Destination.of(m.metadata_of(m.last_field_of(framed)))
        except Malformed:
            return False
        table = wanted and cluster.table(self._key_of(wanted))
        return bool(wanted and table and address in table.servers(wanted.reads))

    def _move_for(self, wanted: _Destination | None) -> Flow[None]:
        cluster = self._cluster
        if self._links.address is None and not (yield from self._move_to_any(cluster.routers())):
            raise _unavailable("no member of the cluster can be reached")
        if wanted and not cluster.has_members and (table := (yield from self._fetch(_Destination(SYSTEM)))):
            cluster.note_system_table(table)
        if not (wanted and cluster.has_members):
            return
        tried: set[Address] = set()
        if (table := cluster.table(self._key_of(wanted))) and (yield from self._move_by(table, wanted, tried)):
            return
        # A member that is cut off from the others knows of no leader, so each is asked in turn.
        for router in dict.fromkeys([self._links.address, *cluster.routers()]):
            is_reached = router and router not in tried and (yield from self._move_to_any([router]))
            if is_reached and (table := (yield from self._fetch(wanted))):
                cluster.keep(self._key_of(wanted), table)
                if (yield from self._move_by(table, wanted, tried)):
                    return
        raise _unavailable(f"no member of the cluster that takes {'reads' if wanted.reads else 'writes'} is available")

    def _move_by(self, table: RoutingTable, wanted: _Destination, tried: set[Address]) -> Flow[bool]:
        """Those that could not be reached are added to `tried`."""
        servers = self._cluster.in_order(set(table.servers(wanted.reads)) - tried)
        if (yield from self._move_to_any(servers)):
            return True
        tried.update(servers)
        return False

    def _move_to_any(self, addresses: list[Address]) -> Flow[bool]:
        links, login = self._links, self._login
        assert login
        if links.address in addresses:
            return True
        for address in sorted(addresses, key=links.is_parked, reverse=True):
            try:
                yield Move(address, login)
            except m.Refused as refusal:
                if ".Security." in refusal.code:
                    raise Unroutable(refusal.failure) from None
            except OSError:
                pass
            else:
                return True
        return False

    def _fetch(self, wanted: _Destination) -> Flow[RoutingTable | None]:
        """Ask the member in use. Return None if it has no table just now, and raise an error of the client's."""
        relay, asked = self._relay, monotonic()
        exchange = relay.exchange(wanted.route_request(self._cluster.context))
        yield lambda: exchange.has_ended() and relay.between_messages
        if not exchange.failure:
            return RoutingTable.of(m.metadata_of(exchange.held[-1][2]).get("rt"), asked)
        if m.code_of(exchange.failure).startswith("Neo.ClientError."):
            raise m.Refused(exchange.failure)
        reset = relay.exchange((m.RESET, m.encode(m.RESET)))
        yield lambda: reset.has_ended() and relay.between_messages
        return None

    def _key_of(self, wanted: _Destination) -> Hashable:
        return wanted.database or (self._user_key, wanted.impersonated)

    def _note_login(self, signature: int, framed: bytes) -> bytes:
        """Return the request as the server is to get it. Only with a routing context does a member pass work on."""
        requests: tuple[bytes, ...] = ()
        if signature == m.HELLO:
            facts = m.metadata_of(framed)
            self._client_routes = facts.get("routing") is not None
            framed = self._hello = m.encode(m.HELLO, facts | {"routing": self._cluster.context})
            requests = (framed,) if self.version < _FIRST_WITH_LOGON else ()
        elif signature == m.LOGON and self._hello:
            requests = self._hello, framed
        self._login, self._user_key = Login(self.version, requests) if requests else None, blake2b(framed).digest()
        self._links.close_parked()
        return framed

    def _note_failure(self, request: int, framed: bytes) -> bytes:
        """Return the failure as the client is to get it. Not every driver retries `NotALeader` under `bolt://`."""
        code = m.code_of(framed)
        if code in _WRONG_MEMBER and request != m.ROUTE:
            self._cluster.doubt_tables()
        if code == _NOT_A_LEADER and not self._client_routes:
            return _unavailable(f"the leader has changed ({code})").failure
        return framed


def _opener_in(waiting: deque[Request]) -> int:
    """A `TELEMETRY` goes where the transaction behind it does, so that a move need not wait for its reply."""
    return int(waiting[0][0] == m.TELEMETRY and len(waiting) > 1 and waiting[1][0] in (m.BEGIN, m.RUN))


def _destination_of(signature: int, framed: bytes) -> Flow[_Destination | None]:
    if signature not in (m.BEGIN, m.RUN):
        return None
    try:
        return _Destination.of((yield from decoded(m.last_field_of(framed), dict))[0])
    except Malformed:
        return None


def _unavailable(cause: str) -> Unroutable:
    return Unroutable(m.failure(m.UNAVAILABLE, f"rlc-graphdb: {cause}"))
