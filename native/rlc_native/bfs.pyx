"""Searches the implicit product graph by breadth, one level at a time, in time linear in what it visits.

A narrow level queues each new node as it is found. A wide one only sets a bit for each neighbour, which takes no
branch, and then queues the new bits in order. So the next level reads its rows in the order in which they are stored.
Scratch: for each node a bit in `seen` and one in `fresh`, the `queue` of nodes, and where each level ends in that.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from rlc_native.bits cimport lowest_bit
from rlc_native.budget cimport tick, tick_at
from rlc_native.pairs cimport Scratch, check_vertex, is_marked, mark, wipe_around
from rlc_native.product cimport (
    STAY, Direction, Move, Node, Product, Row, admits, node_at, node_count, prefetch_rows, row_of, takes_whole_rows,
    whole_row,
)
from rlc_native.vector cimport push, push_pair, reserve

import numpy as np


cdef enum:
    WORDS_PER_NODE = 8  # a level is wide if it has a node for every so many words of marks
    NODES_PER_WORD = 2  # and sparse if it has fewer than this
    COPIED = 16  # a row of up to this many neighbours is copied as one block
    GATHERED = 1024


@cython.final
cdef class Bfs:
    """The seeds stay unmarked, so they come again if a cycle leads back. A node test stays within its level."""

    def __cinit__(self, Product product not None, bint backward=False, Scratch scratch=None):
        self.product, self.words = product, product.vertex_count // 64 + 1
        self.direction, self.opposite = &product.directions[backward], &product.directions[not backward]
        self.scratch = Scratch(marks_for(product)) if scratch is None else scratch
        self.seen, self.fresh = self.scratch.marks, self.scratch.marks + self.words * product.state_count
        self.queue, self.level_ends = &self.scratch.queues[0], &self.scratch.queues[1]
        self.edge_counts[0] = self.edge_counts[1] = len(product.arguments[0].neighbours)
        cdef size_t at
        for at in range(self.direction.offsets[product.state_count]):
            self.has_tests |= self.direction.moves[at].kind == STAY

    @property
    def depth(self):
        """The last level is this many edges from the seeds."""
        return self.level_ends.size - 1

    @property
    def has_ended(self):
        return self.level_start == node_count(self.queue)

    def start(self, const uint32_t[::1] vertices, size_t depth):
        """Search from these vertices, up to this depth."""
        cdef size_t at
        with nogil:
            for at in range(<size_t> vertices.shape[0]):
                self.seed_vertex(vertices[at])
            self.begin()
            self.deepen_to(depth)

    def approach(self, Bfs other not None, size_t longest):
        """Deepen whichever search has less to read next, until one ends or their depths add up to `longest`."""
        cdef size_t own, others
        with nogil:
            own, others = self.next_steps(), other.next_steps()
            while own and others and self.level_ends.size + other.level_ends.size < longest + 2:
                if own <= others:
                    self.deepen()
                    own = self.next_steps()
                else:
                    other.deepen()
                    others = other.next_steps()

    def far_ends(self):
        """Return the vertices at which a matching walk from a seed ends, ascending."""
        cdef size_t at, word, count = 0, words = self.words
        cdef uint64_t bits
        if node_count(self.queue) * WORDS_PER_NODE < words * self.opposite.start_count:
            return np.sort(self.distances()[0]).astype(np.int64)
        result = np.empty(min(node_count(self.queue), self.product.vertex_count), np.int64)
        cdef int64_t[::1] ends = result
        with nogil:
            for at in range(self.seed_count if self.product.accepts_empty else 0):
                mark(self.fresh, node_at(self.queue, at).vertex)
            for word in range(words):
                bits, self.fresh[word] = self.fresh[word], 0
                for at in range(self.opposite.start_count):
                    bits |= self.seen[self.opposite.starts[at] * words + word]
                tick(self.opposite.start_count + 64 * (bits != 0))
                while bits:
                    ends[count] = 64 * word + lowest_bit(bits)
                    count, bits = count + 1, bits & (bits - 1)
        return result[:count]

    def distances(self, bint in_any_state=False):
        """Return the vertices at which a matching walk ends, or that any walk passes, and the least depth of each."""
        cdef uint8_t[::1] is_goal = np.full(self.product.state_count, in_any_state, np.uint8)
        cdef size_t depth, at, count = 0, start = 0 if in_any_state or self.product.accepts_empty else self.seed_count
        cdef Node node
        cdef bint is_new
        for at in range(self.opposite.start_count):
            is_goal[self.opposite.starts[at]] = True
        result = np.empty((2, node_count(self.queue) + 1), np.uint32)
        cdef uint32_t[:, ::1] found = result
        with nogil:
            for depth in range(self.level_ends.size):
                for at in range(start, self.level_ends.data[depth]):
                    tick_at(at)
                    node = node_at(self.queue, at)
                    is_new = (is_goal[node.state] or at < self.seed_count) and not is_marked(self.fresh, node.vertex)
                    if is_new:
                        mark(self.fresh, node.vertex)
                        found[0, count], found[1, count] = node.vertex, depth
                        count += 1
                start = self.level_ends.data[depth]
            for at in range(count):
                wipe_around(self.fresh, found[0, at])
        return result[0, :count], result[1, :count]

    cdef int seed(self, Node node) except -1 nogil:
        self.seed_count += 1
        tick(1)
        return push_pair(self.queue, node.vertex, node.state)

    cdef int seed_vertex(self, uint32_t vertex) except -1 nogil:
        cdef size_t at
        check_vertex(vertex, self.product.vertex_count)
        for at in range(self.direction.start_count):
            self.seed(Node(vertex, self.direction.starts[at]))
        return 0

    cdef int begin(self) except -1 nogil:
        """Make the seeds the first level."""
        return self.end_level()

    cdef size_t next_steps(self) except? 0 nogil:
        """Count the nodes of the last level and their edges."""
        cdef size_t at, number, steps = 0
        cdef Node node
        cdef Row row
        for at in range(self.level_start, node_count(self.queue)):
            tick_at(at)
            node, steps = node_at(self.queue, at), steps + 1
            for number in range(self.direction.offsets[node.state], self.direction.offsets[node.state + 1]):
                row = row_of(self.direction, &self.direction.moves[number], node.vertex)
                steps += row.end - row.at
        return steps

    cdef int deepen_to(self, size_t depth) except -1 nogil:
        while self.level_ends.size <= depth and self.level_start < node_count(self.queue):
            self.deepen()
        return 0

    cdef int deepen(self) except -1 nogil:
        cdef size_t start = self.level_start, end = node_count(self.queue)
        if self.parents == NULL and (end - start) * WORDS_PER_NODE > self.words * self.product.state_count:
            self.follow_wide(start, end)
        else:
            self.follow_narrow(start, end)
        self.level_start = end
        return self.end_level()

    cdef int follow_narrow(self, size_t start, size_t end) except -1 nogil:
        cdef const Direction* direction = self.direction
        cdef const Move* move
        cdef size_t at, number, edge
        cdef Node node
        cdef Row row
        for at in range(start, end):
            prefetch_rows(direction, self.queue, at)
            node = node_at(self.queue, at)
            for number in range(direction.offsets[node.state], direction.offsets[node.state + 1]):
                move = &direction.moves[number]
                row = row_of(direction, move, node.vertex)
                tick(1 + row.end - row.at)
                for edge in range(row.at, row.end):
                    if admits(direction, move, &row, edge):
                        visit(self, node, Node(row.edges.neighbours[edge], move.state))
        return 0

    cdef int follow_wide(self, size_t start, size_t end) except -1 nogil:
        """A loop over a short row ends where the processor cannot foresee. So those are first copied side by side."""
        cdef const Direction* direction = self.direction
        cdef const Move* move
        cdef uint32_t gathered[GATHERED + COPIED]
        cdef size_t at, number, edge, size = 0, state = 0
        # The processor itself fetches rows that lie close together.
        cdef bint is_sparse = end - start < self.words * NODES_PER_WORD
        cdef Node node
        cdef Row row
        for at in range(start, end):
            if is_sparse:
                prefetch_rows(direction, self.queue, at)
            tick_at(at)
            node = node_at(self.queue, at)
            for number in range(direction.offsets[node.state], direction.offsets[node.state + 1]):
                move = &direction.moves[number]
                if takes_whole_rows(direction, move):
                    row = whole_row(direction, move, node.vertex)
                else:
                    row = row_of(direction, move, node.vertex)
                if size >= GATHERED or move.state != state:
                    mark_all(self.fresh + state * self.words, gathered, size)
                    size, state = 0, move.state
                if move.filter >= 0:
                    tick(row.end - row.at)
                    for edge in range(row.at, row.end):
                        if admits(direction, move, &row, edge):
                            mark(self.fresh + state * self.words, row.edges.neighbours[edge])
                elif row.end - row.at <= COPIED and row.at + <size_t> COPIED <= self.edge_counts[row.table]:
                    memcpy(gathered + size, row.edges.neighbours + row.at, COPIED * sizeof(uint32_t))
                    size += row.end - row.at
                else:
                    mark_all(self.fresh + state * self.words, row.edges.neighbours + row.at, row.end - row.at)
        mark_all(self.fresh + state * self.words, gathered, size)
        return self.queue_fresh()

    cdef int queue_fresh(self) except -1 nogil:
        cdef size_t state, word, words = self.words
        cdef uint64_t bits
        cdef uint32_t* queued
        for state in range(self.product.state_count):
            for word in range(state * words, (state + 1) * words):
                bits, self.fresh[word] = self.fresh[word] & ~self.seen[word], 0
                self.seen[word] |= bits
                tick_at(word)
                reserve(self.queue, 128)
                queued = self.queue.data + self.queue.size
                while bits:
                    queued[0], queued[1] = 64 * (word - state * words) + lowest_bit(bits), state
                    queued, bits = queued + 2, bits & (bits - 1)
                self.queue.size = queued - self.queue.data
        return 0

    cdef int end_level(self) except -1 nogil:
        """Add to the last level what its node tests lead to."""
        cdef const Move* move
        cdef size_t number, at = self.level_start
        cdef Node node
        while self.has_tests and at < node_count(self.queue):
            node, at = node_at(self.queue, at), at + 1
            tick(1)
            for number in range(self.direction.offsets[node.state], self.direction.offsets[node.state + 1]):
                move = &self.direction.moves[number]
                if move.kind == STAY and self.direction.filters[move.filter + node.vertex]:
                    visit(self, node, Node(node.vertex, move.state))
        return push(self.level_ends, node_count(self.queue))

    cdef void wipe(self) noexcept nogil:
        """Leave the scratch as another search needs it."""
        cdef size_t at, count = node_count(self.queue), words = self.words * self.product.state_count
        if count * WORDS_PER_NODE > words:
            memset(self.seen, 0, words * sizeof(uint64_t))
        else:
            for at in range(count):
                wipe_around(self.seen, bit_of(self, node_at(self.queue, at)))
        self.queue.size = self.level_ends.size = self.level_start = self.seed_count = 0


cdef inline int mark_all(uint64_t* marks, const uint32_t* vertices, size_t count) except -1 nogil:
    cdef size_t at
    for at in range(count):
        mark(marks, vertices[at])
    return tick(count) if count > COPIED else 0


cdef inline size_t bit_of(Bfs search, Node node) noexcept nogil:
    return 64 * search.words * node.state + node.vertex


cdef inline int visit(Bfs search, Node parent, Node node) except -1 nogil:
    cdef size_t states = search.product.state_count
    if is_marked(search.seen, bit_of(search, node)):
        return 0
    mark(search.seen, bit_of(search, node))
    if search.parents != NULL:
        search.parents[node.vertex * states + node.state] = parent.vertex * states + parent.state
    return push_pair(search.queue, node.vertex, node.state)
