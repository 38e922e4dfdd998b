"""Breadth-first searches of the product graph that remember the way, and can count the rounds of a repeat.

Time and memory are linear in the entries made, whatever the graph's size. Scratch, for each side: the entries by depth,
and an open-addressed table from (vertex, state, count) to an entry. Moves that take no edge are followed at once.

Once a count has reached its lower bound, a lower one is as good as any higher. So those share one slot, and a node is
entered again only with a lower count: `{1,500}` costs about as much as `+`.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from rlc_native.product cimport STAY, Direction, Edges, Move, Product, first_of_type
from rlc_native.vector cimport Vector, reserve

import numpy as np


cdef enum:
    ROUND = 3
    UNBOUNDED = 0x7FFFFFFF  # also the mask of a count
    WORDS = 6  # in an Entry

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

    def __dealloc__(self):
        free(self.words.data)
        free(self.slots)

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
        free(self.slots)
        self.mask = 4 * self.mask + 3
        self.slots = <uint32_t*> calloc(self.mask + 1, sizeof(uint32_t))
        if self.slots == NULL or self.size > self.most:
            with gil:
                raise MemoryError(f"The search would hold more than {self.size:,} steps")
        for number in range(self.unlisted, self.size):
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

    cdef int seed(self, uint32_t vertex) except -1 nogil:
        cdef size_t at
        cdef Entry entry
        self.mask = 63
        self.widen()
        for at in range(self.direction.start_count):
            entry = Entry(vertex, self.direction.starts[at], 0, NOTHING, NOTHING, 0)
            self.add(&entry)
        return 0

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
        cdef uint32_t at, edge, kind
        while self.head < end:
            here = self.at(self.head)[0]
            for at in range(self.direction.offsets[here.state], self.direction.offsets[here.state + 1]):
                move = &self.direction.moves[at]
                if move.kind >= STAY:
                    continue
                edges = &self.direction.edges[move.kind]
                entry = Entry(0, move.state, here.count, self.head, 0, here.depth + 1)
                edge = first_of_type(edges.types, edges.offsets[here.vertex], edges.offsets[here.vertex + 1], move.low)
                while edge < edges.offsets[here.vertex + 1] and edges.types[edge] <= move.high:
                    kind = edges.types[edge]
                    if move.filter < 0 or self.direction.filters[move.filter + kind]:
                        entry.vertex, entry.via = edges.neighbours[edge], 2 * kind + move.kind
                        if self.arrive(&entry):
                            return True
                    edge += 1
            self.head += 1
        return self.settle(end)

    cdef list way_to(self, Entry entry):
        """The edges from the entry back to its seed, each as (source, type, target)."""
        cdef list hops = []
        cdef Entry parent
        while entry.parent != NOTHING:
            parent = self.at(entry.parent)[0]
            if entry.via != NOTHING:
                near, far = parent.vertex, entry.vertex
                hops.append((far, entry.via >> 1, near) if entry.via & 1 else (near, entry.via >> 1, far))
            entry = parent
        return hops


cdef Side open_side(Product product, int backward, int64_t vertex, size_t most):
    if not 0 <= vertex < <int64_t> product.vertex_count:
        raise IndexError(f"There is no vertex {vertex}")
    cdef Side side = Side()
    side.direction = &product.directions[backward]
    side.most, side.goal = most, -1
    side.seed(vertex)
    return side


def meet(Product product not None, int64_t source, int64_t target, int64_t longest, size_t most):
    """A shortest walk, by a search from both ends. None if there is none, and False if none within `longest` edges.

    The automaton must have no counter.
    """
    cdef Side forward = open_side(product, False, source, most), backward = open_side(product, True, target, most)
    cdef int found = 0
    cdef int64_t length = 0
    if source == target and product.accepts_empty:
        return []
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
        return forward.way_to(forward.last)[::-1] + backward.way_to(backward.at(forward.met)[0])
    if found == 2:
        return forward.way_to(forward.at(backward.met)[0])[::-1] + backward.way_to(backward.last)
    return False if forward.head < forward.size and backward.head < backward.size else None


@cython.final
cdef class Tree:
    """The shortest walks from one vertex: to all that it reaches, or with a `goal` to that alone."""

    cdef Product product
    cdef Side side
    cdef bint found

    def __cinit__(self, Product product not None, int64_t source, size_t most, int64_t goal=-1):
        self.product = product
        cdef Side side = open_side(product, False, source, most)
        accepting = np.zeros(product.state_count, np.uint8)
        accepting[product.accepting] = True
        self.side, side.goal, side.accepting = side, goal, accepting
        # The seed must not hide a walk that comes back to it.
        side.unlisted = 1
        side.slot(side.at(0))[0] = 0
        side.last = side.at(0)[0]
        self.found = source == goal and product.accepts_empty
        with nogil:
            self.found = self.found or side.settle(0)
            while not self.found and side.head < side.size:
                self.found = side.deepen()

    def walk_to_goal(self):
        return self.side.way_to(self.side.last)[::-1] if self.found else None

    def ends(self):
        """Without a goal: the vertices reached, ascending, and for each the number of its first entry."""
        entries = np.empty((self.side.size, WORDS), np.uint32)
        cdef uint32_t[:, ::1] words = entries
        memcpy(&words[0, 0], self.side.words.data, entries.nbytes)
        is_end = np.asarray(self.side.accepting, np.bool_)[entries[:, 1]]
        is_end[0] = self.product.accepts_empty
        numbers = np.flatnonzero(is_end)
        vertices, first = np.unique(entries[numbers, 0], return_index=True)
        return vertices.astype(np.int64), numbers[first]
