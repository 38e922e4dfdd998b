"""Saves an index, and opens it again.

The graph, the keys and the expressions' texts last across releases. Labels from another layout are built again.
"""

import logging
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial

import numpy as np

from rlc_graphdb import storage
from rlc_graphdb.api.keys import CountedKeys, Keys, StoredKeys
from rlc_graphdb.budget import default_memory_budget
from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.paper import PaperArrays, PaperIndex
from rlc_graphdb.index.reachability import reachability_of
from rlc_graphdb.index.repeat_index import RepeatArrays, RepeatIndex, RepeatIndexBuilder
from rlc_graphdb.index.repeats import repeats_of
from rlc_native import layout
from rlc_native.expression import PathExpression
from rlc_native.notation import format_expression, parse_expression

_KIND = "index"

_log = logging.getLogger(__name__)


def save(
    path: str | os.PathLike[str],
    graph: Graph,
    keys: Keys,
    prepared: Iterable[Reachability],
    paper: PaperIndex | None,
    repeats: RepeatIndex | None,
) -> None:
    """Expressions that have no labels are left out."""
    labels = {format_expression(each.expression): arrays for each in prepared if (arrays := each.arrays) is not None}
    for text in labels:
        # Written out, an expression at the limits of length or nesting can pass them. Fail now, and not on opening.
        parse_expression(text)
    header = {
        "kind": _KIND,
        "keys": "counted" if keys.table is None else "stored",
        "layout": layout.VERSION,
        "expressions": list(labels),
        "paper_k": None if paper is None else paper.k,
        "repeats_k": None if repeats is None else repeats.k,
    }

    def sections() -> Iterator[tuple[str, storage.Section]]:
        if keys.table is not None:
            yield "keys", storage.section_of_keys(keys.keys(np.arange(graph.vertex_count, dtype=np.int64)))
        yield from storage.sections_of_graph(graph)
        for number, arrays in enumerate(labels.values()):
            yield f"labels.{number}", storage.section_of_layout(arrays)
        if paper is not None:
            yield "paper", storage.section_of_layout(paper.arrays)
        if repeats is not None:
            yield "repeats", storage.section_of_layout(repeats.arrays)

    storage.write_snapshot(path, header, sections())


def load(
    path: str | os.PathLike[str],
) -> tuple[Graph, Keys, Mapping[PathExpression, Callable[[], Reachability]], PaperIndex | None, RepeatIndex | None]:
    """Each callable checks and maps one expression's labels."""
    snapshot = storage.Snapshot(path)
    header = snapshot.header
    if header.get("kind") != _KIND:
        raise storage.SnapshotError(f"{os.fspath(path)} is a snapshot of a {header.get('kind')}, not of an Index")
    graph = storage.LazyGraph(snapshot)
    keys: Keys = (
        CountedKeys(graph.vertex_count)
        if header["keys"] == "counted"
        else StoredKeys(storage.KeyColumn(snapshot.section("keys")))
    )
    repeats_k = header.get("repeats_k")
    current = header["layout"] == layout.VERSION
    if not current and (header["expressions"] or header["paper_k"] or repeats_k):
        _log.warning("%s has another release's labels, which are built again: save it again to keep them", path)

    def labelled(expression: PathExpression, number: int) -> Reachability:
        if not current:
            reachability = reachability_of(graph, expression)
            reachability.prepare()
            return reachability
        arrays = storage.layout_of_section(snapshot.section(f"labels.{number}"), layout.IndexArrays)
        return reachability_of(graph, expression, arrays)

    expressions = map(parse_expression, header["expressions"])
    prepared = {expression: partial(labelled, expression, number) for number, expression in enumerate(expressions)}
    paper = None
    if header["paper_k"] is not None and current:
        paper = PaperIndex.of(graph, storage.layout_of_section(snapshot.section("paper"), PaperArrays))
    elif header["paper_k"] is not None:
        paper = PaperIndex(graph, header["paper_k"])
    repeats = None
    if repeats_k is not None and current:
        repeats = RepeatIndex(graph, storage.layout_of_section(snapshot.section("repeats"), RepeatArrays))
    elif repeats_k is not None:
        budget = default_memory_budget()
        builder = RepeatIndexBuilder(repeats_of(graph, repeats_k, budget), budget)
        builder.run(None, False, bool)
        repeats = builder.index()
    return graph, keys, prepared, paper, repeats
