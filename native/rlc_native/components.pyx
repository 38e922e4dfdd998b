"""Strongly connected components of the implicit product graph, and the edges between them, in one pass.

Tarjan's algorithm on explicit stacks, in time and memory O(nodes + edges). A node is `state * vertex_count + vertex`.
Scratch: `places` (0 if unseen, its height on `unplaced` while there, then PLACED and its component), `unplaced`
(Tarjan's stack), `frames` (the search's path), `waiting` (neighbours yet to try), `exits` (components that edges from
unplaced nodes lead to) and `listed_by` (for each component, the last row that took it).

A depth-first search waits for each cache miss in turn, and a search by breadth overlaps them. So the component of one
well-joined node, most often the giant one, is first found as what it both reaches and is reached by (Fleischer,
Hendrickson and Pinar, 2000). For the rest, a short search by breadth brings the rows near each root into the cache.
"""

cimport cython
from libc.math cimport sqrt
from libc.stdint cimport INT64_MAX, UINT32_MAX, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy

from rlc_native.bits cimport lowest_bit
from rlc_native.budget cimport release, tick, tick_at
from rlc_native.pairs cimport is_marked, mark
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport (
    SHORT_ROW, Cursor, Direction, Edges, Move, Node, Product, advance, first_of_type, is_patched
)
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
    TRIAL = 8  # two searches in a giant component of n nodes meet long before each has this many times sqrt(n)
    BLOCK = 8  # so many neighbours are copied at once, whether the row has them or not
    STRETCH = 64  # the rows of so many nodes are fetched together
    ROOTS = 512  # so many share a search by breadth
    MOST_SCOUTED = 4 * ROOTS
    WIDE_LEVEL = 64  # a level with one in this many nodes is put in order, so that its rows are read in order
    WORTHWHILE = 8  # merging copies the condensation, which pays only if it removes one in this many components
    TWIN_BITS = 14
    TWIN_EDGES = 8  # in both directions; components with more are seldom twins


cdef struct Frame:
    uint32_t height
    uint32_t low
    uint32_t waiting_base
    uint32_t exits_base
    uint32_t cyclic


def find_components(Product product not None, report, side_by_side=None):
    """Each node's component by state and vertex, whether each is cyclic, and offsets and entries of their successors.

    Only walks from the start state to an accepting one are kept. A component with neither kind of state and a single
    successor is counted as part of that successor. Now and then `report` gets the share done, and may raise.
    With the function `side_by_side`, the two searches by breadth run on two cores.
    """
    if product.vertex_count * product.state_count >= PLACED:
        raise ExpressionTooLarge(
            f"{product.state_count:,} states on {product.vertex_count:,} vertices are too many to index"
        )
    cdef Tarjan tarjan = Tarjan(product, report)
    cdef bint has_pivot = tarjan.find_pivot()
    if has_pivot and side_by_side:
        side_by_side(tarjan.forward.finish_search, tarjan.backward.finish_search, tarjan.places.shape[0])
    elif has_pivot:
        tarjan.forward.finish_search()
        tarjan.backward.finish_search()
    with nogil:
        tarjan.run(has_pivot)
    return (
        np.asarray(tarjan.places).reshape(product.state_count, product.vertex_count),
        copy_of(&tarjan.cyclic).astype(np.uint8),
        copy_of(&tarjan.offsets),
        copy_of(&tarjan.successors),
    )


def merge_twins(condensation):
    """Each component's new number, and the new `cyclic`, offsets and successors. None if there are few twins.

    Twins have no cycle, and the same few neighbours both ways, as have the many leaves around a giant component.
    They do not reach each other, as neither reaches itself, and all else sees them alike: one can stand for all.
    """
    cdef const uint8_t[::1] cyclic = condensation.cyclic
    cdef Edges down = point_at(condensation.successors), up = point_at(condensation.predecessors)
    # For each component, an earlier twin or else itself.
    cdef uint32_t[::1] twins = np.arange(cyclic.shape[0], dtype=np.uint32)
    # A slot keeps the last component that fell into it. A clash loses a merger, never an answer.
    cdef uint32_t[::1] slots = np.zeros(1 << TWIN_BITS, np.uint32)
    cdef uint64_t[::1] keys = np.zeros(1 << TWIN_BITS, np.uint64)
    cdef uint64_t key, slot
    cdef uint32_t degree
    cdef Py_ssize_t component, kept = cyclic.shape[0]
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
                twins[component], kept = slots[slot], kept - 1
            else:
                slots[slot], keys[slot] = component, key
    if (cyclic.shape[0] - kept) * WORTHWHILE < cyclic.shape[0]:
        return None
    return without_twins(twins, cyclic, down, kept)


