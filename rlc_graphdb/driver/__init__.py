"""The wrapper: Neo4j's own drivers, with each statement routed by the engine."""

from rlc_graphdb.driver.graph_database import AsyncGraphDatabase, GraphDatabase, is_warm, statistics, status, wrap
from rlc_graphdb.driver.installing import install

__all__ = ["AsyncGraphDatabase", "GraphDatabase", "install", "is_warm", "statistics", "status", "wrap"]
