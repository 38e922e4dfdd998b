"""Graphs whose nodes and relationships have values, and the plain Python that computes along their paths."""

import operator
from collections import defaultdict
from functools import reduce
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.answers import Answer, Arguments
from rlc_graphdb.engine.step_values import Kind, ValueStore
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Needs, assemble
from rlc_graphdb.server.columns import Edges, Prefixes
from rlc_native.budget import Budget
from rlc_native.values import Extension
from rlc_rewriter.computation import StepValue
from rlc_rewriter.questions import Column
from tests.index.walks import LABELS, TYPES

OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_EXTEND = {Extension.PLUS: operator.add, Extension.TIMES: operator.mul, Extension.LEAST: min, Extension.GREATEST: max}


class Time(NamedTuple):
    """This is a point in time, as a slice sends it."""

    kind: Kind
    seconds: int
    nanoseconds: int
    zone: str = ""


def step(name, of_nodes=False):
    return StepValue(None, "r", (), of_nodes, name)


def mirror_of(plain):
    """Each relationship's id is its place in the list."""
    rows = {name: [(at, s, t) for at, (s, own, t) in enumerate(plain.edges) if own == name] for name in TYPES}
    edges = {name: Edges(*np.array(own, np.int64).reshape(-1, 3).T.copy()) for name, own in rows.items()}
    labels = {name: np.array(sorted(nodes)) for name, nodes in plain.labels.items()}
    mirror = assemble("neo4j", "", Needs(frozenset(TYPES), frozenset(LABELS)), edges, labels, Prefixes("n", "r"))
    return IndexedMirror(mirror, IndexCache(LazyIndex, mirror.graph, Cache(8), None))


def answer(indexed, question, rows, data, targets=None, budget=None, parameters=None):
    """Return each table by the nodes of its keys. `data` has for each `StepValue` a list of its values by id."""
    texts, stores = {}, {}
    for each, values in data.items():
        known = {at: value for at, value in enumerate(values) if value is not None}
        stores[each] = ValueStore(texts)
        stores[each].add(np.array([*known], np.int64), [[*v] if isinstance(v, Time) else v for v in known.values()])
    arguments = Arguments(
        [[f"n{end}" for end in row] for row in rows], parameters or {}, targets=targets, values=stores
    )
    found = (budget or Budget()).run(Answer(question, arguments, indexed).run, None)["rows"]
    keys = [tuple(row[: question.keys]) for row in rows]
    return {key: reduce(lambda inner, end: inner[f"n{end}"], key, found) for key in keys}


def by_group(question, tables):
    """Return the rows as maps from their columns, by their keys, ends and length."""
    groups = defaultdict(list)
    for key, table in tables.items():
        for row in table:
            cells = dict(zip(question.columns, row, strict=True))
            groups[key, *map(cells.get, (Column.SOURCE, Column.TARGET, Column.LENGTH))].append(cells)
    return groups


def key_of(question, path):
    return (path.vertices[0], path.vertices[-1])[: question.keys]


def group_of(question, path):
    cells = {Column.SOURCE: path.vertices[0], Column.TARGET: path.vertices[-1], Column.LENGTH: len(path.edges)}
    return key_of(question, path), *(cell if column in question.columns else None for column, cell in cells.items())


def running_values(value, path, data, is_reversed):
    """Return the value before the first step and after each, in the order that the statement takes them."""
    items = path.vertices if value.step.of_nodes else path.edges
    items = items[value.skipped[0] : len(items) - value.skipped[1]][:: -1 if is_reversed else 1]

    def extend(before, weight):
        return None if None in (before, weight) else _EXTEND[value.extension](before, weight)

    weights = [data[value.step][item] for item in items]
    return list(accumulate(weights, extend, initial=value.initial and value.initial.of({})))


def value_of(value, path, data, is_reversed=False):
    if value.extension is Extension.LAST:
        return data[value.step][path.edges[-1]]
    return running_values(value, path, data, is_reversed)[-1]


def keeps_limits(value, path, data, is_reversed):
    for limit in value.limits:
        tested = [value_of(value, path, data, is_reversed)]
        if limit.at_each_step:
            tested = running_values(value, path, data, is_reversed)[1:]
        if not all(each is not None and OPERATORS[limit.operator](each, limit.bound.of({})) for each in tested):
            return False
    return True


def passes(comparison, path, data):
    """Tell whether the path's steps pass the comparison."""
    if comparison.spans_path and not path.edges:
        return False
    pairs = [(path.edges[0], path.edges[-1])] if comparison.spans_path else pairwise(path.edges)
    sides = comparison.earlier, comparison.later
    return all(
        _holds(comparison, *(data[side][edge] if side else 0 for side, edge in zip(sides, pair, strict=True)))
        for pair in pairs
    )


def _holds(comparison, earlier, later):
    if earlier is None or later is None:
        return False
    if comparison.margin is None:
        if isinstance(earlier, str) != isinstance(later, str):
            return comparison.operator == "<>"
        return OPERATORS[comparison.operator](later, earlier)
    if isinstance(earlier, str) or isinstance(later, str):
        return False
    if not comparison.unit:
        return OPERATORS[comparison.operator](later - earlier, comparison.margin.of({}))
    if comparison.margin.sign < 0:
        return _holds(comparison.turned(), later, earlier)
    elapsed = (later.seconds - earlier.seconds) * 10**9 + later.nanoseconds - earlier.nanoseconds
    units = abs(elapsed) // (comparison.unit * 10**9) * (1 if elapsed > 0 else -1)
    return OPERATORS[comparison.operator](units, comparison.margin.of({}))
