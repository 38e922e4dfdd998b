"""Every kernel stops when its budget is spent. A new function of a kernel must be listed here."""

import ast
import re
from functools import cached_property, partial
from pathlib import Path

import numpy as np
import pytest

import rlc_native
from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.overlay import overlaid
from rlc_graphdb.index.product_graph import Direction, Endpoints, PathPattern
from rlc_graphdb.index.repeats import necklaces_of, repeats_of
from rlc_native import (
    adjacency,
    components,
    expansion,
    kbs,
    labelling,
    product_graph_builder,
    repeat_rows,
    reuse,
    shortest_walks,
    sorting,
)
from rlc_native.best_first import BestFirst
from rlc_native.bfs import Bfs
from rlc_native.budget import Cancelled
from rlc_native.component_bfs import ComponentBfs
from rlc_native.dijkstra import Dijkstra
from rlc_native.hubtrees import HubTrees
from rlc_native.line_graph import build_line_graph
from rlc_native.lookup import LabelLookup
from rlc_native.matches import Mode
from rlc_native.necklace import NecklaceGraph
from rlc_native.necklace_labelling import NecklaceLabelling
from rlc_native.notation import parse_expression
from rlc_native.pairs import PairFront
from rlc_native.path_arcs import find_path_arcs
from rlc_native.path_distances import Distances
from rlc_native.path_enumeration import Enumeration
from rlc_native.path_fold import PathFold, count_shortest, sweep
from rlc_native.product_graph import PathBuffer, Work
from rlc_native.search import ProductSearch
from rlc_native.spelling import Spelling
from rlc_native.valuation import Valuation
from rlc_native.values import Extension, Rule
from tests.index.budgets import Scripted

SIZE, MOST = 200_000, 2**31 - 1
KERNELS = Path(rlc_native.__file__).parent
CLOSURE = parse_expression("a+")
ALL, FIRST = np.arange(SIZE, dtype=np.uint32), np.zeros(1, np.uint32)
WIDE, KINDS = ALL.astype(np.int64), np.zeros(SIZE, np.uint16)


class Chain:
    """All that the kernels take, for one long chain."""

    def __init__(self):
        self.graph = Graph.build(SIZE, ALL[:-1], KINDS[1:], ALL[1:], "a", edge_ids=ALL[1:])
        self.edges = self.graph.outgoing, self.graph.incoming
        self.product = Reachability(self.graph, CLOSURE).product
        self.arrays = self.labelled(None)
        self.condensation = self.arrays.condensation
        self.degrees = self.condensation.successors.offsets, self.condensation.predecessors.offsets
        self.bfs = ComponentBfs(self.condensation.successors, self.arrays.targets.members)
        self.trees = HubTrees(self.product)

    def labelled(self, work):
        reachability = Reachability(self.graph, CLOSURE)
        reachability.prepare(work)
        return reachability.arrays

    def labelling(self):
        return labelling.Labelling(self.condensation, labelling.rank_hubs(*self.degrees), 0, None)

    @cached_property
    def graphs(self):
        return PathPattern(self.graph, CLOSURE, Mode.TRAIL, Work()).between(Endpoints(FIRST, ALL[-1:])).graphs

    def aimed(self, is_backward=False):
        direction = Direction(self.graphs, is_backward)
        direction.graph.aim(direction.goals.nodes)
        return direction.graph


def resumed_enumeration(chain):
    enumeration = Enumeration(chain.aimed(), PathBuffer(MOST))
    enumeration.start(FIRST)
    return partial(enumeration.go_on, 1)


def path_fold(chain, goals=ALL[-1:]):
    graph = chain.aimed()
    graph.aim(goals)
    return PathFold(graph, PathBuffer(MOST), ALL[::-1].copy(), (False, True, False), False, False)


def finished_path_fold(chain):
    counts = path_fold(chain, ALL)
    counts.add(FIRST, False)
    return counts.finish


def best_first(chain):
    valuation = Valuation([Rule(np.ones(SIZE), Extension.PLUS, 0)])
    return BestFirst(chain.aimed(), PathBuffer(MOST), valuation, False)


def valued_path_fold(chain):
    valuation, by = Valuation([Rule(np.ones(SIZE), Extension.PLUS, 0, high=SIZE)]), (False, True, False)
    fold = PathFold(chain.aimed(), PathBuffer(MOST), np.zeros_like(ALL), by, False, False, None, valuation, False)
    return partial(fold.add, FIRST, False)


def built_line_graph(chain):
    times = np.arange(SIZE, dtype=np.float64)[None]
    comparisons = times, times, np.array([4], np.uint8), np.zeros(1), np.zeros(1, np.uint8)
    offsets, arcs = chain.graphs.arcs
    return partial(
        build_line_graph, (offsets, *arcs.T.copy()), (ALL[:2], FIRST), comparisons, MOST, False, MOST, Work()
    )


