"""The parts of a path pattern once their names are resolved. Each prints itself as a Cypher pattern."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rlc_native.expression import Alternation, Concatenation, PathExpression, Repeat, Step
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.pgql.joins import variables_in
from rlc_rewriter.pgql.patterns import QuantifiedPattern
from rlc_rewriter.pgql.scopes import Scope


@dataclass(slots=True)
class BoundElement:
    """A vertex or an edge has a Cypher variable here, and the database's names for its labels."""

    name: str
    labels: tuple[str, ...]
    direction: str | None

    def __str__(self) -> str:
        inner = self.name + (":" + "|".join(map(quote, self.labels)) if self.labels else "")
        if self.direction is None:
            return f"({inner})"
        return f"{'<' * (self.direction == 'left')}-[{inner}]-{'>' * (self.direction == 'right')}"

    @property
    def expression(self) -> PathExpression:
        forward = Step(frozenset(self.labels), negated=not self.labels)
        backward = replace(forward, backward=True)
        return {"right": forward, "left": backward}.get(self.direction or "") or Alternation((forward, backward))


@dataclass(slots=True)
class BoundRepeat:
    """A quantified pattern has its own scope. Its `where` and `cost` are written once all variables are declared."""

    group: QuantifiedPattern
    vertices: list[BoundElement]
    links: list[BoundElement | BoundRepeat]
    scope: Scope
    where: str = ""
    cost: str | None = None

    def __str__(self) -> str:
        return self.quantified(self.body)

    @property
    def body(self) -> str:
        return chain_text(self.vertices, self.links) + self.where

    def quantified(self, body: str) -> str:
        return f"({body}){{{self.group.lower},{'' if self.group.upper is None else self.group.upper}}}"

    @property
    def expression(self) -> PathExpression:
        return Repeat(Concatenation(tuple(link.expression for link in self.links)), self.group.lower, self.group.upper)

    @property
    def nested(self) -> list[BoundRepeat]:
        return [link for link in self.links if isinstance(link, BoundRepeat)]

    @property
    def names(self) -> list[str]:
        """These are the variables of its own vertices and edges. One that stands twice is listed twice."""
        return [each.name for each in (*self.vertices, *self.links) if isinstance(each, BoundElement)]

    def reads(self) -> set[str]:
        """Return the variables from outside it that its conditions and its cost read."""
        outside = self.scope.outer.variables() if self.scope.outer else set()
        own = variables_in(f"{self.where} {self.cost}") & outside - set(self.names)
        return own.union(*(inner.reads() for inner in self.nested))

    @property
    def is_plain(self) -> bool:
        """A plain repeat can be a Cypher pattern, and a loop can be cut out of any of its walks."""
        ties_steps = len(set(self.names)) < len(self.names) or (bool(self.where) and len(self.links) > 1)
        return not (ties_steps or self.nested) and self.group.upper != 0


def chain_text(vertices: list[BoundElement], links: list[BoundElement | BoundRepeat]) -> str:
    """Write the vertices, with a link between each two, as one Cypher pattern."""
    return str(vertices[0]) + "".join(f"{link}{vertex}" for link, vertex in zip(links, vertices[1:], strict=True))
