"""Answers a rewritten statement's questions from the index, in the forms that `rlc_rewriter.questions` describes.

A new kind of question is a function in a file here, and a row in `_ANSWERS`. An answer may leave an end out, but what
it says of one is exact.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rlc_graphdb.engine.answers import pairs, paths, targets
from rlc_graphdb.engine.answers.encoding import AnswerTooLarge, Bounds, Rows, TooManyPaths
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.pool import Server, Task
from rlc_rewriter.questions import Pair, Paths, Question, TargetCounts, TargetList, TargetSet, TargetUnion

__all__ = ["Answer", "AnswerTooLarge", "Rows", "TooManyPaths"]

_ANSWERS: dict[type[Question], Callable[[Any, Rows, IndexedMirror, Bounds], dict[str, Any]]] = {
    Pair: pairs.pair,
    TargetSet: targets.target_set,
    TargetList: targets.target_list,
    TargetUnion: targets.target_union,
    TargetCounts: targets.target_counts,
    Paths: paths.paths,
}


@dataclass
class Answer(Task[dict[str, Any]]):
    question: Question
    rows: Rows
    graph: IndexedMirror
    seconds: float

    @property
    def blocks(self) -> bool:
        """A few look-ups in hub labels take less time than handing them to another thread would."""
        question = self.question
        few = isinstance(question, Pair) and question.exact and len(self.rows) <= pairs.FEW
        return not (few and self.graph.has_hub_labels(question.expression))

    def run(self, server: Server) -> dict[str, Any]:
        question, rows, prefix = self.question, self.rows, self.graph.mirror.node_prefix
        known = [row for row in rows if prefix and all(end and end.startswith(prefix) for end in row)]
        if isinstance(question, Paths) and not question.keys and len(known) < len(rows):
            raise AnswerTooLarge
        try:
            return _ANSWERS[type(question)](question, known, self.graph, Bounds(self.seconds))
        except MemoryError:
            raise AnswerTooLarge from None
        except ExpressionTooLarge:
            raise Declined("the pattern is too large for the index") from None
