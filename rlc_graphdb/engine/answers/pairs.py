"""Whether pairs of nodes are linked."""

from __future__ import annotations

from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, IdCount, Rows
from rlc_graphdb.index.pacing import paced
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.expression import PathExpression
from rlc_rewriter.questions import Pair

FEW = 8


def pair(question: Pair, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, dict[str, bool]]:
    vertex = indexed.mirror.vertex
    trails = None if question.exact else Trails(indexed.walks(question.expression))
    walks = have_walks(question.expression, rows, indexed)
    answers: dict[str, dict[str, bool]] = {}
    for (source, target), reaches in zip(paced(rows, ENTRY_BYTES), walks, strict=True):
        try:
            found = reaches and (trails is None or trails.shortest(vertex(source), vertex(target)) is not None)
        except Undecided:
            continue
        answers.setdefault(source, {})[target] = found
    return answers


def have_walks(expression: PathExpression, rows: Rows, indexed: IndexedMirror) -> list[bool]:
    mirror, index = indexed.mirror, indexed.index(expression)
    if len(rows) <= FEW:
        found = [index.reaches(mirror.vertex(source), mirror.vertex(target)) for source, target in rows]
    else:
        sources, targets = (mirror.vertices(row[end] for row in paced(rows)) for end in range(2))
        found = index.reaches_many(sources, targets).tolist()
    # One vertex stands for all nodes that are not mirrored, and each of those reaches at most itself.
    return [
        reaches and (source == target or mirror.vertex(source) != mirror.absent)
        for (source, target), reaches in zip(paced(rows), found, strict=True)
    ]
