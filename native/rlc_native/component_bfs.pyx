"""All that some components lead to in one direction of a condensation, in time linear in what is visited.

Scratch: a mark for each component, and one queue.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from rlc_native.budget cimport tick, tick_at
from rlc_native.pairs cimport Scratch, borrow, give_back, is_marked, mark, wipe_around
from rlc_native.prefetch cimport prefetch
from rlc_native.vector cimport Vector, push

import numpy as np


cdef enum:
    AHEAD = 8  # how many components before its turn a row is prefetched


@cython.final
cdef class ComponentBfs:
    """`members` lists, for each component, the vertices at which a walk in this direction may end there."""

    cdef const uint32_t[::1] offsets, neighbours, member_offsets, members
    cdef list idle
    cdef tuple arguments

    def __cinit__(self, edges, members):
        self.arguments = (edges, members)
        self.offsets, self.neighbours = edges
        self.member_offsets, self.members = members
        self.idle = []

    def __reduce__(self):
        return ComponentBfs, self.arguments

    def components(self, const uint32_t[::1] seeds, const uint8_t[::1] barred=None):
        """The seeds and all that they lead to, each once, never entering a barred component."""
        cdef Scratch scratch = borrow(self.idle, self.offsets.shape[0])
        cdef Vector* queue = &scratch.queues[0]
        cdef const uint8_t* bars = NULL if barred is None else &barred[0]
        cdef size_t at, head = 0
        cdef uint32_t component
        with nogil:
            for at in range(<size_t> seeds.shape[0]):
                visit(scratch, seeds[at], bars)
            while head < queue.size:
                if head + AHEAD < queue.size:
                    prefetch(&self.offsets[queue.data[head + AHEAD]])
                component = queue.data[head]
                head += 1
                tick(1 + self.offsets[component + 1] - self.offsets[component])
                for at in range(self.offsets[component], self.offsets[component + 1]):
                    visit(scratch, self.neighbours[at], bars)
        result = np.empty(queue.size, np.uint32)
        cdef uint32_t[::1] found = result
        with nogil:
            for at in range(queue.size):
                found[at] = queue.data[at]
                wipe_around(scratch.marks, queue.data[at])
        queue.size = 0
        give_back(self.idle, scratch)
        return result

    def count_members(self, const uint32_t[::1] components):
        cdef Py_ssize_t at, count = 0
        with nogil:
            for at in range(components.shape[0]):
                tick_at(at)
                count += self.member_offsets[components[at] + 1] - self.member_offsets[components[at]]
        return count

    def list_members(self, const uint32_t[::1] components):
        result = np.empty(self.count_members(components), np.uint32)
        cdef uint32_t[::1] vertices = result
        cdef Py_ssize_t at, member, count = 0
        with nogil:
            for at in range(components.shape[0]):
                tick_at(at)
                for member in range(self.member_offsets[components[at]], self.member_offsets[components[at] + 1]):
                    vertices[count] = self.members[member]
                    count += 1
        return result


cdef inline int visit(Scratch scratch, uint32_t component, const uint8_t* barred) except -1 nogil:
    if not is_marked(scratch.marks, component) and (barred == NULL or not barred[component]):
        push(&scratch.queues[0], component)
        mark(scratch.marks, component)
    return 0
