"""What it takes to list and count a pattern's matches, where it matters how many runs of an automaton a walk has."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from functools import lru_cache

from rlc_native.automaton import MAX_TRANSITIONS, Automaton, Transition
from rlc_native.expression import (
    Alternation,
    Concatenation,
    NodeTest,
    PathExpression,
    Repeat,
    Step,
    children,
    longest_walk,
    map_children,
    shortest_walk,
)
from rlc_native.positions import ExpressionTooLarge, Positions, members

# A kind of move, after those of `counting`. Only `product_graph_builder` tells it from `INCOMING`.
INCOMING_BUT_LOOPS = 5


class Mode(IntEnum):
    """A mode says what a path may not repeat: nothing, an edge, a vertex, or a vertex but as its two ends.

    The numbers are those of product_graph.pxd.
    """

    WALK = 0
    TRAIL = 1
    ACYCLIC = 2
    SIMPLE = 3


class Element(Enum):
    """Which of a path's vertices and edges are meant."""

    VERTEX = auto()
    EDGE = auto()
    FIRST_EDGE = auto()
    LAST_EDGE = auto()


@dataclass(frozen=True, slots=True)
class LooplessStep(Step):
    """The backward half of an undirected step. The forward half has taken the loops."""


@lru_cache(128)
def match_automaton(expression: PathExpression) -> Automaton:
    """Has a run for each row that Cypher gives: one for each way in which a path divides among the repeats.

    It is Ilie and Yu's follow automaton, with transitions that coincide kept apart. Its `accepting` also speaks of the
    start state before any transition.
    """
    positions = Positions(_unambiguous(expression))
    last = positions.last | positions.accepts_empty
    kinds = [(follow, last >> position & 1) for position, follow in enumerate(positions.follow)]
    states = {kind: state for state, kind in enumerate(dict.fromkeys(kinds))}
    if sum(follow.bit_count() for follow, _ in states) > MAX_TRANSITIONS:
        raise ExpressionTooLarge(f"The expression's automaton has more than {MAX_TRANSITIONS:,} transitions")
    transitions = tuple(
        Transition(state, positions.atoms[position], states[kinds[position]])
        for (follow, _), state in states.items()
        for position in members(follow)
    )
    accepting = frozenset(state for (_, accepts), state in states.items() if accepts)
    return Automaton(len(states), transitions, accepting, positions.accepts_empty)


def without_upper_bound(expression: PathExpression) -> PathExpression:
    """Where one repeat alone varies in length, a bound on the walk's length can stand in for its upper bound."""
    parts = expression.parts if isinstance(expression, Concatenation) else (expression,)
    varying = [part for part in parts if shortest_walk(part) != longest_walk(part)]
    if len(varying) != 1 or not isinstance(repeat := varying[0], Repeat):
        return expression
    if repeat.upper is None or repeat.upper < repeat.lower or shortest_walk(repeat.body) != longest_walk(repeat.body):
        return expression
    return Concatenation(tuple(replace(repeat, upper=None) if part is repeat else part for part in parts))


def _unambiguous(expression: PathExpression) -> PathExpression:
    """Cypher has two kinds of alternation: of a step's directions, and of a node's labels."""
    if not isinstance(expression, Alternation):
        return map_children(expression, _unambiguous)
    options = expression.options
    if steps := [option for option in options if isinstance(option, Step)]:
        return Alternation(tuple(LooplessStep(s.types, s.negated, True) if s.backward else s for s in steps))
    firsts = (Concatenation((*map(_negated, options[:at]), option)) for at, option in enumerate(options))
    return Alternation(tuple(map(_unambiguous, firsts)))


def _negated(test: PathExpression) -> PathExpression:
    if isinstance(test, NodeTest):
        return replace(test, negated=not test.negated)
    return (Concatenation if isinstance(test, Alternation) else Alternation)(tuple(map(_negated, children(test))))
