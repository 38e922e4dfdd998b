# cython: binding=False
"""What every way of answering pair queries shares: checks, batches, and scratch memory for many threads."""

cimport cython
from cpython.dict cimport PyDict_GetItemWithError
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from cpython.number cimport PyNumber_Index
from cpython.object cimport PyObject, PyTypeObject
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr

from rlc_native.budget cimport allocate, release, tick

import numpy as np


cdef extern from "Python.h":
    ctypedef struct PyMethodDef
    ctypedef struct PyMethodDescrObject:
        PyMethodDef* d_method
    object PyDescr_NewMethod(PyTypeObject* owner, PyMethodDef* method)


cdef enum:
    MOST_IDLE = 8
    SMALL_QUEUE = 1 << 14
    PAIRS_PER_TICK = 1 << 12


@cython.final
cdef class Scratch:
    """A bit set and two queues, for one search at a time.

    A search wipes the marks of the nodes in its queues before it returns, so its cost does not depend on the size of
    the graph. One that fails does not give its scratch back.
    """

    def __cinit__(self, size_t mark_count):
        self.marks = <uint64_t*> allocate(mark_count // 64 + 1, sizeof(uint64_t))

    def __dealloc__(self):
        release(self.marks)
        release(self.queues[0].data)
        release(self.queues[1].data)


cdef Scratch borrow(list idle, size_t mark_count):
    try:
        return idle.pop()
    except IndexError:
        return Scratch(mark_count)


cdef int give_back(list idle, Scratch scratch) except -1:
    """However many threads have searched at once, few are kept, and only one of them with large queues."""
    cdef int side
    if len(idle) < MOST_IDLE:
        for side in range(2 if idle else 0):
            if scratch.queues[side].capacity > SMALL_QUEUE:
                release(scratch.queues[side].data)
                scratch.queues[side] = Vector(NULL, 0, 0)
        idle.insert(0, scratch)
    return 0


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
        return answer_pair(self, source, target)

    def reaches_many(self, const int64_t[::1] sources, const int64_t[::1] targets):
        if sources.shape[0] != targets.shape[0]:
            raise ValueError(f"There are {sources.shape[0]} sources but {targets.shape[0]} targets")
        result = np.empty(sources.shape[0], np.uint8)
        cdef uint8_t[::1] answers = result
        cdef Scratch scratch = borrow(self.idle, self.mark_count)
        cdef Py_ssize_t pair, end, count = sources.shape[0]
        cdef uint64_t signs = 0, last = self.vertex_count - 1
        cdef uint8_t* undecided
        with nogil:
            # A vertex that is negative, or past the last, sets the sign.
            for pair in range(count):
                signs |= sources[pair] | targets[pair] | (last - sources[pair]) | (last - targets[pair])
            for pair in range(count if signs >> 63 else 0):
                check_vertex(sources[pair], self.vertex_count)
                check_vertex(targets[pair], self.vertex_count)
            pair = 0
            while pair < count:
                end = min(pair + PAIRS_PER_TICK, count)
                self.decide_many(&sources[pair], &targets[pair], &answers[pair], end - pair)
                tick(end - pair)
                pair = end
            pair = 0
            while pair < count:
                undecided = <uint8_t*> memchr(&answers[pair], UNDECIDED, count - pair)
                if undecided == NULL:
                    break
                pair = undecided - &answers[0]
                answers[pair] = self.search(scratch, sources[pair], targets[pair])
                pair += 1
        give_back(self.idle, scratch)
        return result.view(np.bool_)

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        return UNDECIDED

    cdef int search(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil:
        with gil:
            raise NotImplementedError()

    cdef int decide_many(self, const int64_t* sources, const int64_t* targets, uint8_t* answers,
                         Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t pair
        for pair in range(count):
            answers[pair] = self.decide(sources[pair], targets[pair])
        return 0


cdef int answer_pair_with_search(PairKernel kernel, uint32_t source, uint32_t target) except -1:
    cdef Scratch scratch = borrow(kernel.idle, kernel.mark_count)
    cdef int answer
    with nogil:
        answer = kernel.search(scratch, source, target)
    give_back(kernel.idle, scratch)
    return answer


cdef inline bint answer_pair(PairKernel kernel, uint32_t source, uint32_t target) except -1:
    cdef int answer = kernel.decide(source, target)
    if answer == UNDECIDED:
        answer = answer_pair_with_search(kernel, source, target)
    return answer == YES


cdef class PairFront:
    """A base class whose `reaches` runs no Python, since a Python frame costs more than an answer from labels.

    `shortcuts` has a kernel or a function for an expression's text, and `table` has each key's vertex, or is None if
    the keys are the vertices. Whatever they do not settle goes to the subclass's `_reaches`, which names the fault.
    """

    cdef dict shortcuts
    cdef dict table
    cdef uint64_t vertex_count

    def __init__(self, dict shortcuts not None, dict table, uint64_t vertex_count):
        self.shortcuts = shortcuts
        self.table = table
        self.vertex_count = vertex_count

    def reaches(self, source, target, expression):
        """reaches($self, /, source, target, expression)\n--\n\nWhether a walk from `source` to `target` matches."""
        cdef PyObject* found = NULL
        cdef uint64_t tail, head
        if type(expression) is str and self.shortcuts is not None:
            found = PyDict_GetItemWithError(self.shortcuts, expression)
        if found != NULL:
            shortcut = <object> found
            tail, head = self.vertex(source), self.vertex(target)
            if tail < self.vertex_count and head < self.vertex_count:
                if isinstance(shortcut, PairKernel):
                    return answer_pair(<PairKernel> shortcut, tail, head)
                return shortcut(tail, head)
        return self._reaches(source, target, expression)

    cdef inline int64_t vertex(self, key) except? -2:
        """Out of range if the key is not plainly a node's."""
        cdef int overflow
        if self.table is not None or not PyLong_CheckExact(key):
            key = vertex_of(self.table, key)
        return PyLong_AsLongLongAndOverflow(key, &overflow)


cdef vertex_of(dict table, key):
    try:
        return PyNumber_Index(key) if table is None else table.get(key, -1)
    except TypeError:
        return -1


def with_own_reaches(type subclass not None):
    """Decorates a subclass of `PairFront`: CPython calls a built-in method faster if the object's own class has it."""
    if not issubclass(subclass, PairFront):
        raise TypeError(f"{subclass.__name__} is no PairFront")
    method = PairFront.__dict__["reaches"]
    cdef PyMethodDef* definition = (<PyMethodDescrObject*> <PyObject*> method).d_method
    setattr(subclass, "reaches", PyDescr_NewMethod(<PyTypeObject*> subclass, definition))
    return subclass
