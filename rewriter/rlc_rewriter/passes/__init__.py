"""The passes, in their order. Each takes a tree and returns one, which is the same object if it has changed nothing."""

from __future__ import annotations

from collections.abc import Callable

from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.passes.choose_start import choose_start
from rlc_rewriter.passes.inline_aliases import inline_aliases
from rlc_rewriter.passes.merge_segments import merge_segments
from rlc_rewriter.passes.normalise_expressions import normalise_expressions
from rlc_rewriter.passes.prune_columns import prune_columns
from rlc_rewriter.passes.push_aggregate import push_aggregate
from rlc_rewriter.passes.push_best_paths import push_best_paths
from rlc_rewriter.passes.push_distinct import push_distinct
from rlc_rewriter.passes.push_filters import push_filters
from rlc_rewriter.passes.push_folds import push_folds
from rlc_rewriter.passes.push_limit import push_limit
from rlc_rewriter.passes.push_path_filters import push_path_filters
from rlc_rewriter.passes.push_step_comparisons import push_step_comparisons
from rlc_rewriter.passes.push_step_filters import push_step_filters
from rlc_rewriter.passes.push_unwind import push_unwind
from rlc_rewriter.passes.push_value_limits import push_value_limits

PASSES: tuple[Callable[[Tree], Tree], ...] = (
    inline_aliases,
    normalise_expressions,
    push_filters,
    push_step_filters,
    push_step_comparisons,
    push_value_limits,
    push_path_filters,
    push_filters,
    push_distinct,
    prune_columns,
    merge_segments,
    push_unwind,
    push_folds,
    push_aggregate,
    push_best_paths,
    push_limit,
    choose_start,
)
"""`push_filters` comes twice: it pins the ends that a step filter may read, and each filter that goes may free more."""


def optimised(tree: Tree) -> Tree:
    for each in PASSES:
        tree = each(tree)
    return tree
