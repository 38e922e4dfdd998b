"""Answers a rewritten statement's questions from the index, in the forms that `rlc_rewriter.questions` describes.

A new kind of question is a function in a file here, and a row in `_ANSWERS`. An answer may leave an end out, but what
it says of one is exact.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from rlc_graphdb.engine.answers import pairs, paths, targets
from rlc_graphdb.engine.answers.encoding import AnswerTooLarge, IdCount, Rows, TooManyPaths
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index import ExpressionTooLarge, Graph
from rlc_graphdb.index.corridors import longest_path
from rlc_graphdb.index.pacing import paced
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.pool import Server, Task
from rlc_native.budget import current
from rlc_native.expression import Alternation, shortest_walk
from rlc_native.matches import Mode
from rlc_rewriter.questions import Pair, Paths, Question, TargetCounts, TargetList, TargetSet, TargetUnion

__all__ = ["Answer", "AnswerTooLarge", "Rows", "TooManyPaths"]

_ANSWERS: dict[type[Question], Callable[[Any, Rows, IndexedMirror, IdCount], dict[str, Any]]] = {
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

    @property
    def blocks(self) -> bool:
        """A few look-ups in hub labels take less time than handing them to another thread would."""
        question = self.question
        few = isinstance(question, Pair) and question.exact and len(self.rows) <= pairs.FEW
        return not (few and self.graph.has_hub_labels(question.expression))

    def run(self, server: Server) -> dict[str, Any]:
        """Raises `OverBudget` where the current budget ends first."""
        current().check()
        mirror, rows = self.graph.mirror, self.rows
        question, prefix = _fitted(self.question, mirror.graph), mirror.node_prefix
        known = [row for row in paced(rows) if prefix and all(end and end.startswith(prefix) for end in row)]
        if isinstance(question, Paths) and not question.keys and len(known) < len(rows):
            raise AnswerTooLarge
        try:
            return _ANSWERS[type(question)](question, known, self.graph, IdCount())
        except MemoryError:
            current().raise_refusal()
            raise AnswerTooLarge from None
        except ExpressionTooLarge:
            raise Declined("the pattern is too large for the index") from None


def _fitted(question: Question, graph: Graph) -> Question:
    """A path that repeats nothing is no longer than the graph is large, so a greater lower bound has no match."""
    mode = question.mode if isinstance(question, Paths) else Mode.TRAIL if question.needs_edge_ids else Mode.WALK
    if mode is not Mode.WALK and shortest_walk(question.expression) > longest_path(graph, mode):
        return replace(question, expression=Alternation(()))
    return question
