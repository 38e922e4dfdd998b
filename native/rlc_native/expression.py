"""Regular path expressions, as immutable and hashable trees."""

from __future__ import annotations

from dataclasses import dataclass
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
