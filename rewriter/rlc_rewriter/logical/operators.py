"""The operators of a logical plan.

Each repeated pattern gets a tree of its own. Its leaf is a `PathScan`, and every other operator has one input, so the
tree is kept as a sequence from the leaf up. Expressions stay syntax, and tables beside the operators say what is known
of them.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

from rlc_rewriter.analysis.context import Ending
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import Clause, Expression, FunctionCall, Item, Node, Variable
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.logical.terms import Symbol, Term


@dataclass(frozen=True, slots=True, eq=False)
class Operator:
    clause: Clause
    """The clause that it comes from. One `WITH` may give several operators."""
    reads: tuple[Node, ...] = ()
    """All that it evaluates. A variable that it sees through a `*` has a node of its own here."""
    defines: tuple[Symbol, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Filter(Operator):
    """A filter tests one conjunct of a `WHERE`."""

    @property
    def condition(self) -> Expression:
        assert isinstance(self.reads[0], Expression)
        return self.reads[0]


@dataclass(frozen=True, slots=True, eq=False)
class Project(Operator):
    """A projection defines a symbol for each of its items, and keeps every row."""

    items: tuple[Item, ...] = ()


@dataclass(frozen=True, slots=True, eq=False)
class Aggregate(Operator):
    items: tuple[Item, ...] = ()
    calls: tuple[FunctionCall, ...] = ()
    """The calls of aggregating functions, with those in the clause's `ORDER BY` and `WHERE`."""
    keys: tuple[Expression, ...] = ()

    @property
    def keeps_order(self) -> bool:
        """Whether it makes a list, which shows the order of its rows."""
        return any(call.name.startswith("collect") for call in self.calls)


@dataclass(frozen=True, slots=True, eq=False)
class Unwind(Operator):
    pass


@dataclass(frozen=True, slots=True, eq=False)
class Distinct(Operator):
    pass


@dataclass(frozen=True, slots=True, eq=False)
class Sort(Operator):
    descending: tuple[int, ...] = ()
    """The places of those keys that are sorted in descending order."""


@dataclass(frozen=True, slots=True, eq=False)
class Limit(Operator):
    skip: Expression | None = None
    limit: Expression | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Yield(Operator):
    """Here the rows leave a `CALL` subquery."""

    is_optional: bool = False
    is_transparent: bool = True
    """Whether the outer query gets just the columns that a single `RETURN` names."""


@dataclass(frozen=True, slots=True, eq=False)
class Opaque(Operator):
    """An opaque operator stays Neo4j's. Unless it has an `effect`, it turns each row into any number of rows."""

    effect: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Output(Operator):
    ending: Ending = Ending.SHOWN


@dataclass(frozen=True, slots=True, eq=False)
class Tree:
    scan: PathScan
    operators: tuple[Operator, ...]
    """They stand in the order in which rows go through them. The last is the `Output`."""
    symbols: Mapping[Node, Symbol]
    """What each variable refers to. A variable that an expression binds for itself has no entry."""
    aliases: Mapping[Symbol, Expression] = field(default_factory=dict)
    """The expression that each inlined symbol stands for."""
    terms: Mapping[Node, Term] = field(default_factory=dict)
    """The normal form of each expression that has one."""

    def pushed(self, **fields: Any) -> Self:
        """Return the tree with these fields of its scan changed."""
        return replace(self, scan=replace(self.scan, **fields))

    def resolved(self, expression: Expression) -> Expression:
        """Look through parentheses and aliases."""
        while isinstance(expression := unwrapped(expression), Variable):
            if (symbol := self.symbols.get(expression)) is None or symbol not in self.aliases:
                break
            expression = self.aliases[symbol]
        return expression

    def after(self, operator: Operator) -> tuple[Operator, ...]:
        return self.operators[self.operators.index(operator) + 1 :]


def has_effect(operator: Operator) -> bool:
    return isinstance(operator, Opaque) and operator.effect is not None
