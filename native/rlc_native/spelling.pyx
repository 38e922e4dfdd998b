"""Finds the minimum repeats that a graph's walks spell, depth first by their types, and groups them into necklaces.

Each sequence takes time linear in the rows of the vertices at which its walks end.
Scratch: `stack` (those vertices, for each open prefix), `groups` (a type and a range of vertices each), and `cursors`
(by type) and `is_met` (by vertex), which are zero between uses.
"""

cimport cython
from libc.stdint cimport UINT16_MAX, UINT32_MAX, uint8_t, uint16_t, uint32_t
from libc.stdlib cimport qsort
from libc.string cimport memcmp

from rlc_native.budget cimport release, tick
from rlc_native.necklace cimport LONGEST, Necklace, Seeds
from rlc_native.product cimport Edges, edges_of, first_of_type
from rlc_native.vector cimport Vector, copy_of, push, push_pair, reserve

import numpy as np

MAX_LENGTH = LONGEST


class TooManySequences(Exception):
    pass


@cython.final
cdef class Spelling:
    """Of a graph that has edges. For one thread, and one `run`."""

    cdef Edges forward, backward
    cdef object adjacencies  # owns what the edges point to
    cdef size_t k, room
    cdef size_t[::1] cursors
    cdef uint8_t[::1] is_met
    cdef uint32_t prefix[2 * LONGEST]
    cdef Vector stack, groups, rows
    cdef Vector joints  # the vertices that have an edge of one type, or that join an edge of one to one of another
    cdef Vector joint_groups  # a key and a range of `joints` each, ascending

    def __cinit__(self, outgoing, incoming, size_t type_count):
        self.adjacencies, self.forward, self.backward = (outgoing, incoming), edges_of(outgoing), edges_of(incoming)
        self.cursors, self.is_met = np.zeros(type_count, np.uintp), np.zeros(len(outgoing.offsets) - 1, np.uint8)

    def __dealloc__(self):
        release(self.stack.data)
        release(self.groups.data)
        release(self.rows.data)
        release(self.joints.data)
        release(self.joint_groups.data)

    def run(self, size_t k, size_t most_sequences):
        """The arrays of `Repeats`."""
        cdef size_t vertex, count = self.is_met.shape[0]
        self.k, self.room = k, most_sequences
        with nogil:
            for vertex in range(count):
                push(&self.stack, vertex)
            # The first groups are the vertices that each type enters. These come in order, which suits the cache.
            self.group(self.backward, 0, count if k > 1 else 0, &self.stack)
            self.extend(0, 0, count)
        rows = copy_of(&self.rows).astype(np.uint16).reshape(-1, k + 2)
        rows = rows[np.lexsort(rows.T[::-1])]
        return rows, self.necklaces(rows), copy_of(&self.joints)

    cdef int extend(self, size_t length, size_t first, size_t last) except -1 nogil:
        """The walks that spell the prefix of this length end at `stack[first:last]`."""
        cdef size_t at, top, own = self.groups.size, height = self.stack.size
        cdef Vector* grouped = &self.joints if length < 2 else &self.stack if length + 1 < self.k else NULL
        self.group(self.forward, first, last, grouped)
        for at in range(own, self.groups.size, 3):
            self.prefix[length] = self.groups.data[at]
            if length < 2:
                push(&self.joint_groups, joint_key(self.prefix[0], self.prefix[1] + 1 if length else 0))
                push_pair(&self.joint_groups, self.groups.data[at + 1], self.groups.data[at + 2])
            self.record(length + 1)
            if length + 1 == self.k:
                continue
            if length:
                top = self.stack.size
                self.follow(grouped, self.groups.data + at)
                self.extend(length + 1, top, self.stack.size)
                self.stack.size = top
            else:
                self.extend(1, self.groups.data[at - own + 1], self.groups.data[at - own + 2])
        self.groups.size, self.stack.size = own, height
        return 0

    cdef int group(self, Edges edges, size_t first, size_t last, Vector* grouped) except -1 nogil:
        """Add a group for each type on the edges of `stack[first:last]`, in order, with its vertices in `grouped`."""
        cdef size_t at, count, own = self.groups.size, total = grouped.size if grouped else 0
        self.distribute(edges, first, last, NULL)
        if self.groups.size > own:
            qsort(self.groups.data + own, (self.groups.size - own) // 3, 3 * sizeof(uint32_t), by_first_word)
        for at in range(own, self.groups.size, 3):
            count, self.cursors[self.groups.data[at]] = self.cursors[self.groups.data[at]], total
            self.groups.data[at + 1], self.groups.data[at + 2], total = total, total + count, total + count
        if total > UINT32_MAX:
            with gil:
                raise MemoryError("The sequences touch too many vertices: choose a smaller k")
        if grouped and total > grouped.size:
            reserve(grouped, total - grouped.size)
            self.distribute(edges, first, last, grouped.data)
            grouped.size = total
        for at in range(own, self.groups.size, 3):
            self.cursors[self.groups.data[at]] = 0
        return 0

    cdef int distribute(self, Edges edges, size_t first, size_t last, uint32_t* grouped) except -1 nogil:
        """With nowhere to put them, only count."""
        cdef size_t at
        cdef uint32_t vertex, edge, end, kind
        for at in range(first, last):
            vertex = self.stack.data[at]
            edge, end = edges.offsets[vertex], edges.offsets[vertex + 1]
            tick(1 + end - edge)
            while edge < end:
                kind = edges.types[edge]
                if grouped:
                    grouped[self.cursors[kind]] = vertex
                elif not self.cursors[kind]:
                    push(&self.groups, kind)
                    push_pair(&self.groups, 0, 0)
                self.cursors[kind] += 1
                edge += 1
                if edge < end and edges.types[edge] == kind:
                    edge = first_of_type(edges.types, edge, end, kind + 1)
        return 0

    cdef int follow(self, const Vector* grouped, const uint32_t* group) except -1 nogil:
        """Push the vertices that the group's edges lead to, each once."""
        cdef size_t at, top = self.stack.size
        cdef uint32_t edge, end
        for at in range(group[1], group[2]):
            tick(1)
            end = self.forward.offsets[grouped.data[at] + 1]
            edge = first_of_type(self.forward.types, self.forward.offsets[grouped.data[at]], end, group[0])
            while edge < end and self.forward.types[edge] == group[0]:
                if not self.is_met[self.forward.neighbours[edge]]:
                    self.is_met[self.forward.neighbours[edge]] = True
                    push(&self.stack, self.forward.neighbours[edge])
                edge += 1
        for at in range(top, self.stack.size):
            self.is_met[self.stack.data[at]] = False
        return 0

    cdef int record(self, size_t length) except -1 nogil:
        """Add the prefix's row, unless it equals one of its rotations, and so repeats a shorter sequence."""
        cdef size_t at, shift, least = 0
        if not self.room:
            with gil:
                raise TooManySequences
        self.room -= 1
        for at in range(length):
            self.prefix[length + at] = self.prefix[at]
        for shift in range(1, length):
            at = 0
            while at < length and self.prefix[shift + at] == self.prefix[least + at]:
                at += 1
            if at == length:
                return 0
            if self.prefix[shift + at] < self.prefix[least + at]:
                least = shift
        push(&self.rows, length)
        for at in range(self.k):
            push(&self.rows, self.prefix[least + at] if at < length else 0)
        return push(&self.rows, (length - least) % length)

    cdef object necklaces(self, const uint16_t[:, ::1] rows):
        """A round passes every joint but the one at which it begins, so the two rarest will do as seeds."""
        result = np.zeros((rows.shape[0], sizeof(Necklace) // sizeof(uint32_t)), np.uint32)
        cdef uint32_t[:, ::1] words = result
        cdef Necklace* necklace
        cdef Seeds seeds
        cdef size_t row, place, slot, length, count = 0
        for row in range(<size_t> rows.shape[0]):
            if row and not memcmp(&rows[row, 0], &rows[row - 1, 0], (self.k + 1) * sizeof(uint16_t)):
                (<Necklace*> &words[count - 1, 0]).last += 1
                continue
            necklace, count, length = <Necklace*> &words[count, 0], count + 1, rows[row, 0]
            necklace.first, necklace.last = row, row + 1
            for place in range(length):
                seeds = self.seeds_at(place, rows[row, place or length], rows[row, place + 1] + 1 if length > 1 else 0)
                slot = place if place < 2 else is_rarer(necklace.seeds[0], necklace.seeds[1])
                if place < 2 or is_rarer(seeds, necklace.seeds[slot]):
                    necklace.seeds[slot] = seeds
        return result[:count]

    cdef Seeds seeds_at(self, uint32_t place, uint32_t first, uint32_t second) noexcept:
        cdef const uint32_t* group = self.joint_groups.data
        cdef size_t half, count = self.joint_groups.size // 3
        cdef uint32_t key = joint_key(first, second)
        while count > 1:
            half = count // 2
            group, count = group + 3 * half * (group[3 * half] <= key), count - half
        return Seeds(place, group[1], group[2] if group[0] == key else group[1])


cdef inline uint32_t joint_key(uint32_t first, uint32_t second) noexcept nogil:
    """`second` is a type plus one, or 0 for none."""
    return first * (UINT16_MAX + 1) + second


cdef inline bint is_rarer(Seeds these, Seeds those) noexcept:
    return these.last - these.first < those.last - those.first


cdef int by_first_word(const void* left, const void* right) noexcept nogil:
    return <int> (<const uint32_t*> left)[0] - <int> (<const uint32_t*> right)[0]
