"""Answers the questions that compute values along their paths.

A group of paths comes back as a few rows with a value and a number of paths each. Together they have the group's count,
its least and greatest value and its total, so Neo4j's own aggregates give the same from them as from all the paths.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import compress
from math import isfinite
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.comparisons import EXACT
from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, TooManyPaths
from rlc_graphdb.engine.answers.rules import Weighed
from rlc_graphdb.engine.answers.tables import TableBuilder
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.product_graph import TOO_MANY, PathRows, ProductGraphs
from rlc_graphdb.index.values import NearLimit, ValuedSearch, ValueRows
from rlc_native.budget import current
from rlc_native.counting import UNBOUNDED
from rlc_native.matches import Mode
from rlc_native.product_graph import TooManySteps
from rlc_native.values import Extension, Rule
from rlc_rewriter.computation import Statistic
from rlc_rewriter.questions import Column, Enumerate, Fold, Ranking, TableQuestion

_Group = tuple[int, ...]
_Runs = list[tuple[Any, int]]
"""Each value comes with the number of paths that it stands for."""

_SIGNS = {Statistic.LEAST: 1, Statistic.GREATEST: -1}
_IMPROVES = "a step can make a path's value better, and there is a cycle, so too many paths would have to be listed"


def add_values(tables: TableBuilder, question: Fold) -> None:
    """Add the rows of each group of paths that keep the limits."""
    weighed, graphs = _weighed(tables, question), tables.pattern.between(tables.ends, question.mode is Mode.WALK)
    with _explained():
        columns = [_runs_by_group(each, weighed, graphs, tables, question) for each in weighed if each.value.statistics]
        if not columns:
            rows = _Search(None, weighed, graphs, tables, question).rows(None)
            return tables.add_paths(tables.grouped(PathRows(*rows[:4], rows.sources[:0])))
    groups, counts, cells = [], [], []
    for group in paced(columns[0], ENTRY_BYTES):
        for values, count in _zipped([each[group] for each in columns]):
            groups.append(group)
            counts.append(count)
            cells.append(values)
    tables.id_count.add(len(groups))
    sources, targets, lengths = np.array(groups, np.uint32).reshape(-1, 3).T
    own = {Column.LENGTH: each_row(lengths), Column.COUNT: iter(counts), Column.VALUES: iter(cells)}
    return tables.add_rows(sources, targets, own)


def best_paths(tables: TableBuilder, question: Enumerate, most: int, is_one_table: bool) -> PathRows:
    """List the paths that keep the limits: all of them, or at least the first `most` of each table."""
    weighed, graphs = _weighed(tables, question), tables.pattern.between(tables.ends)
    rules, first = [each.rule for each in weighed], weighed[0]
    sign = {Ranking.LEAST: 1, Ranking.GREATEST: -1}.get(question.ranking)
    if sign:
        rules[0] = rules[0]._replace(sign=sign)
        if first.has_nulls and not first.value.limits:
            raise Declined("the paths are sorted by a value that may be null; give its steps a default with coalesce()")
    elif question.ranking is Ranking.SHORTEST:
        rules.insert(0, _length_rule(graphs))
    search = ValuedSearch(graphs, rules)
    for each in weighed:
        each.require_never_large(search.most_steps)
    most = TOO_MANY if question.ranking is Ranking.LONGEST else most
    with _explained(_IMPROVES if search.has_cycles and not search.can_settle(rules[:1]) else None):
        found = search.rank(
            most,
            any_will_do=question.ranking is Ranking.ANY,
            with_ties=question.with_ties,
            is_apart=not is_one_table,
            is_paired=tables.ends.paired,
            is_rounded=first.is_rounded and sign is not None,
        )
    return found._replace(edges=tables.pattern.graph.ids_at(found.edges if tables.wanted.edges else found.edges[:0]))


class _Search:
    """This finds the groups of paths for one column, or for none, within the limits of all values."""

    def __init__(
        self,
        own: Weighed | None,
        weighed: Sequence[Weighed],
        graphs: ProductGraphs,
        tables: TableBuilder,
        question: Fold,
    ) -> None:
        self._own, self._graphs, self._wanted, self._question = own, graphs, tables.wanted, question
        self._limited = [each for each in weighed if each is not own and each.value.limits]
        self._is_counted = Column.COUNT in question.columns

    def rows(self, rule: Rule | None) -> ValueRows:
        """Search with this rule in the place of the column's own."""
        own, question = self._own, self._question
        statistics = own.value.statistics if own else Statistic.NONE
        rules = [each.rule for each in self._limited]
        if rule:
            rules.insert(0, rule._replace(sign=_SIGNS.get(statistics, 1)))
        elif question.shortest_only:
            rules.insert(0, _length_rule(self._graphs))
        search = ValuedSearch(self._graphs, rules)
        needs_all = self._is_counted or (self._wanted.length and not (question.shortest_only and own is None))
        needs_all |= own is not None and statistics not in _SIGNS
        # A fold that is cut nowhere meets every path's value, so it can tell whether one overflows.
        is_uncut = len(rules) == 1 and not rules[0].has_limits and (needs_all or not search.has_cycles)
        for each in [] if is_uncut else filter(None, [own, *self._limited]):
            each.require_never_large(search.most_steps)
        can_settle = all(each.is_one_sided for each in rules) and search.can_settle(rules)
        if can_settle and not (needs_all or is_uncut):
            return search.settle(self._wanted, question.exact, question.is_closure)
        if question.mode is Mode.WALK and search.most_steps >= UNBOUNDED:
            raise TooManyPaths
        improves = not needs_all and search.has_cycles and not search.can_settle(rules)
        with _explained(_IMPROVES if improves else None):
            rows = search.fold(self._wanted, self._is_counted, Statistic.TOTAL in statistics)
        if own:
            own.require_small(search.peak)
        return rows


