"""Answers `Fold`: it finds one value for each group of paths, in a pass over the product graph."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.comparisons import ranks_of
from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, Arguments
from rlc_graphdb.engine.answers.tables import TableBuilder, within_limits
from rlc_graphdb.engine.answers.values import add_values
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.fold import count_paths, elements_on_paths
from rlc_graphdb.index.integers import sort_keys, sorted_distinct, starts_of_runs
from rlc_graphdb.index.line_graph import Floats
from rlc_graphdb.index.pacing import each_row, listed, paced
from rlc_graphdb.index.product_graph import Endpoints
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.matches import Element
from rlc_native.sorting import stable_order
from rlc_rewriter.computation import Statistic, StepValue
from rlc_rewriter.questions import Column, Fold


def fold(question: Fold, arguments: Arguments, indexed: IndexedMirror) -> dict[str, Any]:
    with within_limits(question, arguments, indexed):
        tables = TableBuilder(question, arguments, indexed)
        if tables.has_work and question.element:
            _add_elements(tables, question, question.element)
        elif tables.has_work and question.computation.values:
            add_values(tables, question)
        elif tables.has_work:
            counted = tables.grouped(count_paths(tables.pattern, tables.ends, tables.wanted, question.longest_only))
            tables.require_saving(counted)
            tables.add_paths(counted)
        return tables.answer()


def _add_elements(tables: TableBuilder, question: Fold, element: Element) -> None:
    """Add a row for each group of paths, with the nodes or the relationships that lie on any of them."""
    wanted, groups = tables.wanted, defaultdict[tuple[int, int], list[int]](list)
    ids_of = tables.node_ids if element is Element.VERTEX else tables.pattern.graph.ids_at
    pattern = replace(tables.pattern, shortest_only=question.exact and element is Element.LAST_EDGE)
    ranks = _ranks_of_edges(tables, *question.picked_by) if question.picked_by else None
    for own in paced(_groups(tables, element), ENTRY_BYTES):
        found, beside = elements_on_paths(pattern, own, element, question.exact, question.reversed)
        if ranks is not None:
            order = stable_order(beside, sort_keys(ranks[found]))
            best = order[starts_of_runs(beside[order])[: -1 if len(order) else 0]]
            found, beside = found[best], beside[best]
        tables.id_count.add(len(found))
        source = int(own.sources[0]) * wanted.source
        target = int(own.targets[0]) if wanted.target and own.targets is not None and len(own.targets) else 0
        numbers = listed(ids_of(found))
        if (wanted.source and element is Element.FIRST_EDGE) or (wanted.target and element is Element.LAST_EDGE):
            for end, number in zip(each_row(beside), numbers, strict=True):
                groups[(end, target) if element is Element.FIRST_EDGE else (source, end)].append(number)
        elif numbers:
            groups[source, target] += numbers
    sources, targets = np.fromiter(chain.from_iterable(paced(groups)), np.uint32).reshape(-1, 2).T
    tables.add_rows(sources, targets, {Column.ELEMENTS: paced(groups.values())})


def _ranks_of_edges(tables: TableBuilder, step: StepValue, statistic: Statistic) -> Floats | None:
    """Return a number for each edge that is least for the one that the statement picks, if the values have an order."""
    try:
        (ranks,) = ranks_of([tables.values_of(step)], tables.texts)
    except Declined:
        return None
    return ranks if statistic is Statistic.LEAST else -ranks


def _groups(tables: TableBuilder, element: Element) -> Iterator[Endpoints]:
    """Split the ends by each one that the rows tell apart, unless the element itself tells it."""
    ends, by_source = tables.ends, tables.wanted.source and element is not Element.FIRST_EDGE
    is_split = by_source or ends.paired or (ends.differ and tables.pattern.between(ends).graphs.differ)
    for own in ends.one_by_one() if is_split else [ends]:
        if tables.wanted.target and element is not Element.LAST_EDGE and not ends.paired:
            reached = sorted_distinct(tables.pattern.between(own).graphs.targets.vertices)
            yield from (own._replace(targets=target) for target in reached.reshape(-1, 1))
        else:
            yield own
