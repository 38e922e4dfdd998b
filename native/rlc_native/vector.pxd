"""A growing array of 32-bit words that needs no GIL."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport uint32_t
from libc.stdlib cimport realloc
from libc.string cimport memset


cdef struct Vector:
    uint32_t* data
    size_t size
    size_t capacity


cdef inline int grow(Vector* vector, size_t extra) except -1 nogil:
    cdef size_t capacity = 2 * vector.capacity + extra + 1024
    cdef void* data = realloc(vector.data, capacity * sizeof(uint32_t))
    if data == NULL:
        with gil:
            raise MemoryError()
    vector.data = <uint32_t*> data
    vector.capacity = capacity
    return 0


cdef inline int reserve(Vector* vector, size_t extra) except -1 nogil:
    """Make room for `extra` more words. Pointers into the vector do not survive this."""
    return grow(vector, extra) if vector.size + extra > vector.capacity else 0


cdef inline int push(Vector* vector, uint32_t word) except -1 nogil:
    reserve(vector, 1)
    vector.data[vector.size] = word
    vector.size += 1
    return 0


cdef inline int push_pair(Vector* vector, uint32_t first, uint32_t second) except -1 nogil:
    reserve(vector, 2)
    vector.data[vector.size] = first
    vector.data[vector.size + 1] = second
    vector.size += 2
    return 0


cdef inline int fill_with_zeros(Vector* vector, size_t size) except -1 nogil:
    vector.size = 0
    reserve(vector, size + 1)
    memset(vector.data, 0, size * sizeof(uint32_t))
    vector.size = size
    return 0


cdef inline object copy_of(const Vector* vector):
    import numpy
    return numpy.frombuffer(PyByteArray_FromStringAndSize(<char*> vector.data, vector.size * sizeof(uint32_t)), "u4")
