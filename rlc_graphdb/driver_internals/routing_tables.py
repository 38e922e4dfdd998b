"""Gives us a say in the routing tables of a blocking driver that was opened with `neo4j://`."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

import neo4j

Ask: TypeAlias = Callable[[neo4j.Address, str | None], Any]
"""Asks a router for a database's table, and returns the `rt` of its reply."""


def fetch_tables_by(driver: Any, fetch: Callable[[Ask, str | None], Any]) -> None:
    """Whenever the driver needs a database's table, it takes the `rt` that `fetch` returns."""
    pool = driver._pool
    native = pool.fetch_routing_info

    def fetch_routing_info(_router: Any, database: str | None, *more: Any) -> list[Any]:
        return [fetch(lambda router, name: native(router, name, *more)[0], database)]

    pool.fetch_routing_info = fetch_routing_info


def doubt_other_writers(driver: Any, database: str | None, writers: Collection[neo4j.Address]) -> None:
    """Have the driver fetch the database's table before its next write, unless it has these writers. It never waits."""
    table = driver._pool.routing_tables.get(database)
    if table and (len(table.writers) != len(writers) or not all(each in table.writers for each in writers)):
        # Another thread may be going through the old set.
        table.writers = type(table.writers)()
