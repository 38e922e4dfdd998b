"""Budgets that end by script, and the graphs and questions on which a search may take long."""

from itertools import product

import numpy as np

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.answers import Answer, Arguments
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Needs, assemble
from rlc_graphdb.server.columns import Edges, Prefixes
from rlc_native.budget import Budget, Cancelled
from rlc_native.notation import parse_expression
from rlc_rewriter.questions import Column, Enumerate, Fold

MB = 2**20


class Scripted(Budget):
    """Is cancelled after so many checks. Its `checks` measure work as a clock would, but are the same in each run."""

    def __init__(self, allowed=2**62, memory=2**62):
        super().__init__(reserve=lambda total: total <= memory)
        self.allowed, self.checks = allowed, 0

    def check(self):
        self.checks += 1
        if self.checks > self.allowed:
            raise Cancelled


def mirrored(sources, targets, labels=None, room=None):
    """Its relationships have the type `a`."""
    edges = {"a": Edges(np.arange(len(sources)), np.array(sources), np.array(targets))}
    labels = {name: np.array(nodes) for name, nodes in (labels or {}).items()}
    mirror = assemble("neo4j", "", Needs(frozenset("a"), frozenset(labels)), edges, labels, Prefixes("n", "r"))
    return IndexedMirror(mirror, IndexCache(LazyIndex, mirror.graph, Cache(8), room))


def chain(length, room=None):
    return mirrored(np.arange(length - 1), np.arange(1, length), room=room)


def ring(length):
    return mirrored(np.arange(length), np.arange(1, length + 1) % length, {"Mid": [length // 2]})


def clique(size):
    return mirrored(*zip(*(pair for pair in product(range(size), repeat=2) if pair[0] != pair[1]), strict=True))


def tangle(size=300, edges=900):
    return mirrored(*np.random.default_rng(0).integers(size, size=(2, edges)))


def paths(expression, *columns, **changes):
    kind = Enumerate if Column.EDGES in columns or changes.keys() & {"shortest", "first"} else Fold
    return kind(parse_expression(expression), columns=columns, **{"keys": 0} | changes)


def ask(indexed, question, rows, budget):
    return budget.run(Answer(question, Arguments([[f"n{end}" for end in row] for row in rows]), indexed).run, None)
