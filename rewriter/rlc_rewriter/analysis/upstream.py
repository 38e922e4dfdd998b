"""What precedes a pattern, as the text of a read that arrives at the same rows. A probe is made from it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rlc_rewriter.analysis.effects import effect_of, repeats
from rlc_rewriter.analysis.scopes import Scope, conjuncts, declared_by, mentioned, scope_after
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Clause,
    Expression,
    Group,
    Item,
    Node,
    Paging,
    Path,
    Projection,
    Query,
    RelationshipPattern,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.splice import Edit, Piece, Pieces

# The original may stop early, at a LIMIT. The probe must not go on for ever through rows that it has seen.
_ROWS_READ = 1_000_000


@dataclass(frozen=True, slots=True)
class Upstream:
    """A probe is a guess: the rewritten statement asks the database about any end that the probe missed."""

    pieces: tuple[Piece, ...] = ()
    blanks: tuple[Edit, ...] = ()
    depth: int = 0
    """How many subqueries the pieces leave open."""
    scope: Scope = frozenset()
    imported: Scope = frozenset()
    """The variables of an enclosing query, which no `WITH` drops."""
    obstacle: str | None = None
    """Why nothing from here on may be probed."""
    may_be_summaries: Scope = frozenset()
    """The variables that depend on the path of an earlier pattern, whose rewrite may give them other values."""

    @property
    def imports_by_with(self) -> bool:
        """Whether a subquery has just been opened that sees only what its first clause, a `WITH`, names."""
        return self.pieces[-1:] == ("CALL { ",)

    @property
    def runs_once(self) -> bool:
        """Whether the query that the pattern stands in is run once, and not for each row of another."""
        return not self.depth or all(isinstance(piece, str) for piece in self.pieces)

    @property
    def in_same_query(self) -> list[Node]:
        """The user's text since the innermost subquery was opened. A subquery begins with one row."""
        openings = (at for at, piece in enumerate(self.pieces) if isinstance(piece, str) and piece.startswith("CALL "))
        return [piece for piece in self.pieces[max(openings, default=0) :] if isinstance(piece, Node)]

    @property
    def is_ordered(self) -> bool:
        chained = [node for piece in self.pieces if isinstance(piece, Query) for node in descendants(piece)]
        pagings = (piece.paging if isinstance(piece, Projection) else piece for piece in (*self.pieces, *chained))
        return any(isinstance(paging, Paging) and paging.order for paging in pagings)

    def through(self, clause: Clause) -> Upstream:
        return self.then([clause], scope_after(clause, self.scope))

    def then(self, pieces: Pieces, scope: Scope) -> Upstream:
        obstacle, summaries = self.obstacle, self.may_be_summaries
        for piece in pieces:
            if isinstance(piece, Node):
                obstacle, summaries = obstacle or obstacle_in(piece), _with_paths_of(piece, summaries)
        pieces = (*self.pieces, *pieces, " ")
        return Upstream(pieces, self.blanks, self.depth, scope | self.imported, self.imported, obstacle, summaries)

    def inside(self, imports: Scope, *, by_leading_with: bool = False) -> Upstream:
        """Open a subquery."""
        # An earlier rewrite may have dropped variables that nothing reads.
        listed = "*" if imports == self.scope and imports else ", ".join(map(quote, sorted(imports)))
        opening = "CALL { " if by_leading_with else f"CALL ({listed}) {{ "
        imported = frozenset() if by_leading_with else imports
        return replace(self, pieces=(*self.pieces, opening), depth=self.depth + 1, scope=imports, imported=imported)

    def without_searches(self, where: Expression | None) -> Upstream:
        """Leave out the conditions that search paths, which are the ones that the probe is for."""
        blanks = [Edit(conjunct, [" true "]) for conjunct in conjuncts(where) if repeats(conjunct)]
        return replace(self, blanks=(*self.blanks, *blanks))

    def probe(self, pieces: Pieces, values: list[str], column: str, most_rows: int) -> list[Piece]:
        """A read that goes on with the pieces, and returns one list of the distinct `[value, ...]`."""
        row = f"[{', '.join(values)}] AS {column}"
        closing = f" RETURN {row} }}" + f" RETURN {column} }}" * (self.depth - 1) + f" WITH {column}"
        return [
            *self.pieces,
            *pieces,
            closing if self.depth else f" WITH {row}",
            f" LIMIT {_ROWS_READ} WITH DISTINCT {column} LIMIT {most_rows + 1} RETURN collect({column})",
        ]


def obstacle_in(node: Node) -> str | None:
    effect = effect_of(node)
    return effect and f"the pattern comes after {effect}, which must not run twice"


def _with_paths_of(clause: Node, names: Scope) -> Scope:
    """Add the variables of the clause's repeated paths and lists, and the aliases that pass any of the names on."""
    for node in descendants(clause) if names or repeats(clause) else ():
        if isinstance(node, Path | RelationshipPattern) and node.variable and repeats(node):
            names |= {node.variable.name}
        elif isinstance(node, Group):
            names |= set(declared_by(node.path))
        elif isinstance(node, Item) and node.alias and mentioned(node.expression) & names:
            names |= {node.alias.name}
    return names
