"""What a worker knows of the servers behind a `neo4j://` URI: their routing tables, and which have failed lately.

Tables are fetched by the clients' connections, each with its own login, and by the driver of our own account.

Every server has the database `system`. While its table names one address, there is one server, or one load balancer,
and everything goes to the URI. The address in that table is never dialled, since it often leads nowhere from here.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import Any

import neo4j
from neo4j.exceptions import ServiceUnavailable, SessionExpired

from rlc_graphdb.budget import Cache
from rlc_graphdb.driver_internals.routing_tables import Ask, doubt_other_writers, fetch_tables_by
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.options import Address, Upstream

SYSTEM = "system"
_MOST_TABLES = 4096
_AVOIDED_SECONDS = 30


@dataclass(frozen=True, slots=True)
class RoutingTable:
    database: str | None
    """This is the name that the server has resolved."""
    writers: tuple[Address, ...]
    readers: tuple[Address, ...]
    routers: tuple[Address, ...]
    asked: float
    expires: float

    @classmethod
    def of(cls, reply: Any, asked: float) -> RoutingTable:
        """Read the `rt` of a reply to a `ROUTE` that was sent at that time. What cannot be read names no server."""
        found: dict[str, list[Address]] = {role: [] for role in m.ROLES}
        try:
            for entry in reply["servers"]:
                found.get(entry["role"], []).extend(Address.parse(each, "a member") for each in entry["addresses"])
            writers, readers, routers = map(tuple, found.values())
            return cls(reply.get("db"), writers, readers, routers, asked, asked + reply["ttl"])
        except (AttributeError, KeyError, TypeError, ValueError):
            return cls(None, (), (), (), asked, asked)

    def servers(self, reads: bool) -> tuple[Address, ...]:
        return self.readers if reads else self.writers


class Cluster:
    """The event loop uses it, and so do the threads of our own driver. Each change is one assignment."""

    def __init__(self, upstream: Upstream) -> None:
        self.seed = upstream.address
        self.context = {**(upstream.routing or {}), "address": str(self.seed)}
        """This routing context goes with each `HELLO` and `ROUTE`."""
        self.has_members = False
        """Whether any table has named two addresses. A cluster that is down to one member is still a cluster."""
        self.single_until = -inf
        """Until this time, the seed counts as the only server."""
        self._upstream = upstream
        self._driver: neo4j.Driver | None = None
        self._tables: Cache[Hashable, RoutingTable] = Cache(_MOST_TABLES)
        self._writers: Cache[str | None, set[Address]] = Cache(_MOST_TABLES)
        self._routers: tuple[Address, ...] = ()
        self._avoided_until: dict[Address, float] = {}
        self._doubted = -inf

    def driver(self) -> neo4j.Driver:
        """Open the routing driver of our own account."""
        self._driver = self._upstream.driver(routes=True)
        fetch_tables_by(self._driver, self._fetch_for_driver)
        return self._driver

    def table(self, key: Hashable) -> RoutingTable | None:
        """Return the table that was kept under this key, unless it is due to be renewed."""
        table = self._tables.get(key)
        return table if table and self._doubted <= table.asked and monotonic() < table.expires else None

    def keep(self, key: Hashable, table: RoutingTable) -> None:
        self._note(table)
        self._tables.replace(key, table)

    def note_system_table(self, table: RoutingTable) -> None:
        self._note(table)
        if not self.has_members:
            self.single_until = table.expires

    def doubt_tables(self) -> None:
        """Have each table renewed before its next use."""
        self._doubted, self.single_until = monotonic(), -inf

    def note_unreachable(self, address: Address) -> None:
        now = monotonic()
        avoided = {each: until for each, until in self._avoided_until.items() if until > now}
        self._avoided_until = avoided | {address: now + _AVOIDED_SECONDS}
        self.doubt_tables()

    def routers(self) -> list[Address]:
        """List the servers that may be asked for a table, in the order in which to try them."""
        return self._reachable_first(dict.fromkeys([*_shuffled(self._routers), self.seed]))

    def in_order(self, addresses: Iterable[Address]) -> list[Address]:
        """The order is random, which spreads the load, but those that could not be reached lately come last."""
        return self._reachable_first(_shuffled(addresses))

    def _reachable_first(self, addresses: Iterable[Address]) -> list[Address]:
        now = monotonic()
        return sorted(addresses, key=lambda each: self._avoided_until.get(each, now) > now)

    def _note(self, table: RoutingTable) -> None:
        """A former leader still takes reads in write mode, so only a table tells those who read that it may lag."""
        if len({*table.writers, *table.readers, *table.routers}) > 1:
            self.has_members, self.single_until = True, -inf
        if not self.has_members:
            return
        self._routers = table.routers or self._routers
        if self._driver:
            doubt_other_writers(self._driver, table.database, [identity_of(each) for each in table.writers])
        if self._writers.get(table.database) not in (None, set(table.writers)):
            self._doubted = max(self._doubted, table.asked)
        self._writers.replace(table.database, set(table.writers))

    def _fetch_for_driver(self, ask: Ask, database: str | None) -> Any:
        """Left to itself, the driver would ask only the seed about a database that is new to it."""
        if not self.has_members and monotonic() >= self.single_until:
            asked = monotonic()
            self.note_system_table(RoutingTable.of(ask(identity_of(self.seed), SYSTEM), asked))
        *others, last = self.routers()
        for router in others:
            try:
                return self._ask_for_driver(ask, router, database)
            except (ServiceUnavailable, SessionExpired):
                self.note_unreachable(router)
        return self._ask_for_driver(ask, last, database)

    def _ask_for_driver(self, ask: Ask, router: Address, database: str | None) -> Any:
        asked = monotonic()
        reply = ask(identity_of(router), database)
        self._note(RoutingTable.of(reply, asked))
        return reply if self.has_members else reply | {"servers": m.in_every_role(str(self.seed))}


def identity_of(address: Address) -> neo4j.Address:
    """Return the address as our own driver has it, which is how the engine knows a member."""
    return neo4j.Address.parse(str(address))


def _shuffled(addresses: Iterable[Address]) -> list[Address]:
    found = list(addresses)
    random.shuffle(found)
    return found
