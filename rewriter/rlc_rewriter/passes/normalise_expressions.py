"""Gives each expression over a path or its lists a normal form, so that no later pass need know its spelling."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.fallible import fallible_in
from rlc_rewriter.analysis.scopes import mentioned, unwrapped
from rlc_rewriter.cypher.syntax import (
    Expression,
    FunctionCall,
    Iteration,
    Node,
    Operation,
    Path,
    Subquery,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.conditions import integer_in
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.step_values import counted, folded
from rlc_rewriter.logical.substitution import with_value
from rlc_rewriter.logical.terms import ElementFunction, Elements, EndElement, Length, Part, Term, WholePath
from rlc_rewriter.plan import NotApplicable

_LISTS = {"nodes": Part.NODES, "relationships": Part.EDGES}
_ENDS = {Part.NODES: (Part.FIRST_NODE, Part.LAST_NODE), Part.EDGES: (Part.FIRST_EDGE, Part.LAST_EDGE)}


def normalise_expressions(tree: Tree) -> Tree:
    graph = tree.scan.graph
    if not graph.read or graph.obstacle:
        return tree
    normaliser = _Normaliser(tree)
    for root in *graph.conditions, *(each for operator in tree.operators for each in operator.reads):
        for node in reversed(descendants(root)):
            if term := normaliser.term_of(node):
                normaliser.terms[node] = term
    return replace(tree, terms=normaliser.terms)


class _Normaliser:
    """It is shown each node after those below it, and each alias after its definition."""

    def __init__(self, tree: Tree) -> None:
        self.terms: dict[Node, Term] = {}
        self._tree, self._graph = replace(tree, terms=self.terms), tree.scan.graph
        paths, lists = self._graph.path_names
        symbols = {name: tree.scan.variables[name] for name in self._graph.read}
        self._roots = {
            symbol: WholePath(name, symbol)
            if name in paths
            else Elements(name, symbol, Part.EDGES if name in lists else None)
            for name, symbol in symbols.items()
        }

    def term_of(self, node: Node) -> Term | None:
        if isinstance(node, Variable) and (symbol := self._tree.symbols.get(node)):
            if symbol not in self._tree.aliases:
                return self._roots.get(symbol)
            term = self.terms.get(self._tree.aliases[symbol])
            return term and replace(term, via=symbol)
        if isinstance(node, FunctionCall) and len(node.arguments) == 1 and (term := self.terms.get(node.arguments[0])):
            return self._call(node.name, term)
        if isinstance(node, Operation) and any(each in self.terms for each in node.operands):
            return self._operation(node)
        if isinstance(node, FunctionCall) and node.name == "size" and len(node.arguments) == 1:
            kept = unwrapped(node.arguments[0])
            if isinstance(kept, Iteration) and kept.kind == "filter":
                return counted(kept, term) if isinstance(term := self.terms.get(kept.outer[0]), Elements) else None
        if isinstance(node, Iteration) and node.kind == "reduce":
            return folded(node, self._tree)
        if isinstance(node, Iteration) and isinstance(term := self.terms.get(node.outer[0]), Elements):
            return _comprehension(node, term)
        return None

    def _call(self, name: str, term: Term) -> Term | None:
        if isinstance(term, WholePath):
            if name in _LISTS:
                return Elements(term.root, term.via, _LISTS[name])
            return Length(term.root, term.via) if name in ("length", "path_length") else None
        if isinstance(term, EndElement) and name in ("startnode", "endnode"):
            return self._node_of(term, is_start=name == "startnode")
        if not isinstance(term, Elements):
            return None
        if name in ("head", "last"):
            return self._end(term, is_last=name == "last")
        if name == "reverse":
            return replace(term, is_reversed=not term.is_reversed)
        return self._size(term) if name == "size" else _sliced(term, 1, 0) if name == "tail" else None

    def _operation(self, node: Operation) -> Term | None:
        first, *others = node.operands
        term = self.terms.get(first)
        if node.operator == "()":
            return term
        if node.operator in ("+", "-") and len(others) == 1:
            if node.operator == "+" and term is None:
                term, others = self.terms.get(others[0]), [first]
            offset = integer_in(others[0])
            if isinstance(term, Length) and offset is not None:
                return replace(term, extra=term.extra + (offset if node.operator == "+" else -offset))
        if not isinstance(term, Elements):
            return None
        if node.operator == "INDEX":
            is_last = integer_in(others[0]) == -1 or self._distance_from_end(others[0], term) == 1
            return self._end(term, is_last) if is_last or integer_in(others[0]) == 0 else None
        if node.operator not in ("SLICE", "SLICE TO"):
            return None
        lower = 0 if node.operator == "SLICE TO" or not others else integer_in(others.pop(0))
        dropped = self._dropped_by(others[0], term) if others else 0
        return None if lower is None or lower < 0 or dropped is None else _sliced(term, lower, dropped)

    def _dropped_by(self, upper: Expression, listed: Elements) -> int | None:
        """Return how many elements a slice's upper bound leaves out at the end, if that is the same for all paths."""
        if (number := integer_in(upper)) is not None:
            return -number if number < 0 else None
        distance = self._distance_from_end(upper, listed)
        # Any further from the end, the bound of a short list would be negative, and count from the end once more.
        return max(0, distance) if distance is not None and distance <= 2 else None

    def _distance_from_end(self, place: Expression, listed: Elements) -> int | None:
        """Return the `n` for which the place is `size(list) - n`."""
        term, size = self.terms.get(place), self._size(listed)
        if not isinstance(term, Length) or size is None:
            return None
        return size.extra - term.extra if self._graph.parts_of(term.root) == self._graph.parts_of(size.root) else None

    def _size(self, listed: Elements) -> Length | None:
        extra = (listed.part is Part.NODES) - sum(listed.skipped)
        is_linear = listed.part and _is_safe(listed) and self._graph.least_length(listed.root) + extra >= 0
        return Length(listed.root, listed.via, extra) if is_linear else None

    def _end(self, listed: Elements, is_last: bool) -> EndElement | None:
        side, size = is_last != listed.is_reversed, self._size(listed)
        if listed.part is None or size is None or listed.skipped[side]:
            return None
        if any(listed.skipped) and self._graph.least_length(listed.root) + size.extra < 1:
            return None
        return EndElement(listed.root, listed.via, _ENDS[listed.part][side], listed.function)

    def _node_of(self, step: EndElement, is_start: bool) -> EndElement | None:
        """Recognise `endNode(last(rs))` and its like, where all steps have one direction and there is always one."""
        directions = self._graph.directions_of(step.root)
        if step.function or step.part not in _ENDS[Part.EDGES] or not self._graph.least_length(step.root):
            return None
        is_last = step.part is Part.LAST_EDGE
        is_outer = directions == {"right" if is_last != is_start else "left"}
        return replace(step, part=_ENDS[Part.NODES][is_last]) if is_outer else None


def _comprehension(node: Iteration, listed: Elements) -> Elements | None:
    """Recognise `[x IN list | value]`, where the value depends on `x` alone."""
    if node.kind != "list" or len(node.inner) != 1:
        return None
    function = ElementFunction(node.variables[0].name, node.inner[0])
    if not mentioned(function.value) <= {function.variable}:
        return None
    if listed.function:
        try:
            function = listed.function._replace(
                value=with_value(function.value, function.variable, listed.function.value)
            )
        except NotApplicable:
            return None
    if any(isinstance(each, Path | Subquery) for each in descendants(function.value)) or effect_of(function.value):
        return None
    is_safe = _is_safe(listed) and not any(fallible_in(function.value, [function.variable]))
    is_identity = is_safe and isinstance(unwrapped(function.value), Variable)
    return replace(listed, function=None if is_identity else function._replace(is_safe=is_safe))


def _is_safe(listed: Elements) -> bool:
    return listed.function is None or listed.function.is_safe


def _sliced(listed: Elements, first: int, last: int) -> Elements:
    left, right = (last, first) if listed.is_reversed else (first, last)
    return replace(listed, skipped=(listed.skipped[0] + left, listed.skipped[1] + right))
