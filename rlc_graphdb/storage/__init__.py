"""The snapshot format: a graph, further sections of named arrays, and a small JSON header, in one mapped file."""

from rlc_graphdb.storage.graphs import LazyGraph, read_graph, sections_of_graph
from rlc_graphdb.storage.keys import KeyColumn, section_of_keys
from rlc_graphdb.storage.layouts import layout_of_section, section_of_layout
from rlc_graphdb.storage.sections import Section
from rlc_graphdb.storage.snapshot_file import Snapshot, SnapshotError, is_snapshot, write_snapshot

__all__ = [
    "KeyColumn",
    "LazyGraph",
    "Section",
    "Snapshot",
    "SnapshotError",
    "is_snapshot",
    "layout_of_section",
    "read_graph",
    "section_of_keys",
    "section_of_layout",
    "sections_of_graph",
    "write_snapshot",
]
