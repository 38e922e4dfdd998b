"""Decides for whose calls our own account may stand in. No answer may tell of an edge that its user may not see."""

from __future__ import annotations

from collections.abc import Callable, Collection
from time import monotonic

from neo4j.exceptions import AuthError

from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.mirror.databases import Databases
from rlc_graphdb.mirror.visibility import ProveVisible
from rlc_graphdb.server.privileges import IsCommunity
from rlc_graphdb.server.reads import ReadBookmark

# Failed logins would have the server lock the account.
_SHUT_OUT_SECONDS = 30


class Access:
    def __init__(self, indexed_users: Collection[str]) -> None:
        self.has_account = True
        self._indexed_users, self._next_login = indexed_users, 0.0
        self._is_community: bool | None = None

    def with_or_without_account(self, steps: Callable[[], Steps[Decision]]) -> Steps[Decision]:
        """Run the steps. If Neo4j refuses our own login meanwhile, run them again without that account."""
        try:
            return (yield from steps())
        except AuthError:
            self._note_refused_login()
        return (yield from steps())

    def sees_as_we_do(self, call: Call) -> bool:
        """Whether the call's user is known, with no proof, to see just what our own account sees."""
        return call.user is None or bool(self._is_community)

    def refusal(self, call: Call) -> Steps[str | None]:
        """Say why a user may not learn what our own account sees. On Community, every user sees the one graph whole.

        It reads no privileges. `mirror/visibility.py` does, once a statement is about to use a mirror.
        """
        if not self.has_account:
            if monotonic() > self._next_login:
                self._note_refused_login()
                yield Start(self._log_in())
            return "Neo4j refuses our own account, with which the mirror is read"
        if call.impersonated:
            return "an impersonated user may see less than the mirror holds"
        if call.user is not None and self._is_community is None:
            yield from self._log_in()
        if self.sees_as_we_do(call):
            return None
        if not call.user or call.user not in self._indexed_users:
            return "the user may see less than the mirror holds; if not, list them in indexed_users"
        if call.database is None and call.earlier is not None:
            return "the user's home database is not known; name the database"
        return None

    def unproven(self, call: Call, databases: Databases, seconds: float) -> Steps[str | None]:
        """Say why a user whom `refusal` lets pass may still see less than our own account. It reads privileges."""
        if self.sees_as_we_do(call):
            return None
        database = (yield from ReadBookmark(call.database)).database
        if database and (yield from ProveVisible(databases.visibility, database, call.user, seconds)):
            return None
        return "the user is not proven to see the whole graph"

    def is_community(self) -> Steps[bool]:
        """Tell whether the server is the Community edition, which has neither roles nor clusters."""
        if self._is_community is None:
            yield from self._log_in()
        return bool(self._is_community)

    def _note_refused_login(self) -> None:
        self.has_account, self._next_login = False, monotonic() + _SHUT_OUT_SECONDS

    def _log_in(self) -> Steps[None]:
        self._is_community = yield from IsCommunity()
        self.has_account = True
