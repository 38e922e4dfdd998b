"""Binds an automaton's names to one graph's type numbers and vertices, which gives their product."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.pacing import paced, require_room
from rlc_native.automaton import Automaton
from rlc_native.counting import Count
from rlc_native.expression import NodeTest, Step
from rlc_native.layout import INCOMING, LAST_TYPE, MOVE, NO_FILTER, OUTGOING, STAY, Moves
from rlc_native.matches import INCOMING_BUT_LOOPS, LooplessStep
from rlc_native.product import Product

_OPPOSITE = {OUTGOING: INCOMING, INCOMING: OUTGOING, INCOMING_BUT_LOOPS: OUTGOING}


class _Match(NamedTuple):
    """A move without its states."""

    kind: int
    low: int
    high: int
    filter: int


def bind(graph: Graph, automaton: Automaton) -> Product:
    """Transitions that nothing in the graph can match are left out."""
    tests = (atom for _, atom, _ in automaton.transitions if isinstance(atom, NodeTest) and not isinstance(atom, Count))
    tables = _tables(automaton, graph.type_names, graph) if any(tests) else _shared_tables(automaton, graph.type_names)
    return Product(graph.outgoing, graph.incoming, *tables, automaton.accepts_empty, graph.patches)


def _tables(
    automaton: Automaton, type_names: tuple[str, ...], graph: Graph | None = None
) -> tuple[Moves, Moves, NDArray[np.uint8]]:
    """Only a node test needs the graph."""
    filters, numbers = bytearray(), {name: number for number, name in enumerate(type_names)}
    atoms = dict.fromkeys(transition.atom for transition in automaton.transitions)
    matches = {atom: _match(atom, numbers, graph, filters) for atom in paced(atoms)}
    forward = [(source, match, target) for source, atom, target in automaton.transitions if (match := matches[atom])]
    backward = [
        (target, match._replace(kind=_OPPOSITE.get(match.kind, match.kind)), source)
        for source, match, target in paced(forward)
    ]
    return (
        _moves(forward, automaton.state_count, [0]),
        _moves(backward, automaton.state_count, automaton.accepting),
        np.frombuffer(filters, np.uint8),
    )


# Each overlay and each slice is a new graph with the same types.
_shared_tables = lru_cache(32)(_tables)


def _match(atom: Step | NodeTest, numbers: dict[str, int], graph: Graph | None, filters: bytearray) -> _Match | None:
    if isinstance(atom, Count):
        return _Match(atom.kind, atom.lower, atom.upper, NO_FILTER)
    if isinstance(atom, NodeTest):
        assert graph is not None
        passes = np.full(graph.vertex_count, atom.negated)
        for label in atom.labels:
            passes[graph.vertices_with(label)] = not atom.negated
        return _Match(STAY, 0, 0, _append(filters, passes))
    passes = np.full(len(numbers), atom.negated)
    passes[[numbers[name] for name in atom.types if name in numbers]] = not atom.negated
    types = np.flatnonzero(passes)
    if types.size == 0:
        return None
    low, high = int(types[0]), int(types[-1])
    has_gaps = high - low + 1 > types.size
    kind = INCOMING_BUT_LOOPS if isinstance(atom, LooplessStep) else INCOMING if atom.backward else OUTGOING
    return _Match(kind, low, LAST_TYPE if passes[-1] else high, _append(filters, passes) if has_gaps else NO_FILTER)


def _append(filters: bytearray, passes: NDArray[np.bool_]) -> int:
    start = len(filters)
    require_room(start + len(passes))
    filters += passes.tobytes()
    return start


def _moves(transitions: list[tuple[int, _Match, int]], state_count: int, starts: Iterable[int]) -> Moves:
    ordered = sorted(transitions)
    offsets = np.searchsorted([source for source, _, _ in ordered], np.arange(state_count + 1))
    moves = [(match.filter, match.kind, target, match.low, match.high) for _, match, target in ordered]
    return Moves(offsets.astype(np.uint32), np.array(moves, MOVE), np.array(sorted(starts), np.uint32))
