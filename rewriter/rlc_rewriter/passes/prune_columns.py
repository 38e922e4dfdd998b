"""Drops what nothing reads, and notes which ends and which parts of the paths are left for the scan to give."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.logical.columns import required_columns
from rlc_rewriter.logical.operators import Tree


def prune_columns(tree: Tree) -> Tree:
    graph, required = tree.scan.graph, required_columns(tree)
    if (unread := graph.read - required.roots) and not graph.obstacle:
        segments = [replace(each, read=each.read - unread) for each in graph.segments]
        graph = replace(graph, segments=segments, own_variables=graph.own_variables - unread)
    return tree.pushed(graph=graph, required=required)
