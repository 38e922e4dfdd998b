"""What PGQL's names stand for in the Cypher that is being written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

from rlc_rewriter.pgql.catalog import Catalog, Owners
from rlc_rewriter.pgql.parser import Statement
from rlc_rewriter.pgql.pieces import variables_in
from rlc_rewriter.pgql.tokens import Token


@dataclass(frozen=True, slots=True)
class Rounds:
    """Of a quantified pattern. A variable inside one has a value for each round, and is read only by aggregates."""

    count: str


@dataclass(slots=True, eq=False)
class Binding:
    name: str
    """As a column would be headed."""
    cypher: str
    """For a variable with `rounds`, an expression of the round `j`."""
    kind: Literal["vertex", "edge", "value", "table"] = "value"
    labels: tuple[str, ...] = ()
    rounds: Rounds | None = None
    columns: Scope | None = None
    element_number: str | None = None
    match_number: Callable[[], str] | None = None
    key: str = ""
    """What a column is found by."""
    origin: str = ""
    """For a column of a subquery, the variable that it only passes on, if any."""
    is_ambiguous: bool = False


@dataclass(slots=True)
class Scope:
    outer: Scope | None = None
    names: dict[str, Binding] = field(default_factory=dict)
    match_number: Callable[[], str] | None = None
    """In a `GRAPH_TABLE`, where `MATCHNUM()` names no variable."""

    def find(self, name: Token) -> Binding | None:
        alike = (binding for key, binding in self.names.items() if name.key in (key.upper(), binding.name))
        found = self.names.get(name.key) or next(alike, None)
        if found and found.is_ambiguous:
            name.refuse(f"several columns are called {name.text}: give them aliases")
        return found or (self.outer.find(name) if self.outer else None)

    def add_column(self, key: str, binding: Binding) -> None:
        """One that shares its name with another is left to `*`."""
        known = self.names.get(key)
        if known and (known.origin or known.cypher) != (binding.origin or binding.cypher):
            self.names[key], key = replace(known, is_ambiguous=True), f"{key}\0{len(self.names)}"
        self.names[key] = binding

    def variables(self) -> set[str]:
        """The Cypher variables that its names read."""
        return set().union(*(variables_in(binding.cypher) for binding in self.all()))

    def all(self) -> Iterator[Binding]:
        yield from self.outer.all() if self.outer else ()
        yield from self.names.values()


@dataclass(slots=True)
class Context:
    """One translation. With `indexed`, walks that only the index can answer are written as patterns, and marked."""

    statement: Statement
    catalog: Catalog
    indexed: bool
    wanted: set[Owners] = field(default_factory=set)
    forms: dict[str, str] = field(default_factory=dict)
    """What each stand-in such as `v3_edges` becomes, once it is known how its path is found."""
    path_sums: set[str] = field(default_factory=set)
    subqueries: list[str] = field(default_factory=list)
    private: set[str] = field(default_factory=set)
    """The variables inside those subqueries."""
    _count: int = 0

    def fresh(self) -> str:
        self._count += 1
        return f"v{self._count}"

    @contextmanager
    def in_a_subquery(self) -> Iterator[None]:
        first = self._count + 1
        yield
        self.private.update(f"v{number}" for number in range(first, self._count + 1))
