"""Breadth-first searches of the implicit product graph, in time linear in what they visit.

Scratch: two marks for each product node, side by side (seen going forward, seen going backward), and for each
direction a queue of (vertex, state) pairs.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from rlc_native.budget cimport tick
from rlc_native.pairs cimport (
    NO, UNDECIDED, YES, PairKernel, Scratch, borrow, check_vertex, give_back, is_marked, mark, wipe_around
)
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport STAY, Cursor, Direction, Node, Product, advance, is_patched, open_cursor
from rlc_native.vector cimport Vector, push_pair

import numpy as np


cdef enum:
    FORWARD = 0
    BACKWARD = 1
    AHEAD = 4  # how many nodes before its turn a row is prefetched


cdef inline size_t length(const Vector* queue) noexcept nogil:
    return queue.size // 2


cdef inline Node node_at(const Vector* queue, size_t at) noexcept nogil:
    return Node(queue.data[2 * at], queue.data[2 * at + 1])


cdef inline void prefetch_rows(const Direction* direction, const Vector* queue, size_t head) noexcept nogil:
    """Fetch the offsets of a node far ahead in the queue, and with offsets so fetched, the row of a nearer one."""
    if head + 2 * AHEAD >= length(queue):
        return
    cdef Node near = node_at(queue, head + AHEAD)
    cdef uint32_t move = direction.offsets[near.state]
    if move == direction.offsets[near.state + 1] or direction.moves[move].kind == STAY:
        return
    cdef uint32_t kind = direction.moves[move].kind
    if is_patched(&direction.patches[kind], near.vertex):
        return
    cdef uint32_t row = direction.edges[kind].offsets[near.vertex]
    prefetch(direction.edges[kind].types + row)
    prefetch(direction.edges[kind].neighbours + row)
    prefetch(direction.edges[kind].offsets + node_at(queue, head + 2 * AHEAD).vertex)


@cython.final
cdef class ProductSearch(PairKernel):
    cdef Product product

    def __cinit__(self, Product product not None):
        self.product = product
        self.vertex_count = product.vertex_count
        self.mark_count = 2 * product.vertex_count * product.state_count

    def __reduce__(self):
        return ProductSearch, (self.product,)

    def far_ends(self, int64_t vertex, bint backward):
        """The vertices where a matching walk from `vertex` ends, or with `backward` one to it starts; ascending."""
        check_vertex(vertex, self.vertex_count)
        cdef const Direction* opposite = &self.product.directions[not backward]
        cdef uint8_t[::1] is_goal = np.zeros(self.product.state_count, np.uint8)
        cdef size_t at, count = 0
        for at in range(opposite.start_count):
            is_goal[opposite.starts[at]] = True

        cdef Scratch scratch = borrow(self.idle, self.mark_count)
        cdef Vector* queue = &scratch.queues[backward]
        with nogil:
            self.bfs(scratch, vertex, backward)
        found = np.empty(length(queue) + 1, np.int64)
        cdef int64_t[::1] ends = found
        with nogil:
            for at in range(self.product.directions[backward].start_count, length(queue)):
                ends[count] = node_at(queue, at).vertex
                count += is_goal[node_at(queue, at).state]
            if self.product.accepts_empty:
                ends[count] = vertex
                count += 1
            self.clean(scratch)
        give_back(self.idle, scratch)

        found = found[:count]
        found.sort()
        is_new = np.ones(count, np.bool_)
        np.not_equal(found[1:], found[:max(count, 1) - 1], out=is_new[1:])
        return found[is_new]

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
            for at in range(length(&scratch.queues[side])):
                mark(scratch.marks, self.bit(node_at(&scratch.queues[side], at)) + side)
        while True:
            for side in range(2):
                waiting[side] = length(&scratch.queues[side]) - heads[side]
            side = BACKWARD if waiting[BACKWARD] < waiting[FORWARD] else FORWARD
            if waiting[side] == 0:
                return NO
            if self.expand(scratch, side, heads[side]):
                return YES
            heads[side] += 1

    cdef int bfs(self, Scratch scratch, uint32_t vertex, int side) except -1 nogil:
        """Queue all that a walk can reach. The seeds stay unmarked, so they come again only if a cycle leads back."""
        cdef size_t head = 0
        self.seed(scratch, vertex, side)
        while head < length(&scratch.queues[side]):
            self.expand(scratch, side, head)
            head += 1
        return 0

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
            for at in range(length(&scratch.queues[side])):
                wipe_around(scratch.marks, self.bit(node_at(&scratch.queues[side], at)))
            scratch.queues[side].size = 0
