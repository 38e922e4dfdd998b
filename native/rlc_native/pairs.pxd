cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from rlc_native.vector cimport Vector


cdef enum:
    NO = 0
    YES = 1
    UNDECIDED = 2


@cython.final
cdef class Scratch:
    cdef uint64_t* marks
    cdef Vector queues[2]


cdef class PairKernel:
    cdef size_t vertex_count
    cdef size_t mark_count
    cdef list idle

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil
    cdef int search(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil
    cdef int decide_many(self, const int64_t* sources, const int64_t* targets, uint8_t* answers,
                         Py_ssize_t count) except -1 nogil


cdef Scratch borrow(list idle, size_t mark_count)
cdef int give_back(list idle, Scratch scratch) except -1


cdef inline bint is_marked(const uint64_t* marks, size_t bit) noexcept nogil:
    return (marks[bit >> 6] >> (bit & 63)) & 1


cdef inline void mark(uint64_t* marks, size_t bit) noexcept nogil:
    marks[bit >> 6] |= (<uint64_t> 1) << (bit & 63)


cdef inline void wipe_around(uint64_t* marks, size_t bit) noexcept nogil:
    marks[bit >> 6] = 0


cdef inline int check_vertex(int64_t vertex, size_t vertex_count) except -1 nogil:
    if <uint64_t> vertex >= vertex_count:
        with gil:
            raise IndexError(f"There is no vertex {vertex} in a graph of {vertex_count} vertices")
    return 0
