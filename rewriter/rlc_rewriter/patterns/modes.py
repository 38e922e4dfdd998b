"""What a `MATCH`'s paths may not repeat, whether a keyword says so or a condition."""

from __future__ import annotations

from rlc_native.matches import Mode
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Iteration, Operation, Variable
from rlc_rewriter.patterns.preconditions import chooses, lone_segment
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.patterns.trails import may_turn_back

_ALL_NODES = ("nodes",)
_BUT_EITHER_END = {("tail", "nodes"), ("tail", "reverse", "nodes")}


def distinct_nodes(path: str, mode: Mode) -> str:
    """The condition, as `mode_of` knows it, that makes a trail acyclic or simple."""
    chains = [_ALL_NODES] if mode is Mode.ACYCLIC else sorted(_BUT_EITHER_END)
    lists = ("(".join([*chain, path]) + ")" * len(chain) for chain in chains)
    return " AND ".join(f"all(i IN {each} WHERE single(j IN {each} WHERE j = i))" for each in lists)


def mode_of(context: MatchContext, graph: QueryGraph) -> tuple[Mode, list[Expression]]:
    """And the conditions that say no more than it does."""
    mode, segment = Mode.WALK if context.match.follows_walks else Mode.TRAIL, lone_segment(graph)
    if segment is None:
        return mode, []
    path = segment.path
    mode = Mode[path.mode] if path.mode and path.mode != "WALK" else mode
    early = [each for each in graph.conditions if not chooses(path) or path.start <= each.start < path.end]
    tests = {_list_without_repeats(each, segment.names): each for each in early if len(segment.names) == 1}
    if _ALL_NODES in tests:
        return Mode.ACYCLIC, [tests[_ALL_NODES]]
    # A simple path may go along an edge and back, which is no trail.
    if mode is Mode.TRAIL and tests.keys() >= _BUT_EITHER_END and not may_turn_back(segment.unfiltered):
        return Mode.SIMPLE, [tests[each] for each in sorted(_BUT_EITHER_END)]
    return mode, []


def _list_without_repeats(condition: Expression, paths: set[str]) -> tuple[str, ...] | None:
    """For `all(a IN xs WHERE single(b IN xs WHERE a = b))`: the functions by which `xs` is made from the path."""
    outer = unwrapped(condition)
    if not isinstance(outer, Iteration) or outer.kind != "all" or len(outer.inner) != 1:
        return None
    inner = unwrapped(outer.inner[0])
    if not isinstance(inner, Iteration) or inner.kind != "single" or len(inner.inner) != 1:
        return None
    test, names = unwrapped(inner.inner[0]), {outer.variables[0].name, inner.variables[0].name}
    if not isinstance(test, Operation) or test.operator != "=" or len(names - paths) != 2:
        return None
    are_compared = {each.name for each in test.operands if isinstance(each, Variable)} == names
    chain = _functions_of(outer.outer[0], paths)
    return chain if are_compared and chain == _functions_of(inner.outer[0], paths) else None


def _functions_of(expression: Expression, paths: set[str]) -> tuple[str, ...] | None:
    chain = []
    while isinstance(expression, FunctionCall) and len(expression.arguments) == 1:
        chain.append(expression.name)
        expression = expression.arguments[0]
    return tuple(chain) if isinstance(expression, Variable) and expression.name in paths else None
