"""Asks for each node or relationship that lies on any path, where the paths' lists are only unwound and not counted.

The summary then holds a list of one element. The same goes for a path of which only the first or last step is read.
"""

from __future__ import annotations

from collections.abc import Sequence

from rlc_native.expression import shortest_walk
from rlc_native.matches import Element, Mode
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import Expression, Iteration, Node
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.columns import references, varies_with_path
from rlc_rewriter.logical.multiplicity import what_counts_rows
from rlc_rewriter.logical.operators import Aggregate, Distinct, Limit, Operator, Project, Sort, Tree, Unwind, has_effect
from rlc_rewriter.logical.scan import PartRead
from rlc_rewriter.logical.terms import Part

_LISTS = {Part.NODES: Element.VERTEX, Part.EDGES: Element.EDGE}
_STEPS = {Part.FIRST_EDGE: Element.FIRST_EDGE, Part.LAST_EDGE: Element.LAST_EDGE}


def push_unwind(tree: Tree) -> Tree:
    scan, reads, segment = tree.scan, tree.scan.columns.inside, tree.scan.graph.lone_segment
    if not reads or segment is None or scan.mode not in (Mode.WALK, Mode.TRAIL):
        return tree
    if (
        scan.columns.whole
        or scan.shortest
        or scan.computation.values
        or any(map(varies_with_path(tree), scan.graph.conditions))
    ):
        return tree
    parts = {read.part for read in reads}
    if len(parts) == 1 and parts <= _STEPS.keys():
        element = None if scan.counted_by or not shortest_walk(segment.expression) else _STEPS[reads[0].part]
    elif len(reads) == 1 and parts <= _LISTS.keys():
        element = _LISTS[reads[0].part] if _is_unwound(reads[0].span, 1, tree.operators, tree) else None
    else:
        element = Element.EDGE if parts == _LISTS.keys() and _are_gathered_apart(reads, tree) else None
    return tree.pushed(element=element) if element else tree


def _is_unwound(listed: Node, depth: int, operators: Sequence[Operator], tree: Tree) -> bool:
    """Tell whether a list is only unwound into rows that are not counted. `depth` is 2 once it has been collected."""
    for at, operator in enumerate(operators, 1):
        if isinstance(operator, Limit | Sort) or has_effect(operator):
            return False
        place = next((place for place, each in enumerate(operator.reads) if _holds(each, listed, depth)), None)
        if isinstance(operator, Aggregate):
            if [call.arguments for call in operator.calls] == [[listed]] and operator.calls[0].name == "collect":
                listed, depth = operator.calls[0], depth + 1
                place = operator.reads.index(listed) if listed in operator.reads else None
            if place is None or operator.calls not in ((), (listed,)):
                return False
        if place is None:
            continue
        if isinstance(operator, Unwind):
            if depth == 1:
                return not what_counts_rows(operators[at:], tree)
            depth -= 1
        elif not isinstance(operator, Project | Aggregate) or place >= len(operator.defines):
            return False
        later = operators[at:]
        uses = _live_references(operator, place, later, tree)
        return len(uses) == 1 and _is_unwound(uses[0], depth, later, tree)
    return False


def _holds(value: Node, listed: Node, depth: int) -> bool:
    """Tell whether the value is the list, or is made from it element by element."""
    while value is not listed and isinstance(value, Expression):
        inner = unwrapped(value)
        if depth == 1 and isinstance(inner, Iteration) and inner.kind in ("list", "filter"):
            inner = inner.outer[0]
        if inner is value:
            return False
        value = inner
    return value is listed


def _live_references(definition: Operator, place: int, later: Sequence[Operator], tree: Tree) -> list[Node]:
    """Return what reads one symbol of an operator, apart from the operator's own `DISTINCT` and from dead items."""
    dead = {item.expression for item, (_, summary) in tree.scan.columns.needless.items() if summary is None}
    readers = (each for each in later if not (isinstance(each, Distinct) and each.clause is definition.clause))
    roots = (root for each in readers for root in each.reads if root not in dead)
    return [*references(definition.defines[place], tree, roots)]


def _are_gathered_apart(reads: list[PartRead], tree: Tree) -> bool:
    """Recognise `UNWIND nodes(p) AS n UNWIND relationships(p) AS r`, where no key reads either, and no aggregate both.

    Each relationship with its own two nodes then stands for every combination.
    """
    others = [each for each in tree.operators if not isinstance(each, Project)]
    if len(reads) != 2 or len(others) < 3 or not isinstance(gathering := others[2], Aggregate):
        return False
    unwinds = [each for each in others[:2] if isinstance(each, Unwind)]
    if {each.reads[0] for each in unwinds} != {read.span for read in reads}:
        return False
    if tree.after(unwinds[0])[:2] != (unwinds[1], gathering):
        return False
    symbols = {each.defines[0] for each in unwinds}

    def read_by(root: Node) -> int:
        return len(symbols.intersection(map(tree.symbols.get, descendants(root))))

    is_apart = not any(map(read_by, gathering.keys)) and all(read_by(call) < 2 for call in gathering.calls)
    return is_apart and not what_counts_rows(tree.after(unwinds[1]), tree)
