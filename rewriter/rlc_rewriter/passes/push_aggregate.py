"""Lets the index do the work of the next aggregate.

For `min(length(p))` a shortest path will do, and for `max(length(p))` the greatest length. For `count`, `sum` and
`avg`, one row can stand for many paths. Where only the far end is seen, the starts need not be told apart.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import takewhile

from rlc_native.matches import Element
from rlc_rewriter.analysis.scopes import identified, mentioned
from rlc_rewriter.computation import Statistic
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Projection, Variable
from rlc_rewriter.filters import given_in
from rlc_rewriter.logical.anchors import Narrowness, narrowness_of
from rlc_rewriter.logical.columns import keeps_shortest, varies_with_path
from rlc_rewriter.logical.conditions import length_bound_in, may_raise
from rlc_rewriter.logical.ends import is_told_by_labels
from rlc_rewriter.logical.inlining import inlined
from rlc_rewriter.logical.multiplicity import counting_call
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
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.scan import GroupedEnds
from rlc_rewriter.logical.step_values import function_of_end
from rlc_rewriter.logical.terms import Length
from rlc_rewriter.questions import Amount


def push_aggregate(tree: Tree) -> Tree:
    scan = tree.scan
    before = tuple(takewhile(lambda each: not isinstance(each, Aggregate | Output), tree.operators))
    last = tree.operators[len(before)]
    if scan.counted_by and _can_heed_multiplicity(before, last, tree):
        tree = tree.pushed(has_multiplicity=True)
    if scan.element in (Element.FIRST_EDGE, Element.LAST_EDGE) and scan.computation.comparisons:
        return _with_picked_step(before, last, tree)
    if (segment := scan.graph.lone_segment) is None or scan.element or scan.computation.columns:
        return tree
    if scan.needs_only_ends and (grouped := _grouped_ends(segment, before, last, tree)):
        tree = tree.pushed(grouped=grouped)
    if scan.shortest or not keeps_shortest(tree):
        return tree

    def is_length(expression: Expression) -> bool:
        return isinstance(tree.terms.get(expression), Length)

    if _is_length_only_bounded(tree) or _is_only_for("min", is_length, before, last, tree):
        return tree.pushed(shortest=Amount(1))
    is_filtered = any(map(varies_with_path(tree), scan.graph.conditions))
    is_longest = not (is_filtered or scan.needs_edges or scan.computation.values) and _is_only_for(
        "max", is_length, before, last, tree
    )
    return tree.pushed(longest_only=True) if is_longest else tree


def _can_heed_multiplicity(before: Sequence[Operator], last: Operator, tree: Tree) -> bool:
    """Tell whether the rows go straight to an aggregate that can multiply, or are only counted by `COUNT {}`."""
    for operator in before:
        if has_effect(operator) or isinstance(operator, Limit | Distinct):
            return False
        if isinstance(operator, Yield) and not operator.is_transparent:
            return False
    if not isinstance(last, Aggregate):
        return tree.scan.context.counter is not None
    calls = [call for call in last.calls if not call.distinct]
    has_star = isinstance(last.clause, Projection) and last.clause.star
    return not has_star and all(call.name in ("count", "sum", "avg", "min", "max") for call in calls)


def _is_length_only_bounded(tree: Tree) -> bool:
    """Tell whether nothing is seen of the paths but that one is short enough."""
    scan = tree.scan
    bounds = filter(None, (length_bound_in(each, tree) for each in scan.graph.conditions))
    lengths = {bound.length for bound in bounds}
    return not (scan.counted_by or scan.columns.whole) and all(read.span in lengths for read in scan.columns.inside)


def _is_only_for(
    name: str, is_measure: Callable[[Expression], bool], before: Sequence[Operator], last: Operator, tree: Tree
) -> bool:
    """Tell whether all that is seen of the paths between two ends is the `min` or the `max` of one measure."""
    if not isinstance(last, Aggregate) or any(has_effect(each) or isinstance(each, Limit) for each in before):
        return False
    unseen = (Project, Distinct) if last.keeps_order else (Project, Distinct, Sort)
    seen = [root for each in before for root in each.reads if not isinstance(each, unseen) or may_raise(root, tree)]
    seen += [
        *last.keys,
        *(call for call in last.calls if call.name != name or not all(map(is_measure, call.arguments))),
    ]
    return not any(map(varies_with_path(tree), seen)) and counting_call(last, tree, tree.after(last)) is None


def _with_picked_step(before: Sequence[Operator], last: Operator, tree: Tree) -> Tree:
    """For `min(last(rs).at)`, one last step for each end will do. The slice has to read values in any case."""
    calls = [call for call in last.calls if call.name in ("min", "max")] if isinstance(last, Aggregate) else []
    found = function_of_end(calls[0].arguments[0], tree) if calls and calls[0].arguments else None
    if not found or found[1].of_nodes:
        return tree
    if not _is_only_for(calls[0].name, lambda each: function_of_end(each, tree) == found, before, last, tree):
        return tree
    return tree.pushed(picked_by=(found[1], Statistic.LEAST if calls[0].name == "min" else Statistic.GREATEST))


def _grouped_ends(segment: Segment, before: Sequence[Operator], last: Operator, tree: Tree) -> GroupedEnds | None:
    scan, graph, upstream = tree.scan, tree.scan.graph, tree.scan.context.upstream
    if not upstream.runs_once or upstream.is_ordered or scan.context.match.optional or graph.has_searches:
        return None
    if scan.counted_by or not segment.exact or segment.left == segment.right or given_in(segment.expression):
        return None
    if any(mentioned(each) & graph.read for each in graph.conditions):
        return None
    for start, end in segment.ends, segment.ends[::-1]:
        counts, keys = _distinct_counts(start, end, before, last, tree)
        near, far = (narrowness_of(each, scan) for each in (start, end))
        if keys and scan.columns.seen == {start, end} and end not in scan.scope:
            return GroupedEnds(start, end, keys, counts)
        if scan.columns.seen == {end} and far <= min(near, Narrowness.SELECTED):
            parts = map(mentioned, [*graph.conditions, *graph.nodes[end]])
            is_apart = all(names == {end} or end not in names for names in parts)
            return GroupedEnds(start, end, (), counts) if is_apart else None
    return None


def _distinct_counts(
    start: str, end: str, before: Sequence[Operator], last: Operator, tree: Tree
) -> tuple[tuple[FunctionCall, ...], tuple[Expression, ...]]:
    """Return the calls and the keys of an aggregate that only counts the distinct ends, by properties of the start."""
    if not isinstance(last, Aggregate) or not is_told_by_labels(end, tree.scan.graph):
        return (), ()
    if not all(_only_renames(each, tree) for each in before) or getattr(last.clause, "grouping", None):
        return (), ()
    counted = [
        inlined(each, tree) for call in last.calls if call.name == "count" and call.distinct for each in call.arguments
    ]
    keys = tuple(filter(None, (inlined(key, tree) for key in last.keys)))
    are_counts = [each.name for each in counted if isinstance(each, Variable)] == [end] * len(last.calls)
    fits = are_counts and len(keys) == len(last.keys) and all(identified(key) == start for key in keys)
    return (last.calls, keys) if fits else ((), ())


def _only_renames(operator: Operator, tree: Tree) -> bool:
    if isinstance(operator, Yield):
        return operator.is_transparent and not operator.is_optional
    return isinstance(operator, Project) and not any(may_raise(each, tree) for each in operator.reads)
