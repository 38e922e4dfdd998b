"""One keeper for each database, by the name that the server resolves: home databases and aliases differ by user."""

from __future__ import annotations

from pathlib import Path
from time import monotonic
from typing import Any

from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.saved import summary_of
from rlc_graphdb.sync.source import Source
from rlc_graphdb.threads import in_background

_MOST_NAMES = 4096
_TIMEOUT_LASTS_SECONDS = 60
# Where the server does not tell.
_ASSUMED_TIMEOUT_SECONDS = 2.0


class Databases:
    def __init__(self, source: Source, budget: Budget, folder: Path | None) -> None:
        self._source, self._budget, self._folder = source, budget, folder
        self._keepers: dict[str, Keeper] = {}
        self._guesses: dict[tuple[str | None, str | None], Keeper] = {}
        self._timeout, self._timeout_read = _ASSUMED_TIMEOUT_SECONDS, 0.0

    def known(self, user: str | None, name: str | None) -> Keeper | None:
        """Where this name last led this user. It is a guess, which the statement's confirmation checks."""
        return self._guesses.get((user, name))

    def resolve(self, user: str | None, name: str | None) -> Keeper:
        """Ask the server where the name leads our own account."""
        resolved = self._source.name_of(name)
        if not self._timeout_read:
            self._read_timeout()
        return self.note(user, name, resolved)

    def transaction_timeout(self) -> float:
        """The server's own, as last read. It can be changed while the server runs."""
        if monotonic() > self._timeout_read + _TIMEOUT_LASTS_SECONDS:
            self._timeout_read = monotonic()
            in_background("rlc-settings", self._read_timeout)
        return self._timeout

    def inherit(self, parent: Databases) -> None:
        for name, keeper in parent._keepers.items():
            if standing := keeper.standing:
                self.note(None, name, name).inherit(standing)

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

    def _read_timeout(self) -> None:
        self._timeout = self._source.transaction_timeout() or _ASSUMED_TIMEOUT_SECONDS
        self._timeout_read = monotonic()
