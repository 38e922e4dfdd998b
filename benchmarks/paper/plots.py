"""Draws a sweep as a small SVG file."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from benchmarks.paper.sweeps import Point

# In the order of the fields of a `Measure`.
TITLES = ("build, s", "size, MB", "true query, µs", "false query, µs")
STYLES = {"product": ("#0072b2", "o"), "kbs": ("#d55e00", "s"), "BFS": ("#777777", "^"), "BiBFS": ("#009e73", "v")}


def plot(variable: str, points: Sequence[Point], path: Path) -> None:
    """A row for each model of graph, and a column for each measure."""
    models = list(dict.fromkeys(point.graph for point in points))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rlc", "font.size": 9}):
        figure = Figure(figsize=(10, 4.4), layout="constrained")
        grid = figure.subplots(len(models), len(TITLES), sharex=True, sharey="col", squeeze=False)
        for row, model in zip(grid, models, strict=True):
            own = [point for point in points if point.graph == model]
            values = [point.value for point in own]
            row[0].set_ylabel(f"{model} graphs")
            for field, axes in enumerate(row):
                for name, (colour, marker) in STYLES.items():
                    heights = [point.measures[name][field] for point in own]
                    if None not in heights:
                        axes.plot(values, heights, color=colour, marker=marker, markersize=4, label=name)
                axes.set_yscale("log")
                if variable == "vertices":
                    axes.set_xscale("log")
                axes.set_xticks(values, [f"{value / 1000:g}k" if value >= 1000 else str(value) for value in values])
                axes.spines[["top", "right"]].set_visible(False)
        for top, bottom, title in zip(grid[0], grid[-1], TITLES, strict=True):
            top.set_title(title)
            bottom.set_xlabel(variable)
            low, high = top.get_ylim()
            top.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 100 else (1,)))
            top.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            top.yaxis.set_minor_locator(NullLocator())
            top.xaxis.set_minor_locator(NullLocator())
        figure.legend(*grid[0][-1].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})
