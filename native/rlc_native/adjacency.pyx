"""Edges grouped by one end, in compressed sparse rows. Counting sorts: time and memory O(vertices + edges + types)."""

from libc.stdint cimport uint16_t, uint32_t

from rlc_native.budget cimport tick_at

import numpy as np


cdef enum:
    BLOCK_BITS = 6


def order_by_type(const uint16_t[::1] types, Py_ssize_t type_count):
    """The edges' numbers, stably sorted by type."""
    order = np.empty(types.shape[0], np.uint32)
    cdef uint32_t[::1] ordered = order
    cdef uint32_t[::1] cursor = np.zeros(type_count + 1, np.uint32)
    cdef Py_ssize_t edge, kind
    with nogil:
        for edge in range(types.shape[0]):
            tick_at(edge)
            cursor[types[edge] + 1] += 1
        for kind in range(type_count):
            cursor[kind + 1] += cursor[kind]
        for edge in range(types.shape[0]):
            tick_at(edge)
            ordered[cursor[types[edge]]] = edge
            cursor[types[edge]] += 1
    return order


def group_edges(const uint32_t[::1] ends, const uint32_t[::1] far_ends, const uint16_t[::1] types,
                const uint32_t[::1] order, Py_ssize_t vertex_count, bint numbered):
    """Offsets of each vertex's row, and row by row in the given order the far ends, types and, if wanted, numbers.

    The edges go first to blocks of consecutive vertices and then to their rows, so that both steps write within the
    cache. Scratch: `owners` (each edge's vertex, block by block) and `held` (a copy of one block).
    """
    cdef size_t at, block, start, size, count = order.shape[0]
    cdef int shift = max(0, int(vertex_count).bit_length() - BLOCK_BITS)
    offsets = np.zeros(vertex_count + 2, np.uint32)
    columns = np.empty(count, np.uint32), np.empty(count, np.uint16), np.empty(count if numbered else 0, np.uint32)
    cdef uint32_t[::1] neighbours = columns[0], numbers = columns[2], owners = np.empty(count, np.uint32)
    cdef uint16_t[::1] kinds = columns[1]
    cdef uint32_t[::1] blocks = np.zeros((1 << BLOCK_BITS) + 1, np.uint32)
    # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
    cdef uint32_t[::1] cursor = offsets[1:]
    cdef uint32_t edge, place, largest = 0
    with nogil:
        for at in range(count):
            tick_at(at)
            blocks[(ends[at] >> shift) + 1] += 1
        for block in range(<size_t> 1 << BLOCK_BITS):
            largest = max(largest, blocks[block + 1])
            blocks[block + 1] += blocks[block]
        for at in range(count):
            tick_at(at)
            edge = order[at]
            place = blocks[ends[edge] >> shift]
            blocks[ends[edge] >> shift] = place + 1
            owners[place], neighbours[place], kinds[place] = ends[edge], far_ends[edge], types[edge]
            if numbered:
                numbers[place] = edge
        find_row_starts(owners, cursor)
    cdef uint32_t[:, ::1] held = np.empty((3, largest), np.uint32)
    with nogil:
        for block in range(<size_t> 1 << BLOCK_BITS):
            start = blocks[block - 1] if block else 0
            size = blocks[block] - start
            for at in range(size):
                tick_at(start + at)
                held[0, at], held[1, at] = neighbours[start + at], kinds[start + at]
                if numbered:
                    held[2, at] = numbers[start + at]
            for at in range(size):
                tick_at(start + at)
                place = cursor[owners[start + at]]
                cursor[owners[start + at]] = place + 1
                neighbours[place], kinds[place] = held[0, at], held[1, at]
                if numbered:
                    numbers[place] = held[2, at]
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
            tick_at(row)
            for at in range(offsets[row], offsets[row + 1]):
                tick_at(at)
                rows[cursor[entries[at]]] = row
                cursor[entries[at]] += 1
    return new_offsets[:column_count + 1], new_entries


cdef int find_row_starts(const uint32_t[::1] keys, uint32_t[::1] starts) except -1 nogil:
    cdef Py_ssize_t at
    for at in range(keys.shape[0]):
        tick_at(at)
        starts[keys[at] + 1] += 1
    for at in range(starts.shape[0] - 1):
        starts[at + 1] += starts[at]
    return 0
