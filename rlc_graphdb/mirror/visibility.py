"""Proves that a user sees the whole graph, without which a mirror is neither exported nor used for them.

On Community every user does. Elsewhere each proof reads the bookmark of `system`, and reads the privileges again only
if that has moved. So it takes in every change of privileges that had finished when it began.

A transaction keeps the privileges with which it began. So a proof covers only those that began after the present
bookmark of `system` was first seen.

A commit to `system` also drops a running export. After a `GRANT` or `REVOKE`, the mirror may take 5 seconds to come
back. A server that will not show privileges gets only slices.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from time import monotonic

from rlc_graphdb.budget import Cache
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.privileges import (
    IsCommunity,
    Privilege,
    ReadPrivileges,
    ReadSecurityState,
    SecurityState,
    shows_whole_graph,
)

# To refuse is always safe, so a restricted user need not pay for a proof with each statement.
_REFUSAL_SECONDS = 5.0
_MOST_REFUSALS = 4096


@dataclass(frozen=True)
class Proof:
    """It holds while `state` does, and that has held `since` a monotonic time. Community needs no state."""

    state: SecurityState | None
    since: float
    privileges: dict[str | None, Sequence[Privilege]] = field(default_factory=dict, compare=False)


_OF_COMMUNITY = Proof(None, float("-inf"))


class Visibility:
    """One serves all databases. Threads may both read the same privileges, which does no harm."""

    def __init__(self) -> None:
        self.is_community: bool | None = None
        self._latest: Proof | None = None
        self._refused: Cache[tuple[str, str | None], float] = Cache(_MOST_REFUSALS)

    def was_just_refused(self, database: str, user: str | None) -> bool:
        moments = (self._refused.get((database, each)) for each in {None, user})
        return any(moment is not None and monotonic() < moment + _REFUSAL_SECONDS for moment in moments)

    def prove(self, server: Server, database: str, user: str | None, seconds: float) -> Proof | None:
        """Return None unless our own account sees the whole graph, and `user` too if that is another.

        Our account finds a pattern's ends for another user, so both must then read every property as well.
        """
        if self.is_community is None:
            self.is_community = server.perform(IsCommunity())
        if self.is_community:
            return _OF_COMMUNITY
        state, proof = server.perform(ReadSecurityState(seconds)), self._latest
        if proof is None or proof.state != state or state.bookmark is None:
            proof = self._latest = Proof(state, monotonic())
        if state.roles is None:
            return proof
        for each in dict.fromkeys([None, user]):
            # These may be newer than the state. The next proof then finds another state, and drops them.
            if each not in proof.privileges:
                proof.privileges[each] = server.perform(ReadPrivileges(each, seconds))
            if not shows_whole_graph(proof.privileges[each], database, with_properties=user is not None):
                self._refused.replace((database, user), monotonic())
                return None
        return proof


@dataclass
class ProveVisible(Task[Proof | None]):
    """`Visibility.prove`, for a statement that is waiting."""

    visibility: Visibility
    database: str
    user: str | None
    seconds: float

    def run(self, server: Server) -> Proof | None:
        return self.visibility.prove(server, self.database, self.user, self.seconds)
