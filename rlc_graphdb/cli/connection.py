"""Opens the database that the NEO4J_ variables name."""

import socket
import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import neo4j
from neo4j.exceptions import ConfigurationError, ServiceUnavailable

from rlc_graphdb import Settings, wrap
from rlc_graphdb.driver.installing import plain_factory
from rlc_graphdb.settings import Connection

_CONNECT_SECONDS = 5
# Driver 5 has no such class.
_TIMED_OUT = getattr(neo4j.exceptions, "ConnectionAcquisitionTimeoutError", ServiceUnavailable)


@contextmanager
def connect() -> Iterator[tuple[neo4j.Driver, str | None]]:
    """Yield Neo4j's own driver, known to be logged in, and the name of the database."""
    connection = Connection()
    auth = (connection.username, connection.password.get_secret_value()) if connection.password else None
    try:
        if not connection.uri.lower().startswith(("bolt", "neo4j")):
            raise ValueError
        driver = plain_factory(neo4j.GraphDatabase)(
            connection.uri,
            auth=auth,
            connection_timeout=_CONNECT_SECONDS,
            connection_acquisition_timeout=2 * _CONNECT_SECONDS,
        )
    except (ConfigurationError, ValueError) as error:
        # The driver's message may quote the URI, with a password in it.
        raise ValueError("bad setting NEO4J_URI: expected bolt://HOST:PORT or neo4j://HOST:PORT, or +s") from error
    with driver:
        try:
            driver.verify_connectivity()
        except (ServiceUnavailable, _TIMED_OUT) as error:
            cause = _root_cause(error)
            advice = _advice_on(cause, connection.uri)
            shown = getattr(cause, "strerror", None) or cause
            raise ConnectionError(f"cannot reach Neo4j at {connection.uri} ({shown}): {advice}") from error
        yield driver, connection.database


def run_statement(
    text: str, parameters: Mapping[str, Any], use_index: str | None
) -> tuple[list[str], list[neo4j.Record], neo4j.ResultSummary]:
    """Run one statement through the wrapper, in a transaction of its own that is never retried."""
    chosen: dict[str, Any] = {"use_index": str(use_index)} if use_index else {}
    settings = Settings(**chosen)
    with connect() as (plain, database), wrap(plain, settings) as driver, driver.session(database=database) as session:
        result = session.run(text, dict(parameters))
        return list(result.keys()), list(result), result.consume()


def _advice_on(cause: BaseException, uri: str) -> str:
    if isinstance(cause, socket.gaierror):
        return "check the host's name in NEO4J_URI"
    if isinstance(cause, ssl.SSLCertVerificationError):
        return "its certificate is not trusted; +ssc in the place of +s accepts one that is self-signed"
    if isinstance(cause, ConnectionRefusedError | TimeoutError):
        return "start it, or set NEO4J_URI"
    if "+s" in uri.partition(":")[0]:
        return "something listens there, but not with TLS; leave +s or +ssc out of NEO4J_URI, or check its port"
    return "check the port in NEO4J_URI, which is Bolt's and often 7687; a server that demands TLS needs +s in it"


def _root_cause(error: BaseException) -> BaseException:
    while isinstance(error, BaseExceptionGroup) or error.__cause__:
        error = error.exceptions[0] if isinstance(error, BaseExceptionGroup) else error.__cause__ or error
    return error
