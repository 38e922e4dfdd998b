"""Puts the pieces of a `FROM` in an order that suits Neo4j and the index, each condition as early as it can go."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

_PIN = re.compile(r"\((?:elementId\()?(v\d+)\)?(?:\.`(?:[^`]|``)*`)? (?:=|IN) ")
QUOTED = r"'(?:[^'\\]|\\.)*+'|`[^`]*+`"
_VARIABLE = re.compile(rf"{QUOTED}|\b(v\d+)", re.DOTALL)


def variables_in(cypher: str) -> set[str]:
    return set(filter(None, _VARIABLE.findall(cypher)))


@dataclass(slots=True, eq=False)
class Piece:
    """`write` gives its clauses, or none if it turns out not to be needed. It may take conditions by `Pieces.where`."""

    write: Callable[[Pieces], str]
    ends: tuple[str, ...]
    binds: set[str]
    rank: int = 0
    """Of those that touch what is known, a lower one comes first."""
    needs: Callable[[], set[str]] = set
    """Variables of other pieces that must come before it."""
    defines: frozenset[str] = frozenset()
    """Variables that no other piece may bind before it."""


class Pieces:
    def __init__(self, bound: Iterable[str]) -> None:
        self.bound = set(bound)
        self.own: list[str] = []
        """The variables that have been bound here, and not by an enclosing query."""
        self.pinned: set[str] = set()
        self.clauses: list[str] = []
        self._waiting: list[Piece] = []
        self._conditions: list[tuple[str, set[str]]] = []

    def add(self, piece: Piece) -> None:
        self._waiting.append(piece)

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
        unbound = set().union(*(piece.binds for piece in self._waiting)) - self.bound
        ready = [condition for condition, reads in self._conditions if not reads & unbound]
        self._conditions = [each for each in self._conditions if each[1] & unbound]
        return f" WHERE {' AND '.join(ready)}" if ready else ""

    def flush(self) -> None:
        while self._waiting:
            piece = min(self._waiting, key=self._cost)
            self.clauses.append(piece.write(self))
            self._waiting.remove(piece)
            if where := self.where(*(sorted(piece.binds) if self.clauses[-1] else ())):
                self.clauses.append(f"WITH *{where}")
        if where := self.where():
            self.clauses.append(f"WITH *{where}")

    def _cost(self, piece: Piece) -> tuple[bool, bool, int]:
        others = [each for each in self._waiting if each is not piece]
        needs = piece.needs() - self.bound
        is_early = any(needs & each.binds or piece.binds & each.defines for each in others)
        return is_early, not any(end in self.bound or end in self.pinned for end in piece.ends), piece.rank
