"""Edges grouped by one end, in compressed sparse rows. Counting sorts: time and memory O(vertices + edges + types)."""

from libc.stdint cimport UINT16_MAX, UINT32_MAX, int64_t, uint16_t, uint32_t, uint64_t

from rlc_native.budget cimport tick_at
from rlc_native.prefetch cimport prefetch

import numpy as np


cdef enum:
    EDGES_PER_BLOCK = 1 << 13
    BLOCK_BITS = 8
    LINE = 16  # words in a line of the cache


def group_edges(const uint32_t[::1] ends, const uint32_t[::1] far_ends, const uint16_t[::1] types,
                Py_ssize_t vertex_count, bint numbered):
    """Offsets of each vertex's row, and row by row the far ends, types and, if wanted, numbers of its edges.

    A row is sorted by type, and then by number.
    The edges go first to blocks of consecutive vertices, and each block is then sorted within the cache.
    Scratch: `keys` (for each edge, block by block) and `held` (one block, by type).
    """
    cdef size_t count = ends.shape[0]
    cdef int block_bits = min(int(count // EDGES_PER_BLOCK).bit_length(), <int> BLOCK_BITS)
    cdef int shift = min(max(0, int(vertex_count).bit_length() - block_bits), 16)
    offsets = np.zeros(vertex_count + 1, np.uint32)
    columns = np.empty(count, np.uint32), np.empty(count, np.uint16), np.empty(count if numbered else 0, np.uint32)
    if not count:
        return (offsets, *columns)
    cdef uint32_t[::1] neighbours = columns[0], numbers = columns[2], keys = np.empty(count, np.uint32)
    cdef uint32_t[::1] row_ends = offsets[1:], blocks = np.zeros(((vertex_count - 1) >> shift) + 1, np.uint32)
    cdef uint16_t[::1] kinds = columns[1]
    cdef size_t block, start, end, largest
    with nogil:
        largest = find_starts(ends, shift, UINT32_MAX, blocks, 0)
        fill_blocks(ends, far_ends, types, shift, blocks, keys, neighbours, numbers)
    cdef uint32_t[::1] by_type = np.empty(int(np.max(types)) + 1, np.uint32), rows
    cdef uint32_t[::1] held_numbers = np.empty(largest if numbered else 0, np.uint32)
    cdef uint64_t[::1] held = np.empty(largest, np.uint64)
    with nogil:
        for block in range(<size_t> blocks.shape[0]):
            start, end, by_type[:] = blocks[block - 1] if block else 0, blocks[block], 0
            rows = row_ends[block << shift:(block + 1) << shift]
            find_starts(keys[start:end], 16, UINT16_MAX, by_type, 0)
            find_starts(keys[start:end], 0, UINT16_MAX, rows, start)
            hold_by_type(keys[start:end], neighbours[start:end], numbers[start:end], by_type, held, held_numbers)
            fill_rows(held[:end - start], held_numbers, rows, neighbours, kinds, numbers)
    return (offsets, *columns)


cdef int fill_blocks(const uint32_t[::1] ends, const uint32_t[::1] far_ends, const uint16_t[::1] types,
                     int shift, uint32_t[::1] cursors, uint32_t[::1] keys,
                     uint32_t[::1] neighbours, uint32_t[::1] numbers) except -1 nogil:
    """A key has the type in its high half, and the vertex's place in its block in the low."""
    cdef size_t edge, place
    cdef uint32_t end, low_bits = (1 << shift) - 1
    for edge in range(<size_t> ends.shape[0]):
        tick_at(edge)
        end = ends[edge]
        place = cursors[end >> shift]
        cursors[end >> shift] = place + 1
        prefetch(&keys[place] + LINE)
        prefetch(&neighbours[place] + LINE)
        keys[place], neighbours[place] = <uint32_t> types[edge] << 16 | end & low_bits, far_ends[edge]
        if numbers.shape[0]:
            numbers[place] = edge
    return 0


cdef int hold_by_type(const uint32_t[::1] keys, const uint32_t[::1] neighbours, const uint32_t[::1] numbers,
                      uint32_t[::1] cursors, uint64_t[::1] held, uint32_t[::1] held_numbers) except -1 nogil:
    cdef size_t at, place
    cdef uint64_t key
    for at in range(<size_t> keys.shape[0]):
        tick_at(at)
        key = keys[at]
        place = cursors[key >> 16]
        cursors[key >> 16], held[place] = place + 1, key << 32 | neighbours[at]
        if numbers.shape[0]:
            held_numbers[place] = numbers[at]
    return 0


cdef int fill_rows(const uint64_t[::1] held, const uint32_t[::1] held_numbers, uint32_t[::1] cursors,
                   uint32_t[::1] neighbours, uint16_t[::1] kinds, uint32_t[::1] numbers) except -1 nogil:
    cdef size_t at, place
    cdef uint64_t edge
    for at in range(<size_t> held.shape[0]):
        tick_at(at)
        edge = held[at]
        place = cursors[edge >> 32 & UINT16_MAX]
        cursors[edge >> 32 & UINT16_MAX], neighbours[place], kinds[place] = place + 1, <uint32_t> edge, edge >> 48
        if numbers.shape[0]:
            numbers[place] = held_numbers[at]
    return 0


def transpose(const uint32_t[::1] offsets, const uint32_t[::1] entries, Py_ssize_t column_count):
    """Offsets and entries that list, for each column, the rows that hold it, ascending."""
    new_offsets = np.zeros(column_count + 1, np.uint32)
    new_entries = np.empty(entries.shape[0], np.uint32)
    cdef uint32_t[::1] rows = new_entries, cursors = new_offsets[1:], owners = np.zeros(entries.shape[0] + 1, np.uint32)
    cdef Py_ssize_t at, row
    with nogil:
        find_starts(entries, 0, UINT32_MAX, cursors, 0)
        # Most rows are short, and a loop over each would be mispredicted. So each entry first learns its row.
        for row in range(1, offsets.shape[0] - 1):
            tick_at(row)
            owners[offsets[row]] = row
        row = 0
        for at in range(entries.shape[0]):
            tick_at(at)
            row = max(row, <Py_ssize_t> owners[at])
            rows[cursors[entries[at]]] = row
            cursors[entries[at]] += 1
    return new_offsets, new_entries


cdef int64_t find_starts(const uint32_t[::1] keys, int shift, uint32_t mask, uint32_t[::1] cursors,
                         uint32_t start) except -1 nogil:
    """Set zeroed cursors to where the groups of a part of the keys begin, from `start` on. Return the largest's size.

    As a group fills, its cursor moves to its end.
    """
    cdef Py_ssize_t at
    cdef uint32_t count, largest = 0
    for at in range(keys.shape[0]):
        tick_at(at)
        cursors[keys[at] >> shift & mask] += 1
    for at in range(cursors.shape[0]):
        count, cursors[at] = cursors[at], start
        start, largest = start + count, max(largest, count)
    return largest
