"""The demo's table."""

import os
import sys
from statistics import mean, median

from rich import box
from rich.console import Console
from rich.table import Table

from rlc_graphdb.cli.demo.questions import Question
from rlc_graphdb.cli.demo.race import LIMIT_SECONDS, Entry, Form, Race
from rlc_graphdb.cli.terminal import printable


def print_report(console: Console, questions: list[Question], race: Race) -> None:
    numbers = {text: number for number, text in enumerate(dict.fromkeys(q.written for q in questions), 1)}
    console.print()
    for text, number in numbers.items():
        console.print(printable(f"Q{number}  {text}"), soft_wrap=True)
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    table.add_column("query")
    for form in Form:
        table.add_column(form.value.replace(", ", ",\n"), justify="right", style="bold" if form is Form.OURS else "")
    table.add_column("by")
    table.add_column("answers")
    for question in questions:
        entries = [entry for entry in race.entries if entry.question is question]
        times = (_time(race, [entry for entry in entries if entry.form is form]) for form in Form)
        served = sorted({run.served_by for entry in entries for run in entry.runs if run.served_by})
        title = f"Q{numbers[question.written]} {question.title}{' ~' * (question in race.unsteady)}"
        table.add_row(title, *times, ", ".join(served), _verdict(entries))
    console.print(table)
    console.print(
        "Each time is the mean, over the query's cases, of the median of interleaved runs.\n"
        f'">" marks a lower bound: some runs were cut off at {LIMIT_SECONDS:g} s, or out of memory.\n'
        "The best form tests each pair of nodes with EXISTS { MATCH SHORTEST 1 ... }.\n"
        'On the quiet database rlc has use_index="always", and answers from its mirror.\n'
        "Under writes, ten commits a second, it has its default settings and no plugin.\n"
        "It then reads a slice: the part of the graph that the statement can touch.\n"
        "Values along paths, such as costs and times, are always read from a slice.\n"
        "Every run that finished is compared with a plain search of the edges."
    )
    if race.unsteady:
        console.print('"~" marks times that were not yet steady, as on a busy machine. Do not rely on their ratios.')
    # `make demo` puts the command on its own PATH only.
    command = os.path.relpath(sys.argv[0]) if "MAKELEVEL" in os.environ else "rlc"
    console.print(f"\nNext, see which of your own statements would gain:\n  {command} advise FOLDER_OR_QUERY_LOG")


def wrong_entries(entries: list[Entry]) -> list[Entry]:
    return [e for e in entries if any(not run.cut_off and run.answer != e.case.answer for run in e.runs)]


def _verdict(entries: list[Entry]) -> str:
    if wrong_entries(entries):
        return "DIFFER"
    return "agree" if any(not run.cut_off for entry in entries for run in entry.runs) else "none"


def _time(race: Race, entries: list[Entry]) -> str:
    if not entries:
        return "-"
    if any(map(race.is_runaway, entries)):
        return "hung"
    if not all(entry.runs for entry in entries):
        return "not run"
    milliseconds = 1000 * mean(median(run.seconds for run in entry.runs) for entry in entries)
    if all(entry.runs[-1].out_of_memory for entry in entries):
        return "no memory"
    bound = "> " if any(run.cut_off for entry in entries for run in entry.runs) else ""
    return f"{bound}{milliseconds:,.{1 if milliseconds < 100 else 0}f} ms"
