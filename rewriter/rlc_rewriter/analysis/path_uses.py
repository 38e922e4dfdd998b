"""What a statement reads of a path variable, or of a list of a pattern's relationships: some parts, or the whole."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from rlc_rewriter.analysis.downstream import Downstream
from rlc_rewriter.analysis.multiplicity import counts_tested
from rlc_rewriter.analysis.scopes import mentioned, unwrapped
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Constant, Expression, FunctionCall, Item, Node, Operation, Projection, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.splice import Edit


class Part(Enum):
    """Where only parts are read, the variable holds a map with these keys."""

    LENGTH = "length"
    FIRST_NODE = "first_node"
    LAST_NODE = "last_node"
    FIRST_EDGE = "first_edge"
    LAST_EDGE = "last_edge"
    NODES = "nodes"
    EDGES = "edges"


ENDS = frozenset({Part.FIRST_NODE, Part.LAST_NODE})
_LISTS = {"nodes": Part.NODES, "relationships": Part.EDGES}
_PLACES = {Part.NODES: {0: Part.FIRST_NODE, -1: Part.LAST_NODE}, Part.EDGES: {0: Part.FIRST_EDGE, -1: Part.LAST_EDGE}}


class Use(NamedTuple):
    span: Expression
    variable: Variable
    part: Part
    extra: int = 0
    """How much more than the number of relationships a `LENGTH` gives."""


@dataclass(slots=True)
class Uses:
    """Whether a variable is null is no use of it."""

    whole: set[str] = field(default_factory=set)
    found: list[Use] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    """Those with no alias that hold one of the uses."""

    @property
    def parts(self) -> set[Part]:
        return {use.part for use in self.found}

    def of(self, names: Collection[str]) -> Uses:
        return replace(self, found=[use for use in self.found if use.variable.name in names])

    def edits(self, names: Names) -> list[Edit]:
        """By which each use reads the map."""
        edits = list(map(names.keep, self.items))
        for span, variable, part, extra in self.found:
            edits.append(Edit(span, [f" ({quote(variable.name)}.{part.value}{f' + {extra}' * bool(extra)}) "]))
        return edits


def uses_of(paths: Collection[str], lists: Collection[str], conditions: Iterable[Node], downstream: Downstream) -> Uses:
    """In the conditions of the `MATCH`, and in the later clauses."""
    uses, conditions = Uses(), list(conditions)
    for name in sorted({*paths, *lists}):
        sight = downstream.sight_of(name)
        if sight.escapes:
            uses.whole.add(name)
        for root in *conditions, *sight.clauses:
            explained, tested, before = set(sight.passes), counts_tested(root), len(uses.found)
            for node in descendants(root):
                if isinstance(node, FunctionCall) and node.name == "count" and (not node.distinct or node in tested):
                    explained.update(each for each in node.arguments if isinstance(each, Variable))
                elif isinstance(node, Operation) and node.operator in ("IS NULL", "IS NOT NULL"):
                    explained.update(each for each in node.operands if isinstance(each, Variable))
                elif (use := use_in(node, {name} & {*paths}, {name} & {*lists})) and use.variable not in explained:
                    uses.found.append(use)
                    explained.add(use.variable)
                elif isinstance(node, Variable) and node.name == name and node not in explained:
                    uses.whole.add(name)
            for item in root.items if isinstance(root, Projection) else ():
                if item.alias is None and any(item.start <= use.span.start < item.end for use in uses.found[before:]):
                    uses.items.append(item)
    return uses


def use_in(node: Node, paths: Collection[str], lists: Collection[str]) -> Use | None:
    """For `length(p)`, `size(rs)`, `last(nodes(p))`, `rs[0]`, `relationships(p)` and their like."""
    if isinstance(node, Variable):
        return Use(node, node, Part.EDGES) if node.name in lists else None
    if isinstance(node, FunctionCall) and len(node.arguments) == 1:
        subject, place = node.arguments[0], {"head": 0, "last": -1}.get(node.name)
        if isinstance(subject, Variable) and subject.name in paths:
            part = Part.LENGTH if node.name in ("length", "path_length") else _LISTS.get(node.name)
            return Use(node, subject, part) if part else None
    elif isinstance(node, Operation) and node.operator == "INDEX":
        subject, index = node.operands
        place = index.value if isinstance(index, Constant) and type(index.value) is int else None
    else:
        return None
    listed = use_in(subject, paths, lists)
    if listed is None or listed.part not in _PLACES:
        return None
    if isinstance(node, FunctionCall) and node.name == "size":
        return Use(node, listed.variable, Part.LENGTH, int(listed.part is Part.NODES))
    return Use(node, listed.variable, _PLACES[listed.part][place]) if place in (0, -1) else None


class Bound(NamedTuple):
    """A path's length is at most `limit` plus `extra`."""

    length: Use
    limit: Expression
    extra: int


def bound_in(condition: Expression, paths: Collection[str], lists: Collection[str]) -> Bound | None:
    """For `length(p) <= $most` and its like."""
    comparison = unwrapped(condition)
    if not isinstance(comparison, Operation) or comparison.operator not in ("<", "<=", ">", ">="):
        return None
    lesser, greater = map(unwrapped, comparison.operands[:: 1 if comparison.operator[0] == "<" else -1])
    use = use_in(lesser, paths, lists)
    if use is None or use.part is not Part.LENGTH or mentioned(greater) & {*paths, *lists}:
        return None
    return Bound(use, greater, -use.extra - (len(comparison.operator) == 1))
