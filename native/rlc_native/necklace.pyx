"""The product of a graph and a necklace: a cycle of types, which serves `(a/b/...)+` and each rotation of it.

A node is a vertex and a state, which is the place of the next edge's type. Only the part within a round of the seeds is
written out, so time and memory are linear in that part. A round that passes no seed may be lost.
Scratch: `numbers` (for each state and vertex, its node plus one), `arcs` (a tail and a head each), two levels.
"""

cimport cython
from libc.stdint cimport UINT32_MAX, uint16_t, uint32_t

from rlc_native.budget cimport release, tick, tick_at
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport Edges, edges_of, first_of_type
from rlc_native.vector cimport fill_with_zeros, push, push_pair, reserve

import numpy as np


cdef enum:
    QUEUED = LONGEST  # and the next bit, backward
    EXPANDED = 4 * LONGEST
    AHEAD = 8


@cython.final
cdef class NecklaceGraph:
    """For one thread, and one necklace at a time, of up to `longest` types."""

    def __cinit__(self, outgoing, incoming, size_t longest):
        self.adjacencies, self.vertex_count = (outgoing, incoming), len(outgoing.offsets) - 1
        self.edges[0], self.edges[1] = edges_of(outgoing), edges_of(incoming)
        self.numbers = np.zeros(longest * self.vertex_count, np.uint32)

    def __dealloc__(self):
        cdef int side
        release(self.arcs.data)
        release(self.level.data)
        release(self.following.data)
        release(self.nodes.data)
        for side in range(2):
            release(self.offsets[side].data)
            release(self.neighbours[side].data)

    cdef int build(self, const uint16_t* row, const Seeds* seeds, const uint32_t* joints) except -1 nogil:
        cdef size_t at, side, seed_count
        self.length, self.nodes.size, self.arcs.size = row[0], 0, 0
        for at in range(self.length):
            self.types[at] = row[1 + at]
        for side in range(2):
            for at in range(seeds[side].first, seeds[side].last):
                self.node_of(joints[at], seeds[side].state)
        seed_count = self.nodes.size // 2
        self.expand(seed_count, False, self.length - 1)
        self.expand(seed_count, True, max(<size_t> 1, self.length - 1))
        for at in range(0, self.nodes.size, 2):
            self.nodes.data[at + 1] &= STATE
            self.numbers[self.nodes.data[at + 1] * self.vertex_count + self.nodes.data[at]] = 0
        self.group(False)
        return self.group(True)

    cdef inline uint32_t node_of(self, uint32_t vertex, uint32_t state) except? 0 nogil:
        cdef size_t slot = state * self.vertex_count + vertex
        if not self.numbers[slot]:
            push_pair(&self.nodes, vertex, state)
            self.numbers[slot] = self.nodes.size // 2
        return self.numbers[slot] - 1

    cdef int expand(self, size_t seed_count, bint backward, size_t depth) except -1 nogil:
        """Forward comes first, and takes all arcs of a node. Backward adds those that leave the other nodes."""
        cdef size_t at, kept, expanded = seed_count if self.length > 1 else 0
        cdef uint32_t near, far, state, turn = self.length - 1 if backward else 1, queued = QUEUED << backward
        self.level.size = 0
        for at in range(seed_count if depth else 0):
            self.nodes.data[2 * at + 1] |= queued
            push(&self.level, at)
        while depth:
            depth, kept, self.following.size = depth - 1, self.arcs.size, 0
            self.read_rows(backward)
            if self.arcs.size + self.nodes.size >= UINT32_MAX:
                with gil:
                    raise OverflowError("A sequence touches too many edges")
            for at in range(kept, self.arcs.size, 2):
                if at + 4 * AHEAD < self.arcs.size:
                    state = rotated(self, self.arcs.data[at + 4 * AHEAD], turn)
                    prefetch(&self.numbers[state * self.vertex_count + self.arcs.data[at + 4 * AHEAD + 1]])
                near = self.arcs.data[at]
                tick_at(at + 1)
                far = self.node_of(self.arcs.data[at + 1], rotated(self, near, turn))
                if depth and not self.nodes.data[2 * <size_t> far + 1] & queued:
                    self.nodes.data[2 * <size_t> far + 1] |= queued
                    push(&self.following, far)
                if not backward or (far >= expanded and not self.nodes.data[2 * <size_t> far + 1] & EXPANDED):
                    self.arcs.data[kept + backward], self.arcs.data[kept + 1 - backward] = near, far
                    kept += 2
            self.arcs.size = kept
            self.level, self.following = self.following, self.level
        return 0

    cdef int read_rows(self, bint backward) except -1 nogil:
        """Add to `arcs` each node of the level, with the vertex at the far end of each of its edges."""
        cdef Edges edges = self.edges[backward]
        cdef const uint32_t* level = self.level.data
        cdef uint32_t* nodes = self.nodes.data
        cdef size_t at
        cdef uint32_t edge, end, kind, node
        for at in range(self.level.size):
            if at + 2 * AHEAD < self.level.size:
                prefetch(edges.offsets + nodes[2 * <size_t> level[at + 2 * AHEAD]])
                edge = edges.offsets[nodes[2 * <size_t> level[at + AHEAD]]]
                prefetch(edges.types + edge)
                prefetch(edges.neighbours + edge)
            node = level[at]
            tick(1)
            kind = self.types[rotated(self, node, self.length - 1 if backward else 0)]
            if not backward:
                nodes[2 * <size_t> node + 1] |= EXPANDED
            end = edges.offsets[nodes[2 * <size_t> node] + 1]
            edge = first_of_type(edges.types, edges.offsets[nodes[2 * <size_t> node]], end, kind)
            while edge < end and edges.types[edge] == kind:
                push_pair(&self.arcs, node, edges.neighbours[edge])
                edge += 1
        return 0

    cdef int group(self, bint backward) except -1 nogil:
        """A counting sort of the arcs by their tails, or by their heads."""
        cdef size_t at, count = self.nodes.size // 2, size = self.arcs.size
        fill_with_zeros(&self.offsets[backward], count + 2)
        reserve(&self.neighbours[backward], size // 2)
        # Shifted by one: as a row fills, its start moves to its end, which is the start of the next row.
        cdef uint32_t* cursors = self.offsets[backward].data + 1
        cdef uint32_t* neighbours = self.neighbours[backward].data
        cdef const uint32_t* owners = self.arcs.data + backward
        for at in range(0, size, 2):
            tick_at(at + 1)
            cursors[owners[at] + 1] += 1
        for at in range(count):
            cursors[at + 1] += cursors[at]
        for at in range(0, size, 2):
            tick_at(at + 1)
            if at + 8 * AHEAD < size:
                prefetch(cursors + owners[at + 8 * AHEAD])
                prefetch(neighbours + cursors[owners[at + 4 * AHEAD]])
            neighbours[cursors[owners[at]]] = self.arcs.data[at + 1 - backward]
            cursors[owners[at]] += 1
        return 0


cdef inline uint32_t rotated(NecklaceGraph graph, size_t node, uint32_t turn) noexcept nogil:
    cdef uint32_t state = (graph.nodes.data[2 * node + 1] & STATE) + turn
    return state - graph.length if state >= graph.length else state
