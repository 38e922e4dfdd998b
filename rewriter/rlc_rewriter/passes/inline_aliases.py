"""Lets the later passes look through an alias: after `WITH nodes(p) AS chain`, `chain[-1]` means `nodes(p)[-1]`."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.cypher.syntax import Expression
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.operators import Aggregate, Project, Tree
from rlc_rewriter.logical.substitution import MOST_NODES
from rlc_rewriter.logical.terms import Symbol


def inline_aliases(tree: Tree) -> Tree:
    """An alias is left alone if it aggregates, has a repeated pattern of its own, or would grow too long."""
    aliases: dict[Symbol, Expression] = {}
    sizes: dict[Symbol | None, int] = {}
    for operator in tree.operators:
        if not isinstance(operator, Project | Aggregate):
            continue
        for symbol, item in zip(operator.defines, operator.items, strict=True):
            value = item.expression
            size = sum(1 + sizes.get(tree.symbols.get(node), 0) for node in descendants(value))
            if size <= MOST_NODES // 2 and not repeats(value) and not aggregates(value):
                aliases[symbol], sizes[symbol] = value, size
    return replace(tree, aliases=aliases) if aliases else tree
