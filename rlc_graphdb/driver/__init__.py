"""The wrapper: Neo4j's own driver, with each statement routed by the engine."""

from rlc_graphdb.driver.blocking import GraphDatabase, wrap

__all__ = ["GraphDatabase", "wrap"]
