"""A mirror together with the indexes that answer for it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar

from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.overlay_index import OverlayIndex
from rlc_graphdb.index.walks import Walks
from rlc_graphdb.sync.mirror import Mirror, Needs
from rlc_graphdb.sync.shelf import Shelf
from rlc_native.expression import PathExpression

_MOST_EXPRESSIONS = 32
_Kept = TypeVar("_Kept")


@dataclass(frozen=True, slots=True, eq=False)
class Indexed:
    """The mirror's graph is the shelf's, or an overlay on it."""

    mirror: Mirror
    shelf: Shelf
    gained: Needs = field(default_factory=Needs)
    lost: Needs = field(default_factory=Needs)
    """The types and labels by which the overlay may have added walks, and taken some away."""
    _drifted: dict[PathExpression, OverlayIndex] = field(default_factory=dict)
    _walks: dict[PathExpression, Walks] = field(default_factory=dict)

    @property
    def is_overlaid(self) -> bool:
        return self.mirror.graph is not self.shelf.graph

    def index(self, expression: PathExpression) -> LazyIndex | OverlayIndex:
        beneath = self.shelf.index(expression)
        if not self.is_overlaid:
            return beneath
        if (index := self._drifted.get(expression)) is None:
            needs = Needs.of(expression)
            index = OverlayIndex(beneath, self.mirror.graph, needs.meets(self.gained), needs.meets(self.lost))
            _keep(self._drifted, expression, index)
        return index

    def walks(self, expression: PathExpression) -> Walks:
        if (walks := self._walks.get(expression)) is None:
            walks = Walks(self.mirror.graph, expression)
            _keep(self._walks, expression, walks)
        return walks

    def has_labels(self, expression: PathExpression) -> bool:
        return not self.is_overlaid and self.shelf.has_labels(expression)


def _keep(held: dict[PathExpression, _Kept], expression: PathExpression, value: _Kept) -> None:
    if len(held) >= _MOST_EXPRESSIONS:
        held.clear()
    held[expression] = value
