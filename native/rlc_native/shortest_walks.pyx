"""Breadth-first searches of the product graph that remember their steps, and can count the rounds of a repeat.

Time and memory are linear in the entries made, whatever the graph's size. Scratch, for each side: the entries by depth,
and an open-addressed table from (vertex, state, count) to an entry. Moves that take no edge are followed at once.

Once a count has reached its lower bound, a lower one is as good as any higher. So those share one slot, and a node is
entered again only with a lower count: `{1,500}` costs about as much as `+`.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from rlc_native.budget cimport allocate, release, tick, tick_at
from rlc_native.product cimport STAY, Cursor, Direction, Edges, Move, Product, open_row
from rlc_native.vector cimport Vector, copy_of, push, push_pair, reserve

import numpy as np


cdef enum:
    ROUND = 3
    UNBOUNDED = 0x7FFFFFFF  # also the mask of a count
    WORDS = 6  # in an Entry
    TRANSITION_WORDS = 5

cdef uint32_t ENOUGH = 0x80000000U  # set in a count that has reached its lower bound
cdef uint32_t NOTHING = 0xFFFFFFFFU


cdef struct Entry:
    uint32_t vertex
    uint32_t state
    uint32_t count
    uint32_t parent  # NOTHING for a seed
    uint32_t via  # twice the edge's type, plus one if it was followed against its direction; NOTHING if no edge
    uint32_t depth


@cython.final
cdef class Side:
    cdef const Direction* direction
    cdef Vector words
    cdef uint32_t* slots  # an entry's number plus one
    cdef size_t mask, size, head, most
    cdef size_t unlisted  # how many of the first entries the table leaves out
    cdef Side other
    cdef Entry last  # where the search ended: at the goal, or at the other side's entry `met`
    cdef uint32_t met
    cdef int64_t goal
    cdef const uint8_t[::1] accepting
    cdef bint backward
    cdef Vector bans  # edges of the product that are closed, as this side takes them: vertex, state, via, vertex, state

    def __dealloc__(self):
        release(self.words.data)
        release(self.slots)
        release(self.bans.data)

    cdef inline Entry* at(self, size_t number) noexcept nogil:
        return <Entry*> self.words.data + number

    cdef uint32_t* slot(self, const Entry* entry) noexcept nogil:
        cdef uint32_t group = min(entry.count, ENOUGH)
        cdef uint64_t key = (<uint64_t> (entry.state * 0x9E3779B1U + group) << 32) | entry.vertex
        cdef size_t place = ((key ^ (key >> 31)) * 0x9E3779B97F4A7C15ULL) >> 32
        cdef const Entry* held
        while self.slots[place & self.mask]:
            held = self.at(self.slots[place & self.mask] - 1)
            if held.vertex == entry.vertex and held.state == entry.state and min(held.count, ENOUGH) == group:
                break
            place += 1
        return &self.slots[place & self.mask]

    cdef int widen(self) except -1 nogil:
        cdef size_t number
        release(self.slots)
        self.slots, self.mask = NULL, 4 * self.mask + 3
        if self.size > self.most:
            with gil:
                raise MemoryError(f"The search would hold more than {self.size:,} steps")
        self.slots = <uint32_t*> allocate(self.mask + 1, sizeof(uint32_t))
        for number in range(self.unlisted, self.size):
            tick_at(number)
            self.slot(self.at(number))[0] = number + 1
        return 0

    cdef int add(self, const Entry* entry) except -1 nogil:
        if 2 * self.size >= self.mask:
            self.widen()
        cdef uint32_t* slot = self.slot(entry)
        if slot[0] and self.at(slot[0] - 1).count <= entry.count:
            return 0
        reserve(&self.words, WORDS)
        self.words.size += WORDS
        self.at(self.size)[0] = entry[0]
        self.size += 1
        slot[0] = self.size
        return 0

    cdef int seed(self, int64_t vertex, size_t vertex_count) except -1 nogil:
        cdef size_t at
        cdef Entry entry
        if <uint64_t> vertex >= vertex_count:
            with gil:
                raise IndexError(f"There is no vertex {vertex}")
        tick(1)
        for at in range(self.direction.start_count):
            entry = Entry(vertex, self.direction.starts[at], 0, NOTHING, NOTHING, 0)
            self.add(&entry)
        return 0

    cdef inline bint is_banned(self, const Entry* here, const Entry* entry) noexcept nogil:
        cdef const uint32_t* ban = self.bans.data
        while ban < self.bans.data + self.bans.size:
            if ban[0] == here.vertex and ban[3] == entry.vertex:
                if ban[1] == here.state and ban[2] == entry.via and ban[4] == entry.state:
                    return True
            ban += 5
        return False

    cdef inline int arrive(self, const Entry* entry) except -1 nogil:
        """True ends the search. A seed is never arrived at, so a walk has at least one move."""
        if self.other is not None:
            self.met = self.other.slot(entry)[0] - 1
            if self.met != NOTHING:
                self.last = entry[0]
                return True
        elif entry.vertex == self.goal and self.accepting[entry.state]:
            self.last = entry[0]
            return True
        return self.add(entry)

    cdef int settle(self, size_t number) except -1 nogil:
        """Follow the moves that take no edge, from this entry and all after it."""
        cdef const Move* move
        cdef Entry entry
        cdef uint32_t at, count, state
        while number < self.size:
            state = self.at(number).state
            tick(1)
            for at in range(self.direction.offsets[state], self.direction.offsets[state + 1]):
                move = &self.direction.moves[at]
                if move.kind < STAY:
                    continue
                entry = self.at(number)[0]
                count = entry.count & UNBOUNDED
                if move.kind == STAY:
                    if not self.direction.filters[move.filter + entry.vertex]:
                        continue
                elif move.kind == ROUND:
                    if count == move.high:
                        continue
                    count = min(count + 1, move.low) if move.high == UNBOUNDED else count + 1
                    entry.count = count | ENOUGH if count >= move.low else count
                elif count < move.low:
                    continue
                else:
                    entry.count = 0
                entry.state, entry.parent, entry.via = move.state, number, NOTHING
                if self.arrive(&entry):
                    return True
            number += 1
        return False

    cdef int deepen(self) except -1 nogil:
        """Follow the edges of every entry of the last depth."""
        cdef size_t end = self.size
        cdef const Move* move
        cdef const Edges* edges
        cdef Entry here, entry
        cdef Cursor row
        cdef uint32_t at, edge, kind
        while self.head < end:
            here = self.at(self.head)[0]
            for at in range(self.direction.offsets[here.state], self.direction.offsets[here.state + 1]):
                move = &self.direction.moves[at]
                if move.kind >= STAY:
                    continue
                row.vertex = here.vertex
                open_row(self.direction, move, &row)
                edges, edge = &self.direction.edges[row.table], row.at
                entry = Entry(0, move.state, here.count, self.head, 0, here.depth + 1)
                while edge < row.end and edges.types[edge] <= move.high:
                    kind = edges.types[edge]
                    if move.filter < 0 or self.direction.filters[move.filter + kind]:
                        entry.vertex, entry.via = edges.neighbours[edge], 2 * kind + move.kind
                        if not self.is_banned(&here, &entry) and self.arrive(&entry):
                            return True
                    edge += 1
                tick((1 + edge - row.at) * (1 + self.bans.size // 16))
            self.head += 1
        return self.settle(end)

    cdef int trace_back(self, Entry entry, Vector* transitions) except -1 nogil:
        """Add the fields of a `ProductTransition` for each edge from the entry back to its seed."""
        cdef Entry parent, tail, head
        while entry.parent != NOTHING:
            parent = self.at(entry.parent)[0]
            if entry.via != NOTHING:
                tail = entry if self.backward else parent
                head = parent if self.backward else entry
                push_pair(transitions, tail.vertex, tail.state)
                push(transitions, entry.via ^ self.backward)
                push_pair(transitions, head.vertex, head.state)
            entry = parent
            tick(1)
        return 0


cdef object walk_of(Side forward, Entry reached, Side backward, Entry rest):
    """The transitions from the source to an entry, and on from an entry of the other side if there is one."""
    cdef Vector transitions = Vector(NULL, 0, 0)
    cdef size_t row, word, count
    cdef uint32_t* first
    cdef uint32_t* last
    try:
        with nogil:
            forward.trace_back(reached, &transitions)
            count = transitions.size // TRANSITION_WORDS
            for row in range(count // 2):
                first = transitions.data + row * TRANSITION_WORDS
                last = transitions.data + (count - 1 - row) * TRANSITION_WORDS
                for word in range(<size_t> TRANSITION_WORDS):
                    first[word], last[word] = last[word], first[word]
            if backward is not None:
                backward.trace_back(rest, &transitions)
        return copy_of(&transitions).reshape(-1, TRANSITION_WORDS)
    finally:
        release(transitions.data)


cdef Side open_side(Product product, bint backward, const int64_t* vertices, size_t count, size_t most, bans=()):
    cdef Side side = Side()
    side.direction = &product.directions[backward]
    side.backward, side.most, side.goal, side.mask = backward, most, -1, 63
    side.widen()
    cdef size_t at
    if count == 1:
        side.seed(vertices[0], product.vertex_count)
    else:
        with nogil:
            for at in range(count):
                side.seed(vertices[at], product.vertex_count)
    for ban in bans:
        for word in (ban[3], ban[4], ban[2] ^ 1, ban[0], ban[1]) if backward else ban:
            push(&side.bans, word)
    return side


def meet(Product product not None, int64_t source, int64_t target, int64_t longest, size_t most, bans=()):
    """A shortest walk, by a search from both ends. None if there is none, and False if none within `longest` edges.

    The automaton must have no counter. The walk takes none of the transitions in `bans`.
    """
    cdef Side forward = open_side(product, False, &source, 1, most, bans)
    cdef Side backward = open_side(product, True, &target, 1, most, bans)
    cdef int found = 0
    cdef int64_t length = 0
    if source == target and product.accepts_empty:
        return np.empty((0, TRANSITION_WORDS), np.uint32)
    forward.other, backward.other = backward, forward
    try:
        with nogil:
            found = 1 if forward.settle(0) else 2 if backward.settle(0) else 0
            while not found and length < longest and forward.head < forward.size and backward.head < backward.size:
                length += 1
                if forward.size - forward.head <= backward.size - backward.head:
                    found = forward.deepen()
                else:
                    found = 2 * backward.deepen()
    finally:
        forward.other = backward.other = None
    if found == 1:
        return walk_of(forward, forward.last, backward, backward.at(forward.met)[0])
    if found == 2:
        return walk_of(forward, forward.at(backward.met)[0], backward, backward.last)
    return False if forward.head < forward.size and backward.head < backward.size else None


def bfs(Product product not None, const int64_t[::1] sources, size_t most):
    """The entries of the shortest walks from any of the sources, seeds first."""
    cdef Side side = open_side(product, False, &sources[0] if sources.shape[0] else NULL, sources.shape[0], most)
    # A seed must not hide a walk that comes back to it.
    side.unlisted = side.size
    memset(side.slots, 0, (side.mask + 1) * sizeof(uint32_t))
    with nogil:
        side.settle(0)
        while side.head < side.size:
            side.deepen()
    return copy_of(&side.words).reshape(-1, WORDS)


def seek(Product product not None, int64_t source, int64_t target, size_t most):
    """A shortest walk or None, by a search from the source alone. The automaton may have a counter."""
    cdef Side side = open_side(product, False, &source, 1, most)
    cdef bint found
    if source == target and product.accepts_empty:
        return np.empty((0, TRANSITION_WORDS), np.uint32)
    accepting = np.zeros(product.state_count, np.uint8)
    accepting[product.accepting] = True
    side.goal, side.accepting = target, accepting
    with nogil:
        found = side.settle(0)
        while not found and side.head < side.size:
            found = side.deepen()
    return walk_of(side, side.last, None, side.last) if found else None
