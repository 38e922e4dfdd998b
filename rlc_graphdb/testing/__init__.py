"""A real, throwaway Neo4j for tests, benchmarks and trying things: as a local process, or in containers."""

from typing import TYPE_CHECKING

from rlc_graphdb.jvm.errors import LocalNeo4jError
from rlc_graphdb.testing.server import LocalNeo4j

__all__ = ["LocalNeo4j", "LocalNeo4jError"]

if TYPE_CHECKING:
    from rlc_graphdb.testing.containers import Neo4jGatewayContainer as Neo4jGatewayContainer
else:

    def __getattr__(name: str) -> object:
        """`Neo4jGatewayContainer` needs an optional package."""
        if name != "Neo4jGatewayContainer":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from rlc_graphdb.testing.containers import Neo4jGatewayContainer

        return Neo4jGatewayContainer
