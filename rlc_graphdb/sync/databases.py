"""One keeper for each database, by the name that the server resolves: home databases and aliases differ by user."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.saved import summary_of
from rlc_graphdb.sync.source import Source

_MOST_NAMES = 4096


class Databases:
    def __init__(self, source: Source, budget: Budget, folder: Path | None) -> None:
        self._source, self._budget, self._folder = source, budget, folder
        self._keepers: dict[str, Keeper] = {}
        self._guesses: dict[tuple[str | None, str | None], Keeper] = {}

    def known(self, user: str | None, name: str | None) -> Keeper | None:
        """Where this name last led this user. It is a guess, which the statement's confirmation checks."""
        return self._guesses.get((user, name))

    def resolve(self, user: str | None, name: str | None) -> Keeper:
        """Ask the server where the name leads our own account."""
        return self.note(user, name, self._source.position(name).database)

    def note(self, user: str | None, name: str | None, resolved: str) -> Keeper:
        keeper = self._keepers.setdefault(resolved, Keeper(self._source, resolved, self._budget, self._folder))
        if len(self._guesses) >= _MOST_NAMES:
            self._guesses.clear()
        self._guesses[user, name] = keeper
        return keeper

    def close(self) -> None:
        self._source.close()
        for keeper in list(self._keepers.values()):
            keeper.close()

    def status(self) -> list[dict[str, Any]]:
        return [summary_of(standing) for keeper in list(self._keepers.values()) if (standing := keeper.standing)]
