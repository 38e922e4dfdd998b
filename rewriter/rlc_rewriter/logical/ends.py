"""Tells what narrows the ends of a segment, and how much of that the index can apply."""

from __future__ import annotations

from contextlib import suppress

from rlc_native.expression import PathExpression, reverse
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import identified, mentioned, unwrapped
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Operation, Property
from rlc_rewriter.filters import given_in
from rlc_rewriter.logical.path_expressions import in_turn, node_test
from rlc_rewriter.logical.query_graph import QueryGraph, Segment
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.plan import NotApplicable


def outward(segment: Segment, start: str, graph: QueryGraph) -> PathExpression:
    """Return the segment from one end, with the labels of the other, so that the index hands back fewer nodes."""
    if start == segment.left:
        return in_turn([segment.expression, *label_tests(segment.right, graph)])
    return in_turn([reverse(segment.expression), *label_tests(segment.left, graph)])


def label_tests(name: str, graph: QueryGraph) -> list[PathExpression]:
    """Return those of the node's labels that the index can test."""
    tests = []
    for pattern in graph.nodes[name]:
        with suppress(NotApplicable):
            tests += [node_test(pattern.labels)] if pattern.labels else []
    return tests


def has_only_known_labels(name: str, graph: QueryGraph) -> bool:
    return len(label_tests(name, graph)) == sum(pattern.labels is not None for pattern in graph.nodes[name])


def is_told_by_labels(name: str, graph: QueryGraph) -> bool:
    """Tell whether the node ends just one segment, and nothing narrows it but labels that the index can test."""
    ends, patterns = [end for part in graph.parts for end in (part.left, part.right)], graph.nodes[name]
    reads = [*map(mentioned, graph.conditions), *(given_in(each.expression) for each in graph.segments)]
    if ends.count(name) > 1 or len(patterns) > 1 or any(name in each for each in reads):
        return False
    return not any(node.properties for node in patterns) and has_only_known_labels(name, graph)


def is_independent(end: str, scan: PathScan) -> bool:
    """Tell whether its node patterns mean the same for every row that comes to the `MATCH`."""
    parts = [part for pattern in scan.graph.nodes[end] for part in (pattern.labels, pattern.properties) if part]
    return end not in scan.scope and not any(mentioned(part) & scan.scope for part in parts)


def tests_of_end(end: str, scan: PathScan) -> list[Expression]:
    """Return the conditions that read it and no other variable."""
    return [each for each in scan.graph.conditions if variables_in(each, scan) == {end} and not repeats(each)]


def variables_in(condition: Expression, scan: PathScan) -> set[str]:
    return mentioned(condition) & (scan.graph.own_variables | scan.scope)


def how_ends_differ(segment: Segment, graph: QueryGraph) -> tuple[bool, list[Expression]]:
    """Tell whether a condition keeps the ends from being one node, and return those that say no more than that."""
    found = {}
    for condition in graph.conditions:
        inner, operators = unwrapped(condition), ["<>", "<", ">"]
        if isinstance(inner, Operation) and inner.operator == "NOT":
            inner, operators = unwrapped(inner.operands[0]), ["="]
        if isinstance(inner, Operation) and inner.operator in operators and compares_ends(inner, segment):
            is_unequal, is_of_values = inner.operator in ("<>", "="), isinstance(inner.operands[0], Property)
            # NaN is unequal to itself. Where one node twice is an error, there is no row for it either way.
            if not (is_unequal and is_of_values) or segment.fails_on_loops:
                found[condition] = is_unequal and not is_of_values
    return bool(found), [condition for condition, is_all in found.items() if is_all]


def compares_ends(comparison: Operation, segment: Segment) -> bool:
    """Tell whether it sets the two ends against each other, or their ids, or one property of both."""
    kinds = {
        each.key if isinstance(each, Property) else (each.name,) if isinstance(each, FunctionCall) else None
        for each in comparison.operands
    }
    ends = set(segment.ends)
    return len(kinds) == 1 and len(ends) == 2 and set(map(identified, comparison.operands)) == ends
