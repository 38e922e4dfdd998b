"""All executors share these arguments, and this limit on the size of an answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rlc_graphdb.engine.step_values import ValueStore
from rlc_graphdb.mirror.mirror import Mirror
from rlc_rewriter.computation import StepValue

MOST_IDS = 2_000_000
# An entry of a dictionary takes this much, with a short string or a small container of its own.
ENTRY_BYTES = 200

Rows = list[list[str]]


@dataclass(slots=True)
class Arguments:
    """A question is planned once. These are the values with which one call asks it."""

    rows: Rows
    parameters: Mapping[str, Any] = field(default_factory=dict, repr=False)
    must_save: bool = False
    """Whether a large table is to be refused where Neo4j would list the paths about as fast as it reads it."""
    targets: Sequence[int] | None = None
    """If the lookup has an `end_test`, these nodes have passed it."""
    values: Mapping[StepValue, ValueStore] = field(default_factory=dict)
    """The slice has read these for the question's `step_values`."""


class AnswerTooLarge(Exception):
    """The answer would have too many ids, or take too much memory."""


class TooManyPaths(AnswerTooLarge):
    """The answer would be too large from the pattern's other end as well."""


class IdCount:
    """Stops an answer that has too many ids."""

    def __init__(self) -> None:
        self._ids = 0

    def add(self, ids: int) -> None:
        self._ids += ids
        if self._ids > MOST_IDS:
            raise AnswerTooLarge


def number_of(element_id: str, mirror: Mirror) -> int:
    return int(element_id[len(mirror.node_prefix) :])
