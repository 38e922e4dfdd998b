"""The parts of our HTML pages. Every cell is escaped, and a page has no script and loads nothing."""

from collections.abc import Sequence
from html import escape

_STYLE = """<style>
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
body { max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin: 2rem 0 .4rem }
section { overflow-x: auto }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .35rem 1.5rem .35rem 0; border-bottom: 1px solid #8884 }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
.code { font-family: ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; min-width: 12rem }
</style>"""


def head(title: str) -> str:
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>{escape(title)}</title>
{_STYLE}
<h1>{escape(title)}</h1>
"""


def table(title: str, columns: str, rows: Sequence[Sequence[object]]) -> str:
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