def begun(chain, backward=False, depth=0):
    search = Bfs(chain.product, backward)
    search.start(ALL[-1:] if backward else FIRST, depth)
    return search


def dijkstra(chain, backward=False):
    valuation, vertex = Valuation([Rule(np.ones(SIZE), Extension.PLUS, 0)]), (SIZE - 1) * backward
    return Dijkstra(chain.product, backward, vertex, valuation, ALL, Work())


def necklaces(chain):
    repeats = necklaces_of(chain.graph, repeats_of(chain.graph, 1, 0).rows)
    labels = NecklaceLabelling(NecklaceGraph(*chain.edges, 1), 40, 24, MOST)
    return partial(labels.run, repeats.rows, repeats.necklaces, repeats.joints)


def search_between_labels(chain):
    """With no hub, and ends that the summaries cannot settle."""
    summaries = (arrays := chain.labelled(0)).labels.summaries
    summaries["run_start"] = np.arange(len(summaries))
    return partial(LabelLookup(arrays.condensation, arrays.labels, False).reaches, 0, SIZE - 1)


# Each makes the call, which is then run under the budget.
SEARCHES = {
    "adjacency.group_edges": lambda c: partial(adjacency.group_edges, ALL, ALL, KINDS, SIZE, True),
    "adjacency.transpose": lambda c: partial(adjacency.transpose, *c.edges[0][:2], SIZE),
    "best_first.BestFirst.rank": lambda c: partial(best_first(c).rank, FIRST, None, 1, 0, False),
    "best_first.BestFirst.settle": lambda c: partial(best_first(c).settle, FIRST, None, False, False, 1),
    "bfs.Bfs.start": lambda c: partial(Bfs(c.product).start, FIRST, MOST),
    "bfs.Bfs.approach": lambda c: partial(begun(c).approach, begun(c, True), MOST),
    "bfs.Bfs.far_ends": lambda c: begun(c, depth=MOST).far_ends,
    "bfs.Bfs.distances": lambda c: begun(c, depth=MOST).distances,
    "dijkstra.Dijkstra.best_values": lambda c: dijkstra(c).best_values,
    "dijkstra.Dijkstra.meet": lambda c: partial(dijkstra(c).meet, dijkstra(c, True), 0),
    "path_fold.sweep": lambda c: partial(sweep, c.aimed(), ALL, FIRST),
    "product_graph.ProductGraph.topological_order": lambda c: c.aimed().topological_order,
    "line_graph.build_line_graph": built_line_graph,
    "valuation.Valuation": valued_path_fold,
    "components.find_components": lambda c: partial(components.find_components, c.product, bool),
    "components.merge_twins": lambda c: partial(components.merge_twins, c.condensation),
    "product_graph.ProductGraph.aim": lambda c: partial(c.aimed().aim, ALL[-1:]),
    "product_graph.ProductGraph.deepest": lambda c: partial(c.aimed().deepest, ALL),
    "product_graph.ProductGraph.walk_from": lambda c: partial(c.aimed().walk_from, 0, []),
    "path_distances.Distances.add": lambda c: partial(
        Distances(c.aimed(), PathBuffer(MOST), ALL, (True, True), False).add, FIRST
    ),
    "path_enumeration.Enumeration.add": lambda c: partial(
        Enumeration(c.aimed(), PathBuffer(MOST)).add, FIRST, False, 1, 1
    ),
    "path_enumeration.Enumeration.go_on": resumed_enumeration,
    "expansion.count_steps": lambda c: partial(expansion.count_steps, c.product, FIRST, False, MOST, MOST),
    "component_bfs.ComponentBfs.components": lambda c: partial(c.bfs.components, c.condensation.components[0, :1]),
    "component_bfs.ComponentBfs.count_members": lambda c: partial(c.bfs.count_members, ALL),
    "component_bfs.ComponentBfs.list_members": lambda c: partial(c.bfs.list_members, ALL),
    "hubtrees.HubTrees": lambda c: partial(HubTrees, c.product),
    "hubtrees.HubTrees.vouch": lambda c: partial(c.trees.vouch, c.product, 0, SIZE - 1),
    "hubtrees.HubTrees.vouch_many": lambda c: partial(c.trees.vouch_many, c.product, WIDE[:1], WIDE[-1:]),
    "kbs.Builder.run": lambda c: partial(kbs.Builder(*c.edges, ALL, 1, 1, None, SIZE).run, ALL),
    "labelling.Labelling": lambda c: partial(labelling.Labelling, c.condensation, ALL[1:], 64, None),
    "labelling.Labelling.advance": lambda c: partial(c.labelling().advance, MOST),
    "labelling.Labelling.labels": lambda c: c.labelling().labels,
    "labelling.rank_hubs": lambda c: partial(labelling.rank_hubs, *c.degrees),
    "lookup.LabelLookup": search_between_labels,
    "necklace.NecklaceGraph": necklaces,
    "necklace_labelling.NecklaceLabelling.run": necklaces,
    "pairs.PairFront.reaches": lambda c: partial(
        PairFront({"a+": ProductSearch(c.product)}, None, SIZE).reaches, 0, SIZE - 1, "a+"
    ),
    "pairs.PairKernel.reaches": lambda c: partial(ProductSearch(c.product).reaches, 0, SIZE - 1),
    "pairs.PairKernel.reaches_many": lambda c: partial(
        LabelLookup(c.condensation, c.arrays.labels, False).reaches_many, WIDE, WIDE
    ),
    "patching.merge_changes": lambda c: partial(
        overlaid, c.graph, SIZE, ("a",), {}, [(at, 0, at, SIZE + at) for at in range(SIZE // 2)], []
    ),
    "repeat_rows.gather_rows": lambda c: partial(repeat_rows.gather_rows, SIZE, [(0, ALL)]),
    "reuse.find_reuse": lambda c: partial(reuse.find_reuse, ALL - np.uint32(1), ALL - np.uint32(1)),
    "search.ProductSearch.far_ends": lambda c: partial(ProductSearch(c.product).far_ends, 0, False),
    "sorting.stable_order": lambda c: partial(sorting.stable_order, ALL),
    "spelling.Spelling.run": lambda c: partial(Spelling(*c.edges, 1).run, 2, MOST, MOST),
    "spelling.Spelling.necklaces": lambda c: partial(Spelling(*c.edges, 1).necklaces, np.array([[1, 0, 0]], np.uint16)),
    "path_fold.PathFold.add": lambda c: partial(path_fold(c).add, FIRST, False),
    "path_fold.PathFold.finish": finished_path_fold,
    "path_fold.count_shortest": lambda c: partial(count_shortest, c.aimed(), PathBuffer(MOST), FIRST, SIZE - 1, False),
    "product_graph_builder.build_product_graph": lambda c: partial(
        product_graph_builder.build_product_graph, c.product, FIRST, 0, MOST, MOST, Work()
    ),
    "shortest_walks.bfs": lambda c: partial(shortest_walks.bfs, c.product, WIDE[:1], MOST),
    "shortest_walks.meet": lambda c: partial(shortest_walks.meet, c.product, 0, SIZE - 1, MOST, MOST),
    "shortest_walks.seek": lambda c: partial(shortest_walks.seek, c.product, 0, SIZE - 1, MOST),
    "path_arcs.find_path_arcs": lambda c: partial(find_path_arcs, c.aimed(), c.aimed(True), ALL, False),
}
# Their work does not grow with the graph.
CONSTANT = {
    "path_enumeration.Enumeration.start",
    "kbs.kernel_number",
    "kbs.kernel_types",
    "kbs.minimum_repeat",
    "pairs.PairKernel.checked",
    "pairs.with_own_reaches",
    "product_graph.PathBuffer.take",
    "product_graph.PathBuffer.take_summaries",
}
NO_SEARCHES = {"bolt", "budget", "product"}


@pytest.fixture(scope="module")
def chain():
    return Chain()


def functions_of(module):
    for node in ast.parse((KERNELS / f"{module}.pyi").read_text()).body:
        if isinstance(node, ast.FunctionDef):
            yield f"{module}.{node.name}"
        for method in node.body if isinstance(node, ast.ClassDef) else ():
            if isinstance(method, ast.FunctionDef) and method.name != "__init__" and not method.decorator_list:
                yield f"{module}.{node.name}.{method.name}"


def test_every_function_of_every_kernel_is_listed():
    modules = {path.stem for path in KERNELS.glob("*.pyx")} - NO_SEARCHES
    assert modules == {name.partition(".")[0] for name in SEARCHES}
    assert {name for module in modules for name in functions_of(module)} - CONSTANT <= set(SEARCHES)


def test_no_kernel_has_memory_or_signal_checks_of_its_own():
    own = re.compile(r"\b(malloc|calloc|realloc|PyMem_\w+|PyErr_CheckSignals)\b")
    assert [path.name for path in KERNELS.glob("*.p[xy][dx]") if own.search(path.read_text())] == ["budget.pyx"]


@pytest.mark.parametrize("allowed", [0, 3], ids=["already spent", "spent in the middle"])
@pytest.mark.parametrize("name", SEARCHES)
def test_a_kernel_stops(chain, name, allowed):
    call = SEARCHES[name](chain)
    with pytest.raises(Cancelled):
        Scripted(allowed).run(call)


@pytest.mark.parametrize("name", SEARCHES)
def test_a_kernel_that_was_stopped_gives_its_memory_back(chain, name):
    budget, call = Scripted(3), SEARCHES[name](chain)
    with pytest.raises(Cancelled):
        budget.run(call)
    del call
    assert budget.held == 0
