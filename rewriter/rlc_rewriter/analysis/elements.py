"""Whether a row for each node or relationship that lies on any path gives the same result as a row for each path."""

from __future__ import annotations

from rlc_native.matches import Element
from rlc_rewriter.analysis.downstream import Downstream
from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, aggregates_in
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.path_uses import Part, Use
from rlc_rewriter.analysis.scopes import mentioned, paging_of
from rlc_rewriter.cypher.syntax import Clause, Expression, Projection, Unwind, Variable
from rlc_rewriter.cypher.traversal import descendants

_LISTS = {Part.NODES: Element.VERTEX, Part.EDGES: Element.EDGE}
_STEPS = {Part.FIRST_EDGE: Element.FIRST_EDGE, Part.LAST_EDGE: Element.LAST_EDGE}


def element_read_by(uses: list[Use], downstream: Downstream, may_be_empty: bool) -> Element | None:
    """`uses` are all that is read of the paths, apart from their ends, and their rows must not be counted."""
    if len(uses) == 1 and uses[0].part in _STEPS:
        return None if may_be_empty else _STEPS[uses[0].part]
    if not uses or any(use.part not in _LISTS for use in uses):
        return None
    for clause in downstream.clauses:
        if effect_of(clause) or paging_of(clause):
            return None
        if any(clause.start <= use.span.start < clause.end for use in uses):
            if len(uses) == 1:
                return _LISTS[uses[0].part] if _is_unwound(uses[0].span, clause, downstream.after(clause)) else None
            return Element.EDGE if _are_gathered_apart(uses, clause, downstream.after(clause)) else None
    return None


def _is_unwound(listed: Expression, clause: Clause, rest: Downstream) -> bool:
    """Into rows that are not counted: at once, or once it has been given a name or been collected."""
    if isinstance(clause, Unwind):
        return clause.expression is listed and not what_counts_rows(rest)
    if not isinstance(clause, Projection) or clause.final or clause.where or clause.grouping:
        return False
    calls, value, depth = list(aggregates_in(clause)), listed, 1
    if len(calls) == 1 and calls[0].name == "collect" and calls[0].arguments == [listed]:
        value, depth = calls[0], 2
    elif calls:
        return False
    name = next((item.alias.name for item in clause.items if item.alias and item.expression is value), None)
    for _ in range(depth):
        first = next(iter(rest.clauses), None)
        if not (isinstance(first, Unwind) and isinstance(first.expression, Variable) and first.expression.name == name):
            return False
        if (rest := rest.after(first)).needs({first.expression.name}):
            return False
        name = first.variable.name
    return not what_counts_rows(rest)


def _are_gathered_apart(uses: list[Use], first: Clause, rest: Downstream) -> bool:
    """`UNWIND nodes(p) AS n UNWIND relationships(p) AS r`, where no key reads either, and no aggregate both.

    Each relationship with its own two nodes then stands for every combination.
    """
    if len(rest.clauses) < 2 or len({use.part for use in uses}) != len(uses):
        return False
    second, gathering = rest.clauses[:2]
    if not (isinstance(first, Unwind) and isinstance(second, Unwind) and isinstance(gathering, Projection)):
        return False
    if {first.expression, second.expression} != {use.span for use in uses} or not aggregates(gathering):
        return False
    names, calls = {first.variable.name, second.variable.name}, list(aggregates_in(gathering))
    inside = {node for call in calls for node in descendants(call)}
    keys = {node.name for node in descendants(gathering) if isinstance(node, Variable) and node not in inside}
    is_apart = not gathering.star and names.isdisjoint(keys) and not any(names <= mentioned(call) for call in calls)
    return is_apart and not what_counts_rows(rest)
