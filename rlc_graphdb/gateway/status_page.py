"""The status page. Every cell is escaped, and it has no script."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from typing import Any

from rich.filesize import decimal

from rlc_rewriter.plan import ROUTES

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>rlc-graphdb gateway</title>
<style>
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin: 2rem 0 .4rem }
section { overflow-x: auto }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .35rem 1.5rem .35rem 0; border-bottom: 1px solid #8884 }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.code { font-family: ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; min-width: 12rem }
</style>
<h1>rlc-graphdb gateway</h1>
"""


def page(report: dict[str, Any], is_ready: bool) -> str:
    counts, total = report["statements"], max(1, sum(report["statements"].values()))
    mirrors = [
        [
            mirror["database"],
            mirror["worker"],
            f"{mirror['relationships']:,}",
            decimal(mirror["bytes"]),
            "never" if mirror["age"] is None else f"{mirror['age']:,.1f} s ago",
            mirror["confirmed_by"],
            "\n".join(mirror["expressions"]),
        ]
        for mirror in report["mirrors"]
    ]
    routes = [[route, f"{counts[route]:,}", f"{counts[route] / total:.0%}"] for route in ROUTES]
    slowest = [[f"{1000 * each['seconds']:,.1f} ms", each["statement"], each["reason"]] for each in report["slowest"]]
    state = "Ready" if is_ready else "Not ready: Neo4j cannot be reached, or the gateway is draining"
    return "\n".join(
        [
            f"{_HEAD}<p>{state}. Open connections: {report['connections']['open']:,}.</p>",
            _table("Mirrors", "database,#worker,#relationships,#size,#confirmed,by,`prepared expressions", mirrors),
            _table("Statements by route", "route,#statements,#share", routes),
            _table("Slowest statements that were not accelerated", "#time,`statement,reason", slowest),
        ]
    )


def _table(title: str, columns: str, rows: Sequence[Sequence[object]]) -> str:
    """A column whose name begins with # holds numbers, and one with ` holds code."""
    names = columns.split(",")
    kinds = [{"#": "number", "`": "code"}.get(name[0], "") for name in names]
    head = "".join(f'<th class="{"number" if name[0] == "#" else ""}">{name.lstrip("#`")}' for name in names)
    lines = (
        "".join(f'<td class="{kind}">{escape(str(cell))}</td>' for kind, cell in zip(kinds, row, strict=True))
        for row in rows
    )
    table = f"<table><tr>{head}{''.join(f'<tr>{line}' for line in lines)}</table>" if rows else "<p>None yet.</p>"
    return f"<section><h2>{title}</h2>{table}</section>"
