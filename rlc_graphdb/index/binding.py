"""Binds an automaton's names to one graph's type numbers and vertices, which gives their product."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_native.automaton import Automaton
from rlc_native.counting import Count
from rlc_native.expression import NodeTest, Step
from rlc_native.layout import INCOMING, MOVE, NO_FILTER, OUTGOING, STAY, Moves
from rlc_native.product import Product

_OPPOSITE = {OUTGOING: INCOMING, INCOMING: OUTGOING}


class _Match(NamedTuple):
    """A move without its states."""

    kind: int
    low: int
    high: int
    filter: int


def bind(graph: Graph, automaton: Automaton) -> Product:
    """Transitions that nothing in the graph can match are left out."""
    filters = bytearray()
    atoms = dict.fromkeys(transition.atom for transition in automaton.transitions)
    matches = {atom: _match(graph, atom, filters) for atom in atoms}
    forward = [(source, match, target) for source, atom, target in automaton.transitions if (match := matches[atom])]
    backward = [
        (target, match._replace(kind=_OPPOSITE.get(match.kind, match.kind)), source)
        for source, match, target in forward
    ]
    return Product(
        graph.outgoing,
        graph.incoming,
        _moves(forward, automaton.state_count, [0]),
        _moves(backward, automaton.state_count, automaton.accepting),
        np.frombuffer(filters, np.uint8),
        automaton.accepts_empty,
        graph.patches,
    )


def _match(graph: Graph, atom: Step | NodeTest, filters: bytearray) -> _Match | None:
    if isinstance(atom, Count):
        return _Match(atom.kind, atom.lower, atom.upper, NO_FILTER)
    if isinstance(atom, NodeTest):
        passes = np.full(graph.vertex_count, atom.negated)
        for label in atom.labels:
            passes[graph.vertices_with(label)] = not atom.negated
        return _Match(STAY, 0, 0, _append(filters, passes))
    passes = np.full(len(graph.type_names), atom.negated)
    passes[[graph.type_numbers[name] for name in atom.types if name in graph.type_numbers]] = not atom.negated
    types = np.flatnonzero(passes)
    if types.size == 0:
        return None
    low, high = int(types[0]), int(types[-1])
    has_gaps = high - low + 1 > types.size
    return _Match(
        INCOMING if atom.backward else OUTGOING, low, high, _append(filters, passes) if has_gaps else NO_FILTER
    )


def _append(filters: bytearray, passes: NDArray[np.bool_]) -> int:
    start = len(filters)
    filters += passes.tobytes()
    return start


def _moves(transitions: list[tuple[int, _Match, int]], state_count: int, starts: Iterable[int]) -> Moves:
    ordered = sorted(transitions)
    offsets = np.searchsorted([source for source, _, _ in ordered], np.arange(state_count + 1))
    moves = [(match.filter, match.kind, target, match.low, match.high) for _, match, target in ordered]
    return Moves(offsets.astype(np.uint32), np.array(moves, MOVE), np.array(sorted(starts), np.uint32))
