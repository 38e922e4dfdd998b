"""Writes out the part of the product graph that walks from some vertices reach, with one arc for each edge and run.

Node tests take no arc: they are made as a node is left. An arc names its edge by its place among the outgoing edges,
whichever way it takes it, and the places of a patch follow those of the graph beneath. Time and memory are linear in
the arcs, and in the outgoing edges of the vertices that are reached against an edge's direction.
Scratch: `numbers` (for each vertex and state, its node plus one), `states` (a stack) and `turned` (the backward arcs).
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from rlc_native.budget cimport release, tick, tick_at
from rlc_native.product_graph cimport Work, spend
from rlc_native.product cimport (
    LAST_TYPE, STAY, Direction, Move, Product, Row, admits, node_count, prefetch_rows, row_of
)
from rlc_native.vector cimport Vector, push, push_pair, reserve, take_all

import numpy as np


cdef enum:
    INCOMING_BUT_LOOPS = 5
    TURNED_WORDS = 5


cdef struct Turned:
    uint32_t arc
    uint32_t place  # among the incoming edges
    uint32_t type
    uint32_t target
    uint32_t earlier  # the last such arc of an edge from the same source, plus one


def build_product_graph(
    Product product not None, const uint32_t[::1] sources, uint32_t spare, uint32_t longest, size_t most, work,
    corridor=None,
):
    """Return each node's vertex and whether it accepts, the offsets of the arcs, and their rows of head and edge.

    The sources come first, and must all differ. One past the graph's vertices is taken to be like `spare`, which has no
    edges. A `corridor` is a number of steps that may lead anywhere, and the last step that may enter each vertex.
    """
    cdef ProductGraphBuilder builder = ProductGraphBuilder(product, most, work)
    builder.free_steps, builder.last_steps = corridor or (longest, None)
    cdef size_t at
    with nogil:
        for at in range(<size_t> sources.shape[0]):
            builder.node_of(sources[at], 0)
            tick_at(at)
        builder.run(spare, longest)
    if builder.turned.size:
        builder.find_places()
    vertices, accepts = take_all(&builder.nodes).reshape(-1, 2).T
    return vertices.copy(), accepts != 0, take_all(&builder.offsets), take_all(&builder.arcs).reshape(-1, 2)


@cython.final
cdef class ProductGraphBuilder:
    cdef const Direction* direction
    cdef size_t vertex_count, edge_count, most
    cdef uint32_t[::1] numbers, last_turned
    cdef const uint32_t[::1] last_steps
    cdef uint32_t free_steps
    cdef uint8_t[::1] accepting
    cdef Vector nodes  # a vertex, and a state that gives way to whether the node accepts
    cdef Vector offsets, arcs, states, turned
    cdef Work work

    def __cinit__(self, Product product, size_t most, Work work not None):
        self.direction, self.most, self.work = &product.directions[0], most, work
        self.vertex_count, self.edge_count = product.vertex_count, len(product.arguments[0].neighbours)
        self.numbers = np.zeros(product.vertex_count * product.state_count, np.uint32)
        self.last_turned = np.zeros(product.vertex_count, np.uint32)
        accepting = np.zeros(product.state_count, np.uint8)
        accepting[product.accepting] = True
        self.accepting = accepting

    def __dealloc__(self):
        release(self.nodes.data)
        release(self.offsets.data)
        release(self.arcs.data)
        release(self.states.data)
        release(self.turned.data)

    cdef inline uint32_t node_of(self, uint32_t vertex, uint32_t state) except? 0 nogil:
        cdef size_t slot = state * self.vertex_count + vertex
        if vertex < self.vertex_count and self.numbers[slot]:
            return self.numbers[slot] - 1
        push_pair(&self.nodes, vertex, state)
        if vertex < self.vertex_count:
            self.numbers[slot] = self.nodes.size // 2
        return self.nodes.size // 2 - 1

    cdef int run(self, uint32_t spare, uint32_t longest) except -1 nogil:
        cdef size_t node = 0, level_end = self.nodes.size // 2
        cdef uint32_t vertex, state, at, depth = 0
        cdef const Move* move
        cdef size_t source_count = level_end
        push(&self.offsets, 0)
        while 2 * node < self.nodes.size:
            if node == level_end:
                depth, level_end = depth + 1, self.nodes.size // 2
            if node >= source_count:
                prefetch_rows(self.direction, &self.nodes, node)
            vertex = self.nodes.data[2 * node] if self.nodes.data[2 * node] < self.vertex_count else spare
            state, self.nodes.data[2 * node + 1] = self.nodes.data[2 * node + 1], False
            while True:
                self.nodes.data[2 * node + 1] |= self.accepting[state]
                for at in range(self.direction.offsets[state], self.direction.offsets[state + 1]):
                    move = &self.direction.moves[at]
                    if move.kind == STAY:
                        if self.direction.filters[move.filter + vertex]:
                            push(&self.states, move.state)
                        tick(1)
                    elif depth < longest:
                        self.follow(vertex, move, depth + 1)
                if not self.states.size:
                    break
                self.states.size -= 1
                state = self.states.data[self.states.size]
            push(&self.offsets, self.arcs.size // 2)
            spend(self.work, 1)
            if self.arcs.size // 2 + node > self.most:
                with gil:
                    raise MemoryError(f"The search would hold more than {self.most:,} steps")
            node += 1
        return 0

    cdef inline int follow(self, uint32_t vertex, const Move* move, uint32_t step) except -1 nogil:
        """Each head is written as if it were a new node, and is kept if it is one. That takes no branch."""
        cdef Row row = row_of(self.direction, move, vertex)
        cdef bint is_plain = move.kind == 0 and move.filter < 0 and step <= self.free_steps
        spend(self.work, row.end - row.at)
        reserve(&self.nodes, 2 * <size_t> (row.end - row.at))
        reserve(&self.arcs, 2 * <size_t> (row.end - row.at))
        cdef uint32_t* numbers = &self.numbers[move.state * self.vertex_count]
        cdef uint32_t* nodes = self.nodes.data
        cdef const uint32_t* neighbours = row.edges.neighbours
        cdef size_t at, size = self.arcs.size, count = node_count(&self.nodes)
        cdef uint32_t far, number, state = move.state, first_place = self.place_of(row.table, 0)
        for at in range(row.at, row.end):
            if is_plain or self.keeps(vertex, move, step, &row, at, size // 2):
                far = neighbours[at]
                nodes[2 * count], nodes[2 * count + 1], number = far, state, numbers[far]
                count += number == 0
                numbers[far] = number = number | (<uint32_t> count & -<uint32_t> (number == 0))
                self.arcs.data[size], self.arcs.data[size + 1] = number - 1, first_place + at
                size += 2
        self.nodes.size, self.arcs.size = 2 * count, size
        return 0

    cdef inline bint keeps(
        self, uint32_t vertex, const Move* move, uint32_t step, const Row* row, uint32_t at, uint32_t arc
    ) except -1 nogil:
        """Tell whether the edge gives an arc, and note one that takes it backward."""
        cdef uint32_t far = row.edges.neighbours[at]
        if not admits(self.direction, move, row, at) or (step > self.free_steps and step > self.last_steps[far]):
            return False
        if move.kind == INCOMING_BUT_LOOPS and far == vertex:
            return False
        if move.kind:
            reserve(&self.turned, TURNED_WORDS)
            (<Turned*> (self.turned.data + self.turned.size))[0] = Turned(
                arc, self.place_of(row.table, at), row.edges.types[at], vertex, self.last_turned[far]
            )
            self.turned.size += TURNED_WORDS
            self.last_turned[far] = self.turned.size // TURNED_WORDS
        return True

    cdef inline uint32_t place_of(self, uint32_t table, uint32_t at) noexcept nogil:
        return at + self.edge_count * (table > 1)

    cdef int find_places(self) except -1:
        """Give each backward arc its edge's place among the outgoing ones. Parallel edges are paired off in any order.

        Scratch: for one source's row, a list of its edges to each target, in `first` and `following`.
        """
        cdef uint32_t[::1] first = np.zeros(self.vertex_count, np.uint32)
        cdef uint32_t[::1] twins = np.zeros(self.edge_count + self.direction.patches[1].size, np.uint32)
        cdef Vector* following = &self.states
        cdef Move every_edge = Move(-1, 0, 0, 0, LAST_TYPE)
        cdef const Turned* turned
        cdef uint32_t* link
        cdef Row row
        cdef size_t node
        cdef uint32_t at, record, vertex
        with nogil:
            for node in range(self.nodes.size // 2):
                tick_at(node)
                vertex = self.nodes.data[2 * node]
                if vertex >= self.vertex_count or not self.last_turned[vertex]:
                    continue
                row, following.size = row_of(self.direction, &every_edge, vertex), 0
                spend(self.work, row.end - row.at)
                for at in range(row.at, row.end):
                    push(following, first[row.edges.neighbours[at]])
                    first[row.edges.neighbours[at]] = following.size
                record, self.last_turned[vertex] = self.last_turned[vertex], 0
                while record:
                    turned = <Turned*> self.turned.data + record - 1
                    tick(1)
                    if not twins[turned.place]:
                        link = &first[turned.target]
                        while row.edges.types[row.at + link[0] - 1] != turned.type:
                            link = &following.data[link[0] - 1]
                        twins[turned.place] = self.place_of(row.table, row.at + link[0] - 1) + 1
                        link[0] = following.data[link[0] - 1]
                    self.arcs.data[2 * turned.arc + 1] = twins[turned.place] - 1
                    record = turned.earlier
                for at in range(row.at, row.end):
                    first[row.edges.neighbours[at]] = 0
        return 0
