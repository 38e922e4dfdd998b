"""Takes conditions apart: into comparisons that must all hold, and into a test of each element of a list."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from rlc_rewriter.analysis.counts import MIRRORED, compared_with_zero
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Iteration, Node, Operation, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.conditions import integer_in
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.substitution import operation
from rlc_rewriter.logical.terms import Elements, Length, Part
from rlc_rewriter.plan import NotApplicable

_OPPOSITE = {"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_OPERATOR = re.compile(r"\s*(<=|>=|<>|!=|<|>|=)\s*")


def conjuncts_of(condition: Expression, tree: Tree, holds: bool = True) -> Iterator[Expression]:
    """Yield conditions that are all true just where this one is true, or false. That assumes that no value is NaN."""
    test = tree.resolved(condition)
    operator = test.operator if isinstance(test, Operation) else ""
    if isinstance(test, Operation) and operator in ("NOT", "AND" if holds else "OR"):
        for operand in test.operands:
            yield from conjuncts_of(operand, tree, holds != (operator == "NOT"))
    elif isinstance(test, Operation) and operator == "CHAIN" and holds:
        for left, right in pairwise(test.operands):
            if not (between := _OPERATOR.fullmatch(tree.scan.names.text_of(Node(left.end, right.start)))):
                raise NotApplicable("a comment stands in a chain of comparisons")
            yield operation(between[1].replace("!=", "<>"), left, right)
    elif isinstance(test, Operation) and operator in MIRRORED and not holds:
        yield operation(_OPPOSITE[operator], *test.operands)
    else:
        yield test if holds else operation("NOT", test)


class ForEach(NamedTuple):
    """A condition is true just where the iteration's test is true of `all` elements, false of all, or true of none."""

    iteration: Iteration
    kind: Literal["all", "none", "none is kept"]

    def predicate(self, test: Expression) -> Expression:
        """Return what must be true of each element, given the iteration's test or a rewriting of it."""
        if self.kind == "none is kept":
            return operation("OR", operation("IS NULL", test), operation("NOT", test))
        return operation("NOT", test) if self.kind == "none" else test


def without_negations(condition: Expression, tree: Tree) -> tuple[Expression, bool]:
    test, holds = tree.resolved(condition), True
    while isinstance(test, Operation) and test.operator == "NOT":
        test, holds = tree.resolved(test.operands[0]), not holds
    return test, holds


def for_each(condition: Expression, tree: Tree) -> ForEach | None:
    """Recognise `all`, `none`, `NOT any`, a filtered list that is empty, and one that has kept its size."""
    test, holds = without_negations(condition, tree)
    if isinstance(test, Iteration):
        if (test.kind, holds) not in (("all", True), ("none", True), ("any", False)):
            return None
        return ForEach(test, "all" if test.kind == "all" else "none")
    if (compared := compared_with_zero(test)) and (kept := _filtered(compared[0], "size", tree)):
        return ForEach(kept, "none is kept") if compared[1] != holds else None
    if holds and (kept := _filtered(test, "isempty", tree)):
        return ForEach(kept, "none is kept")
    if holds and isinstance(test, Operation) and test.operator == "=":
        for one, other in test.operands, test.operands[::-1]:
            if (kept := _filtered(one, "size", tree)) and _is_size_of(other, kept.outer[0], tree):
                return ForEach(kept, "all")
    return None


class Positions(NamedTuple):
    """An iteration goes over `range(...)`, with `extra` more rounds than the path has steps."""

    root: str
    extra: int
    places: dict[Node, tuple[Elements, int]]
    """Each `list[i + k]` in its test, with its list and the place in the path that it reads in the first round."""


def positions_in(iteration: Iteration, tree: Tree) -> Positions | None:
    """Recognise `i IN range(0, size(rs) - 2)` and its like."""
    call, name = tree.resolved(iteration.outer[0]), iteration.variables[0].name
    if not (isinstance(call, FunctionCall) and call.name == "range" and len(call.arguments) in (2, 3)):
        return None
    first, last, *stride = call.arguments
    lowest, highest = integer_in(first), tree.terms.get(last)
    if lowest is None or not isinstance(highest, Length) or any(integer_in(each) != 1 for each in stride):
        return None
    places: dict[Node, tuple[Elements, int]] = {}
    parts = tree.scan.graph.parts_of(highest.root)
    for node in descendants(iteration.inner[0]):
        if isinstance(node, Operation) and node.operator == "INDEX":
            listed, offset = tree.terms.get(node.operands[0]), _offset_from(name, node.operands[1], tree)
            if isinstance(listed, Elements) and offset is not None:
                is_plain = listed.part and not (listed.is_reversed or listed.skipped[1]) and lowest + offset >= 0
                if not is_plain or tree.scan.graph.parts_of(listed.root) != parts:
                    return None
                places[node] = listed, lowest + offset + listed.skipped[0]
    return Positions(highest.root, highest.extra - lowest + 1, places)


def _offset_from(name: str, index: Expression, tree: Tree) -> int | None:
    """Return the `k` of `i + k`."""
    index = tree.resolved(index)
    if isinstance(index, Variable):
        return 0 if index.name == name and index not in tree.symbols else None
    if not (isinstance(index, Operation) and index.operator in ("+", "-") and len(index.operands) == 2):
        return None
    for own, other in index.operands, index.operands[:: -1 if index.operator == "+" else 1]:
        if (offset := _offset_from(name, own, tree)) is not None and (more := integer_in(other)) is not None:
            return offset + (more if index.operator == "+" else -more)
    return None


def _filtered(call: Expression, function: str, tree: Tree) -> Iteration | None:
    """Return the argument of `function([x IN list WHERE ...])`."""
    call = tree.resolved(call)
    if not (isinstance(call, FunctionCall) and call.name == function and len(call.arguments) == 1):
        return None
    kept = tree.resolved(call.arguments[0])
    return kept if isinstance(kept, Iteration) and kept.kind == "filter" and kept.inner else None


def _is_size_of(number: Expression, listed: Expression, tree: Tree) -> bool:
    size, elements = tree.terms.get(number), tree.terms.get(listed)
    if not (isinstance(size, Length) and isinstance(elements, Elements) and elements.part):
        return False
    return size.root == elements.root and size.extra == (elements.part is Part.NODES) - sum(elements.skipped) >= 0
