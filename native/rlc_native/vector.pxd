"""A growing array of 32-bit words that needs no GIL. Its owner must `release` its data."""

from cython.view cimport array as Block
from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from rlc_native.budget cimport reallocate, release, tick


cdef enum:
    WORDS_PER_COPY = 1 << 16


cdef struct Vector:
    uint32_t* data
    size_t size
    size_t capacity


cdef inline int grow(Vector* vector, size_t extra) except -1 nogil:
    cdef size_t capacity = 2 * vector.capacity + extra + 1024
    vector.data = <uint32_t*> reallocate(vector.data, capacity * sizeof(uint32_t))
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
    result = numpy.empty(vector.size, "u4")
    cdef uint32_t[::1] words = result
    cdef size_t size, done = 0
    if 0 < vector.size <= WORDS_PER_COPY:
        memcpy(&words[0], vector.data, vector.size * sizeof(uint32_t))
    elif vector.size:
        with nogil:
            while done < vector.size:
                size = min(vector.size - done, <size_t> WORDS_PER_COPY)
                memcpy(&words[done], vector.data + done, size * sizeof(uint32_t))
                done += size
                tick(size // 8)
    return result


cdef inline object take_all(Vector* vector):
    """Return the words as an array, and leave the vector empty. Many words are handed over, and not copied."""
    import numpy
    cdef Block block
    if vector.size <= WORDS_PER_COPY:
        result, vector.size = copy_of(vector), 0
        return result
    vector.data, vector.capacity = <uint32_t*> reallocate(vector.data, vector.size * sizeof(uint32_t)), vector.size
    block = <uint32_t[:vector.size]> vector.data
    block.callback_free_data, vector[0] = release, Vector(NULL, 0, 0)
    return numpy.asarray(block)
