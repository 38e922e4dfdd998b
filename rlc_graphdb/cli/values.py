"""Turns Cypher's values into JSON's."""

import json
import math
from typing import Any

from neo4j.graph import Node, Path, Relationship
from neo4j.spatial import Point
from neo4j.time import Date, DateTime, Duration, Time


def to_json(value: Any) -> Any:
    match value:
        case float() if not math.isfinite(value):
            # Strict JSON has no such numbers, so they are written as the strings "NaN" and "Infinity".
            return json.dumps(value)
        case None | bool() | int() | float() | str():
            return value
        case Node():
            return {"elementId": value.element_id, "labels": sorted(value.labels), "properties": to_json(dict(value))}
        case Relationship():
            start, end = (None if node is None else node.element_id for node in value.nodes)
            ends = {"start": start, "end": end}
            return {"elementId": value.element_id, "type": value.type, **ends, "properties": to_json(dict(value))}
        case Path():
            return {"nodes": to_json(value.nodes), "relationships": to_json(value.relationships)}
        # Points and durations are tuples, so they come before the lists.
        case Point():
            return {"srid": value.srid, "coordinates": to_json(list(value))}
        case Date() | DateTime() | Duration() | Time():
            return value.iso_format()
        # A vector, of which driver 5 knows nothing.
        case _ if hasattr(value, "to_native"):
            return to_json(value.to_native())
        case dict():
            return {key: to_json(item) for key, item in value.items()}
        case list() | tuple() | bytes() | bytearray():
            return [to_json(item) for item in value]
        case _:
            return str(value)


def to_cell(value: Any) -> str:
    """A value for a table: as JSON, but a node without its id, in Cypher's notation."""
    if isinstance(value, Node):
        labels = "".join(f":{label}" for label in sorted(value.labels))
        return f"({labels} {to_cell(dict(value))})"
    return json.dumps(to_json(value), ensure_ascii=False)
