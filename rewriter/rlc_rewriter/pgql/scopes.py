"""Keeps track of what PGQL's names stand for in the Cypher that is being written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

from rlc_rewriter.pgql.catalog import Catalog, LabeledElements
from rlc_rewriter.pgql.joins import variables_in
from rlc_rewriter.pgql.parser import ParsedQuery
from rlc_rewriter.pgql.tokens import Token

UNKNOWN_ROUNDS = "null"
"""Where quantifiers are nested, a path does not show where each round begins, so their variables cannot be read."""


@dataclass(slots=True, eq=False)
class Binding:
    """A binding says what one variable, column or table stands for."""

    name: str
    """A column that selects it has this heading."""
    cypher: str
    """This expression gives its value, or if it has `rounds`, its value in the round `j`."""
    kind: Literal["vertex", "edge", "value", "table"] = "value"
    labels: tuple[str, ...] = ()
    rounds: str | None = None
    """A variable inside a quantified pattern has a value for each round. This expression counts the rounds."""
    columns: Scope | None = None
    element_number: str | None = None
    match_number: Callable[[], str] | None = None
    key: str = ""
    """A column is looked up by this name."""
    origin: str = ""
    """If a column of a subquery only passes a variable on, this is that variable."""
    is_ambiguous: bool = False


@dataclass(slots=True)
class Scope:
    outer: Scope | None = None
    names: dict[str, Binding] = field(default_factory=dict)
    match_number: Callable[[], str] | None = None
    """This serves `MATCHNUM()` in a `GRAPH_TABLE`, where it names no variable."""

    def find(self, name: Token) -> Binding | None:
        alike = (binding for key, binding in self.names.items() if name.key in (key.upper(), binding.name))
        found = self.names.get(name.key) or next(alike, None)
        if found and found.is_ambiguous:
            name.refuse(f"several columns are called {name.text}: give them aliases")
        return found or (self.outer.find(name) if self.outer else None)

    def add_column(self, key: str, binding: Binding) -> None:
        """Add a column. If it shares its name with another, only `*` can select it."""
        known = self.names.get(key)
        if known and (known.origin or known.cypher) != (binding.origin or binding.cypher):
            self.names[key], key = replace(known, is_ambiguous=True), f"{key}\0{len(self.names)}"
        self.names[key] = binding

    def variables(self) -> set[str]:
        """Return the Cypher variables that its names read."""
        return set().union(*(variables_in(binding.cypher) for binding in self.all()))

    def all(self) -> Iterator[Binding]:
        yield from self.outer.all() if self.outer else ()
        yield from self.names.values()


@dataclass(slots=True)
class TranslationContext:
    """This is the state of one translation. With `indexed`, walks are written as patterns for the index to answer."""

    statement: ParsedQuery
    catalog: Catalog
    indexed: bool
    wanted: set[LabeledElements] = field(default_factory=set)
    placeholders: dict[str, str] = field(default_factory=dict)
    """This says what a placeholder such as `v3_edges` becomes, once it is known how its path is found."""
    path_sums: set[str] = field(default_factory=set)
    subqueries: list[str] = field(default_factory=list)
    private: set[str] = field(default_factory=set)
    """These variables are declared inside the subqueries."""
    _count: int = 0

    def fresh(self) -> str:
        self._count += 1
        return f"v{self._count}"

    @contextmanager
    def in_a_subquery(self) -> Iterator[None]:
        first = self._count + 1
        yield
        self.private.update(f"v{number}" for number in range(first, self._count + 1))
