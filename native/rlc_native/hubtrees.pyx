"""Two breadth-first trees in a product graph: of the ways to its busiest node, the hub, and of the ways from it.

Where most nodes lie in or beside one component, most linked pairs have a walk through the hub. The trees only suggest
that walk, and each step is checked in the product that is asked about. So they stay of use while the graph changes.

Building takes time linear in the product, and keeps two words for each of its nodes. Scratch: that of `bfs`.
"""

cimport cython
from libc.stdint cimport SIZE_MAX, UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from rlc_native.bfs cimport Bfs
from rlc_native.budget cimport tick
from rlc_native.product cimport Cursor, Direction, Node, Product, advance, open_cursor

import numpy as np


cdef uint32_t UNREACHED = UINT32_MAX


cdef inline uint64_t degree(const Direction* direction, Node node) noexcept nogil:
    cdef Cursor cursor = open_cursor(direction, node)
    cdef uint64_t count = 0
    while advance(direction, &cursor, &node):
        count += 1
    return count


cdef inline int is_step(const Direction* direction, Node node, Node wanted) except -1 nogil:
    cdef Cursor cursor = open_cursor(direction, node)
    cdef size_t steps = 1
    cdef bint found = False
    while not found and advance(direction, &cursor, &node):
        found, steps = node.vertex == wanted.vertex and node.state == wanted.state, steps + 1
    tick(steps)
    return found


@cython.final
cdef class HubTrees:
    cdef uint32_t[:, ::1] onward  # by direction and node: the next node on the way to the hub, going that way
    cdef uint32_t hub, vertex_count, state_count

    def __cinit__(self, Product product not None):
        cdef size_t count = product.vertex_count * product.state_count
        if not 0 < count < UNREACHED:
            raise OverflowError(f"Trees cannot be built over {count} nodes")
        self.vertex_count, self.state_count = product.vertex_count, product.state_count
        self.onward = np.full((2, count), UNREACHED, np.uint32)
        with nogil:
            self.hub = self.busiest(product)
        self.grow(Bfs(product, True), &self.onward[0, 0])
        self.grow(Bfs(product, False), &self.onward[1, 0])

    def vouch(self, Product product not None, int64_t source, int64_t target):
        """True only if `product`, of the same automaton on a graph with at least these vertices, links the two."""
        self.check(product)
        return <bint> self.links(product, source, target)

    def vouch_many(self, Product product not None, const int64_t[::1] sources, const int64_t[::1] targets):
        self.check(product)
        if sources.shape[0] != targets.shape[0]:
            raise ValueError("There must be as many sources as targets")
        answers = np.empty(sources.shape[0], np.uint8)
        cdef uint8_t[::1] found = answers
        cdef Py_ssize_t at
        with nogil:
            for at in range(sources.shape[0]):
                found[at] = self.links(product, sources[at], targets[at])
        return answers.view(np.bool_)

    cdef int check(self, Product product) except -1:
        if product.state_count != self.state_count or product.vertex_count < self.vertex_count:
            raise ValueError("The trees are those of another product")
        return 0

    cdef inline Node node(self, uint32_t number) noexcept nogil:
        return Node(number // self.state_count, number % self.state_count)

    cdef uint32_t busiest(self, Product product) except? 0 nogil:
        cdef uint32_t number, best = 0
        cdef uint64_t passages, most = 0
        for number in range(self.vertex_count * self.state_count):
            passages = degree(&product.directions[0], self.node(number))
            tick(1 + passages)
            if passages:
                passages *= degree(&product.directions[1], self.node(number))
            if passages > most:
                best, most = number, passages
        return best

    cdef int grow(self, Bfs search, uint32_t* parents) except -1:
        with nogil:
            search.parents = parents
            search.seed(self.node(self.hub))
            search.begin()
            search.deepen_to(SIZE_MAX)
        parents[self.hub] = self.hub
        return 0

    cdef int links(self, Product product, uint64_t source, uint64_t target) except -1 nogil:
        # The walk from a vertex to itself may be empty.
        if source == target or source >= self.vertex_count or target >= self.vertex_count:
            return False
        return self.comes_to_the_hub(product, 0, source) and self.comes_to_the_hub(product, 1, target)

    cdef int comes_to_the_hub(self, Product product, int side, uint32_t vertex) except -1 nogil:
        cdef const Direction* direction = &product.directions[side]
        cdef const uint32_t* onward = &self.onward[side, 0]
        cdef uint32_t number
        cdef size_t start
        for start in range(direction.start_count):
            number = vertex * self.state_count + direction.starts[start]
            if onward[number] == UNREACHED:
                continue
            while number != self.hub and is_step(direction, self.node(number), self.node(onward[number])):
                number = onward[number]
            if number == self.hub:
                return True
        return False
