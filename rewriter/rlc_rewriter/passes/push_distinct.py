"""Notes that one row for each different value will do, where nothing later would notice that a row is repeated.

`DISTINCT`, `EXISTS`, `min`, `count(DISTINCT x)`, `LIMIT 1` and a write such as `DETACH DELETE x` all have that effect.
"""

from __future__ import annotations

from rlc_rewriter.logical.multiplicity import what_counts_rows
from rlc_rewriter.logical.operators import Tree


def push_distinct(tree: Tree) -> Tree:
    return tree.pushed(counted_by=what_counts_rows(tree.operators, tree))
