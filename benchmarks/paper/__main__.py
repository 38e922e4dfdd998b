"""Runs the paper's evaluation, prints its tables and draws its plots. It stops at the first wrong answer."""

import argparse
import math
from pathlib import Path

from benchmarks.paper.engines import compare_engines
from benchmarks.paper.plots import plot
from benchmarks.paper.sweeps import SWEEPS, against_closure, sweep
from benchmarks.paper.tables import engine_tables, points_table

PARTS = ["baselines", *SWEEPS, "engines"]


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return float(text)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    parser.add_argument("--scale", type=positive, default=0.01, help="1 gives the paper's numbers of vertices")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument("--data", type=Path, help="a folder with advogato.tsv.gz and the authors' queries")
    parser.add_argument("--plots", type=Path, default=Path("build/plots"), help="where to write the plots")
    parser.add_argument("--neo4j", default="current", help="the version of the local server")
    parser.add_argument("--limit", type=positive, default=1.0, help="the seconds that an engine gets for a query")
    options = parser.parse_args()
    if options.data and not (options.data / "advogato.tsv.gz").is_file():
        parser.error(f"{options.data} has no advogato.tsv.gz")

    for part in options.only:
        print(f"\n## {part}\n", flush=True)
        if part == "baselines":
            print(points_table("vertices", against_closure(options.scale, options.data)))
        elif part == "engines":
            print(engine_tables(compare_engines(options.scale, options.neo4j, options.limit)))
        else:
            points = list(sweep(part, options.scale))
            print(points_table(part, points))
            plot(part, points, options.plots / f"paper-{part}.svg")


if __name__ == "__main__":
    main()
