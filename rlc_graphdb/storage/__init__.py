"""The snapshot format: a graph, further sections of named arrays, and a small JSON header, in one mapped file.

This is version 1. Numbers are unsigned and little-endian, text is UTF-8, and checksums are XXH3-64 with seed 0. A file
is a preamble, the sections, and the directory. Each of its bytes is under one checksum.

| offset | bytes | the preamble holds                                 |
|--------|-------|----------------------------------------------------|
| 0      | 8     | 89 52 4C 43 0D 0A 1A 0A                            |
| 8      | 8     | the format's version                               |
| 16     | 8     | the size of the file                               |
| 24     | 8     | the offset of the directory, which runs to the end |
| 32     | 8     | the checksum of the directory                      |
| 40     | 16    | zeros                                              |
| 56     | 8     | the checksum of bytes 0 to 55                      |

The directory is JSON: `{"header": {...}, "sections": {NAME: {"offset", "size", "checksum"}}}`.

A section is 8 bytes of length, that much JSON, and then its arrays in C order. The JSON is
`{"facts": ..., "arrays": {NAME: {"dtype", "shape", "offset"}}}`. `dtype` is as in a `.npy` file, and `offset` counts
from the first array. Zeros pad the JSON and each array to a multiple of 64 bytes in the file.

The header of a saved `Index` has these fields. `mirror.snapshots` describes how a saved mirror differs.

- `kind` is "index".
- `keys` is "counted" if the keys are the vertex numbers, and otherwise "stored".
- `expressions` has the texts of the prepared expressions.
- `paper_k` is the k of the paper's index, or null.
- `repeats_k` is the k of the index of all minimum repeats. It is null or absent if there is none.
- `layout` is the `rlc_native.layout.VERSION` of the release that built the labels.

These are its sections.

- `outline` has no arrays. Its facts are `types`, the edge types' names, and the counts `vertices` and `edges`.
- `graph` has the fact `labels`, the node labels' names. Its arrays are `offsets`, `neighbours` (32 bits) and `types`
  (16 bits), each after both `outgoing.` and `incoming.`. The edges of vertex v lie at `offsets[v]:offsets[v + 1]`,
  sorted by type. `edge_ids`, if there are any, are in outgoing order. `label.NAME` has that label's vertices.
- `keys` has the array `bytes`, the `offsets` into it by vertex, and `order`, the vertices sorted by their keys' bytes.
  A key is `s` and its text, `b` and its bytes, or else compact JSON with tuples as arrays.
- `labels.N` has the hub labels of the Nth expression, from 0. `paper` and `repeats` have those two indexes. The facts
  of all three are a tree of fields by name, and all three are valid only for `layout`.

Opening checks the keys, `paper` and `repeats`. The graph and each expression's labels are checked at their first use.
Labels of another layout are built again from the graph at those same moments.
"""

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
