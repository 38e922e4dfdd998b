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
from rlc_native.product cimport STAY, Cursor, Direction, Edges, Move, Product, open_row
from rlc_native.vector cimport Vector, copy_of, push, push_pair, reserve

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
    Product product not None, const uint32_t[::1] sources, uint32_t spare, uint32_t longest, size_t most, work
):
    """Each node's vertex and whether it accepts, and the offsets, heads and edges of the arcs. The sources come first.

    They must all differ. One past the graph's vertices is taken to be like `spare`, which has no edges.
    """
    cdef ProductGraphBuilder builder = ProductGraphBuilder(product, most, work)
    cdef size_t at
    with nogil:
        for at in range(<size_t> sources.shape[0]):
            builder.node_of(sources[at], 0)
            tick_at(at)
        builder.run(spare, longest)
    if builder.turned.size:
        builder.find_places()
    vertices, accepts = copy_of(&builder.nodes).reshape(-1, 2).T.copy()
    heads, edges = copy_of(&builder.arcs).reshape(-1, 2).T.copy()
    return vertices, accepts != 0, copy_of(&builder.offsets), heads, edges


@cython.final
cdef class ProductGraphBuilder:
    cdef const Direction* direction
    cdef size_t vertex_count, edge_count, most
    cdef uint32_t[::1] numbers, last_turned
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
        push(&self.offsets, 0)
        while 2 * node < self.nodes.size:
            if node == level_end:
                depth, level_end = depth + 1, self.nodes.size // 2
            vertex = self.nodes.data[2 * node] if self.nodes.data[2 * node] < self.vertex_count else spare
            push(&self.states, self.nodes.data[2 * node + 1])
            self.nodes.data[2 * node + 1] = False
            while self.states.size:
                self.states.size -= 1
                state = self.states.data[self.states.size]
                tick(1 + self.direction.offsets[state + 1] - self.direction.offsets[state])
                self.nodes.data[2 * node + 1] |= self.accepting[state]
                for at in range(self.direction.offsets[state], self.direction.offsets[state + 1]):
                    move = &self.direction.moves[at]
                    if move.kind == STAY:
                        if self.direction.filters[move.filter + vertex]:
                            push(&self.states, move.state)
                    elif depth < longest:
                        self.follow(vertex, move[0])
            push(&self.offsets, self.arcs.size // 2)
            spend(self.work, 1 + self.offsets.data[node + 1] - self.offsets.data[node])
            if self.arcs.size // 2 + node > self.most:
                with gil:
                    raise MemoryError(f"The search would hold more than {self.most:,} steps")
            node += 1
        return 0

    cdef inline int follow(self, uint32_t vertex, Move move) except -1 nogil:
        cdef bint skips_loops = move.kind == INCOMING_BUT_LOOPS
        cdef Cursor row
        cdef uint32_t at, far, place
        move.kind, row.vertex = min(move.kind, 1), vertex
        open_row(self.direction, &move, &row)
        cdef const Edges* edges = &self.direction.edges[row.table]
        for at in range(row.at, row.end):
            far, place = edges.neighbours[at], self.place_of(row.table, at)
            if edges.types[at] > move.high:
                break
            if move.filter >= 0 and not self.direction.filters[move.filter + edges.types[at]]:
                continue
            if skips_loops and far == vertex:
                continue
            if move.kind:
                reserve(&self.turned, TURNED_WORDS)
                (<Turned*> (self.turned.data + self.turned.size))[0] = Turned(
                    self.arcs.size // 2, place, edges.types[at], vertex, self.last_turned[far]
                )
                self.turned.size += TURNED_WORDS
                self.last_turned[far] = self.turned.size // TURNED_WORDS
            push_pair(&self.arcs, self.node_of(far, move.state), place)
        return 0

    cdef inline uint32_t place_of(self, uint32_t table, uint32_t at) noexcept nogil:
        return at + self.edge_count * (table > 1)

    cdef int find_places(self) except -1:
        """Give each backward arc its edge's place among the outgoing ones. Parallel edges are paired off in any order.

        Scratch: for one source's row, a list of its edges to each target, in `first` and `following`.
        """
        cdef uint32_t[::1] first = np.zeros(self.vertex_count, np.uint32)
        cdef uint32_t[::1] twins = np.zeros(self.edge_count + self.direction.patches[1].size, np.uint32)
        cdef Vector* following = &self.states
        cdef Move every_edge = Move(-1, 0, 0, 0, 0)
        cdef const Edges* edges
        cdef const Turned* turned
        cdef uint32_t* link
        cdef Cursor row
        cdef size_t node
        cdef uint32_t at, record
        with nogil:
            for node in range(self.nodes.size // 2):
                tick_at(node)
                row.vertex = self.nodes.data[2 * node]
                if row.vertex >= self.vertex_count or not self.last_turned[row.vertex]:
                    continue
                open_row(self.direction, &every_edge, &row)
                edges, following.size = &self.direction.edges[row.table], 0
                spend(self.work, row.end - row.at)
                for at in range(row.at, row.end):
                    push(following, first[edges.neighbours[at]])
                    first[edges.neighbours[at]] = following.size
                record, self.last_turned[row.vertex] = self.last_turned[row.vertex], 0
                while record:
                    turned = <Turned*> self.turned.data + record - 1
                    tick(1)
                    if not twins[turned.place]:
                        link = &first[turned.target]
                        while edges.types[row.at + link[0] - 1] != turned.type:
                            link = &following.data[link[0] - 1]
                        twins[turned.place] = self.place_of(row.table, row.at + link[0] - 1) + 1
                        link[0] = following.data[link[0] - 1]
                    self.arcs.data[2 * turned.arc + 1] = twins[turned.place] - 1
                    record = turned.earlier
                for at in range(row.at, row.end):
                    first[edges.neighbours[at]] = 0
        return 0
