"""Steps from a set of vertices, by which the sequences of types that a graph's walks spell are found.

Each takes time linear in the rows that it reads.
Scratch: `cursors` (by type) and `is_met` (by vertex), zero between calls.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t
from libc.stdlib cimport free

from rlc_native.product cimport first_of_type
from rlc_native.vector cimport Vector, copy_of, push

import numpy as np


@cython.final
cdef class Steps:
    """Along one direction of a graph that has edges. For one thread."""

    cdef const uint32_t[::1] offsets, neighbours
    cdef const uint16_t[::1] types
    cdef int64_t[::1] cursors
    cdef uint8_t[::1] is_met
    cdef Vector met

    def __cinit__(self, adjacency, size_t type_count):
        self.offsets, self.neighbours, self.types = adjacency
        self.cursors, self.is_met = np.zeros(type_count, np.int64), np.zeros(self.offsets.shape[0], np.uint8)

    def __dealloc__(self):
        free(self.met.data)

    def by_type(self, const uint32_t[::1] vertices):
        """For each type on their edges, those of the vertices that have such an edge, in the order given."""
        cdef size_t at
        cdef int64_t count, total = 0
        self.met.size = 0
        with nogil:
            self.distribute(vertices, NULL)
        starts = []
        for at in range(self.met.size):
            count, self.cursors[self.met.data[at]] = self.cursors[self.met.data[at]], total
            starts.append(total)
            total += count
        result = np.empty(total + 1, np.uint32)
        cdef uint32_t[::1] grouped = result
        with nogil:
            self.distribute(vertices, &grouped[0])
        groups = {}
        for at in range(self.met.size):
            groups[self.met.data[at]] = result[starts[at] : self.cursors[self.met.data[at]]]
            self.cursors[self.met.data[at]] = 0
        return groups

    def follow(self, const uint32_t[::1] vertices, uint32_t kind):
        """Where their edges of one type lead, each once."""
        cdef size_t at
        cdef uint32_t edge, end
        self.met.size = 0
        with nogil:
            for at in range(<size_t> vertices.shape[0]):
                end = self.offsets[vertices[at] + 1]
                edge = first_of_type(&self.types[0], self.offsets[vertices[at]], end, kind)
                while edge < end and self.types[edge] == kind:
                    if not self.is_met[self.neighbours[edge]]:
                        self.is_met[self.neighbours[edge]] = True
                        push(&self.met, self.neighbours[edge])
                    edge += 1
            for at in range(self.met.size):
                self.is_met[self.met.data[at]] = False
        return copy_of(&self.met)

    cdef int distribute(self, const uint32_t[::1] vertices, uint32_t* grouped) except -1 nogil:
        """With nowhere to put them, only count."""
        cdef size_t at
        cdef uint32_t edge, end, kind
        for at in range(<size_t> vertices.shape[0]):
            edge, end = self.offsets[vertices[at]], self.offsets[vertices[at] + 1]
            while edge < end:
                kind = self.types[edge]
                if grouped != NULL:
                    grouped[self.cursors[kind]] = vertices[at]
                elif not self.cursors[kind]:
                    push(&self.met, kind)
                self.cursors[kind] += 1
                edge = first_of_type(&self.types[0], edge + 1, end, kind + 1)
        return 0
