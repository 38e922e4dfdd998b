"""What every way of answering pair queries shares: checks, batches, and scratch memory for many threads."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

import numpy as np


@cython.final
cdef class Scratch:
    """A bit set and two queues, for one search at a time.

    A search wipes the marks of the nodes in its queues before it returns, so its cost does not depend on the size of
    the graph. One that fails does not give its scratch back.
    """

    def __cinit__(self, size_t mark_count):
        self.marks = <uint64_t*> calloc(mark_count // 64 + 1, sizeof(uint64_t))
        if self.marks == NULL:
            raise MemoryError()

    def __dealloc__(self):
        free(self.marks)
        free(self.queues[0].data)
        free(self.queues[1].data)


cdef class PairKernel:
    """A subclass settles in `decide` what needs no scratch memory, and the rest in `search`."""

    def __cinit__(self):
        self.idle = []

    def checked(self, int64_t vertex):
        """The vertex as a plain integer, if the graph has it."""
        check_vertex(vertex, self.vertex_count)
        return vertex

    def reaches(self, int64_t source, int64_t target):
        check_vertex(source, self.vertex_count)
        check_vertex(target, self.vertex_count)
        cdef int answer = self.decide(source, target)
        cdef Scratch scratch
        if answer == UNDECIDED:
            scratch = self.borrow()
            with nogil:
                answer = self.search(scratch, source, target)
            self.idle.append(scratch)
        return answer == YES

    def reaches_many(self, const int64_t[::1] sources, const int64_t[::1] targets):
        if sources.shape[0] != targets.shape[0]:
            raise ValueError(f"There are {sources.shape[0]} sources but {targets.shape[0]} targets")
        result = np.empty(sources.shape[0], np.uint8)
        cdef uint8_t[::1] answers = result
        cdef Scratch scratch = self.borrow()
        cdef Py_ssize_t pair
        with nogil:
            for pair in range(sources.shape[0]):
                check_vertex(sources[pair], self.vertex_count)
                check_vertex(targets[pair], self.vertex_count)
            self.decide_many(sources, targets, answers)
            for pair in range(sources.shape[0]):
                if answers[pair] == UNDECIDED:
                    answers[pair] = self.search(scratch, sources[pair], targets[pair])
        self.idle.append(scratch)
        return result.view(np.bool_)

    cdef Scratch borrow(self):
        try:
            return self.idle.pop()
        except IndexError:
            return Scratch(self.mark_count)

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        return UNDECIDED

    cdef int search(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil:
        with gil:
            raise NotImplementedError()

    cdef int decide_many(self, const int64_t[::1] sources, const int64_t[::1] targets,
                         uint8_t[::1] answers) except -1 nogil:
        cdef Py_ssize_t pair
        for pair in range(sources.shape[0]):
            answers[pair] = self.decide(sources[pair], targets[pair])
        return 0
