"""Writes entries of a query log, and runs `rlc advise`."""

import json

from typer.testing import CliRunner

from rlc_graphdb.cli import app

SESSION = "bolt-session\tbolt\tneo4j-python/6.0\t\tclient/127.0.0.1:5\tserver/127.0.0.1:7687>\tneo4j - ann"
ODD = "MATCH (a {name: 'x - {secret}'})-[:A*]->(`<img src=x>`) // it's\nRETURN DISTINCT 1"


def entry(text, ms=5, parameters=" - {}", start="", level="INFO ", session=SESSION, end="", planning=0, waiting=0):
    times = f"{ms} ms: (planning: {planning}, waiting: {waiting})"
    facts = f"id:3 - transaction id:-1 - {times} - 9 B - 1 page hits, 0 page faults"
    stamp = f"2026-01-02 03:04:05.678+0000 {level} {start}"
    return f"{stamp}{facts} - {session} - {text}{parameters} - runtime=slotted - {{}}{end}\n"


def run(*arguments):
    return CliRunner().invoke(app, ["advise", *map(str, arguments)], catch_exceptions=False)


def advise(*arguments):
    """The lines that a pipe gets, by their columns."""
    heading, *lines = (line.split("\t") for line in run(*arguments).stdout.splitlines() if "\t" in line)
    return [dict(zip(heading, line, strict=True)) for line in lines]


def report(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def statements(*arguments):
    return report(*arguments)["statements"]
