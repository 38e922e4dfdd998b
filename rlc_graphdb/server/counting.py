"""Counts each statement that is run in a session of our own, by its purpose."""

from __future__ import annotations

from typing import Any

import neo4j

from rlc_graphdb.metrics import ADDED


def counted(session: neo4j.Session, purpose: str) -> neo4j.Session:
    """The driver has no way to make sessions of a subclass, so the class is changed afterwards."""
    if type(session) is neo4j.Session:
        session.__class__, vars(session)["rlc_purpose"] = _Session, purpose
    return session


class _Session(neo4j.Session):
    rlc_purpose: str

    def run(self, query: Any, parameters: Any = None, **more: Any) -> neo4j.Result:
        ADDED.add(self._purpose_in(getattr(query, "metadata", None)))
        return super().run(query, parameters, **more)

    def begin_transaction(self, metadata: Any = None, timeout: float | None = None) -> neo4j.Transaction:
        transaction = super().begin_transaction(metadata, timeout)
        transaction.__class__, vars(transaction)["rlc_purpose"] = _Transaction, self._purpose_in(metadata)
        return transaction

    def _purpose_in(self, metadata: dict[str, str] | None) -> str:
        """A slice counts as a probe, as it does where it is read in the user's session."""
        purpose = (metadata or {}).get("rlc", self.rlc_purpose)
        return "probe" if purpose == "slice" else purpose


class _Transaction(neo4j.Transaction):
    rlc_purpose: str

    def run(self, query: Any, parameters: Any = None, **more: Any) -> neo4j.Result:
        ADDED.add(self.rlc_purpose)
        return super().run(query, parameters, **more)
