cimport cython
from libc.stdint cimport uint16_t, uint32_t

from rlc_native.product cimport Edges
from rlc_native.vector cimport Vector


cdef enum:
    LONGEST = 64
    STATE = LONGEST - 1  # a node's second word has its state in these bits


cdef struct Seeds:
    uint32_t state
    uint32_t first  # its vertices are this range of the joints
    uint32_t last


cdef struct Necklace:
    uint32_t first  # its repeats are this range of the rows
    uint32_t last
    Seeds seeds[2]  # every walk that spells one of them passes one of these


@cython.final
cdef class NecklaceGraph:
    cdef Edges edges[2]
    cdef object adjacencies  # owns what `edges` points to
    cdef size_t vertex_count, length
    cdef uint16_t types[LONGEST]
    cdef uint32_t[::1] numbers
    cdef Vector arcs, level, following
    cdef Vector nodes  # two words each: the vertex, and the state
    cdef Vector offsets[2]  # forward, backward
    cdef Vector neighbours[2]
    cdef int build(self, const uint16_t* row, const Seeds* seeds, const uint32_t* joints) except -1 nogil
    cdef inline uint32_t node_of(self, uint32_t vertex, uint32_t state) except? 0 nogil
    cdef int expand(self, size_t seed_count, bint backward, size_t depth) except -1 nogil
    cdef int read_rows(self, bint backward) except -1 nogil
    cdef int group(self, bint backward) except -1 nogil