def _weighed(tables: TableBuilder, question: TableQuestion) -> list[Weighed]:
    return [
        Weighed(each, tables.values_of(each.step), tables.parameters, question.reversed)
        for each in question.computation.values
    ]


def _runs_by_group(
    own: Weighed, weighed: Sequence[Weighed], graphs: ProductGraphs, tables: TableBuilder, question: Fold
) -> dict[_Group, _Runs]:
    """Find each group's runs. The paths whose value is null, or is whole among floats, take a search of their own."""
    search, is_counted = _Search(own, weighed, graphs, tables, question), Column.COUNT in question.columns

    def by_group(rule: Rule) -> dict[_Group, tuple[Any, ...]]:
        rows = search.rows(rule)
        keys = (each_row(column * is_wanted) for column, is_wanted in zip(rows[:3], tables.wanted, strict=False))
        groups, cells = zip(*keys, strict=True), zip(*map(each_row, rows[3:]), strict=True)
        return dict(zip(paced(groups, ENTRY_BYTES), cells, strict=True))

    numbers, whole = by_group(own.rule), by_group(own.without_floats()) if own.is_mixed else {}
    summary = _Summary(own, is_counted)
    runs = {group: summary.runs(row, whole.get(group)) for group, row in paced(numbers.items())}
    if own.has_nulls and not own.value.limits:
        for group, (count, *_) in paced(by_group(own.with_nulls()).items()):
            if group not in numbers:
                runs[group] = [(None, count if is_counted else 1)]
            elif is_counted and count > numbers[group][0]:
                runs[group].append((None, count - numbers[group][0]))
    return runs


class _Summary:
    """This turns what a search has found of each group into a few runs that have the same statistics."""

    def __init__(self, own: Weighed, is_counted: bool) -> None:
        statistics, self._typed, self._is_counted = own.value.statistics, own.typed, is_counted
        self._seen = [each in statistics for each in _SIGNS]
        self._has_total, self._is_mixed = Statistic.TOTAL in statistics, own.is_mixed

    def runs(self, row: tuple[Any, ...], whole: tuple[Any, ...] | None) -> _Runs:
        """Return the runs of one group.

        `row` has its count, least, greatest, total and wrapped total. `whole` has those of its paths without a float.
        """
        count, least, greatest, total, wrapped = row
        extremes = (
            int(least) if whole and least == whole[1] else self._typed(least),
            int(greatest) if whole and greatest == whole[2] else self._typed(greatest),
        )
        runs = [(each, 1) for each in compress(extremes, self._seen)]
        if not self._is_counted:
            return runs
        if self._has_total and not isfinite(total):
            raise Declined("the sum of the paths' values is no finite number")
        is_whole = (whole and whole[0] == count) if self._is_mixed else float not in map(type, extremes)
        if count <= len(runs):
            # Of two paths with the values 1 and 1.0, the float must not be lost from the total.
            return [runs[0], (greatest, 1)] if least == greatest and whole and not is_whole else runs[:count]
        others, rest = count - len(runs), sum(value for value, _ in runs)
        if not self._has_total or (least == greatest and not whole):
            return [*runs, (extremes[0], others)]
        if is_whole:
            size = max(abs(least), abs(greatest))
            if size >= EXACT or count * size >= TOO_MANY:
                raise Declined("the sum of the paths' values may not fit in 64 bits")
            mean, above = divmod(wrapped - rest, others)
            runs += [(mean, others - above), (mean + 1, above)]
        elif runs:
            runs += [(min(max((total - rest) / others, least), greatest), others)]
        else:
            # A mean would not give exactly this total back.
            runs += [(total, 1), (0.0, others - 1)]
        return [run for run in runs if run[1]]


def _zipped(columns: list[_Runs]) -> Iterator[tuple[list[Any], int]]:
    """Cut the runs of several columns into rows. A column that is not counted repeats its last value."""
    if len(columns) == 1:
        yield from (([value], count) for value, count in columns[0])
        return
    values: list[Any] = [None] * len(columns)
    while any(columns):
        count = min(runs[0][1] for runs in columns if runs)
        values = [runs[0][0] if runs else value for runs, value in zip(columns, values, strict=True)]
        yield values, count
        columns = [
            [(runs[0][0], runs[0][1] - count)][: runs[0][1] > count] + runs[1:] if runs else [] for runs in columns
        ]


def _length_rule(graphs: ProductGraphs) -> Rule:
    """Return the rule whose value is a path's length."""
    return Rule(np.ones(graphs.pattern.graph.edge_count), Extension.PLUS, 0)


@contextmanager
def _explained(if_too_many: str | None = None) -> Iterator[None]:
    """Turn the errors of a search into reasons. `if_too_many` is the reason for a search that grows too large."""
    try:
        yield
    except NearLimit:
        raise Declined("a path's value is within rounding of its limit, where the order of the terms decides") from None
    except OverflowError:
        raise TooManyPaths from None
    except (TooManySteps, MemoryError):
        current().raise_refusal()
        if if_too_many:
            raise Declined(if_too_many) from None
        raise
