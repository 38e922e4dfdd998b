"""A transaction of our own that stays open between reads. Neo4j reuses no id for as long as it does."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import Any

import neo4j
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.driver_internals import holding_begin_back, interruptible
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import Read


class OpenTransaction:
    """It begins with its first read, and never commits. Any thread may use it."""

    def __init__(self, database: str | None, timeout: float) -> None:
        self._database, self._timeout = database, timeout
        self._stack, self._lock = ExitStack(), threading.Lock()
        self._transaction: neo4j.Transaction | None = None

    def read(self, server: Server, text: str, parameters: Mapping[str, Any]) -> Any:
        with self._lock:
            if self._transaction is None:
                session = self._stack.enter_context(server.session(self._database))
                with holding_begin_back(session):
                    self._transaction = session.begin_transaction({"rlc": "slice"}, self._timeout)
            with interruptible(self._transaction):
                return self._transaction.run(text, dict(parameters)).single(strict=True)[0]

    def close(self) -> None:
        with self._lock, suppress(DriverError, Neo4jError):
            self._stack.close()


@dataclass
class ReadIn(Task[Read]):
    """Runs a statement that returns one value."""

    transaction: OpenTransaction
    text: str
    parameters: Mapping[str, Any]

    def run(self, server: Server) -> Read:
        return Read(self.transaction.read(server, self.text, self.parameters), None, None)
