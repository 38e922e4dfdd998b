"""Strongly connected components of the implicit product graph, and the edges between them, in one pass.

Tarjan's algorithm on explicit stacks, in time and memory O(nodes + edges). A node is `state * vertex_count + vertex`.
Scratch: `places` (0 if unseen, its height on `unplaced` while there, then PLACED and its component), `unplaced`
(Tarjan's stack), `frames` (the search's path), `waiting` (neighbours yet to try), `exits` (components that edges from
unplaced nodes lead to) and `listed_by` (for each component, the last row that took it).

A depth-first search waits for each cache miss in turn. So the component of one well-joined node, most often the giant
one, is first found as what it both reaches and is reached by, in two breadth-first searches (Fleischer, Hendrickson
and Pinar, 2000).
"""

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from rlc_native.bits cimport lowest_bit
from rlc_native.budget cimport release, tick, tick_at
from rlc_native.pairs cimport is_marked, mark
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport Cursor, Direction, Edges, Node, Product, advance, open_cursor
from rlc_native.vector cimport Vector, copy_of, push, reserve

import numpy as np

from rlc_native.positions import ExpressionTooLarge

cdef uint32_t PLACED = 0x80000000U


cdef enum:
    FRAME_WORDS = 5
    STARTS = 1
    ACCEPTS = 2
    NODES_PER_REPORT = 1 << 18
    STEPS_PER_VISIT = 2
    PIVOT_SAMPLES = 512
    AHEAD = 8  # how many nodes before its turn a row is prefetched
    WIDE_LEVEL = 64  # a level with one in this many nodes is put in order, so that its rows are read in order
    TWIN_BITS = 14
    TWIN_EDGES = 8  # in both directions; components with more are seldom twins


cdef struct Frame:
    uint32_t height
    uint32_t low
    uint32_t waiting_base
    uint32_t exits_base
    uint32_t cyclic


def find_components(Product product not None, report):
    """Each node's component by state and vertex, whether each is cyclic, and offsets and entries of their successors.

    Only walks from the start state to an accepting one are kept. A component with neither kind of state and a single
    successor is counted as part of that successor. Now and then `report` gets the share done, and may raise.
    """
    if product.vertex_count * product.state_count >= PLACED:
        raise ExpressionTooLarge(
            f"{product.state_count:,} states on {product.vertex_count:,} vertices are too many to index"
        )
    cdef Tarjan tarjan = Tarjan(product, report)
    with nogil:
        tarjan.run()
    return (
        np.asarray(tarjan.places).reshape(product.state_count, product.vertex_count),
        copy_of(&tarjan.cyclic).astype(np.uint8),
        copy_of(&tarjan.offsets),
        copy_of(&tarjan.successors),
    )


def find_twins(condensation):
    """For each component, an earlier twin or else itself. Twins have no cycle, and the same few neighbours both ways.

    Twins do not reach each other, as neither reaches itself, and all else sees them alike: one can stand for all.
    """
    cdef const uint8_t[::1] cyclic = condensation.cyclic
    cdef Edges down = point_at(condensation.successors), up = point_at(condensation.predecessors)
    result = np.arange(cyclic.shape[0], dtype=np.uint32)
    cdef uint32_t[::1] twins = result
    # A slot keeps the last component that fell into it. A clash loses a merger, never an answer.
    cdef uint32_t[::1] slots = np.zeros(1 << TWIN_BITS, np.uint32)
    cdef uint64_t[::1] keys = np.zeros(1 << TWIN_BITS, np.uint64)
    cdef uint64_t key, slot
    cdef uint32_t degree
    cdef Py_ssize_t component
    with nogil:
        for component in range(1, cyclic.shape[0]):
            tick_at(component)
            degree = down.offsets[component + 1] - down.offsets[component]
            if cyclic[component] or degree + up.offsets[component + 1] - up.offsets[component] > TWIN_EDGES:
                continue
            key = hash_row(down, component) + hash_row(up, component)
            slot = key >> (64 - TWIN_BITS)
            if (slots[slot] and keys[slot] == key
                    and same_rows(down, component, slots[slot]) and same_rows(up, component, slots[slot])):
                twins[component] = slots[slot]
            else:
                slots[slot], keys[slot] = component, key
    return result


cdef Edges point_at(rows):
    cdef const uint32_t[::1] offsets = rows.offsets, entries = rows.entries
    cdef Edges edges
    edges.offsets, edges.neighbours, edges.types = &offsets[0], NULL, NULL
    if entries.shape[0]:
        edges.neighbours = &entries[0]
    return edges


cdef inline uint64_t hash_row(Edges rows, size_t row) noexcept nogil:
    """The same in any order."""
    cdef uint64_t mixed, total = 0
    cdef size_t at
    for at in range(rows.offsets[row], rows.offsets[row + 1]):
        mixed = rows.neighbours[at] * 0x9E3779B97F4A7C15ULL
        total += (mixed ^ mixed >> 29) * 0xC2B2AE3D27D4EB4FULL
    return total


