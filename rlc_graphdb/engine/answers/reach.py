"""Answers `Reach`: it finds which targets the sources reach, and groups them as the question asks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, Arguments, IdCount, Rows, number_of
from rlc_graphdb.index.integers import starts_of_runs
from rlc_graphdb.index.pacing import each_row, listed, paced
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Mirror
from rlc_native.budget import current
from rlc_native.expression import PathExpression
from rlc_rewriter.questions import TRUNCATED, WORD, Grouping, Reach

FEW = 8
"""Up to this many pairs or sources are looked up one by one."""
_POWERS = [1 << bit for bit in range(WORD)]
_NO_DOUBTS = np.empty(0, np.int64)

_Numbers = NDArray[np.int64]


def reach(question: Reach, arguments: Arguments, indexed: IndexedMirror) -> dict[str, Any]:
    return _GROUPINGS[question.grouping](question, arguments.rows, indexed)


def have_walks(expression: PathExpression, rows: Rows, indexed: IndexedMirror) -> list[bool]:
    """Tell for each row whether a walk leads from its source to its target."""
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


def _pairs(question: Reach, rows: Rows, indexed: IndexedMirror) -> dict[str, Any]:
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


def _lists(question: Reach, rows: Rows, indexed: IndexedMirror) -> dict[str, Any]:
    mirror, most, id_count = indexed.mirror, 1 if question.one_will_do else question.most_ends, IdCount()
    trails = None if question.exact else Trails(indexed.walks(question.expression))
    positions: dict[tuple[bytes, bytes], int] = {}
    answer: dict[str, Any] = {"of": {}, "lists": [], "doubts": [], "prefix": mirror.node_prefix}
    for (source,) in paced(rows, ENTRY_BYTES):
        if trails:
            targets, doubts = _by_trails(trails, mirror.vertex(source), most)
        else:
            targets, doubts = indexed.index(question.expression).targets(mirror.vertex(source)), _NO_DOUBTS
        if most and len(targets) >= most and not question.one_will_do:
            answer[TRUNCATED], doubts = True, _NO_DOUBTS
        numbers = _numbers_from([source], targets[:most], mirror)
        position = answer["of"][source] = positions.setdefault((numbers.tobytes(), doubts.tobytes()), len(positions))
        # Sources with the same targets share one list, but Neo4j still makes a row for each.
        id_count.add(len(numbers) + len(doubts))
        if position == len(answer["lists"]):
            current().charge(numbers.nbytes + doubts.nbytes)
            answer["lists"].append(listed(numbers))
            answer["doubts"].append(listed(mirror.node_ids(doubts)))
    return answer


def _by_trails(trails: Trails, source: int, enough: int | None) -> tuple[_Numbers, _Numbers]:
    """Return the vertices that a trail is known to reach, and those that are left undecided."""
    tree = trails.walks.tree([source])
    sure, doubts = np.ones(len(tree.ends), np.bool_), []
    doubtful = trails.doubtful(tree)
    sure[doubtful] = False
    for position in () if enough and sure.sum() >= enough else paced(each_row(doubtful)):
        try:
            sure[position] = trails.shortest(source, int(tree.ends[position])) is not None
        except Undecided:
            doubts.append(position)
    return tree.ends[sure], tree.ends[doubts]


def _sets(question: Reach, rows: Rows, indexed: IndexedMirror) -> dict[str, Any]:
    mirror, index, id_count = indexed.mirror, indexed.index(question.expression), IdCount()
    answer: dict[str, Any] = {"of": {}, "sets": [], "skip": len(mirror.node_prefix), "powers": _POWERS}
    for position, (source,) in enumerate(paced(rows, ENTRY_BYTES)):
        numbers = np.sort(_numbers_from([source], index.targets(mirror.vertex(source)), mirror))
        starts = starts_of_runs(numbers // WORD)[:-1].astype(np.intp)
        words, bits = numbers[starts] // WORD, np.bitwise_or.reduceat(1 << numbers % WORD, starts)
        current().charge(ENTRY_BYTES * len(words))
        id_count.add(4 * len(words))
        answer["of"][source] = position
        answer["sets"].append(dict(zip(map(str, each_row(words)), each_row(bits), strict=True)))
    return answer


def _union(question: Reach, rows: Rows, indexed: IndexedMirror) -> dict[str, Any]:
    sources = [source for (source,) in paced(rows, ENTRY_BYTES)]
    prefix, most = indexed.mirror.node_prefix, question.most_ends
    answer = {"starts": dict.fromkeys(paced(sources), True), "count": len(sources), "prefix": prefix}
    if question.is_union_count:
        return answer | {"targets": _count_reached(sources, question.expression, indexed)}
    targets = _reached(sources, question.expression, indexed)
    if most and len(targets) > most:
        targets, answer[TRUNCATED] = targets[:most], True
    numbers = _numbers_from(sources, targets, indexed.mirror)
    IdCount().add(len(numbers))
    return answer | {"targets": listed(numbers)}


def _group_counts(question: Reach, rows: Rows, indexed: IndexedMirror) -> dict[str, Any]:
    IdCount().add(len(rows))
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for source, first in paced(rows, ENTRY_BYTES):
        groups[first].append(source)
    answer: dict[str, list[int]] = {}
    for position, group in enumerate(paced(groups.values(), ENTRY_BYTES)):
        known = [position, len(group), _count_reached(group, question.expression, indexed)]
        answer |= dict.fromkeys(group, known)
    return {"of": answer}


def _count_reached(sources: list[str], expression: PathExpression, indexed: IndexedMirror) -> int:
    if len(sources) == 1:
        return indexed.index(expression).count_targets(indexed.mirror.vertex(sources[0]))
    return len(_numbers_from(sources, _reached(sources, expression, indexed), indexed.mirror))


def _reached(sources: list[str], expression: PathExpression, indexed: IndexedMirror) -> _Numbers:
    """Return the vertices that any of the sources reaches."""
    vertices = indexed.mirror.vertices(paced(sources))
    if not 0 < len(sources) <= FEW:
        return indexed.walks(expression).tree(vertices).ends
    index = indexed.index(expression)
    if len(sources) == 1:
        return index.targets(int(vertices[0]))
    is_reached = np.zeros(indexed.mirror.graph.vertex_count, np.bool_)
    for vertex in vertices.tolist():
        is_reached[index.targets(vertex)] = True
    return np.flatnonzero(is_reached)


def _numbers_from(sources: list[str], vertices: _Numbers, mirror: Mirror) -> _Numbers:
    """Return the nodes of vertices that the sources reach."""
    numbers = mirror.node_ids(vertices)
    if (numbers < 0).any():
        # One vertex stands for all nodes that are not mirrored. Each such source reaches itself by the empty walk.
        alone = [number_of(source, mirror) for source in paced(sources) if mirror.vertex(source) == mirror.absent]
        numbers = np.append(numbers[numbers >= 0], alone)
    return numbers


_GROUPINGS: dict[Grouping, Callable[[Reach, Rows, IndexedMirror], dict[str, Any]]] = {
    Grouping.PAIRS: _pairs,
    Grouping.SETS: _sets,
    Grouping.LISTS: _lists,
    Grouping.UNION: _union,
    Grouping.UNION_COUNT: _union,
    Grouping.GROUP_COUNTS: _group_counts,
}
