"""What is kept for each database, by the name that the server resolves: home databases and aliases differ by user."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from rlc_graphdb.budget import Cache, MemoryBudget
from rlc_graphdb.mirror.key_maps import KeyMaps
from rlc_graphdb.mirror.refresher import Refresher
from rlc_graphdb.mirror.snapshots import SavedMirror, summary_of
from rlc_graphdb.mirror.visibility import Visibility
from rlc_graphdb.server.pool import Server

_MOST_NAMES = 4096


class Database:
    def __init__(
        self, server: Server, name: str, budget: MemoryBudget, folder: Path | None, visibility: Visibility
    ) -> None:
        self.name, self._budget = name, budget
        self.refresher = Refresher(server, name, budget, folder, visibility)
        self.replica = self.refresher.replica
        self.key_maps = KeyMaps(budget)

    def note_use(self) -> None:
        """The mirror has answered a statement, so it is worth its memory and its refreshes."""
        self._budget.touch(self.replica)
        self.refresher.schedule.note_use()


class Databases:
    def __init__(self, server: Server, budget: MemoryBudget, folder: Path | None) -> None:
        self._server, self._budget, self._folder = server, budget, folder
        self._resolved: dict[str, Database] = {}
        self._as_named: Cache[tuple[str | None, str | None], Database] = Cache(_MOST_NAMES)
        self.visibility = Visibility()
        self.unresolved = Database(server, "", budget, None, self.visibility)
        """For calls that come while our own account is refused. It never has a mirror."""

    def known(self, user: str | None, name: str | None) -> Database | None:
        """Where this name last led this user. It is a guess, which the statement's confirmation checks."""
        return self._as_named.get((user, name))

    def note(self, user: str | None, name: str | None, resolved: str) -> Database:
        database = Database(self._server, resolved, self._budget, self._folder, self.visibility)
        return self._as_named.replace((user, name), self._resolved.setdefault(resolved, database))

    def inherit(self, parent: Databases) -> None:
        """Begin with the mirrors of the process that this one was forked from."""
        for name, database in parent._resolved.items():
            if (version := database.replica.version) and not version.indexed.is_overlaid:
                saved = SavedMirror(version.indexed.mirror, version.cursor, version.indexed.indexes.hub_labels())
                self.note(None, name, name).refresher.warm_start(saved)

    def close(self) -> None:
        self._server.close()
        for database in list(self._resolved.values()):
            database.refresher.close()

    def status(self) -> list[dict[str, Any]]:
        return [summary_of(version) for each in list(self._resolved.values()) if (version := each.replica.version)]
