"""The public ways to get a wrapped driver."""

from __future__ import annotations

from typing import Any, overload

import neo4j

from rlc_graphdb.driver import asynchronous, blocking
from rlc_graphdb.driver.wrapper import Wrapper
from rlc_graphdb.settings import Settings

_WRAPPERS: dict[type, Any] = {
    neo4j.BoltDriver: blocking.BoltDriver,
    neo4j.Neo4jDriver: blocking.Neo4jDriver,
    neo4j.AsyncBoltDriver: asynchronous.AsyncBoltDriver,
    neo4j.AsyncNeo4jDriver: asynchronous.AsyncNeo4jDriver,
}


@overload
def wrap(driver: neo4j.Driver, rlc: Settings | None = None) -> neo4j.Driver: ...
@overload
def wrap(driver: neo4j.AsyncDriver, rlc: Settings | None = None) -> neo4j.AsyncDriver: ...
def wrap(driver: neo4j.Driver | neo4j.AsyncDriver, rlc: Settings | None = None) -> Any:
    """Return a driver of the same kind that answers path patterns from the index. Closing it closes `driver` too."""
    if not isinstance(driver, neo4j.Driver | neo4j.AsyncDriver):
        raise TypeError(f"wrap takes a neo4j.AsyncDriver or a neo4j.Driver, not {type(driver).__name__}")
    settings = _settings(rlc)
    inner = driver.rlc_inner if isinstance(driver, Wrapper) else driver
    for theirs, ours in _WRAPPERS.items():
        if isinstance(inner, theirs):
            wrapper = object.__new__(ours)
            wrapper.rlc_wrap(inner, settings)
            return wrapper
    return inner


def status(driver: neo4j.Driver | neo4j.AsyncDriver) -> list[dict[str, Any]]:
    """Describe each mirror that a wrapped driver holds now. Nothing is sent to the server."""
    if not isinstance(driver, Wrapper):
        raise TypeError(f"status takes a driver that rlc_graphdb made or wrapped, not a plain {type(driver).__name__}")
    return driver.rlc_engine.databases.status()


class GraphDatabase(neo4j.GraphDatabase):
    @classmethod
    def driver(cls, uri: str, *, rlc: Settings | None = None, **config: Any) -> neo4j.Driver:
        """Takes every argument of `neo4j.GraphDatabase.driver`, and `rlc`."""
        settings = _settings(rlc)
        return wrap(super().driver(uri, **config), settings)


class AsyncGraphDatabase(neo4j.AsyncGraphDatabase):
    @classmethod
    def driver(cls, uri: str, *, rlc: Settings | None = None, **config: Any) -> neo4j.AsyncDriver:
        """Takes every argument of `neo4j.AsyncGraphDatabase.driver`, and `rlc`."""
        settings = _settings(rlc)
        return wrap(super().driver(uri, **config), settings)


def _settings(rlc: Settings | None) -> Settings:
    """Called before a driver is made, so that bad settings leave none open."""
    if not isinstance(rlc, Settings | None):
        raise TypeError(f"rlc must be an rlc_graphdb.Settings, not {type(rlc).__name__}")
    return rlc or Settings()
