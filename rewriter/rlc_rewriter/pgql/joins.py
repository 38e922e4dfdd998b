"""Joins the patterns of a `FROM` in an order that suits Neo4j and the index, and tests each condition early."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from rlc_rewriter.pgql.comments import QUOTED

_PIN = re.compile(r"\((?:elementId\()?(v\d+)\)?(?:\.`(?:[^`]|``)*`)? (?:=|IN) ")
_VARIABLE = re.compile(rf"{QUOTED}|\b(v\d+)", re.DOTALL)


def variables_in(cypher: str) -> set[str]:
    return set(filter(None, _VARIABLE.findall(cypher)))


def with_values(cypher: str, values: Mapping[str, str]) -> str:
    """Return the expression with each of these variables replaced by its value."""
    return _VARIABLE.sub(lambda found: values.get(found[1], found[0]), cypher)


def call_subquery(clauses: str, around: set[str]) -> str:
    """Return a `CALL` of the clauses, which imports those of the variables `around` it that they mention."""
    return f"CALL ({', '.join(sorted(around & variables_in(clauses)))}) {{ {clauses} }}"


@dataclass(slots=True, eq=False)
class JoinOperand:
    """An operand is a part of a `FROM`, such as one edge, that binds some variables."""

    write: Callable[[], str]
    """This returns its clauses, or none if it is not needed. It may take conditions by `JoinWriter.where`."""
    ends: tuple[str, ...]
    binds: set[str]
    rank: int = 0
    """Among the operands that have a bound or pinned end, the one with the lowest rank comes first."""
    needs: Callable[[], set[str]] = set
    """The operands that bind these variables must come before it."""
    defines: frozenset[str] = frozenset()
    """No other operand may bind these variables before it."""


class JoinWriter:
    """Collects operands and conditions, and on `flush` writes them out as `clauses`."""

    def __init__(self, bound: Iterable[str]) -> None:
        self.bound = set(bound)
        self.own: list[str] = []
        """These variables have been bound here, and not by an enclosing query."""
        self.pinned: set[str] = set()
        self.clauses: list[str] = []
        self._waiting: list[JoinOperand] = []
        self._conditions: list[tuple[str, set[str]]] = []

    def add(self, operand: JoinOperand) -> None:
        self._waiting.append(operand)

    def require(self, condition: str) -> None:
        self._conditions.append((condition, variables_in(condition)))
        if (pin := _PIN.match(condition)) and variables_in(condition[pin.end() :]) <= self.bound:
            self.pinned.add(pin[1])

    def bind(self, *variables: str) -> None:
        self.own += [each for each in dict.fromkeys(variables) if each not in self.bound]
        self.bound.update(variables)

    def where(self, *variables: str) -> str:
        """Bind the variables, and return a `WHERE` of the conditions that can now be tested, if any."""
        self.bind(*variables)
        unbound = set().union(*(operand.binds for operand in self._waiting)) - self.bound
        ready = [condition for condition, reads in self._conditions if not reads & unbound]
        self._conditions = [each for each in self._conditions if each[1] & unbound]
        return f" WHERE {' AND '.join(ready)}" if ready else ""

    def flush(self) -> None:
        while self._waiting:
            operand = min(self._waiting, key=self._cost)
            if clauses := operand.write():
                self.clauses.append(clauses)
                self.bind(*sorted(operand.binds))
            self._waiting.remove(operand)
            self._filter()
        self._filter()

    def _filter(self) -> None:
        if where := self.where():
            self.clauses.append(f"WITH *{where}")

    def _cost(self, operand: JoinOperand) -> tuple[bool, bool, int]:
        others = [each for each in self._waiting if each is not operand]
        needs = operand.needs() - self.bound
        is_early = any(needs & each.binds or operand.binds & each.defines for each in others)
        return is_early, not any(end in self.bound or end in self.pinned for end in operand.ends), operand.rank
