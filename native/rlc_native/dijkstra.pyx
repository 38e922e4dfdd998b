"""Dijkstra's search of the implicit product graph, for one value that no step improves: to all ends, or from both.

The queue is a radix heap (Ahuja and others, 1990) on the bits of the values, so an entry moves at most 64 times. A
bucket with few entries is taken whole, and their cache misses overlap. Only the best of them is sure to be final, and
another is queued again if it improves. Scratch: for each node the complement of its `best` key, and the `buckets`.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t
from libc.string cimport memcpy

from rlc_native.bits cimport highest_bit, lowest_bit
from rlc_native.budget cimport release, tick, tick_at
from rlc_native.pairs cimport check_vertex
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport STAY, Direction, Move, Node, Product, Row, admits, row_of
from rlc_native.product_graph cimport Work, spend
from rlc_native.valuation cimport EDGE, HEAD, TIMES, Rule, Valuation, accepts, begin, extended, take
from rlc_native.vector cimport Vector, copy_of, push, reserve

import numpy as np


cdef enum:
    BUCKETS = 64
    BATCH = 48
    ENTRY_WORDS = 4

cdef uint64_t TOP = 1ULL << 63


cdef struct Entry:
    uint64_t key
    Node node


cdef inline uint64_t key_of(double cost) noexcept nogil:
    """Keys are in the order of the costs. A cost is a value with the sign that makes less better."""
    cdef uint64_t bits
    memcpy(&bits, &cost, sizeof(bits))
    return ~bits if bits & TOP else bits | TOP


cdef inline double cost_of(uint64_t key) noexcept nogil:
    cdef uint64_t bits = key ^ TOP if key & TOP else ~key
    cdef double cost
    memcpy(&cost, &bits, sizeof(bits))
    return cost


@cython.final
cdef class Dijkstra:
    """The graph must be no overlay, and the automaton's `accepting` must speak of its start state too.

    `places` has the place of each incoming edge among the outgoing ones. Only a search that takes none may lack it.
    """

    cdef Product product
    cdef Valuation valuation
    cdef Work work
    cdef Dijkstra other
    cdef const Direction* direction
    cdef const Direction* opposite
    cdef const Rule* rule
    cdef const uint32_t[::1] places
    cdef uint64_t[::1] best
    cdef Vector buckets[BUCKETS]
    cdef Vector tight
    cdef uint64_t filled  # a bit for each bucket that has entries
    cdef uint64_t last  # all entries with a lesser key have been expanded
    cdef size_t waiting
    cdef double least, limit, margin  # the cost of the best whole walk so far, and that cost with the margin
    cdef bint is_finishing

    def __cinit__(
        self, Product product not None, bint backward, uint32_t vertex, Valuation valuation not None, places,
        Work work not None,
    ):
        cdef double value
        cdef size_t at
        check_vertex(vertex, product.vertex_count)
        self.product, self.valuation, self.places, self.work = product, valuation, places, work
        self.direction, self.opposite = &product.directions[backward], &product.directions[not backward]
        self.rule, self.least, self.limit = &valuation.rules[0], INFINITY, INFINITY
        self.best = np.zeros(product.vertex_count * product.state_count, np.uint64)
        for at in range(self.direction.start_count if begin(valuation, vertex, &value) else 0):
            self.offer(Node(vertex, self.direction.starts[at]), value)

    def __dealloc__(self):
        for at in range(BUCKETS):
            release(self.buckets[at].data)
        release(self.tight.data)

    def best_values(self):
        """Return the vertices at which a matching walk ends within the limits, ascending, and each best value."""
        cdef size_t vertex, at, count = 0
        cdef uint64_t best
        vertices, values = np.empty(self.product.vertex_count, np.uint32), np.empty(self.product.vertex_count)
        cdef uint32_t[::1] ends = vertices
        cdef double[::1] found = values
        with nogil:
            while self.filled:
                self.expand_batch()
            for vertex in range(self.product.vertex_count):
                tick_at(vertex)
                best = 0
                for at in range(self.opposite.start_count):
                    best = max(best, self.slot(Node(vertex, self.opposite.starts[at]))[0])
                if best:
                    ends[count], found[count] = vertex, self.rule.sign * cost_of(~best)
                    count += accepts(self.valuation, &found[count])
        return vertices[:count], values[:count]

    def meet(self, Dijkstra other not None, double margin):
        """Search towards a search from the other end. Return vertices, and a cost that is just above the least.

        The vertices include all those of each walk whose cost is within a relative `margin` of that. Each node of such
        a walk has been expanded by one side when they stop. Each side then goes on, but only along such walks.
        """
        self.other, other.other = other, self
        self.margin = other.margin = margin if self.rule.extension <= TIMES else 0
        try:
            with nogil:
                while self.filled and other.filled and self.joined(self.last, other.last) <= self.limit:
                    if self.waiting <= other.waiting:
                        self.expand_batch()
                    else:
                        other.expand_batch()
                self.finish()
                other.finish()
        finally:
            self.other = other.other = None
        return np.concatenate([copy_of(&self.tight), copy_of(&other.tight)]), self.with_margin(self.least, 0.5)

    cdef int finish(self) except -1 nogil:
        """Most entries are of nodes that the other side has not reached. Those are dropped before any is sorted."""
        cdef size_t bit, at, kept
        cdef Entry* entries
        self.is_finishing = True
        for bit in range(<size_t> BUCKETS):
            entries, kept = <Entry*> self.buckets[bit].data, 0
            for at in range(self.buckets[bit].size // ENTRY_WORDS):
                tick_at(at)
                entries[kept] = entries[at]
                kept += self.other.slot(entries[at].node)[0] != 0
            self.buckets[bit].size = kept * ENTRY_WORDS
            self.filled &= ~(<uint64_t> (kept == 0) << bit)
        while self.filled:
            self.expand_batch()
        return 0

    cdef inline uint64_t* slot(self, Node node) noexcept nogil:
        return &self.best[node.state * self.product.vertex_count + node.vertex]

    cdef inline double joined(self, uint64_t key, uint64_t others) noexcept nogil:
        """Return the cost of a walk from the keys of its two parts. A side that has not begun has the key 0."""
        cdef double sign = self.rule.sign
        if not (key and others):
            return -INFINITY
        return sign * extended(self.rule.extension, sign * cost_of(key), sign * cost_of(others))

    cdef inline double with_margin(self, double cost, double share) noexcept nogil:
        cdef double size = fabs(cost) + self.rule.cancelling
        return cost + share * self.margin * size if self.margin and size < INFINITY else cost

    cdef inline int offer(self, Node node, double value) except -1 nogil:
        cdef uint64_t key = key_of(self.rule.sign * value)
        cdef uint64_t* slot = self.slot(node)
        if ~key <= slot[0]:
            return 0
        slot[0], self.waiting = ~key, self.waiting + 1
        return self.file(Entry(key, node))

    cdef inline int file(self, Entry entry) except -1 nogil:
        """An entry's bucket is the highest bit in which its key differs from the last."""
        cdef int bit = highest_bit((max(entry.key, self.last) ^ self.last) | 1)
        cdef Vector* bucket = &self.buckets[bit]
        reserve(bucket, ENTRY_WORDS)
        (<Entry*> (bucket.data + bucket.size))[0] = entry
        bucket.size += ENTRY_WORDS
        self.filled |= 1ULL << bit
        return 0

    cdef size_t take_batch(self, Entry* batch) except? 0 nogil:
        """Spread the lowest bucket over those below it until it is small, and then take it."""
        cdef size_t at, count
        cdef uint64_t least
        cdef const Entry* entries
        cdef int bit
        while True:
            bit = lowest_bit(self.filled)
            entries, count = <Entry*> self.buckets[bit].data, self.buckets[bit].size // ENTRY_WORDS
            if bit == 0 and count > BATCH:
                self.buckets[0].size -= BATCH * ENTRY_WORDS
                memcpy(batch, entries + count - BATCH, BATCH * sizeof(Entry))
                return BATCH
            least = UINT64_MAX
            for at in range(count):
                least = min(least, entries[at].key)
            self.last, self.buckets[bit].size = max(self.last, least), 0
            self.filled ^= 1ULL << bit
            if count <= BATCH:
                memcpy(batch, entries, count * sizeof(Entry))
                return count
            for at in range(count):
                self.file(entries[at])
            tick(count)

    cdef int expand_batch(self) except -1 nogil:
        """Each pass over the batch fetches what the next one reads."""
        cdef Entry batch[BATCH]
        cdef Row rows[BATCH]
        cdef const Direction* direction = self.direction
        cdef const Move* move
        cdef size_t at, edge, kept = 0, count = self.take_batch(batch)
        self.waiting -= count
        for at in range(count):
            prefetch(self.slot(batch[at].node))
            prefetch(direction.edges[direction > self.opposite].offsets + batch[at].node.vertex)
        for at in range(count):
            batch[kept] = batch[at]
            kept += self.slot(batch[at].node)[0] == ~batch[at].key
        for at in range(kept):
            rows[at].at = rows[at].end = 0
            if direction.offsets[batch[at].node.state] < direction.offsets[batch[at].node.state + 1]:
                move = &direction.moves[direction.offsets[batch[at].node.state]]
                rows[at] = row_of(direction, move, batch[at].node.vertex)
                prefetch(rows[at].edges.neighbours + rows[at].at)
                prefetch(self.rule.weights + rows[at].at)
        for at in range(kept):
            for edge in range(rows[at].at, min(rows[at].end, rows[at].at + <uint32_t> 16)):
                move = &direction.moves[direction.offsets[batch[at].node.state]]
                prefetch(self.slot(Node(rows[at].edges.neighbours[edge], move.state)))
        for at in range(kept):
            if self.other is None or self.may_go_on(batch[at]):
                self.expand(batch[at].node, self.rule.sign * cost_of(batch[at].key))
        return 0

    cdef bint may_go_on(self, Entry entry) except -1 nogil:
        """Note the walk through a node that both sides have reached."""
        cdef uint64_t others = self.other.slot(entry.node)[0]
        cdef double cost = self.joined(entry.key, ~others)
        if not others or cost > self.limit:
            return not self.is_finishing
        if cost < self.least:
            self.least = self.other.least = cost
            self.limit = self.other.limit = min(self.limit, self.with_margin(cost, 1))
        push(&self.tight, entry.node.vertex)
        return True

    cdef inline int expand(self, Node node, double value) except -1 nogil:
        cdef const Direction* direction = self.direction
        cdef const Move* move
        cdef size_t number, edge, place
        cdef uint32_t far
        cdef double after
        cdef Row row
        for number in range(direction.offsets[node.state], direction.offsets[node.state + 1]):
            move = &direction.moves[number]
            if move.kind == STAY and direction.filters[move.filter + node.vertex]:
                self.offer(Node(node.vertex, move.state), value)
            row = row_of(direction, move, node.vertex)
            spend(self.work, 1 + row.end - row.at)
            for edge in range(row.at, row.end):
                far = row.edges.neighbours[edge]
                if self.rule.place == EDGE:
                    place = self.places[edge] if row.table else edge
                else:
                    place = far if self.rule.place == HEAD else node.vertex
                if admits(direction, move, &row, edge):
                    if take(self.valuation, 0, value, self.rule.weights[place], &after):
                        self.offer(Node(far, move.state), after)
        return 0
