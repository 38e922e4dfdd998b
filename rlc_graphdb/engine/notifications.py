"""Turns the notifications of a rewritten statement into those of the user's."""

from __future__ import annotations

from typing import Any

from rlc_rewriter.splice import Spliced


def relocate(summary: dict[str, Any], rewritten: Spliced, text: str) -> None:
    """Point each notification of a Bolt summary at the user's text. Those about our words, and repeats, are dropped."""
    statuses = summary.get("statuses")
    if not statuses:
        return
    kept: list[dict[str, Any]] = []
    for status in statuses:
        record = status.get("diagnostic_record") or {}
        position = record.get("_position")
        if position and position.get("offset", -1) >= 0:
            offset = rewritten.source_offset(_characters(rewritten.text, position["offset"]))
            if offset is None:
                continue
            lines = text[:offset].split("\n")
            record["_position"] = {"offset": _units(text[:offset]), "line": len(lines), "column": _units(lines[-1]) + 1}
        if status not in kept:
            kept.append(status)
    summary["statuses"] = kept


def _units(text: str) -> int:
    """Neo4j counts in UTF-16."""
    return len(text.encode("utf-16-le")) // 2


def _characters(text: str, units: int) -> int:
    return len(text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore"))
