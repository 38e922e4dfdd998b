"""Answers a rewritten statement's questions from the index, in the forms that `rlc_rewriter.questions` describes."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from rlc_graphdb.engine.answers import corridors, ends, pairs, witnesses
from rlc_graphdb.engine.answers.bounds import AnswerTooLarge, Rows, Tally
from rlc_graphdb.engine.requests import Declined
from rlc_graphdb.sync.indexed import Indexed
from rlc_rewriter.questions import Corridor, Pair, Question, ShortestPaths, TargetList, TargetSet, TargetUnion

__all__ = ["AnswerTooLarge", "Rows", "answer", "is_quick"]

_ANSWERS: dict[type[Question], Callable[[Any, Rows, Indexed, Tally], Any]] = {
    Pair: pairs.linked,
    TargetSet: ends.covered,
    TargetList: ends.reached,
    TargetUnion: ends.gathered,
    ShortestPaths: witnesses.traced,
    Corridor: corridors.passable,
}


def is_quick(question: Question, rows: Rows, indexed: Indexed) -> bool:
    """Whether the answer takes less time than handing it to another thread would."""
    few = isinstance(question, Pair) and question.exact and len(rows) <= pairs.FEW
    return few and indexed.has_labels(question.expression)


def answer(question: Question, rows: Rows, indexed: Indexed, seconds: float) -> Any:
    if isinstance(question, ShortestPaths | Corridor) and question.fails_on_loops and any(s == t for s, t in rows):
        raise Declined("the shortest paths may have one node at both ends; rule that out with <>")
    prefix = indexed.mirror.node_prefix
    known = [row for row in rows if prefix and all(end and end.startswith(prefix) for end in row)]
    try:
        return _ANSWERS[type(question)](question, known, indexed, Tally(seconds))
    except MemoryError:
        raise AnswerTooLarge from None
