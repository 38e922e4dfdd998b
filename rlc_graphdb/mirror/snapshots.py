"""Mirrors as snapshots in a folder, which several processes may share. Nothing read from there is taken as current.

The file is in the format of `rlc_graphdb.storage`, with the sections `outline`, `graph` and `labels.N`. In the place of
`keys` it has `nodes`, whose array `ids` holds each vertex's node id, ascending. The last vertex stands for all other
nodes. The header has these fields.

- `kind` is "mirror", and `layout` is as for an index.
- `summary` is what `status` tells, without `age`. Its `expressions` name the sections of labels.
- `confirmed_at` is in seconds since 1970.
- `prefixes` has what precedes the id in the element id of a node, and in that of a relationship.
- `cursor` is the feed's epoch and position, or null.
- `bookmarks` are those at which it was known to be current. Only `rlc verify` reads them, and older files have none.
"""

from __future__ import annotations

import hashlib
import logging
import re
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rlc_graphdb import storage
from rlc_graphdb.mirror.mirror import Mirror, Needs, Numbering
from rlc_graphdb.mirror.replica import MirrorVersion
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.feed import Cursor
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadValue
from rlc_native import layout
from rlc_native.expression import PathExpression
from rlc_native.notation import format_expression, parse_expression

_KIND = "mirror"
_SUFFIX = ".mirror.rlc"
_DRAFT_SECONDS = 3600

_log = logging.getLogger(__name__)


class SavedMirror(NamedTuple):
    mirror: Mirror
    cursor: Cursor | None
    hub_labels: dict[PathExpression, layout.IndexArrays]


def path_for(folder: Path, server: Server, database: str) -> Path:
    """Databases of one name on different servers get different files. A restored copy gets that of its original."""
    identity = server.perform(ReadValue(database, "CALL db.info() YIELD id RETURN id", {}, 30)).value
    digest = hashlib.sha256(f"{identity} {database}".encode()).hexdigest()[:16]
    return folder / f"{re.sub(r'[^a-z0-9-]', '_', database)}-{digest}{_SUFFIX}"


def saved_paths(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.name.endswith(_SUFFIX))


def summary_of(version: MirrorVersion) -> dict[str, Any]:
    """What `status` tells of a mirror. `age` is the seconds since it was last confirmed."""
    mirror, labels = version.indexed.mirror, version.indexed.indexes.hub_labels()
    return {
        "database": mirror.database,
        "types": None if mirror.needs.types is None else sorted(mirror.needs.types),
        "labels": sorted(mirror.needs.labels),
        "nodes": mirror.graph.vertex_count - 1,
        "relationships": mirror.graph.edge_count,
        "bytes": mirror.nbytes + layout.size_in_bytes(*labels.values()),
        "age": time.monotonic() - version.checked if version.checked > float("-inf") else None,
        "confirmed_by": "feed" if version.cursor else "bookmark and fingerprint",
        "expressions": list(map(format_expression, labels)),
    }


def save(path: Path, version: MirrorVersion) -> None:
    """The version must have no overlay."""
    mirror, labels = version.indexed.mirror, version.indexed.indexes.hub_labels()
    summary: dict[str, Any] = summary_of(version) | {"expressions": list(map(format_expression, labels))}
    header = {
        "kind": _KIND,
        "confirmed_at": time.time() - summary.pop("age"),
        "summary": summary,
        "prefixes": [mirror.node_prefix, mirror.relationship_prefix],
        "cursor": version.cursor,
        "bookmarks": version.bookmarks,
        "layout": layout.VERSION,
    }
    sections = [
        ("nodes", storage.Section({}, {"ids": mirror.node_ids(np.arange(mirror.absent))})),
        *storage.sections_of_graph(mirror.graph),
        *((f"labels.{number}", storage.section_of_layout(arrays)) for number, arrays in enumerate(labels.values())),
    ]
    # The file shows the graph's shape to whoever can read it.
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    for draft in path.parent.glob(".rlc-*.tmp"):
        with suppress(OSError):
            if draft.stat().st_mtime < time.time() - _DRAFT_SECONDS:
                draft.unlink()
    storage.write_snapshot(path, header, sections)


def read_summary(path: Path) -> dict[str, Any]:
    header = _snapshot(path).header
    return {**header["summary"], "age": time.time() - header["confirmed_at"], "file": str(path)}


def needs_in(summary: dict[str, Any]) -> Needs:
    return Needs(None if summary["types"] is None else frozenset(summary["types"]), frozenset(summary["labels"]))


def read_saved(path: Path) -> SavedMirror:
    """The mirror has no bookmark, since a restored database can come to the same one by other writes."""
    snapshot = _snapshot(path)
    header = snapshot.header
    summary = header["summary"]
    needs, numbering = needs_in(summary), Numbering([snapshot.section("nodes").arrays["ids"]])
    mirror = Mirror(summary["database"], "", needs, storage.read_graph(snapshot), numbering, *header["prefixes"])
    labels = {
        parse_expression(text): storage.layout_of_section(snapshot.section(f"labels.{number}"), layout.IndexArrays)
        for number, text in enumerate(summary["expressions"] if header["layout"] == layout.VERSION else ())
    }
    return SavedMirror(mirror, header["cursor"] and Cursor(*header["cursor"]), labels)


def try_to_read(path: Path) -> SavedMirror | None:
    try:
        return read_saved(path)
    except FileNotFoundError:
        return None
    except (OSError, ValueError) as error:
        cause = error if isinstance(error, storage.SnapshotError) else f"{path}: {describe(error)}"
        _log.warning("A saved mirror is passed over: %s", cause)
        return None


def _snapshot(path: Path) -> storage.Snapshot:
    snapshot = storage.Snapshot(path)
    if snapshot.header.get("kind") != _KIND:
        raise storage.SnapshotError(f"{path} is a snapshot, but not of a mirror")
    return snapshot
