"""Tests a pair by a search of the implicit product graph from both ends, in time linear in what it visits.

Scratch: two marks for each product node, side by side (seen going forward, seen going backward), and for each
direction a queue of (vertex, state) pairs. A search by `bfs` from one end borrows the same memory.
"""

cimport cython
from libc.stdint cimport SIZE_MAX, int64_t, uint32_t

from rlc_native.bfs cimport Bfs, marks_for
from rlc_native.budget cimport tick
from rlc_native.pairs cimport (
    NO, UNDECIDED, YES, PairKernel, Scratch, borrow, check_vertex, give_back, is_marked, mark, wipe_around
)
from rlc_native.product cimport (
    Cursor, Direction, Node, Product, advance, node_at, node_count, open_cursor, prefetch_rows
)
from rlc_native.vector cimport Vector, push_pair

import numpy as np


cdef enum:
    FORWARD = 0
    BACKWARD = 1


@cython.final
cdef class ProductSearch(PairKernel):
    cdef Product product

    def __cinit__(self, Product product not None):
        self.product = product
        self.vertex_count = product.vertex_count
        self.mark_count = marks_for(product)

    def __reduce__(self):
        return ProductSearch, (self.product,)

    def far_ends(self, int64_t vertex, bint backward):
        """The vertices where a matching walk from `vertex` ends, or with `backward` one to it starts; ascending."""
        check_vertex(vertex, self.vertex_count)
        if not self.product.directions[backward].start_count:
            return np.full(<int> self.product.accepts_empty, vertex, np.int64)
        cdef Bfs search = Bfs(self.product, backward, borrow(self.idle, self.mark_count))
        with nogil:
            search.seed_vertex(vertex)
            search.begin()
            search.deepen_to(SIZE_MAX)
        found = search.far_ends()
        with nogil:
            search.wipe()
        give_back(self.idle, search.scratch)
        return found

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        return YES if source == target and self.product.accepts_empty else UNDECIDED

    cdef int search(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil:
        cdef int answer = self.meet(scratch, source, target)
        self.clean(scratch)
        return answer

    cdef int meet(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil:
        """Search from both ends, always on the side with less waiting. Sides meet only over an edge."""
        cdef size_t heads[2]
        cdef size_t waiting[2]
        cdef size_t at
        cdef int side
        for side in range(2):
            heads[side] = 0
            self.seed(scratch, target if side else source, side)
            for at in range(node_count(&scratch.queues[side])):
                mark(scratch.marks, self.bit(node_at(&scratch.queues[side], at)) + side)
        while True:
            for side in range(2):
                waiting[side] = node_count(&scratch.queues[side]) - heads[side]
            side = BACKWARD if waiting[BACKWARD] < waiting[FORWARD] else FORWARD
            if waiting[side] == 0:
                return NO
            if self.expand(scratch, side, heads[side]):
                return YES
            heads[side] += 1

    cdef inline int seed(self, Scratch scratch, uint32_t vertex, int side) except -1 nogil:
        cdef size_t at
        for at in range(self.product.directions[side].start_count):
            push_pair(&scratch.queues[side], vertex, self.product.directions[side].starts[at])
        return 0

    cdef inline int expand(self, Scratch scratch, int side, size_t head) except -1 nogil:
        """Queue a node's unseen neighbours. Stops with true at one that the other side has seen."""
        cdef const Direction* direction = &self.product.directions[side]
        cdef Vector* queue = &scratch.queues[side]
        cdef Cursor cursor = open_cursor(direction, node_at(queue, head))
        cdef Node node
        cdef size_t bit, steps = 1
        prefetch_rows(direction, queue, head)
        while advance(direction, &cursor, &node):
            steps += 1
            bit = self.bit(node) + side
            if is_marked(scratch.marks, bit ^ 1):
                tick(steps)
                return True
            if not is_marked(scratch.marks, bit):
                push_pair(queue, node.vertex, node.state)
                mark(scratch.marks, bit)
        tick(steps)
        return False

    cdef inline size_t bit(self, Node node) noexcept nogil:
        return 2 * (node.state * self.vertex_count + node.vertex)

    cdef void clean(self, Scratch scratch) noexcept nogil:
        cdef size_t at
        cdef int side
        for side in range(2):
            for at in range(node_count(&scratch.queues[side])):
                wipe_around(scratch.marks, self.bit(node_at(&scratch.queues[side], at)))
            scratch.queues[side].size = 0
