"""Turns the notifications of a rewritten statement into those of the user's."""

from __future__ import annotations

from typing import Any

from rlc_rewriter.splice import Spliced


def relocate(summary: dict[str, Any], rewritten: Spliced, text: str) -> None:
    """Point each notification of a Bolt summary at the user's text. Those about our words, and repeats, are dropped."""
    # Before Bolt 5.6 they have another name and form.
    name = "statuses" if "statuses" in summary else "notifications"
    statuses = summary.get(name)
    if not statuses:
        return
    kept: list[dict[str, Any]] = []
    for status in statuses:
        record, key = (
            (status.get("diagnostic_record") or {}, "_position") if name == "statuses" else (status, "position")
        )
        position = record.get(key)
        if position and position.get("offset", -1) >= 0:
            offset = rewritten.source_offset(position["offset"])
            if offset is None:
                continue
            line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
            record[key] = {"offset": offset, "line": line, "column": column}
        if status not in kept:
            kept.append(status)
    summary[name] = kept
