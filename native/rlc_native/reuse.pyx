"""Finds the branches of a search's tree that use an edge twice, by one walk in depth. Time and memory are linear.

Scratch: for each entry its `first_child` and its `next_sibling`, and for each edge its `uses` on the present branch.
"""

from libc.stdint cimport UINT32_MAX, uint8_t, uint32_t

from rlc_native.budget cimport tick, tick_at
from rlc_native.budget cimport tick, tick_at

import numpy as np

cdef uint32_t NOTHING = UINT32_MAX


def find_reuse(const uint32_t[::1] parents, const uint32_t[::1] edges):
    """For each entry, whether an edge comes twice between it and its root.

    A root has no parent and no edge, and any entry may lack an edge. The edges are numbered below the entries' count.
    """
    cdef size_t root, at, count = parents.shape[0]
    result = np.zeros(count, np.uint8)
    cdef uint8_t[::1] reuses = result
    # The first entry is a root, so 0 can stand for no child.
    cdef uint32_t[::1] first_child = np.zeros(count, np.uint32), next_sibling = np.zeros(count, np.uint32)
    cdef uint32_t[::1] uses = np.zeros(count, np.uint32)
    cdef uint32_t child
    with nogil:
        for at in range(count):
            tick_at(at)
            if parents[at] != NOTHING:
                next_sibling[at], first_child[parents[at]] = first_child[parents[at]], at
        for root in range(count):
            at = root if parents[root] == NOTHING else NOTHING
            while at != NOTHING:
                tick(1)
                child = first_child[at]
                if child:
                    first_child[at], reuses[child] = next_sibling[child], reuses[at]
                    if edges[child] != NOTHING:
                        reuses[child] |= uses[edges[child]] != 0
                        uses[edges[child]] += 1
                    at = child
                else:
                    if edges[at] != NOTHING:
                        uses[edges[at]] -= 1
                    at = parents[at]
    return result.view(np.bool_)
