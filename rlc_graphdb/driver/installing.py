"""Makes Neo4j's own factories give wrapped drivers.

`rlc run` imports this while `neo4j` is being imported, perhaps by another of our modules, so it needs none of them.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import neo4j

if TYPE_CHECKING:
    from rlc_graphdb.settings import Settings

observers: list[Callable[[], None]] = []
"""Each is called when a factory has given a wrapped driver. That is how `rlc run` learns that it has had an effect."""


def install(rlc: Settings | None = None) -> None:
    """From now on, `neo4j.GraphDatabase.driver` and its asynchronous twin give wrapped drivers, whoever calls them.

    Drivers that exist already stay as they are. A later call replaces the settings, for the drivers that follow it.
    """
    if rlc is not None:
        checked_settings(rlc)
    for factory in neo4j.GraphDatabase, neo4j.AsyncGraphDatabase:
        factory.driver = staticmethod(_wrapping(plain_factory(factory), rlc))  # type: ignore[method-assign]


def plain_factory(factory: type[neo4j.GraphDatabase | neo4j.AsyncGraphDatabase]) -> Callable[..., Any]:
    """Its `driver`, as it is without `install`."""
    return getattr(factory.driver, "rlc_plain", factory.driver)


def checked_settings(rlc: Settings | None) -> Settings:
    """Called before a driver is made, so that bad settings leave none open."""
    from rlc_graphdb.settings import Settings

    if not isinstance(rlc, Settings | None):
        raise TypeError(f"rlc must be an rlc_graphdb.Settings, not {type(rlc).__name__}")
    return rlc or Settings()


def _wrapping(plain: Callable[..., Any], rlc: Settings | None) -> Callable[..., Any]:
    @wraps(plain)
    def driver(*arguments: Any, **config: Any) -> Any:
        from rlc_graphdb.driver.graph_database import wrap

        settings = checked_settings(rlc)
        wrapped = wrap(plain(*arguments, **config), settings)
        for observer in observers:
            observer()
        return wrapped

    driver.rlc_plain = plain  # type: ignore[attr-defined]
    return driver
