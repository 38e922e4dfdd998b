"""Which nodes of a `MATCH` are pinned: narrowed to a few by a property or an id."""

from __future__ import annotations

from rlc_rewriter.analysis.scopes import identified, mentioned, unwrapped
from rlc_rewriter.cypher.syntax import Operation
from rlc_rewriter.patterns.shape import Shape


def pinned_nodes(shape: Shape) -> set[str]:
    pinned = {name for name, patterns in shape.nodes.items() if any(pattern.properties for pattern in patterns)}
    for condition in map(unwrapped, shape.conditions):
        if isinstance(condition, Operation) and condition.operator in ("=", "IN"):
            left, right = condition.operands
            for subject, value in [(left, right), (right, left)][: 2 if condition.operator == "=" else 1]:
                name = identified(subject)
                if name in shape.nodes and not mentioned(value) & shape.declared:
                    pinned.add(name)
    return pinned
