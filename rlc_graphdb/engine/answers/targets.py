"""The far ends of the paths from some nodes."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.encoding import (
    ENTRY_BYTES,
    IdCount,
    Rows,
    as_set,
    number_of,
    numbers_from,
    reached_by_any,
    with_sets,
)
from rlc_graphdb.index.pacing import each_row, listed, paced
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.budget import current
from rlc_rewriter.questions import TRUNCATED, TargetCounts, TargetList, TargetSet, TargetUnion

_NO_DOUBTS = np.empty(0, np.int64)


def target_list(question: TargetList, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, Any]:
    mirror, most = indexed.mirror, question.most_ends
    trails = None if question.exact else Trails(indexed.walks(question.expression))
    positions: dict[tuple[bytes, bytes], int] = {}
    answer: dict[str, Any] = {"of": {}, "lists": [], "doubts": [], "prefix": mirror.node_prefix}
    for (source,) in paced(rows, ENTRY_BYTES):
        if trails:
            targets, doubts = _by_trails(trails, mirror.vertex(source), 1 if question.one_will_do else most)
        else:
            targets, doubts = indexed.index(question.expression).targets(mirror.vertex(source)), _NO_DOUBTS
        if most and len(targets) >= most and not question.one_will_do:
            answer[TRUNCATED], doubts = True, _NO_DOUBTS
        numbers = numbers_from(source, targets[: 1 if question.one_will_do else most], mirror)
        position = answer["of"][source] = positions.setdefault((numbers.tobytes(), doubts.tobytes()), len(positions))
        # Sources with the same targets share one list, but Neo4j still makes a row for each.
        id_count.add(len(numbers) + len(doubts))
        if position == len(answer["lists"]):
            current().charge(numbers.nbytes + doubts.nbytes)
            answer["lists"].append(listed(numbers))
            answer["doubts"].append(listed(mirror.node_ids(doubts)))
    return answer


def _by_trails(trails: Trails, source: int, enough: int | None) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The vertices that a trail is known to reach, and those left undecided."""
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


def target_set(question: TargetSet, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, Any]:
    mirror, index = indexed.mirror, indexed.index(question.expression)
    sets = []
    for (source,) in paced(rows, ENTRY_BYTES):
        sets.append(as_set(numbers_from(source, index.targets(mirror.vertex(source)), mirror)))
        id_count.add(4 * len(sets[-1]))
    return {"of": {source: position for position, (source,) in enumerate(paced(rows))}, **with_sets(sets, mirror)}


def target_counts(question: TargetCounts, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, Any]:
    groups: defaultdict[str, Rows] = defaultdict(list)
    for source, first in paced(rows, ENTRY_BYTES):
        groups[first].append([source])
    answer, union = dict[str, list[int]](), TargetUnion(question.expression, counted=True)
    for position, group in enumerate(paced(groups.values())):
        known = [position, len(group), target_union(union, group, indexed, id_count)["targets"]]
        answer |= {source: known for (source,) in group}
        id_count.add(len(group))
    return {"of": answer}


def target_union(question: TargetUnion, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, Any]:
    mirror = indexed.mirror
    sources = [source for (source,) in paced(rows, ENTRY_BYTES)]
    answer = {"starts": dict.fromkeys(paced(sources), True), "count": len(sources), "prefix": mirror.node_prefix}
    vertices = mirror.vertices(paced(sources))
    if question.counted and len(sources) == 1:
        return answer | {"targets": indexed.index(question.expression).count_targets(int(vertices[0]))}
    targets, most = reached_by_any(vertices, question.expression, indexed), question.most_ends
    if most and len(targets) > most and not question.counted:
        targets, answer[TRUNCATED] = targets[:most], True
    numbers = mirror.node_ids(targets)
    if (numbers < 0).any():
        # The empty walk, from each source that is not mirrored.
        alone = [number_of(source, mirror) for source in paced(sources) if mirror.vertex(source) == mirror.absent]
        numbers = np.append(numbers[numbers >= 0], alone)
    if question.counted:
        return answer | {"targets": len(numbers)}
    id_count.add(len(numbers))
    return answer | {"targets": listed(numbers)}
