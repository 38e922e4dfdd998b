"""The results as Markdown tables."""

from collections.abc import Iterable, Sequence

from benchmarks.paper.engines import CONSTRAINTS, Comparison
from benchmarks.paper.sweeps import Point


def points_table(variable: str, points: Iterable[Point]) -> str:
    rows = [
        [point.graph, f"{point.value:,}", name, *map(_number, measure)]
        for point in points
        for name, measure in point.measures.items()
    ]
    return _table(["graph", variable, "method", "build, s", "size, MB", "true, µs", "false, µs"], rows)


def engine_tables(comparison: Comparison) -> str:
    def time(contender: str, query: str) -> str:
        seconds, cut_off = comparison.outcomes[contender][query]
        return f"> {_number(seconds * 1e6)} ({cut_off} cut off)" if cut_off else _number(seconds * 1e6)

    def gain(engine: str, method: str, query: str) -> str:
        more, fewer = ("> ", "< ") if comparison.outcomes[engine][query].cut_off else ("", "")
        point = comparison.break_even(engine, method, query)
        speed_up = _number(comparison.speed_up(engine, method, query))
        return f"{more}{speed_up}; {'never' if point is None else f'{fewer}{point:,}'}"

    builds = comparison.builds
    costs = [[method, _number(built.seconds), _number(built.nbytes / 1e6)] for method, built in builds.items()]
    times = [[name, *(time(name, query) for query in CONSTRAINTS)] for name in comparison.outcomes]
    gains = [
        [f"{method} over {engine}", *(gain(engine, method, query) for query in CONSTRAINTS)]
        for method in builds
        for engine in comparison.outcomes
        if engine not in builds
    ]
    return "\n\n".join(
        [
            comparison.description,
            _table(["method", "build, s", "size, MB"], costs),
            _table(["µs a query", *CONSTRAINTS], times),
            _table(["speed-up; break-even point", *CONSTRAINTS], gains),
        ]
    )


def _number(value: float | None) -> str:
    """Three significant digits."""
    return "" if value is None else f"{float(f'{value:.3g}'):,.10g}"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |" for row in [header, *rows]]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])
