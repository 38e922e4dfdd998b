"""`prepare_all(2)` on a random graph of the size of the paper's Pokec: python -m benchmarks.pokec

Degrees follow a power law, and the 8 types Zipf's law with exponent 2, as in the paper. Needs Linux.
"""

from time import perf_counter, process_time

import numpy as np

from benchmarks.graphs import power_law
from benchmarks.scaling import resident
from rlc_graphdb import Index
from rlc_graphdb.index import Reachability

NODES, EDGES, TYPES = 1_600_000, 30_000_000, 8
PAIRS = 15


def main() -> None:
    graph = power_law(NODES, EDGES, exponent=3)
    random = np.random.default_rng(0)
    weights = np.arange(1, TYPES + 1) ** -2.0
    types = random.choice(TYPES, EDGES, p=weights / weights.sum())

    started, worked = perf_counter(), process_time()
    index = Index.from_arrays(graph.sources, types, graph.targets, node_count=NODES)
    index.prepare_all(2)
    print(f"from arrays to ready: {perf_counter() - started:.1f} s, {process_time() - worked:.1f} s of CPU")
    print(f"labels: {index.nbytes / 1e9:.2f} GB; peak of the process, input included: {resident('VmHWM') / 1e9:.2f} GB")

    # A fresh Reachability has no labels, so it searches.
    prepared, yes = index._expressions.prepared(), 0
    for labelled in prepared:
        pairs = random.integers(NODES, size=(2, PAIRS))
        answers = labelled.reaches_many(*pairs)
        if not np.array_equal(answers, Reachability(labelled.graph, labelled.expression).reaches_many(*pairs)):
            raise SystemExit(f"The labels and the search differ for {labelled.expression}")
        yes += int(answers.sum())
    print(f"{len(prepared)} expressions; {len(prepared) * PAIRS} pairs agree with search, {yes} of them joined")


if __name__ == "__main__":
    main()
