"""Answers a rewritten statement's questions from the index, in the forms that `rlc_rewriter.questions` describes.

Each of the three questions has its executor: `reach`, `fold` or `enumeration`. An answer may leave an end out, but
what it says of one is exact.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from rlc_graphdb.engine.answers.encoding import AnswerTooLarge, Arguments, Rows, TooManyPaths
from rlc_graphdb.engine.answers.enumeration import enumerate_paths
from rlc_graphdb.engine.answers.fold import fold
from rlc_graphdb.engine.answers.reach import FEW, reach
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.index.pacing import paced
from rlc_graphdb.index.product_graph import longest_path
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.pool import Server, Task
from rlc_native.budget import current
from rlc_native.expression import Alternation, shortest_walk
from rlc_rewriter.questions import Enumerate, Fold, Question, Reach, TableQuestion

__all__ = ["Answer", "AnswerTooLarge", "Arguments", "Rows", "TooManyPaths"]

_EXECUTORS: dict[type[Question], Callable[[Any, Arguments, IndexedMirror], dict[str, Any]]] = {
    Reach: reach,
    Fold: fold,
    Enumerate: enumerate_paths,
}


@dataclass
class Answer(Task[dict[str, Any]]):
    """This task runs a question's executor on a graph."""

    question: Question
    arguments: Arguments
    graph: IndexedMirror

    @property
    def blocks(self) -> bool:
        """A few look-ups in hub labels take less time than handing them to another thread would."""
        question = self.question
        few = question.is_pair_test and not question.needs_edge_ids and len(self.arguments.rows) <= FEW
        return not (few and self.graph.has_hub_labels(question.expression))

    def run(self, server: Server) -> dict[str, Any]:
        """Return the answer, or raise `OverBudget` if the current budget ends first."""
        current().check()
        question, arguments, mirror = self.question, self.arguments, self.graph.mirror
        # A path that repeats nothing is no longer than the graph is large, so a greater lower bound has no match.
        longest = longest_path(mirror.graph, question.repetition)
        if longest < inf and shortest_walk(question.expression) > longest:
            question = replace(question, expression=Alternation(()))
        prefix = mirror.node_prefix
        known = [row for row in paced(arguments.rows) if prefix and all(end and end.startswith(prefix) for end in row)]
        if len(known) < len(arguments.rows):
            if isinstance(question, TableQuestion) and not question.keys:
                raise AnswerTooLarge
            arguments = replace(arguments, rows=known)
        try:
            return _EXECUTORS[type(question)](question, arguments, self.graph)
        except MemoryError:
            current().raise_refusal()
            raise AnswerTooLarge from None
        except ExpressionTooLarge:
            raise Declined("the pattern is too large for the index") from None
