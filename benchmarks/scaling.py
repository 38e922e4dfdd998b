"""How a build of `(0/1)+` grows with ten times the edges: python -m benchmarks.scaling

The larger graphs are those of `benchmarks.peers`. Memory is the peak of the arrays and the kernels' scratch space
in a process of its own, above what it held before the build. That needs Linux.
"""

import argparse
import multiprocessing
import re
from pathlib import Path

from benchmarks.graphs import GENERATORS, RandomGraph
from benchmarks.interleaving import interleave
from rlc_graphdb import Index

EXPRESSION = "(0/1)+"
EDGES = {"power-law": 500_000, "uniform": 5_000_000, "deep-dag": 1_500_000}
DEGREE = 5


def build(graph: RandomGraph) -> Index:
    index = Index.from_arrays(graph.sources, graph.types, graph.targets, node_count=graph.vertex_count)
    index.prepare(EXPRESSION)
    return index


def resident(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def peak_of_build(graph: RandomGraph) -> int:
    Path("/proc/self/clear_refs").write_text("5")  # resets this process's peak
    before = resident("VmRSS")
    build(graph)
    return resident("VmHWM") - before


def measure(name: str, rounds: int) -> None:
    small, large = (GENERATORS[name](edges // DEGREE, edges) for edges in (EDGES[name] // 10, EDGES[name]))
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        peaks = [pool.apply(peak_of_build, [graph]) for graph in (small, large)]
    indexes = [build(small), build(large)]
    kept = [index.nbytes + index._graph.nbytes for index in indexes]
    seconds = interleave({"small": lambda _: build(small), "large": lambda _: build(large)}, range(rounds))
    least = {what: 1e3 * times.min() for what, times in seconds.items()}
    print(f"{name}, {EDGES[name] // 10:,} and {EDGES[name]:,} edges")
    for what, (first, second) in {
        "build, ms": (least["small"], least["large"]),
        "kept, MB": (kept[0] / 1e6, kept[1] / 1e6),
        "peak, MB": (peaks[0] / 1e6, peaks[1] / 1e6),
    }.items():
        print(f"  {what:20} {first:9.1f} {second:9.1f}  ratio {second / first:.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", nargs="+", choices=EDGES, default=list(EDGES))
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    for name in options.graphs:
        measure(name, options.rounds)


if __name__ == "__main__":
    main()
