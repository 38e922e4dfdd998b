"""Which calls the mirror may serve. No answer may tell of an edge that its user may not see, or miss their own."""

from __future__ import annotations

from collections.abc import Collection

from rlc_graphdb.engine.calls import Call, Declined
from rlc_graphdb.engine.plans import Plans
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.server.reads import IsCommunity
from rlc_rewriter.pgql.scan import is_pgql

IMPERSONATED = "an impersonated user may see less than the mirror holds"


class Access:
    def __init__(self, plans: Plans, indexed_users: Collection[str]) -> None:
        self._plans, self._indexed_users = plans, indexed_users
        self._is_community: bool | None = None

    def require(self, call: Call) -> Steps[None]:
        if not all(is_pgql(text) or self._plans.get(text).plan.read_only for text in call.earlier or ()):
            raise Declined("the transaction may have written, and the mirror holds only what is committed")
        if call.user is not None and (reason := (yield from self.refusal(call))):
            raise Declined(reason)

    def refusal(self, call: Call) -> Steps[str | None]:
        """Say why a user may not learn what our own account sees. On Community, every user sees the one graph whole."""
        if call.impersonated:
            return IMPERSONATED
        if call.user is not None and self._is_community is None:
            self._is_community = yield from IsCommunity()
        if call.user is None or self._is_community:
            return None
        if not call.user or call.user not in self._indexed_users:
            return "the user may see less than the mirror holds; if not, list them in indexed_users"
        if call.database is None and call.earlier is not None:
            return "the user's home database is not known; name the database"
        return None
