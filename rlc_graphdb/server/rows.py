"""Reads a statement's rows, in a form that tells whether two results are the same and holds none of their values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import Any

from neo4j import Record
from neo4j.graph import Entity, Path

from rlc_graphdb.server.pool import Server, Task
from rlc_rewriter.analysis.determinism import Determined

MOST_ROWS = 100_000


@dataclass
class ReadRows(Task[Counter[int] | None]):
    database: str | None
    text: str
    parameters: Mapping[str, Any]
    timeout: float
    determined: Determined

    def run(self, server: Server) -> Counter[int] | None:
        # Closing the transaction drops the rest, and it never commits.
        with (
            server.session(self.database) as session,
            closing(session.begin_transaction({"rlc": "verify"}, self.timeout)) as transaction,
        ):
            return digests_of(transaction.run(self.text, dict(self.parameters)), self.determined)


def digests_of(records: Iterable[Record], determined: Determined) -> Counter[int] | None:
    """How often each row comes, by its hash. None where there are too many."""
    rows = Counter(_digest_of(record.values(), determined) for record in islice(records, MOST_ROWS + 1))
    return rows if rows.total() <= MOST_ROWS else None


def _digest_of(row: list[Any], determined: Determined) -> int:
    return 0 if determined <= Determined.ROW_COUNT else hash(tuple(_frozen(value, determined) for value in row))


def _frozen(value: Any, determined: Determined) -> Hashable:
    """Numbers are as text, since -1 and -2 have one hash."""
    if isinstance(value, Path):
        return tuple(each.element_id for each in (value.start_node, *value.relationships))
    if isinstance(value, Entity):
        return value.element_id
    if isinstance(value, dict):
        return frozenset((key, _frozen(each, determined)) for key, each in value.items())
    if isinstance(value, list):
        items = [_frozen(each, determined) for each in value]
        return tuple(items) if determined is Determined.ROWS else frozenset(Counter(items).items())
    if isinstance(value, float):
        return "a float" if determined is Determined.ROWS_WITHOUT_FLOATS else repr(value + 0.0)
    return repr(value)
