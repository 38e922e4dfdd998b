"""An export's transaction, and its confirmation by bookmark. It reads what is committed as it goes."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb.server.errors import DatabaseChanged, ExportError, ExportStopped
from rlc_graphdb.server.pool import open_session

# A transaction that names no timeout gets the server's, which is meant for statements and would end every export.
_SECONDS = 3600


@dataclass(frozen=True)
class Reader:
    """Runs an export's queries in its transaction, until `stop` is set."""

    transaction: neo4j.Transaction
    stop: threading.Event | None = None

    def run(self, text: str, **parameters: Any) -> neo4j.Result:
        if self.stop is not None and self.stop.is_set():
            raise ExportStopped("the export was stopped")
        return self.transaction.run(text, parameters)

    def value(self, text: str, **parameters: Any) -> Any:
        """Return the first column of the only row."""
        return self.run(text, **parameters).single(strict=True)[0]


def read_bookmark(driver: neo4j.Driver, database: str | None) -> tuple[str, str]:
    """Return the database's name as the server resolves it, and the bookmark of its last commit."""
    with open_session(driver, database, purpose="bookmark") as session:
        name = session.run("RETURN 1").consume().database
        bookmarks = session.last_bookmarks().raw_values
    if name is None or len(bookmarks) != 1:
        raise ExportError("the server did not name its database and one bookmark, so no export can be confirmed")
    return name, next(iter(bookmarks))


@contextmanager
def reading(
    driver: neo4j.Driver,
    database: str,
    bookmark: str | None,
    stop: threading.Event | None = None,
    privileges: str | None = None,
) -> Iterator[Reader]:
    """Read in one transaction that sees at least the bookmark's commit. It is no snapshot, and is rolled back.

    In a cluster it runs on a reader, which first waits for that commit, and for the bookmark of the `privileges`.
    """
    with open_session(driver, database, (bookmark, privileges), default_access_mode=neo4j.READ_ACCESS) as session:
        transaction = session.begin_transaction(metadata={"rlc": "export"}, timeout=_SECONDS)
        yield Reader(transaction, stop)
        transaction.rollback()


@contextmanager
def confirmed(driver: neo4j.Driver, database: str, bookmark: str) -> Iterator[None]:
    """Raise `DatabaseChanged` at the end of the block unless the bookmark is still the last."""

    def compare() -> None:
        if read_bookmark(driver, database) != (database, bookmark):
            raise DatabaseChanged(f"the database {database!r} was written to while it was being exported")

    try:
        yield
    except Neo4jError:
        # Reading what another transaction has just deleted can fail on the server.
        compare()
        raise
    compare()
