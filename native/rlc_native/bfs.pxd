cimport cython
from libc.stdint cimport uint32_t, uint64_t

from rlc_native.pairs cimport Scratch
from rlc_native.product cimport Direction, Node, Product
from rlc_native.vector cimport Vector


@cython.final
cdef class Bfs:
    cdef Product product
    cdef Scratch scratch
    cdef const Direction* direction
    cdef const Direction* opposite
    cdef uint64_t* seen
    cdef uint64_t* fresh
    cdef Vector* queue
    cdef Vector* level_ends
    cdef size_t words  # of marks, for each state
    cdef size_t edge_counts[4]  # of each of Direction.edges, or 0 for a patch
    cdef size_t seed_count, level_start
    cdef bint has_tests
    cdef uint32_t* parents  # if set, it gets each node's parent; both are numbered vertex * state_count + state
    cdef int seed(self, Node node) except -1 nogil
    cdef int seed_vertex(self, uint32_t vertex) except -1 nogil
    cdef int begin(self) except -1 nogil
    cdef int deepen(self) except -1 nogil
    cdef size_t next_steps(self) except? 0 nogil
    cdef int deepen_to(self, size_t depth) except -1 nogil
    cdef int follow_narrow(self, size_t start, size_t end) except -1 nogil
    cdef int follow_wide(self, size_t start, size_t end) except -1 nogil
    cdef int queue_fresh(self) except -1 nogil
    cdef int end_level(self) except -1 nogil
    cdef void wipe(self) noexcept nogil


cdef inline size_t marks_for(Product product) noexcept:
    """The scratch of a search must have this many marks."""
    return 128 * (product.vertex_count // 64 + 1) * product.state_count
