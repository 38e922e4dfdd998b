"""Runs the paper's evaluation, prints its tables and draws its plots. It stops at the first wrong answer.

Each graph's figures are kept as soon as they are known, and a later run measures only what is missing.
"""

import argparse
import json
import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.paper.engines import compare_engines
from benchmarks.paper.measuring import Figures, measure
from benchmarks.paper.report import draw_plots, print_tables
from benchmarks.paper.settings import PARTS


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"must be above 0, not {text}")
    return float(text)


def kept(file: Path) -> Figures:
    return json.loads(file.read_text()) if file.exists() else {}


def keep(file: Path, find: Callable[[], Figures]) -> None:
    figures = find()
    file.parent.mkdir(parents=True, exist_ok=True)
    file.with_suffix(".partial").write_text(json.dumps(figures))
    file.with_suffix(".partial").replace(file)
    costs = (
        f"{name} {each['seconds']:.3g} s, {each['megabytes']:.3g} MB"
        for name, each in figures.items()
        if "seconds" in each
    )
    print(f"{file.stem}: {'; '.join(costs)}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    parser.add_argument("--scale", type=positive, default=1, help="multiplies the paper's numbers of vertices")
    parser.add_argument("--only", nargs="*", choices=[*PARTS, "engines"], default=[*PARTS, "engines"])
    parser.add_argument("--graphs", default="*", help="a pattern of the names to run, such as 'ER-*-l16-*'")
    parser.add_argument("--no-kbs", action="store_true", help="leave out the paper's builder, which takes hours")
    parser.add_argument("--data", type=Path, help="a folder with advogato.tsv.gz and the authors' queries")
    parser.add_argument("--results", type=Path, default=Path("build/paper"), help="where the figures are kept")
    parser.add_argument("--plots", type=Path, default=Path("build/plots"), help="where to write the plots")
    parser.add_argument("--neo4j", default="current", help="the version of the local server")
    parser.add_argument("--limit", type=positive, default=1.0, help="the seconds that an engine gets for a query")
    options = parser.parse_args()
    if options.data and not (options.data / "advogato.tsv.gz").is_file():
        parser.error(f"{options.data} has no advogato.tsv.gz")

    files = {
        each: options.results / f"{each.scaled(options.scale).name}.json" for part in PARTS.values() for each in part
    }
    engines = options.results / f"engines-{options.scale:g}.json"
    for part in options.only:
        if part == "engines" and not kept(engines):
            keep(engines, partial(compare_engines, options.scale, options.neo4j, options.limit))
        for setting in PARTS.get(part, ()):
            is_wanted = files[setting].match(f"{options.graphs}.json") and (options.data or setting.model != "AD")
            if is_wanted and ("product" if options.no_kbs else "kbs") not in kept(files[setting]):
                keep(files[setting], partial(measure, setting.scaled(options.scale), options.data, not options.no_kbs))
    results = {setting: kept(file) for setting, file in files.items() if file.exists()}
    print_tables(results)
    draw_plots(results, kept(engines), options.plots)


if __name__ == "__main__":
    main()
