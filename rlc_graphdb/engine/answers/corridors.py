"""Which ends a walk joins, and the nodes that such walks can pass."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.encoding import Bounds, Rows, as_set, put, reached_by_any, with_sets
from rlc_graphdb.engine.answers.pairs import have_walks
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.expression import reverse
from rlc_rewriter.questions import Corridor


def corridor(question: Corridor, rows: Rows, indexed: IndexedMirror, bounds: Bounds) -> dict[str, Any]:
    mirror = indexed.mirror
    everywhere = range(mirror.graph.vertex_count)
    if question.has_left and question.has_right:
        walked = have_walks(question.expression, rows, indexed)
    else:
        inward = reverse(question.expression) if question.has_left else question.expression
        starts = reached_by_any(everywhere, inward, indexed)
        walked = np.isin(mirror.vertices(end for (end,) in rows), starts).tolist()
    is_open: dict[str, Any] = {}
    for row, has_walk in zip(rows, walked, strict=True):
        put(is_open, row, has_walk)

    def ends(known: bool, column: int) -> Sequence[int]:
        found = {mirror.vertex(row[column]) for row, has_walk in zip(rows, walked, strict=True) if has_walk}
        return sorted(found) if known else everywhere

    sets = []
    for cut in question.cuts if any(walked) else ():
        ahead = reached_by_any(ends(question.has_left, 0), cut.before, indexed)
        behind = reached_by_any(ends(question.has_right, -1), reverse(cut.after), indexed)
        sets.append(as_set(mirror.node_ids(np.intersect1d(ahead, behind, assume_unique=True))))
    bounds.add(4 * sum(map(len, sets)))
    return {"open": is_open, **with_sets(sets, mirror)}
