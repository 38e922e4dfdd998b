"""A stable sort that the budget can stop, which it cannot do to a call of numpy's.

It is a radix sort from the lowest digit, in time linear in the keys for each 11 bits of the greatest.
Scratch: two copies of the keys and of their places.
"""

from libc.stdint cimport uint64_t
from libc.string cimport memset

from rlc_native.budget cimport tick_at
from rlc_native.budget cimport tick_at

import numpy as np


cdef enum:
    DIGIT_BITS = 11
    DIGITS = 1 << DIGIT_BITS
    FEW = 1 << 14  # numpy sorts these within a millisecond or so


def stable_order(*keys):
    """The places that sort some columns of integers, none negative, by the first column and then by the next."""
    if len(keys[0]) <= FEW:
        return np.lexsort(keys[::-1])
    order = np.arange(len(keys[0]), dtype=np.intp)
    for key in reversed(keys):
        order = sorted_by(key[order].astype(np.uint64, copy=False), order)
    return order


cdef object sorted_by(keys, order):
    """Overwrites both."""
    cdef int shift
    spare_keys, spare_order = np.empty_like(keys), np.empty_like(order)
    for shift in range(0, int(keys.max()).bit_length(), DIGIT_BITS):
        sort_by_digit(keys, order, spare_keys, spare_order, shift)
        keys, order, spare_keys, spare_order = spare_keys, spare_order, keys, order
    return order


cdef int sort_by_digit(
    const uint64_t[::1] keys, const Py_ssize_t[::1] order, uint64_t[::1] new_keys, Py_ssize_t[::1] new_order, int shift
) except -1:
    cdef size_t starts[DIGITS + 1]
    cdef size_t at, digit
    with nogil:
        memset(starts, 0, sizeof(starts))
        for at in range(<size_t> keys.shape[0]):
            tick_at(at)
            starts[(keys[at] >> shift) % DIGITS + 1] += 1
        for digit in range(<size_t> DIGITS):
            starts[digit + 1] += starts[digit]
        for at in range(<size_t> keys.shape[0]):
            tick_at(at)
            digit = (keys[at] >> shift) % DIGITS
            new_keys[starts[digit]], new_order[starts[digit]] = keys[at], order[at]
            starts[digit] += 1
    return 0
