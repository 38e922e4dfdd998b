"""Whether some of a pattern's rows would do as well as all: for a `LIMIT`, or for the least or greatest length."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from rlc_rewriter.analysis.downstream import Downstream
from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, aggregates_in, merges_rows
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import counting_aggregate
from rlc_rewriter.analysis.path_uses import ENDS, Part, Uses
from rlc_rewriter.analysis.scopes import column_of, paging_of, scope_after, unwrapped
from rlc_rewriter.cypher.syntax import (
    Clause,
    Constant,
    Expression,
    Node,
    Parameter,
    Projection,
    Query,
    SingleQuery,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.questions import Amount, Ranking


def amount_of(*expressions: Expression | None, extra: int = 0) -> Amount | None:
    """The sum of those that are given, if each is a whole number or a parameter."""
    given = [unwrapped(each) for each in expressions if each]
    parameters = tuple(each.name for each in given if isinstance(each, Parameter))
    numbers = [each.value for each in given if isinstance(each, Constant) and type(each.value) is int]
    return Amount(extra + sum(numbers), parameters) if len(parameters) + len(numbers) == len(given) else None


def limit_after(context: MatchContext, query: Query) -> Amount | None:
    """The statement's `LIMIT`, if any result with that many rows is right whichever rows led to it."""
    if not isinstance(query, SingleQuery) or context.match not in query.clauses or context.match.optional:
        return None
    if context.upstream.is_ordered:
        return None
    downstream = context.downstream.clauses
    for position, clause in enumerate(downstream, 1):
        # A function that we do not know may aggregate.
        if effect_of(clause):
            return None
        if isinstance(clause, Projection) and aggregates(clause):
            return None
        if not (paging := paging_of(clause)):
            continue
        is_filtered = isinstance(clause, Projection) and clause.where
        # Pages that are fetched by SKIP should fit together, though Neo4j does not promise it.
        if paging.order or paging.skip or is_filtered or not all(map(_keeps_each_row, downstream[position:])):
            return None
        return amount_of(paging.limit) if paging.limit else None
    return None


@dataclass(frozen=True, slots=True)
class Page:
    """No row after the first `rows` is seen, and none has been merged with another before that."""

    rows: Amount
    for_each_pair: bool
    """Whether that many shortest paths for each pair of ends will do."""
    ranking: Ranking | None
    """If that many paths will do in all: which ones."""


def page_after(names: set[str], uses: Uses, downstream: Downstream) -> Page | None:
    """`names` hold a path, or its relationships."""
    flow, skips = _Flow(set(names), uses), list[Expression | None]()
    ranking, keeps_rows, keeps_pairs = Ranking.ANY, True, True
    is_total = is_by_pairs = True
    for clause in downstream.clauses:
        if effect_of(clause) or (isinstance(clause, Projection) and merges_rows(clause)):
            return None
        flow.through(clause)
        if paging := paging_of(clause):
            if paging.order:
                first, *others = paging.order
                is_by_length, is_descending = flow.is_length(first), 0 in paging.descending
                ranking = (Ranking.LONGEST if is_descending else Ranking.SHORTEST) if is_by_length else Ranking.ANY
                is_total = is_by_length and not others and not any(skips)
                is_by_pairs = not any(skips) and not flow.is_read_by(others if is_by_length else paging.order)
            skips.append(paging.skip)
            if paging.limit:
                rows = amount_of(paging.limit, *skips)
                for_each_pair = keeps_pairs and is_by_pairs and ranking is not Ranking.LONGEST
                return Page(rows, for_each_pair, ranking if keeps_rows and is_total else None) if rows else None
        if dropping := clause.where if isinstance(clause, Projection) else None if paging else clause:
            if any(skips):
                return None
            keeps_rows, keeps_pairs = False, keeps_pairs and not flow.is_read_by([dropping])
    return None


def is_only_for(aggregate: str, names: set[str], uses: Uses, downstream: Downstream) -> bool:
    """Whether all that is seen of the paths between two ends is the `min` or the `max` of their lengths."""
    flow = _Flow(set(names), uses)
    for clause in downstream.clauses:
        if effect_of(clause):
            return False
        if isinstance(clause, Projection) and (clause.grouping or aggregates(clause)):
            calls = list(aggregates_in(clause))
            excused = [call for call in calls if call.name == aggregate and all(map(flow.is_length, call.arguments))]
            keys = clause.grouping.keys if clause.grouping else []
            seen = flow.is_read_by([*(item.expression for item in clause.items), *keys, *calls], excused)
            return not (seen or clause.star) and counting_aggregate(clause) is None
        flow.through(clause)
        rest, paging = clause.where if isinstance(clause, Projection) else clause, paging_of(clause)
        if (paging and (paging.skip or paging.limit)) or (rest and flow.is_read_by([rest])):
            return False
    return False


@dataclass(slots=True)
class _Flow:
    """The variables that depend on a path, beyond its ends, and those of them that are its length."""

    derived: set[str]
    uses: Uses
    lengths: set[str] = field(default_factory=set)

    def is_length(self, expression: Expression) -> bool:
        inner = unwrapped(expression)
        if isinstance(inner, Variable):
            return inner.name in self.lengths
        return any(use.span is inner and use.part is Part.LENGTH for use in self.uses.found)

    def is_read_by(self, roots: Iterable[Node], excused: Iterable[Node] = ()) -> bool:
        left_out = {node for root in excused for node in descendants(root)}
        left_out.update(use.variable for use in self.uses.found if use.part in ENDS)
        variables = (node for root in roots for node in descendants(root) if isinstance(node, Variable))
        # A column with no alias can be named by its text, in backticks.
        return any(
            each not in left_out and (each.name in self.derived or "(" in each.name or "[" in each.name)
            for each in variables
        )

    def through(self, clause: Clause) -> None:
        if isinstance(clause, Projection):
            columns = {name: item.expression for item in clause.items if (name := column_of(item))}
            derived = {name for name, value in columns.items() if self.is_read_by([value])}
            lengths = {name for name, value in columns.items() if self.is_length(value)}
            self.derived, self.lengths = (
                self.derived - columns.keys() | derived,
                self.lengths - columns.keys() | lengths,
            )
        else:
            declared = scope_after(clause, frozenset())
            self.derived |= declared if self.is_read_by([clause]) else set()
            self.lengths -= declared


def _keeps_each_row(clause: Clause) -> bool:
    if not isinstance(clause, Projection) or merges_rows(clause) or clause.where or effect_of(clause):
        return False
    return not (clause.paging and (clause.paging.skip or clause.paging.limit))
