"""Edges grouped by one end, in compressed sparse rows. Counting sorts: time and memory O(vertices + edges + types)."""

from libc.stdint cimport uint16_t, uint32_t

import numpy as np


def order_by_type(const uint16_t[::1] types, Py_ssize_t type_count):
    """The edges' numbers, stably sorted by type."""
    order = np.empty(types.shape[0], np.uint32)
    cdef uint32_t[::1] ordered = order
    cdef uint32_t[::1] cursor = np.zeros(type_count + 1, np.uint32)
    cdef Py_ssize_t edge, kind
    with nogil:
        for edge in range(types.shape[0]):
            cursor[types[edge] + 1] += 1
        for kind in range(type_count):
            cursor[kind + 1] += cursor[kind]
        for edge in range(types.shape[0]):
            ordered[cursor[types[edge]]] = edge
            cursor[types[edge]] += 1
    return order


def group_by_vertex(const uint32_t[::1] ends, const uint32_t[::1] order, Py_ssize_t vertex_count):
    """Offsets of each vertex's row, and the edges' numbers row by row, each row in the given order."""
    offsets = np.zeros(vertex_count + 2, np.uint32)
    grouping = np.empty(ends.shape[0], np.uint32)
    cdef uint32_t[::1] grouped = grouping
    # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
    cdef uint32_t[::1] cursor = offsets[1:]
    cdef Py_ssize_t at, vertex
    with nogil:
        find_row_starts(ends, cursor)
        for at in range(order.shape[0]):
            vertex = ends[order[at]]
            grouped[cursor[vertex]] = order[at]
            cursor[vertex] += 1
    return offsets[:vertex_count + 1], grouping


def transpose(const uint32_t[::1] offsets, const uint32_t[::1] entries, Py_ssize_t column_count):
    """Offsets and entries that list, for each column, the rows that hold it, ascending."""
    new_offsets = np.zeros(column_count + 2, np.uint32)
    new_entries = np.empty(entries.shape[0], np.uint32)
    cdef uint32_t[::1] rows = new_entries
    cdef uint32_t[::1] cursor = new_offsets[1:]
    cdef Py_ssize_t at, row
    with nogil:
        find_row_starts(entries, cursor)
        for row in range(offsets.shape[0] - 1):
            for at in range(offsets[row], offsets[row + 1]):
                rows[cursor[entries[at]]] = row
                cursor[entries[at]] += 1
    return new_offsets[:column_count + 1], new_entries


cdef int find_row_starts(const uint32_t[::1] keys, uint32_t[::1] starts) except -1 nogil:
    cdef Py_ssize_t at
    for at in range(keys.shape[0]):
        starts[keys[at] + 1] += 1
    for at in range(starts.shape[0] - 1):
        starts[at + 1] += starts[at]
    return 0
