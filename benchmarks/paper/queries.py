"""Sets of true and of false queries."""

import itertools
import json
import random
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from benchmarks.graphs import RandomGraph
from rlc_native.kbs import minimum_repeat

Kernel: TypeAlias = tuple[int, ...]
# Each kernel one or more times, in turn. An RLC query has one kernel.
Constraint: TypeAlias = tuple[Kernel, ...]

MOST_TRIALS = 50_000
# Trials end early once they have found this many targets.
MOST_ENDS = 10_000_000


class Query(NamedTuple):
    source: int
    target: int
    constraint: Constraint


Workload: TypeAlias = dict[bool, list[Query]]


def expression(constraint: Constraint) -> str:
    return "/".join(f"({'/'.join(map(str, kernel))})+" for kernel in constraint)


def kernels(graph: RandomGraph, length: int) -> list[Kernel]:
    """The minimum repeats of one length over the labels that occur."""
    sequences = itertools.product(np.flatnonzero(np.bincount(graph.types)).tolist(), repeat=length)
    return [sequence for sequence in sequences if minimum_repeat(sequence) == sequence]


def draw(searches: Any, vertex_count: int, constraints: Sequence[Constraint], count: int) -> Workload:
    """`count` queries of each answer, between two different vertices.

    The paper draws uniformly until it has enough, but a true query can be one in millions. So true ones come from
    uniform trials of a source and a constraint, each weighted by its number of targets, which tends to the same.
    """
    chance = random.Random(0)

    def trial() -> tuple[int, Constraint]:
        return chance.randrange(vertex_count), chance.choice(constraints)

    def targets(source: int, constraint: Constraint) -> list[int]:
        ends = [source]
        for kernel in constraint:
            ends = searches.ends(ends, kernel)
        if source in ends:
            ends.remove(source)
        return ends

    def reaches(source: int, target: int, constraint: Constraint) -> bool:
        if len(constraint) == 1:
            return bool(searches.bidirectional(source, target, constraint[0]))
        return target in targets(source, constraint)

    trials, weights, total = [], [], 0
    while len(trials) < MOST_TRIALS and total < MOST_ENDS:
        source, constraint = trial()
        ends = targets(source, constraint)
        trials.append((source, constraint, ends))
        weights.append(len(ends))
        total += weights[-1]
    if not total:
        raise SystemExit("The graph has too few true queries: choose a larger --scale")
    true = [Query(s, chance.choice(ends), c) for s, c, ends in chance.choices(trials, weights, k=count)]
    false: list[Query] = []
    while len(false) < count:
        (source, constraint), target = trial(), chance.randrange(vertex_count)
        if target != source and not reaches(source, target, constraint):
            false.append(Query(source, target, constraint))
    return {True: true, False: false}


def authors_queries(folder: Path) -> Workload:
    """Those that the paper's authors drew and answered for Advogato."""
    return {
        answer: [
            Query(query["source"], query["target"], (tuple(map(int, query["labelConstraint"])),))
            for query in json.loads((folder / f"advogato-{name}.json").read_text())
        ]
        for answer, name in ((True, "positive"), (False, "negative"))
    }
