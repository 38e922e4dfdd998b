"""The public ways to get a wrapped driver."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

import neo4j

from rlc_graphdb.driver.installing import checked_settings, plain_factory

if TYPE_CHECKING:
    from rlc_graphdb.engine import Engine
    from rlc_graphdb.settings import Settings


@overload
def wrap(driver: neo4j.Driver, rlc: Settings | None = None) -> neo4j.Driver: ...
@overload
def wrap(driver: neo4j.AsyncDriver, rlc: Settings | None = None) -> neo4j.AsyncDriver: ...
def wrap(driver: neo4j.Driver | neo4j.AsyncDriver, rlc: Settings | None = None) -> Any:
    """Return a driver of the same kind that answers path patterns from the index. Closing it closes `driver` too."""
    if not isinstance(driver, neo4j.Driver | neo4j.AsyncDriver):
        raise TypeError(f"wrap takes a neo4j.AsyncDriver or a neo4j.Driver, not {type(driver).__name__}")
    # The engine takes longer to import than the driver does, so it waits until there is a use for it.
    from rlc_graphdb.driver import asynchronous, blocking

    settings, inner = checked_settings(rlc), getattr(driver, "rlc_inner", driver)
    for theirs, ours in blocking.WRAPPERS + asynchronous.WRAPPERS:
        if isinstance(inner, theirs):
            wrapper: Any = object.__new__(ours)
            wrapper.rlc_wrap(inner, settings)
            return wrapper
    return inner


def status(driver: neo4j.Driver | neo4j.AsyncDriver) -> list[dict[str, Any]]:
    """Describe each mirror that a wrapped driver holds now. Nothing is sent to the server."""
    return _engine_of(driver, "status").databases.status()


def statistics(driver: neo4j.Driver | neo4j.AsyncDriver) -> dict[str, Any]:
    """Count what a wrapped driver has run in this process. Nothing is sent to the server.

    `statements` and `seconds` are by route. `verified` counts the checks that were `same`, `different` or `skipped`.
    `slowest` lists up to 20 statements that were left to Neo4j, with `seconds`, `reason` and `fingerprint`.
    No literal is shown.
    """
    report = _engine_of(driver, "statistics").counters.report()
    return {name: report[name] for name in ("statements", "seconds", "verified", "slowest")}


def is_warm(driver: neo4j.Driver | neo4j.AsyncDriver) -> bool:
    """Say whether a wrapped driver has done what its `preload` file asks, or has spent `preload_timeout` on that.

    A driver with no such file is always warm. Nothing is sent to the server.
    """
    return _engine_of(driver, "is_warm").is_warm


def _engine_of(driver: object, function: str) -> Engine:
    engine: Engine | None = getattr(driver, "rlc_engine", None)
    if engine is None:
        raise TypeError(
            f"{function} takes a driver that rlc_graphdb made or wrapped, not a plain {type(driver).__name__}"
        )
    return engine


class GraphDatabase(neo4j.GraphDatabase):
    @classmethod
    def driver(cls, uri: str, *, rlc: Settings | None = None, **config: Any) -> neo4j.Driver:
        """Takes every argument of `neo4j.GraphDatabase.driver`, and `rlc`."""
        settings = checked_settings(rlc)
        plain: neo4j.Driver = plain_factory(neo4j.GraphDatabase)(uri, **config)
        return wrap(plain, settings)


class AsyncGraphDatabase(neo4j.AsyncGraphDatabase):
    @classmethod
    def driver(cls, uri: str, *, rlc: Settings | None = None, **config: Any) -> neo4j.AsyncDriver:
        """Takes every argument of `neo4j.AsyncGraphDatabase.driver`, and `rlc`."""
        settings = checked_settings(rlc)
        plain: neo4j.AsyncDriver = plain_factory(neo4j.AsyncGraphDatabase)(uri, **config)
        return wrap(plain, settings)
