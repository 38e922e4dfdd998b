"""The results that have been kept so far, as Markdown tables and as a plot for each claim."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from benchmarks.paper.graphs import MODELS
from benchmarks.paper.measuring import Figures
from benchmarks.paper.plots import Panel, Series, plot
from benchmarks.paper.settings import PARTS, REPORTED, Setting

Results = Mapping[Setting, Figures]
"""By the setting at the paper's size."""

_TITLES = {"cpu": "build, s of CPU", "megabytes": "size, MB", "true": "true query, µs", "false": "false query, µs"}
_CONTENDERS = ("product", "kbs", "ETC", "BFS", "BiBFS")


def print_tables(results: Results) -> None:
    rows = []
    for title, setting, *reported in REPORTED:
        if figures := results.get(setting):
            ours = (
                figures.get(name, {}).get(field) for name in ("product", "kbs") for field in ("seconds", "megabytes")
            )
            rows.append([title, f"{setting.edges:,}", str(setting.labels), *map(_number, [*reported, *ours])])
    costs = [f"{name}, {unit}" for name in ("paper", "default", "kbs") for unit in ("s", "MB")]
    print(_table(["graph", "edges", "labels", *costs], rows), end="\n\n")
    both = {setting: figures for setting, figures in results.items() if "kbs" in figures}
    print(f"The default builder to kbs, on the {len(both)} of {len(results)} graphs that have both:")
    for field, title in ({"seconds": "build, by the clock"} | _TITLES).items() if both else ():
        ratios = sorted((each["product"][field] / each["kbs"][field], setting.name) for setting, each in both.items())
        print(f"  {title}: from {ratios[0][0]:.3f} to {ratios[-1][0]:.3f}, on {ratios[-1][1]}")


def draw_plots(results: Results, engines: Figures | None, folder: Path) -> None:
    def series(points: Iterable[tuple[float | str, Setting]], field: str, name: str) -> Series:
        found = ((x, results.get(setting, {}).get(name, {}).get(field)) for x, setting in points)
        return {x: value for x, value in found if value is not None}

    def panels(points: Sequence[tuple[float | str, Setting]], fields: Iterable[str], of: str = "") -> list[Panel]:
        return [Panel(of + _TITLES[f], {name: series(points, f, name) for name in _CONTENDERS}) for f in fields]

    small = [(setting.model, setting) for setting in PARTS["closure"]]
    plot([panels(small, ["cpu", "megabytes"])], "graph", folder / "paper-closure.svg")
    real = [(setting.model, setting) for setting in PARTS["real"]]
    plot([panels(real, ["true", "false"])], "graph, by the paper's letters", folder / "paper-queries.svg")
    for part in "vertices", "k":
        by_model = {model: [(getattr(s, part), s) for s in PARTS[part] if s.model == model] for model in MODELS}
        plot(
            [panels(points, _TITLES, f"{model}: ") for model, points in by_model.items()],
            part,
            folder / f"paper-{part}.svg",
        )

    def by_degree(model: str, field: str) -> Panel:
        lines = {}
        for name in _CONTENDERS[:2]:
            for degree in sorted({setting.degree for setting in PARTS["degree-labels"]}):
                points = [(s.labels, s) for s in PARTS["degree-labels"] if (s.model, s.degree) == (model, degree)]
                lines[f"{name}, degree {degree}"] = series(points, field, name)
        return Panel(f"{model}: {_TITLES[field]}", lines)

    plot(
        [[by_degree(model, field) for field in _TITLES] for model in MODELS],
        "labels",
        folder / "paper-degree-labels.svg",
    )
    if engines:
        lines = {name: {q: time for q, time in each.items() if q.startswith("Q")} for name, each in engines.items()}
        plot([[Panel("µs a query", dict(lines))]], "query", folder / "paper-engines.svg")
        fields = list(dict.fromkeys(field for each in engines.values() for field in each))
        print(
            _table(["", *fields], ([name, *(_number(each.get(f)) for f in fields)] for name, each in engines.items()))
        )


def _number(value: float | None) -> str:
    """Three significant digits."""
    return "" if value is None else f"{float(f'{value:.3g}'):,.10g}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])
