"""The advice, as text, as JSON or as one page that needs no other file. No literal or parameter is shown."""

from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from html import escape
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from rlc_graphdb import pages
from rlc_graphdb.cli.advise import obfuscation
from rlc_graphdb.cli.advise.advice import Advice, Timing
from rlc_graphdb.cli.advise.gains import Gain, forecast
from rlc_graphdb.cli.advise.shapes import Workload
from rlc_graphdb.cli.advise.verdicts import Served
from rlc_graphdb.cli.terminal import printable
from rlc_graphdb.engine.counters import MOST_CHARACTERS

_MOST_BARS = 12
_MOST_WITHOUT_PATHS = 10
_GAINING = Gain.MEASURED, Gain.LIKELY
_OF_HIDDEN_LITERALS = (
    "The log hides literals. A fingerprint is then unknown if a repeat has bounds, and wrong if a literal was true, "
    "false or null: give the application's source beside the log."
)
_STYLE = """<style>
.chart { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .25rem .75rem; align-items: center }
.bar { display: inline-block; height: .9rem; min-width: 2px; margin-right: .5rem; vertical-align: middle }
.bar { background: #999 }
.ours { background: #2a7de1 }
.chart div { white-space: nowrap }
body { max-width: 100rem }
.code { min-width: 24rem }
</style>"""


