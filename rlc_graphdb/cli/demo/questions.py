"""Chooses what to ask of a graph, and finds the right answers by a plain search."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from rlc_graphdb.edgefiles import Edges
from rlc_rewriter.cypher.names import quote

_TYPES_TRIED = 12
_SOURCES_TRIED = 12
_PAIRS = 4
_CANDIDATES = 200

Neighbours = dict[str, list[str]]


@dataclass(frozen=True)
class Case:
    parameters: dict[str, Any]
    answer: bool | int


@dataclass(frozen=True)
class Question:
    title: str
    written: str
    best: str | None
    """This is None where Cypher has no better form than the one that is written."""
    cases: list[Case]
    is_under_writes: bool = False


def choose_questions(edges: Edges) -> list[Question]:
    """Return the questions that this graph has cases for: one where every node reaches every other has no "no"."""
    chance = random.Random(0)
    types = _choose_types(edges)
    steps = [_neighbours(edges, type_) for type_ in types]
    nodes = edges.nodes()
    starts = [node for node in steps[0] if any(middle in steps[-1] for middle in steps[0][node])] or list(steps[0])
    reach = {source: _search(steps, source) for source in chance.sample(starts, min(len(starts), _SOURCES_TRIED))}
    sources = sorted(reach, key=lambda source: -len(reach[source]))
    # A "no" is worth timing if a path could have ended at its target, as far as the target's own edges tell.
    ends = list(dict.fromkeys(target for targets in steps[-1].values() for target in targets))

    def pairs(answer: bool, pool: list[str]) -> list[Case]:
        cases: list[Case] = []
        for source in sources:
            targets = [node for node in pool if (node in reach[source]) == answer]
            if targets and len(cases) < _PAIRS:
                cases.append(Case({"s": source, "t": chance.choice(targets)}, answer))
        return cases

    source, reached = sources[0], reach[sources[0]]
    candidates = chance.sample(nodes, min(len(nodes), _CANDIDATES))
    path = "(s)(()" + "".join(f"-[:{quote(type_)}]->()" for type_ in types) + ")+(t)"
    start = "MATCH (s:Node {id: $s})"

    def forms(template: str) -> tuple[str, str]:
        before, _, after = template.partition("...")
        return f"{before}MATCH {path}{after}", f"{before}MATCH SHORTEST 1 {path}{after}"

    pair = forms(f"{start}, (t:Node {{id: $t}}) RETURN EXISTS {{ ... }}")
    among = forms(f"{start}, (t:Node) WHERE t.id IN $ts AND EXISTS {{ ... }} RETURN count(t)")
    count, _ = forms(f"{start} ... RETURN count(DISTINCT t)")
    # SHORTEST with an open end runs for minutes and ignores its timeout, so the best form tests each node.
    _, count_each = forms(f"{start}, (t:Node) WHERE EXISTS {{ ... }} RETURN count(t)")
    everything = [Case({"s": source}, len(reached))]
    questions = [
        Question("Does s reach t? Yes", *pair, pairs(True, ends)),
        Question("Does s reach t? No", *pair, pairs(False, ends) or pairs(False, nodes)),
        Question(
            f"How many of {len(candidates)}?",
            *among,
            [Case({"s": source, "ts": candidates}, len(reached.intersection(candidates)))],
        ),
        Question("How many in all?", count, count_each, everything),
        Question("The same, under writes", count, count_each, everything, is_under_writes=True),
    ]
    return [question for question in questions if question.cases]


def _choose_types(edges: Edges) -> tuple[str, ...]:
    """Return the two types that alternate most, or the commonest alone if no type follows another.

    The types differ, so every node that a walk reaches is also reached by a trail, which is what Cypher asks for.
    """
    common = [type_ for type_, _ in Counter(edges.types).most_common(_TYPES_TRIED)]
    leaving: dict[str, set[str]] = {type_: set() for type_ in common}
    entering: dict[str, set[str]] = {type_: set() for type_ in common}
    for source, type_, target in edges:
        if type_ in leaving:
            leaving[type_].add(source)
            entering[type_].add(target)

    def alternation(types: tuple[str, ...]) -> tuple[int, int]:
        first, second = types
        onward, again = len(entering[first] & leaving[second]), len(entering[second] & leaving[first])
        return min(onward, again), onward

    best = max(permutations(common, 2), key=alternation, default=None)
    return best if best and any(alternation(best)) else (common[0],)


def _neighbours(edges: Edges, wanted: str) -> Neighbours:
    neighbours = defaultdict(list)
    for source, type_, target in edges:
        if type_ == wanted:
            neighbours[source].append(target)
    return dict(neighbours)


def _search(steps: list[Neighbours], source: str) -> set[str]:
    """Return the nodes at the end of one or more rounds of the steps."""
    seen: list[set[str]] = [set() for _ in steps]
    frontier = {source}
    while frontier:
        for step, arrived in zip(steps, seen, strict=True):
            frontier = {target for node in frontier for target in step.get(node, ()) if target not in arrived}
            arrived |= frontier
    return seen[-1]
