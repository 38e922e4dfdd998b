"""Answers `Enumerate`: it finds paths one by one, in the order of a ranking if there is one."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, Arguments
from rlc_graphdb.engine.answers.reach import FEW
from rlc_graphdb.engine.answers.tables import TableBuilder, within_limits
from rlc_graphdb.engine.answers.values import best_paths
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.enumeration import list_paths, longest_paths, shortest_paths
from rlc_graphdb.index.integers import sorted_distinct
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.product_graph import TOO_MANY, PathRows
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.matches import Mode
from rlc_rewriter.questions import MOST_SEARCHES, TRUNCATED, Enumerate, Ranking

# Neo4j makes a path value in about 50 ns times the square of its length, and cannot be stopped meanwhile.
_SHORT_PATH, _MOST_SQUARED_LENGTH = 128, 2**23


def enumerate_paths(question: Enumerate, arguments: Arguments, indexed: IndexedMirror) -> dict[str, Any]:
    """A lazy question is asked of more and more of the rows, until they have enough paths."""
    with within_limits(question, arguments, indexed):
        # No more ends than this are guessed, so an answer with a guard leaves none out.
        count = MOST_SEARCHES if question.is_lazy else len(arguments.rows)
        while True:
            rows = arguments.rows[:count]
            tables = TableBuilder(question, replace(arguments, rows=rows), indexed)
            is_full = _add_paths(tables, question, is_one_table=question.keys == 0 or len(rows) == 1)
            if is_full or count >= len(arguments.rows):
                return tables.answer() | ({TRUNCATED: True} if is_full and question.is_truncated else {})
            count *= MOST_SEARCHES


def _add_paths(tables: TableBuilder, question: Enumerate, is_one_table: bool) -> bool:
    """Add the paths to the tables, and tell whether they are as many as a table needs."""
    first, shortest = tables.amount(question.first), tables.amount(question.shortest)
    if shortest == 0:
        raise Declined("no path is asked for")
    if not tables.has_work:
        return False
    most = TOO_MANY if first is None else first
    if question.computation.values:
        found = best_paths(tables, question, most, is_one_table)
    elif shortest:
        room = most if is_one_table and question.ranking is Ranking.ANY else TOO_MANY
        found = _shortest(tables, question, shortest, room)
    else:
        found = _ranked(tables, question.ranking, most, is_one_table)
    is_full = first is not None and int(found.counts.sum()) >= first
    found = tables.grouped(found, longest_first=question.ranking is Ranking.LONGEST)
    if is_one_table and len(found.lengths) > most and question.ranking not in (Ranking.LEAST, Ranking.GREATEST):
        found = found.only(np.arange(most))
    if question.rebuilds_paths:
        long = found.lengths[found.lengths > _SHORT_PATH].astype(np.float64)
        if (long * (long - _SHORT_PATH)).sum() > _MOST_SQUARED_LENGTH:
            raise Declined("Neo4j is slow to rebuild paths this long; read nodes(p) or relationships(p) instead")
    if first is None and shortest is None and not question.best_only:
        tables.require_saving(found)
    tables.add_paths(found)
    return is_full


def _ranked(tables: TableBuilder, ranking: Ranking, most: int, is_one_table: bool) -> PathRows:
    """Find at least the first `most` paths of each table."""
    pattern, ends, wanted = tables.pattern, tables.ends, tables.wanted
    if ranking is Ranking.LONGEST:
        each = [longest_paths(pattern, own, wanted, most) for own in ([ends] if is_one_table else ends.one_by_one())]
        found = PathRows.joined(each)
    else:
        for_each = most < TOO_MANY and not is_one_table
        found = list_paths(pattern, ends, wanted, most, for_each=for_each, shortest_first=ranking is Ranking.SHORTEST)
    return found._replace(edges=pattern.graph.ids_at(found.edges))


def _shortest(tables: TableBuilder, question: Enumerate, count: int, room: int) -> PathRows:
    """Find the `count` shortest paths, or groups of paths, for each pair of ends."""
    pattern = replace(tables.pattern, shortest_only=count == 1 and question.exact and not question.groups)
    if count == 1 and not pattern.comparisons and (found := _one_for_each_pair(tables)):
        if not (question.groups and len(found.lengths)):
            return found
        pattern = replace(pattern, longest=int(found.lengths.max()))
    found = shortest_paths(
        pattern, tables.ends, tables.wanted, count, groups=question.groups, exact=question.exact, room=room
    )
    return found._replace(edges=pattern.graph.ids_at(found.edges))


def _one_for_each_pair(tables: TableBuilder) -> PathRows | None:
    """For a few pairs, a search from both ends of each touches far less than the product graph has."""
    ends, pattern = tables.ends, tables.pattern
    if ends.targets is None or not ends.paired or pattern.mode not in (Mode.WALK, Mode.TRAIL):
        return None
    searches = min(len(sorted_distinct(ends.sources)), len(sorted_distinct(ends.targets)))
    if len(ends.sources) > FEW * searches or max(ends.sources.max(), ends.targets.max()) >= pattern.graph.vertex_count:
        return None
    trails = Trails(tables.indexed.walks(pattern.expression), pattern.mode is Mode.WALK)
    rows, edges = [], []
    for source, target in zip(paced(each_row(ends.sources), ENTRY_BYTES), each_row(ends.targets), strict=True):
        try:
            hops = trails.shortest(source, target)
        except Undecided:
            return None
        if hops is not None and len(hops) <= pattern.longest:
            rows.append((source, target, len(hops), 1))
            edges += trails.some_edge_ids(hops) if tables.wanted.edges else []
    sources, targets, lengths, counts = np.array(rows, np.uint32).reshape(-1, 4).T
    return PathRows(sources, targets, lengths, counts.astype(np.uint64), np.array(edges, np.int64))
