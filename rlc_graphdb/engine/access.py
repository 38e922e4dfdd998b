"""Who may be served from the index. An answer must not tell of an edge that its user may not see."""

from __future__ import annotations

from collections.abc import Collection

from rlc_graphdb.engine.requests import Call


def refusal(call: Call, community: bool, indexed_users: Collection[str]) -> str | None:
    """Say why another user than ours gets no index. On Community, every user sees the one graph whole."""
    if community or call.user is None:
        return None
    if not call.user or call.user not in indexed_users:
        return "the user may see less than the mirror holds; if not, list them in indexed_users"
    if call.database is None and call.earlier is not None:
        return "the user's home database is not known; name the database"
    return None
