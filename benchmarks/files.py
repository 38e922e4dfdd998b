"""Reading edge files, and opening a snapshot against building its index: python -m benchmarks.files"""

import argparse
import csv
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.graphs import GENERATORS, RandomGraph
from benchmarks.interleaving import interleave
from rlc_graphdb import Index

EXPRESSION = "(0/1)+"
# Nodes and edges.
SIZES = {"power-law": (100_000, 500_000), "uniform": (1_000_000, 5_000_000), "deep-dag": (500_000, 1_500_000)}


def medians(contenders: Mapping[str, Callable[[int], object]], rounds: int) -> dict[str, float]:
    seconds = interleave(contenders, range(rounds), compare=True)
    return {name: float(np.median(times)) for name, times in seconds.items()}


def table_of(graph: RandomGraph) -> pa.Table:
    return pa.table({"source": graph.sources, "type": graph.types, "target": graph.targets})


def time_opening(title: str, make: Callable[[], Index], ends: tuple[object, object], path: Path, rounds: int) -> None:
    def built() -> Index:
        index = make()
        index.prepare(EXPRESSION)
        return index

    built().save(path)
    seconds = medians(
        {
            "build": lambda _: built().reaches(*ends, EXPRESSION),
            "open": lambda _: Index.open(path).reaches(*ends, EXPRESSION),
        },
        rounds,
    )
    build, open_ = seconds["build"], seconds["open"]
    size = path.stat().st_size / 1e6
    print(f"{title}: {size:.0f} MB, build {build * 1e3:.0f} ms, open {open_ * 1e3:.1f} ms, {build / open_:.1f} times")


def time_reading(graph: RandomGraph, folder: Path, rounds: int) -> None:
    pyarrow.csv.write_csv(table_of(graph), folder / "regular")
    pyarrow.parquet.write_table(table_of(graph), folder / "parquet")
    (folder / "irregular").write_bytes((folder / "regular").read_bytes() + b" \n")

    def by_csv_module(_: int) -> str:
        with open(folder / "regular", newline="") as file:
            rows = csv.reader(file)
            next(rows)
            return repr(Index.from_edges(rows))

    contenders = {
        name: lambda _, name=name: repr(Index.from_file(folder / name)) for name in ("regular", "parquet", "irregular")
    }
    for name, seconds in medians(contenders | {"csv module": by_csv_module}, rounds).items():
        print(f"reading {len(graph.types):,} edges, {name}: {seconds:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=[*SIZES, "reading"], help=f"any of {', '.join(SIZES)}, reading")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        for part in options.parts:
            if part == "reading":
                time_reading(GENERATORS["power-law"](400_000, 2_000_000), Path(name), options.rounds)
            else:
                time_graph(part, Path(name), options.rounds)


def time_graph(name: str, folder: Path, rounds: int) -> None:
    graph = GENERATORS[name](*SIZES[name])
    pyarrow.csv.write_csv(table_of(graph), folder / "edges")
    source, target = int(graph.sources[0]), int(graph.targets[1])
    path = folder / "snapshot"
    time_opening(f"{name}, arrays", lambda: Index.from_arrays(*graph[1:4]), (source, target), path, rounds)
    time_opening(f"{name}, CSV", lambda: Index.from_file(folder / "edges"), (str(source), str(target)), path, rounds)


if __name__ == "__main__":
    main()
