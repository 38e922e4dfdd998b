"""Answers a rewritten statement's questions from the index, in the forms that `rlc_rewriter.questions` describes."""

from __future__ import annotations

from typing import Any

from rlc_graphdb.sync.indexed import Indexed
from rlc_rewriter.questions import Linked, Question, Reached

MOST_IDS = 2_000_000
_FEW_PAIRS = 8

Rows = list[list[str]]


class AnswerTooLarge(Exception):
    pass


def is_quick(question: Question, rows: Rows, indexed: Indexed) -> bool:
    """Whether the answer takes less time than handing it to another thread would."""
    return isinstance(question, Linked) and len(rows) <= _FEW_PAIRS and indexed.has_labels(question.expression)


def answer(question: Question, rows: Rows, indexed: Indexed) -> Any:
    rows = [row for row in rows if None not in row]
    if isinstance(question, Linked):
        return _linked(question, rows, indexed)
    assert isinstance(question, Reached)
    return _reached(question, rows, indexed)


def _linked(question: Linked, rows: Rows, indexed: Indexed) -> dict[str, dict[str, bool]]:
    mirror, index = indexed.mirror, indexed.index(question.expression)
    if len(rows) <= _FEW_PAIRS:
        found = [index.reaches(mirror.vertex(source), mirror.vertex(target)) for source, target in rows]
    else:
        sources, targets = zip(*rows, strict=True)
        found = index.reaches_many(mirror.vertices(sources), mirror.vertices(targets)).tolist()
    linked: dict[str, dict[str, bool]] = {}
    for (source, target), reaches in zip(rows, found, strict=True):
        # One vertex stands for all nodes without edges, and each of those reaches at most itself.
        apart = reaches and source != target and mirror.vertex(source) == mirror.absent
        linked.setdefault(source, {})[target] = reaches and not apart
    return linked


def _reached(question: Reached, rows: Rows, indexed: Indexed) -> dict[str, Any]:
    mirror, index = indexed.mirror, indexed.index(question.expression)
    prefix = mirror.node_prefix
    positions: dict[bytes, int] = {}
    of: dict[str, int] = {}
    lists: list[list[int]] = []
    total = 0
    for (source,) in rows:
        if not prefix or not source.startswith(prefix):
            continue
        vertex = mirror.vertex(source)
        ids = mirror.node_ids(index.targets(vertex))
        if vertex == mirror.absent:
            ids[:] = int(source[len(prefix) :])
        of[source] = positions.setdefault(ids.tobytes(), len(lists))
        if of[source] == len(lists):
            total += len(ids)
            if total > MOST_IDS:
                raise AnswerTooLarge
            lists.append(ids.tolist())
    return {"of": of, "lists": lists, "prefix": prefix}
