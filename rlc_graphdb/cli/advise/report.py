"""The advice, as a table or as one page that needs no other file. No literal of a statement is shown."""

from __future__ import annotations

from collections import Counter
from html import escape

from rich import box
from rich.console import Console
from rich.table import Table

from rlc_graphdb import pages
from rlc_graphdb.cli.advise.shapes import Workload
from rlc_graphdb.cli.advise.verdicts import Advice, Measurement, Verdict
from rlc_graphdb.cli.terminal import printable
from rlc_graphdb.engine.counters import MOST_CHARACTERS
from rlc_rewriter.masking import masked

_MOST_BARS = 12
_MOST_WITHOUT_PATHS = 10
_STYLE = """<style>
.chart { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .25rem .75rem; align-items: center }
.bar { display: inline-block; height: .9rem; min-width: 2px; margin-right: .5rem; vertical-align: middle }
.bar { background: #999 }
.ours { background: #2a7de1 }
.chart div { white-space: nowrap }
</style>"""


def summary(advice: list[Advice], workload: Workload) -> str:
    counts, total = Counter(each.verdict for each in advice), sum(each.shape.milliseconds for each in advice)
    text = (
        f"Shapes of statement: {len(advice):,}. Served: {counts[Verdict.YES]:,}. "
        f"Sometimes: {counts[Verdict.SOMETIMES]:,}. Not served: {counts[Verdict.NO]:,}. "
        f"With no repeated pattern, and so nothing to gain: {counts[Verdict.NO_PATHS]:,}."
    )
    if total:
        served = sum(each.shape.milliseconds for each in advice if each.verdict is Verdict.YES)
        text += f" Those that are served took {served / total:.0%} of the logged time."
    if workload.ungrouped:
        text += f" There was no room for the shapes of {workload.ungrouped:,} more statements."
    if not any(each.measurement for each in advice):
        text += " Neo4j gets a read first, and it is served only if its rows are late, which --measure shows."
    return text


def print_table(console: Console, advice: list[Advice], workload: Workload) -> None:
    columns, rows = _cells(advice)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_lines=True)
    for name in columns:
        table.add_column(name.lstrip("#`"), justify="right" if name[0] == "#" else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    if console.is_terminal:
        console.print(table)
    else:
        # A line for each, as a pipe wants it.
        for row in [name.lstrip("#`") for name in columns], *rows:
            print("\t".join(" ".join(printable(cell).split()) for cell in row))
    console.print(summary(advice, workload))


def page(advice: list[Advice], workload: Workload) -> str:
    columns, rows = _cells(advice)
    parts = [pages.head("Which statements would gain"), _STYLE, f"<p>{escape(summary(advice, workload))}</p>"]
    return "\n".join([*parts, _chart(advice), pages.table("Statements", ",".join(columns), rows)])


def _cells(advice: list[Advice]) -> tuple[list[str], list[list[str]]]:
    """Of the statements with no paths, only those that took longest. A column with nothing in it is left out."""
    columns = ["#no.", "served", "#calls", "#logged", "`statement", "why", "change", "measured"]
    with_paths = sum(each.verdict is not Verdict.NO_PATHS for each in advice)
    rows = []
    for number, each in enumerate(advice[: with_paths + _MOST_WITHOUT_PATHS], 1):
        example, (why, _, change) = each.shape.example, each.reason.partition("; ")
        served = each.verdict.value + f" ({each.route})" * (each.route != "database")
        logged = _duration(each.shape.milliseconds / 1000) if each.shape.milliseconds else ""
        text = masked(example.text)
        shown = f"{text[:MOST_CHARACTERS]}{' ...' * (len(text) > MOST_CHARACTERS)}\n// {example.file}:{example.line}"
        rows.append([str(number), served, f"{each.shape.calls:,}", logged, shown, why, change, _told(each.measurement)])
    kept = [at for at in range(len(columns)) if any(row[at] for row in rows)]
    return [columns[at] for at in kept], [[row[at] for at in kept] for row in rows]


def _told(measurement: Measurement | None) -> str:
    if measurement is None or measurement.ours is None:
        return measurement.note if measurement else ""
    times, over = _duration(measurement.ours), "over " * measurement.is_theirs_cut_off
    if measurement.theirs:
        gain = measurement.theirs / measurement.ours
        times += f" against {over}{_duration(measurement.theirs)}, a gain of {over}{gain:,.1f}"
    return f"{times}\n{measurement.note}"


def _duration(seconds: float) -> str:
    return f"{seconds:,.1f} s" if seconds >= 1 else f"{1000 * seconds:.{1 if seconds < 0.1 else 0}f} ms"


def _chart(advice: list[Advice]) -> str:
    """Of the best evidence that there is: the measurements, else the log's times, else the verdicts."""
    bars: list[tuple[str, float, str, bool]] = []
    for number, each in enumerate(advice, 1):
        if (run := each.measurement) and run.ours and run.theirs and len(bars) < 2 * _MOST_BARS:
            over = "over " * run.is_theirs_cut_off
            bars.append((f"no. {number}, Neo4j alone", run.theirs, over + _duration(run.theirs), False))
            bars.append((f"no. {number}, through rlc", run.ours, _duration(run.ours), True))
    title = "Measured time of one call"
    if not bars:
        title = "Logged time, in blue where the statement would be served"
        for number, each in sorted(enumerate(advice, 1), key=lambda pair: -pair[1].shape.milliseconds)[:_MOST_BARS]:
            if seconds := each.shape.milliseconds / 1000:
                name = "no paths" if each.verdict is Verdict.NO_PATHS else f"no. {number}"
                bars.append((name, seconds, _duration(seconds), each.verdict is Verdict.YES))
    if not bars:
        title, counts = "Shapes, by whether they would be served", Counter(each.verdict for each in advice)
        bars = [(verdict.value, count, f"{count:,}", verdict is Verdict.YES) for verdict, count in counts.items()]
    most = max(size for _, size, _, _ in bars)
    lines = (
        f'<span>{name}</span><div><span class="bar{" ours" * is_ours}" style="width: {70 * size / most:.2f}%"></span>'
        f"{shown}</div>"
        for name, size, shown, is_ours in bars
    )
    return f'<section><h2>{title}</h2><div class="chart">{"".join(lines)}</div></section>'
