"""Shortest paths, or their lengths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.encoding import Bounds, Rows, number_of, numbers_from, put
from rlc_graphdb.engine.answers.pairs import have_walks
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_rewriter.questions import TRUNCATED, ShortestPaths

# A path's edge ids, or just its length.
_Path = Sequence[int] | int


def shortest_paths(question: ShortestPaths, rows: Rows, indexed: IndexedMirror, bounds: Bounds) -> dict[str, Any]:
    mirror = indexed.mirror
    trails = bounds.trails(indexed.walks(question.expression), repeats_allowed=question.walks)
    walked = have_walks(question.expression, rows, indexed) if question.paired else [True] * len(rows)
    paths: dict[str, Any] = {}
    answer: dict[str, Any] = {"paths": paths, "prefix": mirror.node_prefix, "link_prefix": mirror.relationship_prefix}
    for row, has_walk in zip(rows, walked, strict=True):
        source = mirror.vertex(row[0])
        try:
            if question.paired:
                between = _between(question, trails, source, mirror.vertex(row[1])) if has_walk else []
                found = [(number_of(row[1], mirror), path) for path in between]
            else:
                outward = list(islice(_outward(question, trails, source, bounds), question.most_ends))
                if len(outward) == question.most_ends:
                    answer[TRUNCATED] = True
                numbers = numbers_from(row[0], [end for end, _ in outward], mirror).tolist()
                found = [(number, path) for number, (_, path) in zip(numbers, outward, strict=True)]
        except Undecided:
            continue
        listed = [[number, _as_asked(question, path)] for number, path in found]
        bounds.add(sum(1 if isinstance(path, int) else 1 + len(path) for _, path in listed))
        put(paths, row, listed)
    return answer


def _between(question: ShortestPaths, trails: Trails, source: int, target: int) -> Sequence[_Path]:
    hops = trails.shortest(source, target)
    if hops is None:
        return []
    if not question.every:
        return [len(hops) if question.lengths else trails.some_edge_ids(hops)]
    tree = trails.walks.tied_tree(source, len(hops))
    return trails.all_shortest(tree, source, int(np.searchsorted(tree.ends, target)))


def _outward(question: ShortestPaths, trails: Trails, source: int, bounds: Bounds) -> Iterator[tuple[int, _Path]]:
    tree = trails.walks.tied_tree(source) if question.every else trails.walks.tree([source])
    bounds.add(0 if question.lengths or question.most_ends else int(tree.lengths.sum()) // 2)
    doubtful = set() if question.every else set(trails.doubtful(tree))
    ends, lengths = tree.ends.data, tree.lengths.data
    # The nearest come first, as they do from Neo4j.
    for position in np.argsort(tree.lengths, kind="stable").data:
        end, length = ends[position], lengths[position]
        if question.every:
            paths = trails.all_shortest(tree, source, position)
            bounds.add(len(paths))
            yield from ((end, path) for path in paths)
        elif position in doubtful:
            yield from ((end, path) for path in _between(question, trails, source, end))
        else:
            yield end, length if question.lengths else trails.some_edge_ids(tree.walk(position))


def _as_asked(question: ShortestPaths, path: _Path) -> Any:
    if isinstance(path, int):
        return path
    return len(path) if question.lengths else list(path[::-1] if question.reversed else path)
