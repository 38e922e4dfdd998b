"""A reachability index and query rewriter for Neo4j. These names are the whole public interface, with `testing`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rlc_graphdb.api import Index
    from rlc_graphdb.driver import AsyncGraphDatabase, GraphDatabase, install, is_warm, statistics, status, wrap
    from rlc_graphdb.settings import Settings

__all__ = [
    "AsyncGraphDatabase",
    "GraphDatabase",
    "Index",
    "Settings",
    "install",
    "is_warm",
    "statistics",
    "status",
    "wrap",
]

# Imported on first use: the index needs no driver, and the command's help needs neither.
_HOMES = {
    "AsyncGraphDatabase": "driver",
    "GraphDatabase": "driver",
    "Index": "api",
    "Settings": "settings",
    "install": "driver",
    "is_warm": "driver",
    "statistics": "driver",
    "status": "driver",
    "wrap": "driver",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