cdef inline bint same_rows(Edges rows, size_t row, size_t other) noexcept nogil:
    """As sets. No row holds an entry twice."""
    cdef size_t at, there, shared = 0
    for at in range(rows.offsets[row], rows.offsets[row + 1]):
        for there in range(rows.offsets[other], rows.offsets[other + 1]):
            shared += rows.neighbours[at] == rows.neighbours[there]
    return shared == rows.offsets[row + 1] - rows.offsets[row] == rows.offsets[other + 1] - rows.offsets[other]


@cython.final
cdef class Tarjan:
    cdef const Direction* direction
    cdef const Direction* backward
    cdef uint64_t[:, ::1] marks  # what the pivot reaches, its component, and one level of a search
    cdef uint32_t vertex_count
    cdef uint8_t[::1] roles
    cdef uint32_t[::1] places
    cdef Vector unplaced, frames, waiting, exits, listed_by
    cdef Vector cyclic, offsets, successors
    cdef object report
    cdef size_t entered

    def __cinit__(self, Product product, report):
        self.report = report
        self.direction = &product.directions[0]
        self.backward = &product.directions[1]
        self.marks = np.zeros((3, product.vertex_count * product.state_count // 64 + 1), np.uint64)
        self.vertex_count = product.vertex_count
        self.places = np.zeros(product.vertex_count * product.state_count, np.uint32)
        roles = np.zeros(product.state_count, np.uint8)
        roles[product.accepting] = ACCEPTS
        roles[0] |= STARTS
        self.roles = roles

    def __dealloc__(self):
        release(self.unplaced.data)
        release(self.frames.data)
        release(self.waiting.data)
        release(self.exits.data)
        release(self.listed_by.data)
        release(self.cyclic.data)
        release(self.offsets.data)
        release(self.successors.data)

    cdef int run(self) except -1 nogil:
        cdef Py_ssize_t node
        cdef Cursor cursor
        cdef Node neighbour
        push(&self.offsets, 0)
        self.add_component(False)
        self.place_pivot()
        for node in range(self.vertex_count):
            tick_at(node)
            if self.places[node] == 0:
                cursor = open_cursor(self.direction, Node(node, 0))
                if advance(self.direction, &cursor, &neighbour):
                    self.explore(node)
        for node in range(self.places.shape[0]):
            self.places[node] &= ~PLACED
        return 0

    cdef inline int count_visit(self) except -1 nogil:
        """A node is visited at most twice: from the pivot, and then towards it or depth first."""
        self.entered += 1
        if self.entered % NODES_PER_REPORT == 0:
            with gil:
                self.report(self.entered / (2.0 * self.places.shape[0]))
        return tick(STEPS_PER_VISIT)

    cdef inline Cursor open(self, const Direction* direction, uint32_t node) noexcept nogil:
        return open_cursor(direction, Node(node % self.vertex_count, node // self.vertex_count))

    cdef uint64_t count_neighbours(self, const Direction* direction, uint32_t node) noexcept nogil:
        cdef Cursor cursor = self.open(direction, node)
        cdef Node found
        cdef uint64_t count = 0
        while advance(direction, &cursor, &found):
            count += 1
        return count

    cdef int place_pivot(self) except -1 nogil:
        """Place all that the pivot reaches, its own component last. Does nothing if the pivot is alone in that."""
        cdef uint64_t* reached = &self.marks[0, 0]
        cdef uint64_t* own = &self.marks[1, 0]
        cdef uint64_t score, best = 0
        cdef size_t word, node = 0, pivot = 0
        cdef Cursor cursor
        cdef Node found
        while node < self.vertex_count:
            score = self.count_neighbours(self.direction, node) * self.count_neighbours(self.backward, node)
            if score > best:
                best, pivot = score, node
            node += self.vertex_count // PIVOT_SAMPLES + 1
        if best == 0:
            return 0
        self.bfs(self.direction, pivot, reached, NULL)
        if self.bfs(self.backward, pivot, own, reached) == 1:
            return 0
        for word in range(<size_t> self.marks.shape[1]):
            reached[word] &= ~own[word]
            while reached[word]:
                node = 64 * word + lowest_bit(reached[word])
                reached[word] &= reached[word] - 1
                tick(1)
                if self.places[node] == 0:
                    self.explore(node)
                cursor = self.open(self.backward, node)
                while self.places[node] != PLACED and advance(self.backward, &cursor, &found):
                    if is_marked(own, found.state * self.vertex_count + found.vertex):
                        push(&self.exits, self.places[node] & ~PLACED)
                        break
        self.drain(own, &self.unplaced)
        cdef Frame frame = Frame(1, 1, 0, 0, True)
        self.close(&frame)
        return 0

    cdef int64_t bfs(self, const Direction* direction, uint32_t root, uint64_t* seen,
                     const uint64_t* within) except -1 nogil:
        """Mark and count what the root leads to. The levels borrow `unplaced` and `waiting`, and leave them empty."""
        cdef Vector* level = &self.unplaced
        cdef Vector* following = &self.waiting
        cdef const Edges* edges = &direction.edges[direction == self.backward]
        cdef int64_t count = 0
        cdef size_t at
        cdef uint32_t node, row
        cdef Cursor cursor
        cdef Node found
        mark(seen, root)
        push(level, root)
        while level.size:
            if level.size * WIDE_LEVEL > <size_t> self.places.shape[0]:
                for at in range(level.size):
                    mark(&self.marks[2, 0], level.data[at])
                level.size = 0
                self.drain(&self.marks[2, 0], level)
            for at in range(level.size):
                if at + 2 * AHEAD < level.size:
                    prefetch(edges.offsets + level.data[at + 2 * AHEAD] % self.vertex_count)
                    row = edges.offsets[level.data[at + AHEAD] % self.vertex_count]
                    prefetch(edges.types + row)
                    prefetch(edges.neighbours + row)
                self.count_visit()
                cursor = self.open(direction, level.data[at])
                while advance(direction, &cursor, &found):
                    node = found.state * self.vertex_count + found.vertex
                    if not is_marked(seen, node) and (within == NULL or is_marked(within, node)):
                        mark(seen, node)
                        push(following, node)
            count += level.size
            level.size = 0
            level, following = following, level
        return count

    cdef int drain(self, uint64_t* marks, Vector* nodes) except -1 nogil:
        """Move the marked nodes to a list, ascending."""
        cdef size_t word
        for word in range(<size_t> self.marks.shape[1]):
            while marks[word]:
                push(nodes, 64 * word + lowest_bit(marks[word]))
                tick_at(nodes.size)
                marks[word] &= marks[word] - 1
        return 0

    cdef int explore(self, uint32_t root) except -1 nogil:
        cdef Frame* frame
        cdef uint32_t node, place
        self.enter(root)
        while True:
            frame = self.top()
            if self.waiting.size > frame.waiting_base:
                self.waiting.size -= 1
                node = self.waiting.data[self.waiting.size]
                place = self.places[node]
                if place == 0:
                    self.enter(node)
                    continue
            else:
                place = (PLACED | self.close(frame)) if frame.low == frame.height else frame.low
                self.frames.size -= FRAME_WORDS
                if self.frames.size == 0:
                    return 0
                frame = self.top()
            if place < PLACED:
                frame.low = min(frame.low, place)
                frame.cyclic = True
            elif place != PLACED:
                push(&self.exits, place & ~PLACED)

    cdef inline Frame* top(self) noexcept nogil:
        return <Frame*> (self.frames.data + self.frames.size - FRAME_WORDS)

    cdef inline int enter(self, uint32_t node) except -1 nogil:
        """List all neighbours at once, so that their cache misses overlap."""
        cdef Cursor cursor = self.open(self.direction, node)
        cdef Node found
        cdef uint32_t neighbour, row
        if self.waiting.size + self.exits.size + self.successors.size >= UINT32_MAX:
            with gil:
                raise ExpressionTooLarge("The product of the graph and the expression has too many edges to index")
        self.count_visit()
        push(&self.unplaced, node)
        self.places[node] = self.unplaced.size
        reserve(&self.frames, FRAME_WORDS)
        self.frames.size += FRAME_WORDS
        self.top()[0] = Frame(self.unplaced.size, self.unplaced.size, self.waiting.size, self.exits.size, False)
        while advance(self.direction, &cursor, &found):
            neighbour = found.state * self.vertex_count + found.vertex
            prefetch(&self.places[neighbour])
            row = self.direction.edges[0].offsets[found.vertex]
            prefetch(self.direction.edges[0].types + row)
            prefetch(self.direction.edges[0].neighbours + row)
            push(&self.waiting, neighbour)
        return 0

    cdef inline int64_t close(self, const Frame* frame) except -1 nogil:
        """Place the component whose root this is, and return its number."""
        cdef uint32_t successor, component = self.cyclic.size
        cdef size_t at, row = self.successors.size
        cdef uint8_t roles = 0
        for at in range(frame.height - 1, self.unplaced.size):
            tick_at(at)
            roles |= self.roles[self.unplaced.data[at] // self.vertex_count]
        for at in range(frame.exits_base, self.exits.size):
            successor = self.exits.data[at]
            if self.listed_by.data[successor] != component:
                self.listed_by.data[successor] = component
                push(&self.successors, successor)
        self.exits.size = frame.exits_base

        if self.successors.size == row and not roles & ACCEPTS:
            component = 0
        elif self.successors.size == row + 1 and not roles:
            component = self.successors.data[row]
            self.successors.size = row
            self.listed_by.data[component] = 0
        else:
            self.add_component(frame.cyclic)
        for at in range(frame.height - 1, self.unplaced.size):
            tick_at(at)
            self.places[self.unplaced.data[at]] = PLACED | component
        self.unplaced.size = frame.height - 1
        return component

    cdef inline int add_component(self, bint cyclic) except -1 nogil:
        push(&self.cyclic, cyclic)
        push(&self.listed_by, 0)
        push(&self.offsets, self.successors.size)
        return 0
