"""The lengths of the shortest walks between two sets: a search by breadth for 64 origins at a time, each as one bit.

That is the multi-source search of Then and others (2014). Each 64 take time O(arcs x levels) at worst, and mostly a few
passes. A wide level hands its origins on without a test, and the new ones are then picked out in the nodes' order.
Scratch: for each node the origins that have `seen` it and those that have just `come`, for each goal those that
have `met` it, and the nodes of this level and of the next.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from rlc_native.bits cimport lowest_bit
from rlc_native.budget cimport tick, tick_at
from rlc_native.prefetch cimport prefetch
from rlc_native.product_graph cimport FAR, ProductGraph, PathBuffer, end_of_origin, spend

import numpy as np


cdef enum:
    WIDE_LEVEL = 32  # a level is wide if it has one in this many nodes
    AHEAD = 24  # how many arcs before its turn a head is prefetched


@cython.final
cdef class Distances:
    """Puts into the buffer how many pairs have each distance. A vertex that the counts are not `by` is 0.

    The graph must be aimed at the goals. `goal_of` numbers their vertices from 0, by node.
    """

    cdef ProductGraph graph
    cdef PathBuffer buffer
    cdef const uint32_t[::1] goal_of
    cdef bint by_origin, by_goal, differ
    cdef uint64_t[::1] seen, come, met, fresh
    cdef uint32_t[::1] level, following
    cdef uint32_t origins[64]
    cdef size_t size

    def __cinit__(self, ProductGraph graph not None, PathBuffer buffer not None, goal_of, by, differ):
        self.graph, self.buffer, self.goal_of, self.differ = graph, buffer, goal_of, differ
        self.by_origin, self.by_goal = by
        self.seen, self.come, self.met, self.fresh = np.zeros((4, len(goal_of) + 1), np.uint64)
        self.level, self.following = np.zeros((2, len(goal_of) + 1), np.uint32)

    def add(self, const uint32_t[::1] seeds):
        cdef size_t at, end, start = 0, count
        cdef uint32_t length
        with nogil:
            while start < <size_t> seeds.shape[0]:
                memset(&self.seen[0], 0, self.seen.shape[0] * sizeof(uint64_t))
                memset(&self.met[0], 0, self.met.shape[0] * sizeof(uint64_t))
                spend(self.graph.work, self.seen.shape[0] // 8)
                count = length = 0
                while count < 64 and start < <size_t> seeds.shape[0]:
                    end = end_of_origin(self.graph, seeds, start)
                    self.origins[count] = self.graph.vertices[seeds[start]]
                    for at in range(start, end):
                        self.visit(seeds[at], 1ULL << count, 0)
                    start, count = end, count + 1
                while self.size:
                    self.deepen(length, count)
                    length += 1

    cdef inline void visit(self, uint32_t node, uint64_t origins, uint32_t length) noexcept nogil:
        origins &= ~self.seen[node]
        if origins and self.graph.left[node] != FAR and length + self.graph.left[node] <= self.graph.longest:
            if not self.come[node]:
                self.following[self.size] = node
                self.size += 1
            self.seen[node] |= origins
            self.come[node] |= origins

    cdef int deepen(self, uint32_t length, size_t origin_count) except -1 nogil:
        cdef uint64_t counts[64]
        cdef size_t at, arc, steps = 0, size = self.size, last_arc = self.graph.pairs.shape[0] - 1
        cdef uint32_t node
        cdef uint64_t origins
        cdef bint is_wide = size * WIDE_LEVEL > <size_t> self.goal_of.shape[0]
        memset(counts, 0, sizeof(counts))
        for at in range(size):
            node = self.level[at] = self.following[at]
            self.fresh[at], self.come[node] = self.come[node], 0
        self.size = 0
        for at in range(size):
            node = self.level[at]
            if not self.graph.left[node]:
                self.meet(node, self.fresh[at], length, counts)
            steps += 1 + self.graph.offsets[node + 1] - self.graph.offsets[node]
            tick(1 + self.graph.offsets[node + 1] - self.graph.offsets[node])
            origins = self.fresh[at]
            if is_wide:
                for arc in range(self.graph.offsets[node], self.graph.offsets[node + 1]):
                    prefetch(&self.come[self.graph.arcs[min(arc + AHEAD, last_arc)].head])
                    self.come[self.graph.arcs[arc].head] |= origins
            else:
                for arc in range(self.graph.offsets[node], self.graph.offsets[node + 1]):
                    self.visit(self.graph.arcs[arc].head, origins, length + 1)
        for at in range(<size_t> self.goal_of.shape[0] if is_wide else 0):
            tick_at(at)
            origins, self.come[at] = self.come[at], 0
            self.visit(at, origins, length + 1)
        # Two searches may share the graph, and would slow each other down if they counted each node there.
        spend(self.graph.work, steps)
        for at in range(origin_count):
            if counts[at]:
                self.buffer.put(self.origins[at] if self.by_origin else 0, 0, length, counts[at])
        return 0

    cdef inline int meet(self, uint32_t node, uint64_t origins, uint32_t length, uint64_t* counts) except -1 nogil:
        cdef uint32_t vertex = self.graph.vertices[node]
        cdef uint64_t rest = origins & ~self.met[self.goal_of[node]]
        cdef int bit, count = 0
        self.met[self.goal_of[node]] |= origins
        tick(64 if rest else 1)
        while rest:
            bit = lowest_bit(rest)
            rest &= rest - 1
            if self.differ and self.origins[bit] == vertex:
                continue
            if not self.by_goal:
                counts[bit if self.by_origin else 0] += 1
            elif self.by_origin:
                self.buffer.put(self.origins[bit], vertex, length, 1)
            else:
                count += 1
        return self.buffer.put(0, vertex, length, count) if count else 0
