"""Asks for only some of the paths or ends, where a `LIMIT` hides the rest."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile

from rlc_native.values import Extension
from rlc_rewriter.analysis.context import Ending
from rlc_rewriter.logical.columns import keeps_shortest, varies_with_path
from rlc_rewriter.logical.conditions import amount_of
from rlc_rewriter.logical.operators import (
    Aggregate,
    Distinct,
    Limit,
    Operator,
    Output,
    Project,
    Sort,
    Tree,
    Yield,
    has_effect,
)
from rlc_rewriter.logical.scan import TopRows
from rlc_rewriter.logical.step_values import can_fold
from rlc_rewriter.logical.terms import Folded, Length
from rlc_rewriter.questions import Amount, Ranking


def push_limit(tree: Tree) -> Tree:
    before = tuple(takewhile(lambda each: not (isinstance(each, Limit) and each.limit), tree.operators))
    if len(before) == len(tree.operators) or any(has_effect(each) or isinstance(each, Aggregate) for each in before):
        return tree
    limit = tree.operators[len(before)]
    assert isinstance(limit, Limit)
    rows = amount_of(limit.limit, limit.skip, *(each.skip for each in before if isinstance(each, Limit)))
    if rows is None:
        return tree
    if _will_any_rows_do(before, limit, tree):
        tree = tree.pushed(enough=rows)
    skipped = before[next((at for at, each in enumerate(before) if isinstance(each, Limit)), len(before)) :]
    if tree.scan.element or any(isinstance(each, Distinct) for each in before) or any(map(_may_drop_rows, skipped)):
        return tree
    is_sorted_late = any(isinstance(each, Sort) for each in skipped)
    ranking, is_total, is_by_pairs = (Ranking.ANY, False, False) if is_sorted_late else _order_of(before, tree)
    dropping, varies = list(filter(_may_drop_rows, before)), varies_with_path(tree)
    graph = tree.scan.graph
    keeps_rows = not (dropping or graph.may_share_edges or any(map(varies, graph.conditions)))
    is_ranked = is_total and keeps_rows and (graph.lone_segment or ranking is Ranking.ANY)
    tree = tree.pushed(top=TopRows(rows, ranking if is_ranked else None))
    if keeps_rows and not is_sorted_late:
        tree = _ranked_by_value(rows, before, tree)
    if tree.scan.computation.values:
        return tree
    keeps_pairs = not any(varies(root) for each in dropping for root in each.reads)
    if (
        is_by_pairs
        and keeps_pairs
        and ranking is not Ranking.LONGEST
        and not tree.scan.shortest
        and keeps_shortest(tree)
    ):
        tree = tree.pushed(shortest=rows, longest_only=False)
    return tree


def _ranked_by_value(rows: Amount, before: Sequence[Operator], tree: Tree) -> Tree:
    """For `ORDER BY cost LIMIT k`, the k cheapest paths will do, with all that tie if another key follows."""
    sort = next((each for each in reversed(before) if isinstance(each, Sort)), None)
    term = tree.terms.get(sort.reads[0]) if sort else None
    if not (sort and isinstance(term, Folded) and can_fold(term, tree)):
        return tree
    # Of paths with equal sums, the shortest are found first.
    then_by_length = term.value.extension is Extension.PLUS and 1 not in sort.descending and len(sort.reads) == 2
    with_ties = len(sort.reads) > 1 and not (then_by_length and isinstance(tree.terms.get(sort.reads[1]), Length))
    top = TopRows(rows, Ranking.GREATEST if 0 in sort.descending else Ranking.LEAST, with_ties)
    return tree.pushed(top=top, computation=tree.scan.computation.with_value(term.value, is_first=True))


def _order_of(before: Sequence[Operator], tree: Tree) -> tuple[Ranking, bool, bool]:
    """Return how the last sort ranks the paths, and two facts about its other keys.

    The first is that there are none. The second is that they are equal for all paths between the same two ends.
    """
    sort = next((each for each in reversed(before) if isinstance(each, Sort)), None)
    if sort is None:
        return Ranking.ANY, True, True
    is_by_length = isinstance(tree.terms.get(sort.reads[0]), Length)
    others = sort.reads[is_by_length:]
    ranking = (Ranking.LONGEST if 0 in sort.descending else Ranking.SHORTEST) if is_by_length else Ranking.ANY
    return ranking, not others, not any(map(varies_with_path(tree), others))


def _will_any_rows_do(before: Sequence[Operator], limit: Limit, tree: Tree) -> bool:
    """Tell whether this is the statement's own `LIMIT`, and any result that reaches it is right."""
    context, (*later, output) = tree.scan.context, tree.after(limit)
    if not (isinstance(output, Output) and output.ending is Ending.RETURNED):
        return False
    if context.match.optional or context.upstream.is_ordered:
        return False
    # Pages that are fetched by SKIP should fit together, though Neo4j does not promise it.
    if limit.skip or any(
        isinstance(each, Sort | Limit) or (isinstance(each, Yield) and each.is_optional) for each in before
    ):
        return False
    return all(isinstance(each, Project | Sort) for each in later)


def _may_drop_rows(operator: Operator) -> bool:
    if isinstance(operator, Yield):
        return not operator.is_transparent
    return not isinstance(operator, Project | Sort | Limit)
