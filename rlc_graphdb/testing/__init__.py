"""A real, throwaway Neo4j for tests, benchmarks and trying things."""

from rlc_graphdb.testing.errors import LocalNeo4jError
from rlc_graphdb.testing.server import LocalNeo4j

__all__ = ["LocalNeo4j", "LocalNeo4jError"]
