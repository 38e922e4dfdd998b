"""Answers the questions that compute values along their paths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.encoding import TooManyPaths
from rlc_graphdb.engine.answers.rules import Weighed
from rlc_graphdb.engine.answers.runs import Runs, runs_of, zipped
from rlc_graphdb.engine.answers.tables import TableBuilder
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.pacing import INTEGER_BYTES, ROW_BYTES, each_row
from rlc_graphdb.index.product_graph import TOO_MANY, PathRows, PathSet
from rlc_graphdb.index.values import NearLimit, ValuedSearch, ValueRows
from rlc_native.budget import current
from rlc_native.counting import UNBOUNDED
from rlc_native.matches import Mode
from rlc_native.product_graph import TooManySteps
from rlc_native.sorting import stable_order
from rlc_native.values import Extension, Rule
from rlc_rewriter.computation import Statistic
from rlc_rewriter.questions import Column, Enumerate, Fold, Ranking, TableQuestion

_SIGNS = {Statistic.LEAST: 1, Statistic.GREATEST: -1}
_IMPROVES = "a step can make a path's value better, and there is a cycle, so too many paths would have to be listed"


def add_values(tables: TableBuilder, question: Fold) -> None:
    """Add the rows of each group of paths that keep the limits."""
    weighed, paths = _weighed(tables, question), tables.pattern.between(tables.ends, question.mode is Mode.WALK)
    with _explained():
        folded = [each for each in weighed if each.value.statistics]
        if not folded:
            rows = _Search(None, weighed, paths, tables, question).rows(None)
            return tables.add_paths(tables.grouped(PathRows(*rows[:4], rows.sources[:0])))
        columns = [_Search(each, weighed, paths, tables, question).runs(each) for each in folded]
    groups, counts, cells = zipped([runs for _, runs in columns])
    tables.id_count.add(len(groups))
    sources, targets, lengths = (key[groups] for key in columns[0][0][:3])
    values = zip(*(each.typed(*column) for each, column in zip(folded, cells, strict=True)), strict=True)
    current().charge(len(groups) * (ROW_BYTES + INTEGER_BYTES * len(folded)))
    own = {Column.LENGTH: each_row(lengths), Column.COUNT: each_row(counts), Column.VALUES: values}
    return tables.add_rows(sources, targets, own)


def best_paths(tables: TableBuilder, question: Enumerate, most: int, is_one_table: bool) -> PathRows:
    """List the paths that keep the limits: all of them, or at least the first `most` of each table."""
    weighed, paths = _weighed(tables, question), tables.pattern.between(tables.ends)
    rules, first = [each.rule for each in weighed], weighed[0]
    sign = {Ranking.LEAST: 1, Ranking.GREATEST: -1}.get(question.ranking)
    if sign:
        rules[0] = rules[0]._replace(sign=sign)
        if first.has_nulls and not first.value.limits:
            raise Declined("the paths are sorted by a value that may be null; give its steps a default with coalesce()")
    elif question.ranking is Ranking.SHORTEST:
        rules.insert(0, _length_rule(paths))
    search = ValuedSearch(paths, rules)
    _require_never_large(weighed, search)
    most = TOO_MANY if question.ranking is Ranking.LONGEST else most
    is_settled = question.best_only and all(each.is_one_sided for each in rules) and search.can_settle(len(rules))
    with _explained(_IMPROVES if not search.can_settle(1) and search.has_cycles else None):
        if is_settled:
            found = search.best_paths(question.exact, question.is_closure)
        else:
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
        paths: PathSet,
        tables: TableBuilder,
        question: Fold,
    ) -> None:
        self._own, self._paths, self._wanted, self._question = own, paths, tables.wanted, question
        self._limited = [each for each in weighed if each is not own and each.value.limits]
        self._is_counted = Column.COUNT in question.columns

    def runs(self, own: Weighed) -> tuple[ValueRows, Runs]:
        """Return the groups and their runs. Null values, and whole ones among floats, take a search of their own."""
        numbers = self._groups(own.rule)
        groups = self._groups(own.with_nulls()) if own.has_nulls and not own.value.limits else numbers
        whole = self._groups(own.without_floats()) if own.is_mixed else numbers.only(np.arange(0))
        counts = groups.counts.astype(np.int64) if self._is_counted else None
        return groups, runs_of(own, _spread(numbers, groups), _spread(whole, groups), counts)

    def _groups(self, rule: Rule) -> ValueRows:
        """Return the rows in the order of their keys, where a key that is not wanted is zero and no count is."""
        rows = self.rows(rule)
        keys = (column * is_wanted for column, is_wanted in zip(rows[:3], self._wanted, strict=False))
        return ValueRows._make([*keys, rows.counts if self._is_counted else np.ones_like(rows.counts), *rows[4:]])

    def rows(self, rule: Rule | None) -> ValueRows:
        """Search with this rule in the place of the column's own."""
        own, question = self._own, self._question
        statistics = own.value.statistics if own else Statistic.NONE
        rules = [each.rule for each in self._limited]
        if rule:
            rules.insert(0, rule._replace(sign=_SIGNS.get(statistics, 1)))
        elif question.shortest_only:
            rules.insert(0, _length_rule(self._paths))
        search = ValuedSearch(self._paths, rules)
        needs_all = self._is_counted or (self._wanted.length and not (question.shortest_only and own is None))
        needs_all |= own is not None and statistics not in _SIGNS
        # A fold that is cut nowhere meets every path's value, so it can tell whether one overflows.
        weighed = [*filter(None, [own]), *self._limited]
        is_uncut = len(rules) == 1 and not rules[0].has_limits
        if is_uncut and not needs_all:
            is_quick = search.settles_unstored(self._wanted, question.exact) and _stay_small(weighed, search.step_bound)
            is_uncut = not (is_quick or search.has_cycles)
        if not is_uncut:
            _require_never_large(weighed, search)
        can_settle = all(each.is_one_sided for each in rules) and search.can_settle(len(rules))
        if can_settle and not (needs_all or is_uncut):
            return search.settle(self._wanted, question.exact, question.is_closure)
        if question.mode is Mode.WALK and search.most_steps >= UNBOUNDED:
            raise TooManyPaths
        improves = not needs_all and search.has_cycles and not search.can_settle(len(rules))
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


def _spread(some: ValueRows, groups: ValueRows) -> ValueRows:
    """Return a row for each of the groups: the one that `some` has, or else zeros."""
    if some is groups:
        return some
    spread: list[Any] = [np.zeros_like(column) for column in groups]
    if len(some.counts):
        order = stable_order(*map(np.concatenate, zip(groups[:3], some[:3], strict=True)))
        places = order[np.flatnonzero(order >= len(groups.counts)) - 1]
        for column, known in zip(spread, some, strict=True):
            column[places] = known
    return ValueRows._make(spread)


def _stay_small(weighed: Sequence[Weighed], steps: int) -> bool:
    try:
        for each in weighed:
            each.require_never_large(steps)
    except Declined:
        return False
    return True


def _require_never_large(weighed: Sequence[Weighed], search: ValuedSearch) -> None:
    for each in [] if _stay_small(weighed, search.step_bound) else weighed:
        each.require_never_large(search.most_steps)


def _length_rule(paths: PathSet) -> Rule:
    """Return the rule whose value is a path's length."""
    return Rule(np.ones(paths.pattern.graph.edge_count), Extension.PLUS, 0)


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