cdef tuple without_twins(const uint32_t[::1] twins, const uint8_t[::1] cyclic, Edges down, size_t kept):
    """An edge to or from a dropped twin has its like at the twin that stays."""
    results = np.zeros(twins.shape[0], np.uint32), np.zeros(kept, np.uint8), np.zeros(kept + 1, np.uint32)
    cdef uint32_t[::1] numbers = results[0], offsets = results[2]
    cdef uint32_t[::1] successors = np.empty(down.offsets[twins.shape[0]] + 1, np.uint32)
    cdef uint8_t[::1] new_cyclic = results[1]
    cdef size_t component, at, count = 0, size = 0
    with nogil:
        for component in range(<size_t> twins.shape[0]):
            tick_at(component)
            if twins[component] != component:
                numbers[component] = numbers[twins[component]]
                continue
            for at in range(down.offsets[component], down.offsets[component + 1]):
                successors[size] = numbers[down.neighbours[at]]
                size += twins[down.neighbours[at]] == down.neighbours[at]
            numbers[component], new_cyclic[count], offsets[count + 1] = count, cyclic[component], size
            count += 1
    return (*results, np.array(successors[:size]))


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
cdef class Breadth:
    """Lists neighbours, and searches by breadth, in one direction. Scratch: two levels, and two bits for each node."""

    cdef const Direction* direction
    cdef const Edges* edges  # those that most moves follow
    cdef uint64_t[::1] seen, ordering
    cdef Vector level, following, listed
    cdef uint32_t vertex_count, stored_rows  # an overlay may have more vertices than rows
    cdef size_t node_count, edge_count, visits
    cdef object report

    def __cinit__(self, Product product, bint backward, report):
        self.direction, self.report = &product.directions[backward], report
        self.edges = self.direction.edges + backward
        self.vertex_count, self.node_count = product.vertex_count, product.vertex_count * product.state_count
        self.stored_rows = len(product.arguments[0].offsets) - 1
        self.edge_count = self.edges.offsets[self.stored_rows]
        self.seen, self.ordering = np.zeros((2, self.node_count // 64 + 1), np.uint64)

    def __dealloc__(self):
        release(self.level.data)
        release(self.following.data)
        release(self.listed.data)

    def finish_search(self):
        with nogil:
            self.search(INT64_MAX, NULL)

    cdef int search(self, int64_t most, const uint32_t* places) except -1 nogil:
        """Mark what the level leads to, and stop before a level that would pass `most` nodes.

        If there are `places`, those of the nodes are brought into the cache.
        """
        cdef uint64_t* seen = &self.seen[0]
        cdef size_t at, done, size
        cdef uint32_t node
        cdef uint64_t fresh
        for at in range(self.level.size):
            mark(seen, self.level.data[at])
        while 0 < <int64_t> self.level.size <= most:
            if not places and self.level.size * WIDE_LEVEL > self.node_count:
                for at in range(self.level.size):
                    mark(&self.ordering[0], self.level.data[at])
                self.level.size = 0
                drain(self.ordering, &self.level)
            done = self.following.size = 0
            while done < self.level.size:
                self.listed.size, size = 0, self.fetch_rows(&self.level, done)
                for at in range(done, done + size):
                    self.list_neighbours(self.level.data[at], &self.listed)
                self.count_visits(size)
                reserve(&self.following, self.listed.size)
                done, size = done + size, self.following.size
                for at in range(self.listed.size):
                    node = self.following.data[size] = self.listed.data[at]
                    fresh = <uint64_t> 1 << (node & 63) & ~seen[node >> 6]
                    seen[node >> 6] |= fresh
                    size += fresh != 0
                    if places:
                        prefetch(places + node)
                self.following.size = size
            most -= self.level.size
            self.level, self.following = self.following, self.level
        return 0

    cdef inline int count_visits(self, size_t count) except -1 nogil:
        """Most nodes are visited at most twice: by breadth, and depth first."""
        self.visits += count
        if self.visits % NODES_PER_REPORT < count and self.report is not None:
            with gil:
                self.report(min(1.0, self.visits / (2.0 * self.node_count)))
        return tick(STEPS_PER_VISIT * count)

    cdef inline size_t fetch_rows(self, const Vector* nodes, size_t first) noexcept nogil:
        """Bring the rows of a stretch of nodes into the cache, and return its length.

        The caller must use that, since GCC drops a call that does nothing but prefetch.
        """
        cdef size_t at, row, size = min(nodes.size - first, <size_t> STRETCH)
        cdef uint32_t vertices[STRETCH]
        for at in range(size):
            vertices[at] = min(nodes.data[first + at] % self.vertex_count, self.stored_rows)
            prefetch(self.edges.offsets + vertices[at])
        for at in range(size):
            row = self.edges.offsets[vertices[at]]
            prefetch(self.edges.types + row)
            prefetch(self.edges.types + row + SHORT_ROW - 1)
            prefetch(self.edges.neighbours + row)
            prefetch(self.edges.neighbours + row + SHORT_ROW - 1)
        return size

    cdef inline int list_neighbours(self, uint32_t node, Vector* found) except -1 nogil:
        """Add them to `found`. A branch that is mispredicted costs more than a short row, so that takes none."""
        cdef const Direction* direction = self.direction
        cdef uint32_t state = node // self.vertex_count, vertex = node % self.vertex_count
        cdef uint32_t number, at, start, end, base
        cdef uint16_t place, size, low, high, lower, not_higher
        cdef uint32_t block[BLOCK]
        cdef const Move* move
        cdef Edges edges
        cdef const uint16_t* types
        cdef uint32_t* added
        for number in range(direction.offsets[state], direction.offsets[state + 1]):
            move = &direction.moves[number]
            if move.filter >= 0 or is_patched(&direction.patches[move.kind & 1], vertex):
                self.list_by_cursor(Cursor(vertex, number, number + 1, 0, 0, 0), found)
                continue
            edges, base = direction.edges[move.kind & 1], move.state * self.vertex_count
            start, end = edges.offsets[vertex], edges.offsets[vertex + 1]
            if end - start > SHORT_ROW or <size_t> end + SHORT_ROW > self.edge_count:
                start = first_of_type(edges.types, start, end, move.low)
                end, at = first_of_type(edges.types, start, end, move.high + 1), 0
                reserve(found, end - start)
            else:
                # With fixed lengths, the compiler compares and copies several at once.
                types, size, low, high, lower, not_higher = edges.types + start, end - start, move.low, move.high, 0, 0
                for place in range(<uint16_t> SHORT_ROW):
                    lower += (place < size) & (types[place] < low)
                    not_higher += (place < size) & (types[place] <= high)
                start, end = start + lower, start + not_higher
                reserve(found, SHORT_ROW)
                memcpy(block, edges.neighbours + start, sizeof(block))
                for at in range(<uint32_t> BLOCK):
                    block[at] += base
                memcpy(found.data + found.size, block, sizeof(block))
                at = BLOCK
            added = found.data + found.size
            while at < end - start:
                added[at] = base + edges.neighbours[<size_t> start + at]
                at += 1
            found.size += end - start
        return 0

    cdef int list_by_cursor(self, Cursor cursor, Vector* found) except -1 nogil:
        cdef Node node
        while advance(self.direction, &cursor, &node):
            push(found, node.state * self.vertex_count + node.vertex)
        return 0

    cdef inline int64_t count_neighbours(self, uint32_t node) except -1 nogil:
        """They are left in `listed`."""
        self.listed.size = 0
        self.list_neighbours(node, &self.listed)
        return self.listed.size


cdef int drain(uint64_t[::1] marks, Vector* nodes) except -1 nogil:
    """Move the marked nodes to a list, ascending."""
    cdef size_t word
    cdef uint64_t bits
    for word in range(<size_t> marks.shape[0]):
        tick_at(word)
        reserve(nodes, 64)
        bits, marks[word] = marks[word], 0
        while bits:
            nodes.data[nodes.size] = 64 * word + lowest_bit(bits)
            nodes.size, bits = nodes.size + 1, bits & bits - 1
    return 0


@cython.final
cdef class Tarjan:
    cdef Breadth forward, backward
    cdef uint32_t vertex_count
    cdef uint8_t[::1] roles
    cdef uint32_t[::1] places
    cdef Vector unplaced, frames, waiting, exits, listed_by
    cdef Vector roots, beyond  # the next roots; and what the pivot reaches outside its component
    cdef Vector cyclic, offsets, successors

    def __cinit__(self, Product product, report):
        self.forward, self.backward = Breadth(product, False, report), Breadth(product, True, None)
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
        release(self.roots.data)
        release(self.beyond.data)
        release(self.cyclic.data)
        release(self.offsets.data)
        release(self.successors.data)

    cdef int find_pivot(self) except -1:
        """Begin both searches from a well-joined node. False, with nothing marked, if they do not meet soon."""
        cdef int64_t score, best = 0
        cdef size_t node, word, pivot = 0, met = 0
        cdef uint64_t both
        cdef Breadth side
        for node in range(0, self.vertex_count, self.vertex_count // PIVOT_SAMPLES + 1):
            score = self.forward.count_neighbours(node) * self.backward.count_neighbours(node)
            if score > best:
                best, pivot = score, node
        for side in (self.forward, self.backward) if best else ():
            push(&side.level, pivot)
            with nogil:
                side.search(<int64_t> (<double> TRIAL * sqrt(side.node_count)), NULL)
        for word in range(<size_t> self.forward.seen.shape[0]):
            both = self.forward.seen[word] & self.backward.seen[word]
            met += (both != 0) + (both & both - 1 != 0)
        if met < 2:
            self.forward.seen[:] = 0
        return met > 1

    cdef int run(self, bint has_pivot) except -1 nogil:
        cdef Py_ssize_t node
        push(&self.offsets, 0)
        self.add_component(False)
        if has_pivot:
            self.place_pivot()
        for node in range(self.vertex_count):
            tick_at(node)
            self.add_root(node)
        self.explore_roots()
        for node in range(self.places.shape[0]):
            self.places[node] &= ~PLACED
        return 0

    cdef int place_pivot(self) except -1 nogil:
        """Place all that the pivot reaches, its own component last."""
        cdef uint64_t[::1] reached = self.forward.seen, own = self.backward.seen
        cdef size_t at, word, node
        cdef Py_ssize_t place
        for word in range(<size_t> own.shape[0]):
            own[word] &= reached[word]
            self.forward.ordering[word], reached[word] = reached[word] & ~own[word], 0
        drain(self.forward.ordering, &self.beyond)
        for at in range(self.beyond.size):
            self.add_root(self.beyond.data[at])
        self.explore_roots()
        for at in range(self.beyond.size):
            if at % STRETCH == 0:
                tick(self.backward.fetch_rows(&self.beyond, at))
            node = self.beyond.data[at]
            for place in range(self.backward.count_neighbours(node) if self.places[node] != PLACED else 0):
                if is_marked(&own[0], self.backward.listed.data[place]):
                    push(&self.exits, self.places[node] & ~PLACED)
                    break
        for word in range(<size_t> own.shape[0]):
            reached[word] |= own[word]
        self.beyond.size = 0
        drain(own, &self.unplaced)
        cdef Frame frame = Frame(1, 1, 0, 0, True)
        self.close(&frame)
        return 0

    cdef inline int add_root(self, uint32_t node) except -1 nogil:
        reserve(&self.roots, 1)
        self.roots.data[self.roots.size] = node
        self.roots.size += self.places[node] == 0
        return self.explore_roots() if self.roots.size == ROOTS else 0

    cdef int explore_roots(self) except -1 nogil:
        """A root with no neighbours is left alone, unless an edge is known to lead to it."""
        cdef Vector* level = &self.forward.level
        cdef size_t at, count = 0
        level.size = 0
        reserve(level, self.roots.size)
        for at in range(self.roots.size):
            if at % STRETCH == 0:
                tick(self.forward.fetch_rows(&self.roots, at))
            level.data[count] = self.roots.data[count] = self.roots.data[at]
            count += self.beyond.size > 0 or self.forward.count_neighbours(self.roots.data[at]) > 0
        level.size, self.roots.size = count, 0
        self.forward.search(MOST_SCOUTED, &self.places[0] if count else NULL)
        for at in range(count):
            if self.places[self.roots.data[at]] == 0:
                self.explore(self.roots.data[at])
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
        cdef size_t at, first = self.waiting.size
        if self.waiting.size + self.exits.size + self.successors.size >= UINT32_MAX:
            with gil:
                raise ExpressionTooLarge("The product of the graph and the expression has too many edges to index")
        self.forward.count_visits(1)
        push(&self.unplaced, node)
        self.places[node] = self.unplaced.size
        reserve(&self.frames, FRAME_WORDS)
        self.frames.size += FRAME_WORDS
        self.top()[0] = Frame(self.unplaced.size, self.unplaced.size, self.waiting.size, self.exits.size, False)
        self.forward.list_neighbours(node, &self.waiting)
        for at in range(first, first + self.forward.fetch_rows(&self.waiting, first)):
            prefetch(&self.places[self.waiting.data[at]])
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
