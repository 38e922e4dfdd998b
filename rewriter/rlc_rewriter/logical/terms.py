"""The normal forms of expressions over a path. Every spelling of one value has the same term.

`last(nodes(p))`, `nodes(p)[length(p)]` and `chain[-1]` after `WITH nodes(p) AS chain` are all the `EndElement` that
is the last node of `p`.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from rlc_rewriter.computation import PathValue
from rlc_rewriter.cypher.syntax import Expression


@dataclass(frozen=True, slots=True, eq=False)
class Symbol:
    """A symbol is one variable. Each `WITH` defines new symbols, even where it passes a name on."""

    name: str
    is_element: bool = False
    """Whether a pattern has bound it to a node or to a single relationship."""
    is_imported: bool = False
    """Whether it only passes on a variable of an enclosing query, which cannot be given another value."""


class Part(Enum):
    """Where only parts of a path are read, its variable holds a *summary*: a map with these keys."""

    LENGTH = "length"
    FIRST_NODE = "first_node"
    LAST_NODE = "last_node"
    FIRST_EDGE = "first_edge"
    LAST_EDGE = "last_edge"
    NODES = "nodes"
    EDGES = "edges"
    VALUES = "values"


ENDS = frozenset({Part.FIRST_NODE, Part.LAST_NODE})


class ElementFunction(NamedTuple):
    """This is a value that is computed from one node or relationship, as in `[variable IN ... | value]`."""

    variable: str
    value: Expression
    is_safe: bool = True
    """Whether it raises no error for any element."""


@dataclass(frozen=True, slots=True)
class Term:
    root: str
    """The variable of the `MATCH` that holds the path, or a list of its nodes or relationships."""
    via: Symbol
    """The variable through which the expression reads it: the root, or an alias."""


@dataclass(frozen=True, slots=True)
class WholePath(Term):
    pass


@dataclass(frozen=True, slots=True)
class Elements(Term):
    """The term is a list of the path's nodes or relationships, or of a function of each."""

    part: Part | None
    """This is None for a variable in a repeated group whose list has only some of them."""
    skipped: tuple[int, int] = (0, 0)
    """How many are left out at the left end of the pattern, and at the right."""
    is_reversed: bool = False
    function: ElementFunction | None = None


@dataclass(frozen=True, slots=True)
class Length(Term):
    """The term is the number of the path's relationships, plus `extra`."""

    extra: int = 0


@dataclass(frozen=True, slots=True)
class EndElement(Term):
    """The term is the first or last node or relationship, or a function of it."""

    part: Part
    function: ElementFunction | None = None


@dataclass(frozen=True, slots=True)
class Folded(Term):
    """The term is a sum, a product, or the least or greatest of some value of each step."""

    value: PathValue
    start: Expression | None = None
    """If the initial value is no plain number, this is it. Neo4j then adds it, or multiplies by it, afterwards."""
