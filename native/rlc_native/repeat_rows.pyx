"""The labels of many minimum repeats in one row for each vertex and direction, and pair queries on them.

Each repeat has a range of the hubs' numbers, so an entry is one word, and a sorted row has each repeat's together.
Gathering is a counting sort. A query takes time logarithmic in its two rows, plus the entries of its own repeat.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from rlc_native.budget cimport tick_at
from rlc_native.pairs cimport NO, YES, PairKernel
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport SHORT_ROW

import numpy as np


cdef enum:
    AHEAD = 16

# The zeros after the last row, which a scan of a short row may read.
PADDING = SHORT_ROW


def gather_rows(size_t vertex_count, list parts):
    """Offsets and entries. Each part is the first number of its range, and pairs of a vertex and a number from 0."""
    offsets = np.zeros(vertex_count + 2, np.uint32)
    # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
    cdef uint32_t[::1] cursors = offsets[1:]
    cdef const uint32_t[::1] pairs
    cdef uint32_t first
    cdef Py_ssize_t at
    for _, pairs in parts:
        with nogil:
            for at in range(0, pairs.shape[0], 2):
                tick_at(at + 1)
                cursors[pairs[at] + 1] += 1
    np.cumsum(offsets, out=offsets)
    result = np.zeros(int(offsets[vertex_count + 1]) + PADDING, np.uint32)
    cdef uint32_t[::1] entries = result
    for first, pairs in parts:
        with nogil:
            for at in range(0, pairs.shape[0], 2):
                tick_at(at + 1)
                if at + 4 * AHEAD < pairs.shape[0]:
                    prefetch(&cursors[pairs[at + 4 * AHEAD]])
                    prefetch(&entries[cursors[pairs[at + 2 * AHEAD]]])
                entries[cursors[pairs[at]]] = first + pairs[at + 1]
                cursors[pairs[at]] += 1
    return offsets[:vertex_count + 1], result


cdef struct RowPointers:
    const uint32_t* offsets
    const uint32_t* entries


cdef RowPointers pointers_of(rows) except *:
    cdef const uint32_t[::1] offsets = rows.offsets, entries = rows.entries
    return RowPointers(&offsets[0], &entries[0])


cdef inline const uint32_t* first_from(const uint32_t* at, const uint32_t* end, uint32_t low) noexcept nogil:
    cdef size_t half, size = end - at
    cdef uint32_t place, lower = 0
    while size > SHORT_ROW:
        half = size // 2
        at, size = at + half * (at[half - 1] < low), size - half
    # With a fixed length and no branch, the compiler compares several at once.
    for place in range(SHORT_ROW):
        lower += (place < <uint32_t> size) & (at[place] < low)
    return at + lower


@cython.final
cdef class RepeatLookup(PairKernel):
    """For the repeat whose hubs have the numbers `low..high`. The rows are trusted."""

    cdef RowPointers leaving, arriving
    cdef uint32_t low, high
    cdef tuple rows  # owns what the tables point to

    def __cinit__(self, leaving, arriving, uint32_t low, uint32_t high):
        self.rows, self.leaving, self.arriving = (leaving, arriving), pointers_of(leaving), pointers_of(arriving)
        self.low, self.high, self.vertex_count = low, high, len(leaving.offsets) - 1

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        cdef const uint32_t* left = self.leaving.entries + self.leaving.offsets[source]
        cdef const uint32_t* right = self.arriving.entries + self.arriving.offsets[target]
        cdef const uint32_t* left_end = self.leaving.entries + self.leaving.offsets[source + 1]
        cdef const uint32_t* right_end = self.arriving.entries + self.arriving.offsets[target + 1]
        cdef uint32_t reached, reaching
        prefetch(right)
        left = first_from(left, left_end, self.low)
        if (left == left_end) | (left[0] >= self.high):
            return NO
        right = first_from(right, right_end, left[0])
        while (left < left_end) & (right < right_end) & (right[0] < self.high):
            reached, reaching = left[0], right[0]
            if reached == reaching:
                # Where the ends are one vertex, the hub is its own component.
                return YES if source != target or reached & 1 else NO
            left += reached < reaching
            right += reaching < reached
        return NO

    cdef int decide_many(self, const int64_t* sources, const int64_t* targets, uint8_t* answers,
                         Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t pair
        for pair in range(count):
            if pair + 2 * AHEAD < count:
                prefetch(self.leaving.offsets + sources[pair + 2 * AHEAD])
                prefetch(self.arriving.offsets + targets[pair + 2 * AHEAD])
                prefetch(self.leaving.entries + self.leaving.offsets[sources[pair + AHEAD]])
                prefetch(self.arriving.entries + self.arriving.offsets[targets[pair + AHEAD]])
            answers[pair] = self.decide(sources[pair], targets[pair])
        return 0
