"""Puts a `MATCH` together again as a run of clauses, in which a rule joins the ends of each link its own way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from rlc_rewriter.analysis.barriers import BARRIER
from rlc_rewriter.analysis.effects import may_fail, repeats
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.lowering import step_of
from rlc_rewriter.patterns.pins import anchored_nodes, pin_of, pinned_nodes
from rlc_rewriter.patterns.shape import Hop, Link, Shape
from rlc_rewriter.patterns.trails import overlap
from rlc_rewriter.patterns.writing import all_of, node, relationship
from rlc_rewriter.plan import Lookup, Unsuited
from rlc_rewriter.questions import Gathered, Linked, Question
from rlc_rewriter.splice import Edit, Piece, Pieces, joined

_MOST_ROWS = 20_000
# Where a row takes no search of its own, and there is no smaller side to probe instead.
_MOST_CHEAP_ROWS = 250_000


@dataclass(frozen=True, slots=True)
class Order:
    """How to go about a link whose ends are both bound or pinned."""

    pairs: bool
    """Find both ends and test each pair. Otherwise go from one end to all that it reaches."""
    from_right: bool = False
    unpinned: bool = False
    """Test pairs even where an end is neither."""


def orders_for(place: Place, shape: Shape) -> list[Order]:
    """The orders that differ for this `MATCH`, best first. A later one serves where a probe finds too many ends."""
    anchored, bound = anchored_nodes(place, shape), place.approach.scope
    if len(shape.links) == 1 and not shape.hops:
        ends = set(shape.links[0].ends)
        if len(ends) == 1 or ends <= bound or len(ends & anchored) == 1:
            return [Order(pairs=True)]
        if ends & bound:
            return [Order(pairs=True), Order(pairs=False)]
    later = [Order(pairs=False), Order(pairs=False, from_right=True)]
    return [Order(pairs=True), *later] if len(anchored) > 1 else later


@dataclass(frozen=True, slots=True)
class Join:
    """A link whose end `start` is bound. The other is too, unless it is named in `open_end`."""

    link: Link
    start: str
    open_end: str | None


class Body:
    def __init__(self, place: Place, shape: Shape, names: Names, *, safe_conditions_only: bool = False) -> None:
        self.pieces: list[Piece] = []
        self.lookups: list[Lookup] = []
        self._place, self._shape, self._names = place, shape, names
        self._bound = set(place.approach.scope)
        self._unmatched = dict(shape.nodes)
        self._followed: list[Hop] = []
        # Conditions with searches of their own come last, so that no probe runs them.
        self._waiting = [(each, mentioned(each) & shape.declared) for each in shape.conditions if not repeats(each)]
        if safe_conditions_only:
            self._waiting = [each for each in self._waiting if not may_fail(each[0], shape.declared)]

    def joins(self, order: Order) -> Iterator[Join]:
        """Match everything but the links, stopping at each for the caller to join its ends."""
        links, hops = list(self._shape.links), list(self._shape.hops)
        pinned = pinned_nodes(self._shape)
        if order.from_right:
            links.reverse()
        while links or hops:
            parts: list[Link | Hop] = [*links, *hops]
            ends = [end for part in parts for end in (part.left, part.right)[:: -1 if order.from_right else 1]]
            if hop := next((hop for hop in hops if self._bound & {hop.left, hop.right}), None):
                hops.remove(hop)
                self._follow(hop)
            elif link := next((link for link in links if self._bound & {link.left, link.right}), None):
                links.remove(link)
                start, other = (link.left, link.right) if link.left in self._bound else (link.right, link.left)
                paired = other in self._bound or order.unpinned or (order.pairs and other in pinned)
                # A condition that can fail must not meet a node that no path leads to.
                early = {other} - self._bound if paired and not order.unpinned else set()
                held = [each for each in self._waiting if each[1] & early and may_fail(each[0], self._shape.declared)]
                self._waiting = [each for each in self._waiting if each not in held]
                self.bind(start, *([other] if paired else []))
                yield Join(link, start, None if paired else other)
                self._waiting += held
                self.keep_rows(self._ready())
            else:
                narrowed = {end for end in ends if any(each.properties for each in self._shape.nodes[end])}
                self.bind(max(ends, key=lambda end: (end in pinned, end in narrowed)))
        self.bind(*self._unmatched)
        self.keep_rows([[condition] for condition in self._shape.conditions if repeats(condition)])

    def ask(self, question: Question, ends: list[str]) -> str:
        """Look the ends up, as they are bound so far, and return the parameter that will hold the answer."""
        parameter = self._names.fresh("answer")
        approach = self._place.approach
        cheap = isinstance(question, Gathered) or (isinstance(question, Linked) and ends[0] == ends[1])
        most_rows = _MOST_CHEAP_ROWS if cheap else _MOST_ROWS
        probe = approach.probe(self.pieces, ends, self._names.fresh("ends"), most_rows)
        pins = [pin_of(end, self._place, self._shape) for end in ends]
        known = tuple(filter(None, pins)) if all(pins) else ()
        self.lookups.append(Lookup(question, parameter, probe, most_rows, approach.blanks, known))
        return f"${parameter}"

    def bind(self, *nodes: str, where: Pieces = ()) -> None:
        """Match those of the nodes that are not matched yet."""
        patterns: list[Pieces] = []
        for name in nodes:
            if name in self._unmatched:
                patterns += [node(pattern, name) for pattern in self._unmatched.pop(name)] or [[f"({quote(name)})"]]
        if patterns:
            self._match(joined(", ", patterns), nodes, [where] if where else [])

    def bind_each(self, name: str, element_ids: Pieces) -> None:
        """Match a node to each of a list of element ids."""
        each = self._names.fresh("id")
        self.pieces += ["UNWIND ", *element_ids, f" AS {each} "]
        self.bind(name, where=[f"elementId({quote(name)}) = {each}"])

    def bind_all(self) -> None:
        """Note that the pieces have matched every variable."""
        self._bound |= self._shape.declared

    def declare(self, name: str, value: str) -> None:
        self._bound.add(name)
        self.pieces += [f"WITH *, {value} AS {quote(name)} "]

    def keep_rows(self, conditions: list[Pieces]) -> None:
        if conditions:
            self.pieces += [BARRIER, *all_of(conditions), " "]

    def edit(self) -> Edit:
        """The edit that puts the body in the place of the `MATCH`."""
        place, shape = self._place, self._shape
        if place.test:
            return Edit(place.test, [" EXISTS { ", *self.pieces, "} "])
        # A subquery keeps our variables out of sight, and can be optional as a whole.
        columns = ", ".join(map(quote, sorted(shape.declared & self._bound)))
        if not columns:
            if place.sequel.takes_all:
                raise Unsuited("a * follows a pattern that has no variable of its own; name the columns")
            columns = f"true AS {self._names.fresh('matched')}"
        imports = ", ".join(map(quote, sorted(mentioned(place.match) & place.approach.scope)))
        opening = f" {'OPTIONAL ' if place.match.optional else ''}CALL ({imports}) {{ "
        return Edit(place.match, [opening, *self.pieces, f"RETURN {columns} }} "])

    def _follow(self, hop: Hop) -> None:
        pattern = hop.pattern
        # In one MATCH, no relationship is used twice.
        distinct: list[Pieces] = [
            [f"{quote(hop.name)} <> {quote(other.name)}"]
            for other in self._followed
            if not self._place.match.follows_walks and overlap(step_of(pattern.types), step_of(other.pattern.types))
        ]
        self._followed.append(hop)
        path = [f"({quote(hop.left)})", *relationship(pattern, hop.name), f"({quote(hop.right)})"]
        self._match(path, (hop.left, hop.name, hop.right), distinct)
        self.bind(hop.left, hop.right)

    def _match(self, patterns: Pieces, names: tuple[str, ...], conditions: list[Pieces]) -> None:
        self._bound.update(names)
        conditions = conditions + self._ready()
        self.pieces += ["MATCH ", *patterns, *([" WHERE ", *all_of(conditions)] if conditions else []), " "]

    def _ready(self) -> list[Pieces]:
        """Take the conditions whose variables are all bound."""
        ready: list[Pieces] = [[condition] for condition, reads in self._waiting if reads <= self._bound]
        self._waiting = [(condition, reads) for condition, reads in self._waiting if not reads <= self._bound]
        return ready
