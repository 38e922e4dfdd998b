"""Edges grouped by one end, in compressed sparse rows. Counting sorts: time and memory O(vertices + edges + types)."""

from libc.stdint cimport uint16_t, uint32_t

from rlc_native.prefetch cimport prefetch

import numpy as np


cdef enum:
    AHEAD = 16  # how many edges before its turn a place is prefetched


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


def group_edges(const uint32_t[::1] ends, const uint32_t[::1] far_ends, const uint16_t[::1] types,
                const uint32_t[::1] order, Py_ssize_t vertex_count, bint numbered):
    """Offsets of each vertex's row, and row by row in the given order the far ends, types and, if wanted, numbers."""
    cdef Py_ssize_t at, count = order.shape[0]
    offsets = np.zeros(vertex_count + 2, np.uint32)
    columns = np.empty(count, np.uint32), np.empty(count, np.uint16), np.empty(count if numbered else 0, np.uint32)
    cdef uint32_t[::1] neighbours = columns[0], numbers = columns[2]
    cdef uint16_t[::1] kinds = columns[1]
    # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
    cdef uint32_t[::1] cursor = offsets[1:]
    cdef uint32_t edge, place
    with nogil:
        find_row_starts(ends, cursor)
        for at in range(count):
            if at + 2 * AHEAD < count:
                prefetch(&cursor[ends[order[at + 2 * AHEAD]]])
                place = cursor[ends[order[at + AHEAD]]]
                prefetch(&neighbours[place])
                prefetch(&kinds[place])
            edge = order[at]
            place = cursor[ends[edge]]
            cursor[ends[edge]] = place + 1
            neighbours[place] = far_ends[edge]
            kinds[place] = types[edge]
            if numbered:
                numbers[place] = edge
    return (offsets[:vertex_count + 1], *columns)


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
        if at + 2 * AHEAD < keys.shape[0]:
            prefetch(&starts[keys[at + 2 * AHEAD] + 1])
        starts[keys[at] + 1] += 1
    for at in range(starts.shape[0] - 1):
        starts[at + 1] += starts[at]
    return 0