@dataclass
class Report:
    advice: list[Advice]
    """These are in the order of their likely gains."""
    workload: Workload

    def summary(self) -> str:
        advice, workload = self.advice, self.workload
        served, gains = Counter(each.verdict.served for each in advice), Counter(map(self._gain_of, advice))
        sentences = [
            f"Shapes of statement: {len(advice):,}. Can be served: {served[Served.YES]:,}.",
            f"Sometimes: {served[Served.SOMETIMES]:,}. Not served: {served[Served.NO]:,}.",
            f"With no repeated pattern, and so nothing to gain: {served[Served.NO_PATHS]:,}.",
        ]
        if counts := [f"{gain} for {gains[gain]:,}" for gain in Gain if gains[gain] and gain is not Gain.NONE]:
            sentences.append(f"A gain is {', '.join(counts)}.")
        if saving := sum(self._saving_of(each) or 0 for each in advice if self._gain_of(each) in _GAINING):
            total = sum(each.shape.milliseconds for each in advice)
            sentences.append(f"Those that should gain may save {saving / total:.0%} of the logged time.")
        if gains[Gain.UNKNOWN]:
            sentences.append("Only a statement that is slow on Neo4j gains: a query log or --measure tells which are.")
        if any(each.shape.is_obfuscated and each.can_be_served for each in advice):
            sentences.append(_OF_HIDDEN_LITERALS)
        if workload.unread:
            sentences.append(f"Entries that could not be read: {workload.unread:,}.")
        if workload.ungrouped:
            sentences.append(f"There was no room for the shapes of {workload.ungrouped:,} more statements.")
        return " ".join(sentences)

    def print_text(self, console: Console) -> None:
        """Print a block for each statement on a terminal, and else a line with tabs between its fields."""
        columns, rows = self._cells()
        names = [name.lstrip("#`") for name in columns]
        if not console.is_terminal:
            for row in names, *rows:
                print("\t".join(" ".join(printable(cell).split()) for cell in row))
        for number, *cells in rows if console.is_terminal else ():
            block = Table.grid(padding=(0, 2))
            block.add_column(style="dim", no_wrap=True, min_width=max(map(len, names)))
            block.add_column(overflow="fold")
            for name, cell in sorted(zip(names[1:], cells, strict=True), key=lambda pair: pair[0] != "statement"):
                if cell:
                    style = "bold" if name in ("statement", "gain") else ""
                    block.add_row(f"no. {number}" if name == "statement" else name, Text(printable(cell), style))
            console.print(block, "")
        console.print(self.summary())

    def as_json(self) -> str:
        workload = self.workload
        facts = {"unread": workload.unread, "ungrouped": workload.ungrouped, "slow_ms": round(workload.threshold, 3)}
        return json.dumps({"statements": list(map(self._facts_of, self.advice)), **facts}, indent=2)

    def page(self) -> str:
        columns, rows = self._cells()
        parts = [pages.head("Which statements would gain"), _STYLE, f"<p>{escape(self.summary())}</p>"]
        return "\n".join([*parts, self._chart(), pages.table("Statements", ",".join(columns), rows)])

    def _gain_of(self, advice: Advice) -> Gain:
        return forecast(advice, self.workload.threshold).gain

    def _saving_of(self, advice: Advice) -> float | None:
        may_gain = self._gain_of(advice) in (*_GAINING, Gain.POSSIBLE)
        return (advice.shape.excess if may_gain else 0) if advice.shape.timed_calls else None

    def _facts_of(self, advice: Advice) -> dict[str, Any]:
        shape, (why, _, change) = advice.shape, advice.verdict.reason.partition("; ")
        gain, evidence = forecast(advice, self.workload.threshold)
        options = advice.planned and advice.planned.options
        return {
            "fingerprint": advice.fingerprint,
            "statement": obfuscation.shown(shape.example.text),
            "file": shape.example.file,
            "line": shape.example.line,
            "obfuscated": shape.is_obfuscated,
            "served": advice.verdict.served,
            "route": advice.verdict.route,
            "why": why,
            "change": change or None,
            "gain": gain,
            "evidence": evidence or None,
            "calls": shape.calls,
            "slow_calls": shape.slow_calls if shape.timed_calls else None,
            "logged_ms": shape.milliseconds if shape.timed_calls else None,
            "saving_ms": self._saving_of(advice),
            "lists_paths": options.lists_paths if options else None,
            "measured": [
                {
                    "ours_ms": each.ours and 1000 * each.ours,
                    "neo4j_ms": each.theirs and 1000 * each.theirs,
                    "neo4j_cut_off": each.is_theirs_cut_off,
                    "gains": each.saved > 0,
                    "differs": each.differs,
                    "note": each.note,
                }
                for each in advice.timings
            ],
            "not_measured": advice.obstacle or None,
        }

    def _cells(self) -> tuple[list[str], list[list[str]]]:
        """Of the statements with no paths, only those that took longest are listed. An empty column is left out."""
        with_paths = sum(each.verdict.served is not Served.NO_PATHS for each in self.advice)
        rows = []
        for number, each in enumerate(self.advice[: with_paths + _MOST_WITHOUT_PATHS], 1):
            facts = self._facts_of(each)
            text = facts["statement"][:MOST_CHARACTERS] + " ..." * (len(facts["statement"]) > MOST_CHARACTERS)
            told = [f"not measured: {each.obstacle}"] if each.obstacle else map(_told, each.timings)
            rows.append(
                {
                    "#no.": str(number),
                    "served": facts["served"] + f" ({facts['route']})" * (facts["route"] != "database"),
                    "#calls": f"{facts['calls']:,}",
                    "#logged": _duration(facts["logged_ms"] / 1000) if facts["logged_ms"] else "",
                    "`statement": f"{text}\n// {facts['file']}:{facts['line']}",
                    "why": facts["why"],
                    "change": facts["change"] or "",
                    "measured": " |\n".join(told),
                    "gain": facts["gain"].value,
                    "#saving": _duration(facts["saving_ms"] / 1000) if facts["saving_ms"] else "",
                    "evidence": facts["evidence"] or "",
                    "#fingerprint": facts["fingerprint"] or "unknown",
                }
            )
        columns = [name for name in rows[0] if any(row[name] for row in rows)]
        return columns, [[row[name] for name in columns] for row in rows]

    def _chart(self) -> str:
        """Draw the best evidence that there is: the measurements, else the log's times, else the verdicts."""
        bars: list[tuple[str, float, str, bool]] = []
        numbered = list(enumerate(self.advice, 1))
        for number, each in numbered:
            run = max(each.timings, key=lambda run: (run.ours and run.theirs) or 0, default=None)
            if run and run.ours and run.theirs and len(bars) < 2 * _MOST_BARS:
                over = "over " * run.is_theirs_cut_off
                bars.append((f"no. {number}, Neo4j alone", run.theirs, over + _duration(run.theirs), False))
                bars.append((f"no. {number}, through rlc", run.ours, _duration(run.ours), True))
        title = "Measured time of the call that is slowest on Neo4j"
        if not bars:
            title = "Logged time, in blue where a gain is likely"
            for number, each in sorted(numbered, key=lambda pair: -pair[1].shape.milliseconds)[:_MOST_BARS]:
                if seconds := each.shape.milliseconds / 1000:
                    name = "no paths" if each.verdict.served is Served.NO_PATHS else f"no. {number}"
                    bars.append((name, seconds, _duration(seconds), self._gain_of(each) in _GAINING))
        if not bars:
            title, counts = (
                "Shapes, by whether they can be served",
                Counter(each.verdict.served for each in self.advice),
            )
            bars = [(served.value, count, f"{count:,}", served is Served.YES) for served, count in counts.items()]
        most = max(size for _, size, _, _ in bars)
        lines = (
            f'<span>{name}</span><div><span class="bar{" ours" * is_ours}" style="width: {70 * size / most:.2f}%">'
            f"</span>{shown}</div>"
            for name, size, shown, is_ours in bars
        )
        return f'<section><h2>{title}</h2><div class="chart">{"".join(lines)}</div></section>'


def _told(timing: Timing) -> str:
    if timing.ours is None:
        return timing.note
    times, over = _duration(timing.ours), "over " * timing.is_theirs_cut_off
    if timing.theirs:
        times += f" against {over}{_duration(timing.theirs)}"
        times += f", a gain of {over}{timing.theirs / timing.ours:,.1f}" * (timing.saved > 0)
    return f"{times}, {timing.note}"


def _duration(seconds: float) -> str:
    return f"{seconds:,.1f} s" if seconds >= 1 else f"{1000 * seconds:.{1 if seconds < 0.1 else 0}f} ms"
