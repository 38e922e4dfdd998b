"""For each arc that a short enough walk takes, whether the first such walk that comes to hand is a trail.

That is a shortest walk to the arc, and a shortest one on from it. Time is O(arcs x the length that is checked).
Scratch: for each edge, the last arc whose walk took it.
"""

from libc.stdint cimport uint32_t

from rlc_native.budget cimport release, tick
from rlc_native.product_graph cimport FAR, Arc, ProductGraph, order, spend
from rlc_native.vector cimport Vector, copy_of, push_pair

import numpy as np


def find_path_arcs(
    ProductGraph forward not None, ProductGraph backward not None, const uint32_t[::1] components, bint checks
):
    """Rows of tail, head, edge and whether its walk is a trail. Each graph must be aimed at the other's seeds.

    Only the part of a walk that leaves from the tail's component is checked, and without `checks` nothing is.
    """
    cdef uint32_t[::1] taken_by = np.zeros(forward.used.shape[0], np.uint32)
    cdef Vector rows = Vector(NULL, 0, 0)
    cdef uint32_t tail, at, stamp
    cdef bint is_trail = True
    cdef Arc arc
    try:
        with nogil:
            for tail in range(forward.left.shape[0]):
                tick(1 + forward.offsets[tail + 1] - forward.offsets[tail])
                if forward.left[tail] == FAR or backward.left[tail] == FAR:
                    continue
                order(forward, tail)
                for at in range(forward.offsets[tail], forward.offsets[tail + 1]):
                    arc, stamp = forward.arcs[at], at + 1
                    if backward.left[tail] + 1 + forward.left[arc.head] > forward.longest:
                        continue
                    if checks:
                        taken_by[arc.edge] = stamp
                        is_trail = (
                            is_clear(forward, arc.head, False, components, components[tail], &taken_by[0], stamp)
                            and is_clear(backward, tail, True, components, components[tail], &taken_by[0], stamp)
                        )
                    push_pair(&rows, tail, arc.head)
                    push_pair(&rows, arc.edge, is_trail)
        return copy_of(&rows).reshape(-1, 4)
    finally:
        release(rows.data)


cdef int is_clear(
    ProductGraph graph, uint32_t node, bint is_backward, const uint32_t[::1] components, uint32_t component,
    uint32_t* taken_by, uint32_t stamp,
) except -1 nogil:
    cdef Arc arc
    while graph.left[node]:
        order(graph, node)
        spend(graph.work, 1)
        arc = graph.arcs[graph.offsets[node]]
        if components[arc.head if is_backward else node] != component:
            break
        if taken_by[arc.edge] == stamp:
            return False
        taken_by[arc.edge], node = stamp, arc.head
    return True
