"""Drops what nothing reads, and notes which ends and which parts of the paths are left for the scan to give."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.logical.columns import required_columns
from rlc_rewriter.logical.operators import Tree


def prune_columns(tree: Tree) -> Tree:
    graph, required = tree.scan.graph, required_columns(tree)
    if graph.read - required.roots and not graph.obstacle:
        graph = replace(graph, segments=[replace(each, read=each.read & required.roots) for each in graph.segments])
    return tree.pushed(graph=graph, required=required)
