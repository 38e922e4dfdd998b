"""Marks the start of a span of time in which reads are to see one state of the database."""

from __future__ import annotations

from dataclasses import dataclass

from neo4j import Query

from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import ReadBookmark


@dataclass
class AwaitLastCommit(Task[str]):
    """Gives the bookmark of the last commit, once reads see all of it. A commit is in bookmarks before that."""

    database: str | None

    def run(self, server: Server) -> str:
        bookmark = ReadBookmark(self.database).run(server).bookmark
        assert bookmark is not None
        with server.session(self.database, after=[bookmark]) as session:
            session.run(Query("RETURN 1", {"rlc": "verify"})).consume()
        return bookmark
