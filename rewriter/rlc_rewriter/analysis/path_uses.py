"""What later clauses read of a path variable: whether it is null, its length, or the path itself."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from rlc_rewriter.analysis.downstream import Downstream
from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, aggregates_in
from rlc_rewriter.analysis.multiplicity import counting_aggregate, counts_tested, is_limit_one
from rlc_rewriter.analysis.scopes import column_of, mentioned, unwrapped
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Item, Node, Operation, Paging, Projection, Variable
from rlc_rewriter.cypher.traversal import descendants


class Length(NamedTuple):
    call: FunctionCall
    variable: Variable
    """A path, or the list of its relationships."""
    extra: int
    """How much more the call gives than the number of relationships."""


def length_in(node: Node, names: Collection[str]) -> Length | None:
    """For `length(p)`, `size(relationships(p))`, `size(nodes(p))` and `size(r)` of one of these variables."""
    if not isinstance(node, FunctionCall) or node.name not in ("length", "size") or len(node.arguments) != 1:
        return None
    subject, extra = node.arguments[0], 0
    if isinstance(subject, FunctionCall) and subject.name in ("nodes", "relationships") and len(subject.arguments) == 1:
        extra, subject = int(subject.name == "nodes"), subject.arguments[0]
    return Length(node, subject, extra) if isinstance(subject, Variable) and subject.name in names else None


def bounded_length(condition: Expression, names: Collection[str]) -> Length | None:
    """For `length(p) <= $most` and its like."""
    comparison = unwrapped(condition)
    if not isinstance(comparison, Operation) or comparison.operator not in ("<", "<=", ">", ">="):
        return None
    lesser, greater = comparison.operands[:: 1 if comparison.operator[0] == "<" else -1]
    return length_in(unwrapped(lesser), names) if mentioned(greater).isdisjoint(names) else None


@dataclass(slots=True)
class Uses:
    whole: bool = False
    lengths: list[Length] = field(default_factory=list)
    unnamed: list[Item] = field(default_factory=list)
    """The items with no alias that hold one of `lengths`."""


def uses_of(name: str, downstream: Downstream) -> Uses:
    uses = Uses(whole=downstream.takes_all)
    for clause in downstream.in_sight():
        nodes = descendants(clause)
        tested = counts_tested(clause)
        explained: list[Node] = []
        for node in nodes:
            if length := length_in(node, [name]):
                uses.lengths.append(length)
                explained.append(length.variable)
            elif isinstance(node, FunctionCall) and node.name == "count" and (not node.distinct or node in tested):
                explained += node.arguments
            elif isinstance(node, Operation) and node.operator in ("IS NULL", "IS NOT NULL"):
                explained += node.operands
        uses.whole |= any(isinstance(node, Variable) and node.name == name and node not in explained for node in nodes)
        for item in clause.items if isinstance(clause, Projection) else ():
            if item.alias is None and any(item.start <= each.call.start < item.end for each in uses.lengths):
                uses.unnamed.append(item)
    return uses


def one_shortest_will_do(paths: set[str], downstream: Downstream) -> bool:
    """Whether one shortest path for each pair of ends gives a result that all paths could have given."""
    lengths: set[str] = set()

    def is_length(expression: Expression) -> bool:
        return _name_of(expression) in lengths or length_in(unwrapped(expression), paths) is not None

    for clause in downstream.clauses:
        if effect_of(clause):
            return False
        tracked = paths | lengths
        paging = clause.paging if isinstance(clause, Projection) else clause
        if isinstance(clause, Projection):
            if clause.grouping or aggregates(clause):
                calls = list(aggregates_in(clause))
                least = [call for call in calls if call.name == "min" and all(map(is_length, call.arguments))]
                excused = {node for call in least for node in descendants(call)}
                keys = clause.grouping.keys if clause.grouping else []
                reads = [(part, tracked) for part in (*(item.expression for item in clause.items), *keys, *calls)]
                reads += [(key, paths) for key in (clause.paging.order if clause.paging else ())]
                seen = any(
                    isinstance(node, Variable) and node.name in names and node not in excused
                    for part, names in reads
                    for node in descendants(part)
                )
                return not (seen or clause.star) and counting_aggregate(clause) is None
            derived = [item for item in clause.items if mentioned(item.expression) & tracked]
            new_paths = {column_of(item) or "" for item in derived if _name_of(item.expression) in paths}
            new_lengths = {column_of(item) or "" for item in derived if is_length(item.expression)}
            opaque = {column_of(item) or "" for item in derived} - new_paths - new_lengths
            renamed = {item.alias.name for item in clause.items if item.alias}
            paths, lengths = (paths - renamed) | new_paths, (lengths - renamed) | new_lengths
        else:
            opaque = set()
        if isinstance(paging, Paging):
            if not is_limit_one(paging):
                return False
            keys = paging.order
            shortest_first = bool(keys) and is_length(keys[0]) and not paging.descending
            others = set().union(*map(mentioned, keys[shortest_first:]))
            # A column with no alias can be named by its text, in backticks.
            return not others & (paths | lengths | opaque) and all(map(str.isidentifier, others))
        rest = clause.where if isinstance(clause, Projection) else clause
        if opaque or (rest and mentioned(rest) & (paths | lengths)):
            return False
    return False


def _name_of(expression: Expression) -> str | None:
    inner = unwrapped(expression)
    return inner.name if isinstance(inner, Variable) else None
