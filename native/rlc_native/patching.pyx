"""Makes a new `Patch` from an old one and some changes, in one merge.

Time is linear in the patch and the rows that change, times the removals from one row that have the same type.
Scratch: a flag for each change, so that a removal takes just one of several parallel edges.
"""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

from rlc_native.budget cimport tick, tick_at

import numpy as np

from rlc_native.layout import Patch


ctypedef fused Id:
    uint32_t
    int64_t


cdef enum:
    OWNER, TYPE, IS_ADDED, NEIGHBOUR, ID


def merge_changes(patch, const int64_t[::1] ids, beneath, const Id[::1] beneath_ids, const int64_t[:, ::1] changes,
                  Py_ssize_t vertex_count):
    """Return the patch and its ids. With no `beneath_ids`, those are 0.

    `changes` has a row of owner, type, 1 if added, neighbour and id for each edge, in that order of sorting.
    """
    cdef const uint32_t[::1] owners = patch.owners, neighbours = patch.neighbours
    cdef const uint32_t[::1] offsets = beneath.offsets, neighbours_beneath = beneath.neighbours
    cdef const uint16_t[::1] types = patch.types, types_beneath = beneath.types
    marked = np.full(vertex_count // 8 + 1, 0xFF, np.uint8)
    marked[:len(patch.marks)] = patch.marks
    cdef uint8_t[::1] marks = marked, is_spent = np.zeros(changes.shape[0], np.uint8)
    cdef Py_ssize_t count = changes.shape[0], size = ids.shape[0] + count, change, other, at = 0, edge, end
    cdef int64_t owner, kind, neighbour, number
    cdef bint is_beneath

    for change in range(count):
        owner = changes[change, OWNER]
        if not marks[owner >> 3] >> (owner & 7) & 1 and (change == 0 or changes[change - 1, OWNER] != owner):
            size += offsets[owner + 1] - offsets[owner]
    columns = np.empty(size, np.uint32), np.empty(size, np.uint32), np.empty(size, np.uint16), np.empty(size, np.int64)
    cdef uint32_t[::1] new_owners = columns[0], new_neighbours = columns[1]
    cdef uint16_t[::1] new_types = columns[2]
    cdef int64_t[::1] new_ids = columns[3]

    size = change = 0
    with nogil:
        while True:
            owner = changes[change, OWNER] if change < count else vertex_count
            while at < ids.shape[0] and owners[at] < owner:
                tick_at(at)
                new_owners[size], new_neighbours[size] = owners[at], neighbours[at]
                new_types[size], new_ids[size] = types[at], ids[at]
                size, at = size + 1, at + 1
            if change == count:
                break
            is_beneath, edge = not marks[owner >> 3] >> (owner & 7) & 1, at
            while at < ids.shape[0] and owners[at] == owner:
                at += 1
            end = at
            if is_beneath:
                marks[owner >> 3] |= 1 << (owner & 7)
                edge, end = offsets[owner], offsets[owner + 1]
            while edge < end or (change < count and changes[change, OWNER] == owner):
                tick(1)
                kind = 1 << 16 if edge == end else types_beneath[edge] if is_beneath else types[edge]
                if change < count and changes[change, OWNER] == owner and changes[change, TYPE] < kind:
                    kind, neighbour, number = changes[change, TYPE], changes[change, NEIGHBOUR], changes[change, ID]
                    change += 1
                    if not changes[change - 1, IS_ADDED]:
                        continue
                else:
                    neighbour = neighbours_beneath[edge] if is_beneath else neighbours[edge]
                    number = ids[edge] if not is_beneath else beneath_ids[edge] if beneath_ids.shape[0] else 0
                    edge += 1
                    other = removal_of(changes, is_spent, change, owner, kind, neighbour, number)
                    if other < count:
                        is_spent[other] = 1
                        continue
                new_owners[size], new_neighbours[size], new_types[size], new_ids[size] = owner, neighbour, kind, number
                size += 1
    return Patch(marked, columns[0][:size], columns[1][:size], columns[2][:size], vertex_count), columns[3][:size]


cdef inline Py_ssize_t removal_of(const int64_t[:, ::1] changes, const uint8_t[::1] is_spent, Py_ssize_t first,
                                  int64_t owner, int64_t kind, int64_t neighbour, int64_t number) noexcept nogil:
    """The number of changes, if there is none from `first` on."""
    cdef Py_ssize_t at
    for at in range(first, changes.shape[0]):
        if changes[at, OWNER] != owner or changes[at, TYPE] != kind or changes[at, IS_ADDED]:
            break
        if changes[at, NEIGHBOUR] == neighbour and changes[at, ID] == number and not is_spent[at]:
            return at
    return changes.shape[0]
