"""Moves conditions on the ends into the `MATCH`, where they can pin an end or narrow it.

That holds for a later `WITH x WHERE x.key = $t`, and for `last(nodes(p)).key = $t`, which then reads no path.

A condition in a later `WITH` counts as if it stood in the `MATCH`, except in these cases.

- The `MATCH` is optional or has `shortestPath`. After a selector such as `SHORTEST`, only conditions on the ends and
  bounds on the length count.
- A `LIMIT`, a write, an unknown function or an expression that may fail, such as `1 / x.w`, comes between them.
- A condition on the ends may itself fail, as `WHERE x.flag` does if the property is no boolean.
"""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import Expression
from rlc_rewriter.logical.conditions import may_raise, movable_filters, without
from rlc_rewriter.logical.inlining import inlined
from rlc_rewriter.logical.operators import Tree


def push_filters(tree: Tree) -> Tree:
    scan, graph = tree.scan, tree.scan.graph
    own = (each for each in graph.conditions if graph.read & mentioned(each) and not repeats(each))
    changed = {each: new for each in own if (new := _on_ends(each, tree))}
    for operator in movable_filters(tree, past_merges=True):
        if (new := _on_ends(operator.condition, tree)) and mentioned(new) & graph.own_variables:
            changed[operator.condition] = new
    if not changed:
        return tree
    conditions = [*(each for each in scan.graph.conditions if each not in changed), *changed.values()]
    tree = without(changed, tree)
    return tree.pushed(graph=replace(graph, conditions=conditions))


def _on_ends(condition: Expression, tree: Tree) -> Expression | None:
    """A condition on the ends alone also meets nodes that no path leads to, so it must raise no error."""
    return None if may_raise(condition, tree, is_filter=True) else inlined(condition, tree)
