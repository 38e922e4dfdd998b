"""Regular path expressions, as immutable and hashable trees."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from math import inf
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Step:
    """One edge whose type is among `types`, or with `negated` is not. Negating no types gives any edge."""

    types: frozenset[str]
    negated: bool = False
    backward: bool = False


@dataclass(frozen=True, slots=True)
class NodeTest:
    """No edge: the walk's current node has one of `labels`, or with `negated` has none of them."""

    labels: frozenset[str]
    negated: bool = False


@dataclass(frozen=True, slots=True)
class Concatenation:
    """Each part in turn. With no parts, the empty walk."""

    parts: tuple[PathExpression, ...]


@dataclass(frozen=True, slots=True)
class Alternation:
    """Any one of the options. With no options, no walk at all."""

    options: tuple[PathExpression, ...]


@dataclass(frozen=True, slots=True)
class Repeat:
    """The body from `lower` to `upper` times. An `upper` of None sets no bound."""

    body: PathExpression
    lower: int
    upper: int | None


PathExpression: TypeAlias = Step | NodeTest | Concatenation | Alternation | Repeat


def children(expression: PathExpression) -> tuple[PathExpression, ...]:
    """The expressions directly inside this one."""
    match expression:
        case Concatenation(inner) | Alternation(inner):
            return inner
        case Repeat(body):
            return (body,)
    return ()


def map_children(expression: PathExpression, change: Callable[[PathExpression], PathExpression]) -> PathExpression:
    if isinstance(expression, Repeat):
        return replace(expression, body=change(expression.body))
    if isinstance(expression, Concatenation | Alternation):
        return type(expression)(tuple(map(change, children(expression))))
    return expression


def map_atoms(expression: PathExpression, change: Callable[[Step | NodeTest], PathExpression]) -> PathExpression:
    if isinstance(expression, Step | NodeTest):
        return change(expression)
    return map_children(expression, lambda child: map_atoms(child, change))


def atoms(expression: PathExpression) -> Iterator[Step | NodeTest]:
    """Every step and node test, from left to right."""
    pending = [expression]
    while pending:
        current = pending.pop()
        if isinstance(current, Step | NodeTest):
            yield current
        pending.extend(reversed(children(current)))


def reverse(expression: PathExpression) -> PathExpression:
    """The expression that matches the same walks from their other end."""
    match expression:
        case Step():
            return replace(expression, backward=not expression.backward)
        case Concatenation(parts):
            return Concatenation(tuple(map(reverse, reversed(parts))))
        case Alternation(options):
            return Alternation(tuple(map(reverse, options)))
        case Repeat(body, lower, upper):
            return Repeat(reverse(body), lower, upper)
    return expression


def shortest_walk(expression: PathExpression) -> float:
    """The fewest edges that a walk can have."""
    return _walk_length(expression, min)


def longest_walk(expression: PathExpression) -> float:
    return _walk_length(expression, max)


def _walk_length(expression: PathExpression, choose: Callable[[Iterable[float]], float]) -> float:
    lengths = [_walk_length(child, choose) for child in children(expression)]
    if isinstance(expression, Repeat):
        rounds = choose([expression.lower, inf if expression.upper is None else expression.upper])
        return rounds and lengths[0] and rounds * lengths[0]
    if isinstance(expression, Alternation):
        return choose(lengths or [0])
    return sum(lengths) + isinstance(expression, Step)


def named_types(expression: PathExpression) -> frozenset[str]:
    """The edge types that are written in the expression, negated or not."""
    return frozenset(name for atom in atoms(expression) if isinstance(atom, Step) for name in atom.types)


def edge_types(expression: PathExpression) -> frozenset[str] | None:
    """The edge types that a walk can use, or None if a negated step makes every type matter."""
    if any(isinstance(atom, Step) and atom.negated for atom in atoms(expression)):
        return None
    return named_types(expression)


def node_labels(expression: PathExpression) -> frozenset[str]:
    """The node labels that the expression tests."""
    return frozenset(name for atom in atoms(expression) if isinstance(atom, NodeTest) for name in atom.labels)
