"""Edges grouped by one end, in compressed sparse rows. Counting sorts: time and memory O(vertices + edges + types)."""

from libc.stdint cimport uint16_t, uint32_t

import numpy as np


def order_by_type(const uint16_t[::1] types, Py_ssize_t type_count):
    """The edges' numbers, stably sorted by type."""
    order = np.empty(types.shape[0], np.uint32)
    cdef uint32_t[::1] ordered = order
    cdef uint32_t[::1] cursor = np.zeros(type_count + 1, np.uint32)
    cdef Py_ssize_t edge, kind
    with nogil:
        for edge in range(types.shape[0]):
            cursor[types[edge] + 1] += 1
        for kind in range(type_count):
            cursor[kind + 1] += cursor[kind]
        for edge in range(types.shape[0]):
            ordered[cursor[types[edge]]] = edge
            cursor[types[edge]] += 1
    return order


def group_by_vertex(const uint32_t[::1] ends, const uint32_t[::1] order, Py_ssize_t vertex_count):
    """Offsets of each vertex's row, and the edges' numbers row by row, each row in the given order."""
    offsets = np.zeros(vertex_count + 2, np.uint32)
    grouping = np.empty(ends.shape[0], np.uint32)
    cdef uint32_t[::1] grouped = grouping
    # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
    cdef uint32_t[::1] cursor = offsets[1:]
    cdef Py_ssize_t at, vertex
    with nogil:
        for at in range(ends.shape[0]):
            cursor[ends[at] + 1] += 1
        for vertex in range(vertex_count):
            cursor[vertex + 1] += cursor[vertex]
        for at in range(order.shape[0]):
            vertex = ends[order[at]]
            grouped[cursor[vertex]] = order[at]
            cursor[vertex] += 1
    return offsets[:vertex_count + 1], grouping
