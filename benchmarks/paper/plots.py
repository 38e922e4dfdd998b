"""Draws a grid of panels as a small SVG file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, LogLocator, NullLocator, StrMethodFormatter

Series: TypeAlias = Mapping[Any, float]
_COLOURS = ("#0072b2", "#d55e00", "#cc79a7", "#777777", "#009e73", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "osD^v<>x"


class Panel(NamedTuple):
    title: str
    lines: Mapping[str, Series]
    """Every panel of a plot has the same names. Points that have names for places are not joined."""


def plot(rows: Sequence[Sequence[Panel]], variable: str, path: Path) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rlc", "font.size": 9, "font.family": "sans"}):
        figure = Figure(figsize=(max(6, 5 * min(2, len(rows[0]))), 1 + 1.9 * len(rows)), layout="constrained")
        grid, legend = figure.subplots(len(rows), len(rows[0]), sharey="col", squeeze=False), {}
        for axes, panel in zip(grid.flat, (panel for row in rows for panel in row), strict=True):
            places = list(dict.fromkeys(place for series in panel.lines.values() for place in series))
            are_named = all(isinstance(place, str) for place in places)
            for (name, series), colour, marker in zip(panel.lines.items(), _COLOURS, _MARKERS, strict=False):
                if series:
                    style = {"color": colour, "marker": marker, "markersize": 4, "linestyle": "" if are_named else "-"}
                    (legend[name],) = axes.plot(
                        [places.index(place) for place in series], list(series.values()), **style
                    )
            axes.set_xticks(range(len(places)), places if are_named else map(EngFormatter(sep=""), places))
            axes.set(title=panel.title, yscale="log", xlim=(-0.4, len(places) - 0.6))
            axes.spines[["top", "right"]].set_visible(False)
        for axes in grid[-1]:
            low, high = axes.get_ylim()
            # At least a factor of ten, so that noise does not look like a trend.
            stretch = max(1, 10 * low / high) ** 0.5
            axes.set(xlabel=variable, ylim=(low / stretch, high * stretch))
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high / low < 100 else (1,)))
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
            axes.yaxis.set_minor_locator(NullLocator())
        figure.legend(
            legend.values(),
            legend,
            loc="outside upper center",
            ncols=len(legend) if len(legend) <= 5 else 4,
            frameon=False,
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})
