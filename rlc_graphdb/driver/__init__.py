"""The wrapper: Neo4j's own drivers, with each statement routed by the engine."""

from rlc_graphdb.driver.graph_database import AsyncGraphDatabase, GraphDatabase, status, wrap

__all__ = ["AsyncGraphDatabase", "GraphDatabase", "status", "wrap"]
