"""The one error of the local server."""


class LocalNeo4jError(RuntimeError):
    """A local Neo4j could not be fetched or started. The message says why, and what to install."""
