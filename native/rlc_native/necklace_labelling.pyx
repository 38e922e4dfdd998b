"""Complete 2-hop labels of a necklace's product, by pruned landmark labelling (Yano, Akiba, Iwata and Yoshida, 2013).

Nothing is condensed first: what a hub both reaches and is reached by is its component, and is finished with it. Walks
join only nodes of one state, so an entry is kept only if the hub has one of that state on its other side.
Time is linear in the product plus the label entries read. Scratch: `labels` (for each node and direction, a mask of the
first hubs and a list of the others, linked in `links`), `seen` (the last search that met a node, or FINISHED),
`is_own` (by hub, the present hub's own label), `ranking`, `queue`, and `found` (whom each search has labelled).
"""

cimport cython
from libc.stdint cimport INT32_MAX, UINT32_MAX, int64_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from rlc_native.bits cimport highest_bit, lowest_bit
from rlc_native.budget cimport release, tick, tick_at
from rlc_native.necklace cimport LONGEST, Necklace, NecklaceGraph
from rlc_native.prefetch cimport prefetch
from rlc_native.vector cimport Vector, copy_of, fill_with_zeros, push, push_pair, reserve

import numpy as np

cdef uint32_t FINISHED = UINT32_MAX


cdef enum:
    MASK_BITS = 32
    RULER = 24
    DEGREE_GRADES = 40
    GRADES = 2 * DEGREE_GRADES * RULER
    FEW_NODES = 64
    AHEAD = 8


cdef struct Label:
    uint32_t mask
    uint32_t link  # the place in `links` of its last hub, plus one


@cython.final
cdef class NecklaceLabelling:
    """For one thread.

    A necklace is left out past the work for each node and arc, or the entries for each node, and an allowance of both.
    """

    cdef NecklaceGraph graph
    cdef Vector labels, links, seen, is_own, ranking, queue
    cdef Vector found[2]
    cdef Vector entries[2 * LONGEST]
    cdef uint32_t used_hubs, kept_hubs
    cdef uint64_t places  # a bit for the state of each of the necklace's rows; other states get no entries
    cdef uint64_t states[2]
    cdef bint is_cyclic
    cdef int64_t work, entry_count, work_per_item, entries_per_node, allowance

    def __cinit__(self, NecklaceGraph graph not None, work_per_item, entries_per_node, allowance):
        self.graph = graph
        self.work_per_item, self.entries_per_node, self.allowance = work_per_item, entries_per_node, allowance

    def __dealloc__(self):
        cdef int at
        release(self.labels.data)
        release(self.links.data)
        release(self.seen.data)
        release(self.is_own.data)
        release(self.ranking.data)
        release(self.queue.data)
        release(self.found[0].data)
        release(self.found[1].data)
        for at in range(2 * LONGEST):
            release(self.entries[at].data)

    def run(self, const uint16_t[:, ::1] rows, const uint32_t[:, ::1] necklaces, const uint32_t[::1] joints):
        """Label some consecutive necklaces of `Necklaces`, once. Returns the spans of their rows, and the entries.

        For each state there are out-entries and in-entries. An entry is a vertex and a hub's number, which is odd if
        the hub lies on a cycle. They ascend by hub. A row has a span of the numbers, and of each array of its state.
        Where it is left out, the first is from 1 to 0.
        """
        cdef const Necklace* necklace = <const Necklace*> &necklaces[0, 0]
        cdef const Necklace* end = necklace + necklaces.shape[0]
        cdef size_t row, first = necklace.first, place = rows.shape[1] - 1
        result = np.zeros((end[-1].last - first, 3, 2), np.int64)
        cdef int64_t[:, :, ::1] spans = result
        cdef bint is_labelled
        with nogil:
            while necklace < end:
                self.graph.build(&rows[necklace.first, 0], necklace.seeds, &joints[0])
                self.places = 0
                for row in range(necklace.first, necklace.last):
                    self.mark(&spans[row - first, 0, 0], rows[row, place])
                    self.places |= <uint64_t> 1 << rows[row, place]
                is_labelled = self.label()
                for row in range(necklace.first, necklace.last):
                    if is_labelled:
                        self.mark(&spans[row - first, 0, 1], rows[row, place])
                    else:
                        self.leave_out(&spans[row - first, 0, 0], rows[row, place])
                necklace += 1
        return result, [
            (copy_of(&self.entries[2 * state]), copy_of(&self.entries[2 * state + 1]))
            for state in range(self.graph.length)
        ]

    cdef inline void mark(self, int64_t* spans, size_t state) noexcept nogil:
        spans[0] = 2 * <int64_t> self.kept_hubs
        spans[2], spans[4] = self.entries[2 * state].size, self.entries[2 * state + 1].size

    cdef inline void leave_out(self, int64_t* spans, size_t state) noexcept nogil:
        self.entries[2 * state].size, self.entries[2 * state + 1].size = spans[2], spans[4]
        self.kept_hubs, spans[0], spans[1] = spans[0] // 2, 1, 0

    cdef int label(self) except -1 nogil:
        """Label the graph as it was last built. False if that takes too much work, or too many entries."""
        cdef size_t at, count = self.graph.nodes.size // 2
        cdef int64_t items = count + self.graph.arcs.size // 2
        self.work += items
        cdef int64_t most_work = self.work + self.allowance + self.work_per_item * items
        cdef int64_t most_entries = min(self.allowance + self.entries_per_node * <int64_t> count, <int64_t> 1 << 30)
        cdef uint32_t hub
        self.entry_count = self.used_hubs = self.links.size = 0
        self.rank(count)
        fill_with_zeros(&self.labels, 4 * count)
        fill_with_zeros(&self.seen, count)
        fill_with_zeros(&self.is_own, count)
        for at in range(count):
            hub = self.hub_at(at, count)
            if self.seen.data[hub] != FINISHED:
                self.finish_hub(hub, 2 * at + 1)
            if self.work > most_work or self.entry_count > most_entries or self.kept_hubs > INT32_MAX:
                return False
            tick_at(at)
        return True

    cdef int rank(self, size_t count) except -1 nogil:
        """First those between cycles, then by (in-degree + 1) * (out-degree + 1), and then by bisection of each path.

        The heights and depths of the nodes borrow `labels`, and their grades `seen`.
        """
        cdef size_t node, grade
        cdef uint64_t degrees, level
        cdef const uint32_t* down = self.graph.offsets[0].data
        cdef const uint32_t* up = self.graph.offsets[1].data
        fill_with_zeros(&self.seen, count)
        fill_with_zeros(&self.labels, 2 * count)
        self.ranking.size = self.queue.size = 0
        reserve(&self.ranking, count)
        reserve(&self.queue, count + 1)
        self.peel(False, count, self.labels.data)
        self.peel(True, count, self.labels.data + count)
        for node in range(count):
            degrees = (<uint64_t> down[node + 1] - down[node] + 1) * (up[node + 1] - up[node] + 1)
            degrees = min(degrees, <uint64_t> UINT32_MAX)
            level = self.labels.data[node] or self.labels.data[count + node]
            grade = min(highest_bit(degrees * degrees), DEGREE_GRADES - 1) + DEGREE_GRADES * (level == 0)
            grade = GRADES - 1 - grade * RULER - min(lowest_bit(level or node + 1), RULER - 1)
            self.seen.data[node] = grade
        sort_by_grade(self.ranking.data, self.seen.data, count)
        return 0

    cdef void peel(self, bint backward, size_t count, uint32_t* levels) noexcept nogil:
        """The nodes on the longest path from each, in this direction. It stays 0 where a path meets a cycle."""
        cdef const uint32_t* own = self.graph.offsets[backward].data
        cdef const uint32_t* offsets = self.graph.offsets[1 - backward].data
        cdef const uint32_t* neighbours = self.graph.neighbours[1 - backward].data
        cdef uint32_t* pending = self.seen.data
        cdef uint32_t* queue = self.queue.data
        cdef size_t at, node, head = 0, tail = 0, level_end
        cdef uint32_t level = 1
        for node in range(count):
            pending[node] = own[node + 1] - own[node]
            queue[tail] = node
            tail += pending[node] == 0
        level_end = tail
        while head < tail:
            if head == level_end:
                level, level_end = level + 1, tail
            if head + 2 * AHEAD < tail:
                prefetch(offsets + queue[head + 2 * AHEAD])
                prefetch(neighbours + offsets[queue[head + AHEAD]])
            node = queue[head]
            head, levels[node] = head + 1, level
            for at in range(offsets[node], offsets[node + 1]):
                pending[neighbours[at]] -= 1
                queue[tail] = neighbours[at]
                tail += pending[neighbours[at]] == 0

    cdef inline uint32_t hub_at(self, size_t rank, size_t count) noexcept nogil:
        """Also fetch what later hubs begin with. GCC would drop the call of a function that did nothing else."""
        cdef size_t far = self.ranking.data[min(rank + 2 * AHEAD, count - 1)]
        cdef size_t near = self.ranking.data[min(rank + AHEAD, count - 1)]
        cdef int side
        prefetch(self.seen.data + far)
        prefetch(self.labels.data + 4 * far)
        for side in range(2):
            prefetch(self.graph.offsets[side].data + far)
            prefetch(self.graph.neighbours[side].data + self.graph.offsets[side].data[near])
        return self.ranking.data[rank]

    cdef inline int finish_hub(self, uint32_t hub, uint32_t stamp) except -1 nogil:
        self.seen.data[hub], self.is_cyclic = FINISHED, False
        self.spread(hub, False, stamp)
        self.spread(hub, True, stamp + 1)
        if self.found[0].size or self.found[1].size or self.is_cyclic:
            self.used_hubs += 1
            self.keep(hub)
        return 0

    cdef inline int spread(self, uint32_t hub, bint backward, uint32_t stamp) except -1 nogil:
        """Enter the hub in the label of all that it reaches, unless an earlier hub lies between them."""
        cdef const uint32_t* offsets = self.graph.offsets[backward].data
        cdef const uint32_t* neighbours = self.graph.neighbours[backward].data
        cdef Label* labels = <Label*> self.labels.data + 1 - backward
        cdef const Label* own = <Label*> self.labels.data + 2 * <size_t> hub + backward
        cdef uint32_t* seen = self.seen.data
        cdef uint32_t* queue = self.queue.data
        cdef size_t at, neighbour, node = hub, head = 0, tail = 0
        self.found[backward].size = self.states[backward] = 0
        while True:
            if head == 0 or not self.is_covered(own, labels + 2 * node):
                if head:
                    self.append(labels + 2 * node)
                    push(&self.found[backward], node)
                    self.states[backward] |= <uint64_t> 1 << self.graph.nodes.data[2 * node + 1]
                self.work += 1 + offsets[node + 1] - offsets[node]
                for at in range(offsets[node], offsets[node + 1]):
                    neighbour = neighbours[at]
                    self.is_cyclic |= neighbour == hub
                    if seen[neighbour] < stamp:
                        seen[neighbour] = FINISHED if backward and seen[neighbour] == stamp - 1 else stamp
                        queue[tail] = neighbour
                        tail += 1
                        if tail - head < 2 * AHEAD:
                            self.prefetch_node(labels, offsets, neighbour)
            tick(1 + offsets[node + 1] - offsets[node])
            if head == tail:
                break
            if head == 0:
                self.flag(own, True)
            if head + 2 * AHEAD < tail:
                self.prefetch_node(labels, offsets, queue[head + 2 * AHEAD])
                prefetch(neighbours + offsets[queue[head + AHEAD]])
            node = queue[head]
            head += 1
        if tail:
            self.flag(own, False)
        return 0

    cdef inline void prefetch_node(self, const Label* labels, const uint32_t* offsets, size_t node) noexcept nogil:
        prefetch(labels + 2 * node)
        prefetch(offsets + node)
        prefetch(self.graph.nodes.data + 2 * node)

    cdef inline void flag(self, const Label* label, bint value) noexcept nogil:
        cdef uint32_t link = label.link
        while link:
            self.is_own.data[self.links.data[link - 1]] = value
            link = self.links.data[link]

    cdef inline bint is_covered(self, const Label* own, const Label* label) noexcept nogil:
        if own.mask & label.mask:
            return True
        cdef uint32_t link = label.link if own.link else 0
        while link:
            if self.is_own.data[self.links.data[link - 1]]:
                return True
            link, self.work = self.links.data[link], self.work + 1
        return False

    cdef inline int append(self, Label* label) except -1 nogil:
        self.entry_count += 1
        if self.used_hubs < MASK_BITS:
            label.mask |= <uint32_t> 1 << self.used_hubs
        else:
            push_pair(&self.links, self.used_hubs, label.link)
            label.link = self.links.size - 1
        return 0

    cdef inline int keep(self, size_t hub) except -1 nogil:
        """Those that were found backward get out-entries, and the others in-entries."""
        cdef const uint32_t* nodes = self.graph.nodes.data
        cdef uint32_t state, number = 2 * self.kept_hubs + self.is_cyclic
        cdef uint64_t wanted, own = <uint64_t> 1 << nodes[2 * hub + 1] & self.places
        cdef size_t at, node
        cdef int backward
        if not (self.is_cyclic or (self.states[0] | own) & self.states[1] & self.places or self.states[0] & own):
            return 0
        self.kept_hubs += 1
        for backward in range(2):
            wanted = self.states[1 - backward] & self.places | own
            if own and (self.is_cyclic or self.states[1 - backward] & own):
                push_pair(&self.entries[2 * nodes[2 * hub + 1] + 1 - backward], nodes[2 * hub], number)
            for at in range(self.found[backward].size):
                if at + 2 * AHEAD < self.found[backward].size:
                    prefetch(nodes + 2 * <size_t> self.found[backward].data[at + 2 * AHEAD])
                node = self.found[backward].data[at]
                state = nodes[2 * node + 1]
                if wanted >> state & 1:
                    push_pair(&self.entries[2 * state + 1 - backward], nodes[2 * node], number)
        return 0


cdef void sort_by_grade(uint32_t* ranking, const uint32_t* grades, size_t count) noexcept nogil:
    """Stable. By counting, or by insertion where the nodes are far fewer than the grades."""
    cdef uint32_t starts[GRADES + 1]
    cdef size_t node, at
    if count <= FEW_NODES:
        for node in range(count):
            at = node
            while at and grades[ranking[at - 1]] > grades[node]:
                ranking[at] = ranking[at - 1]
                at -= 1
            ranking[at] = node
        return
    memset(starts, 0, sizeof(starts))
    for node in range(count):
        starts[grades[node] + 1] += 1
    for at in range(GRADES):
        starts[at + 1] += starts[at]
    for node in range(count):
        ranking[starts[grades[node]]] = node
        starts[grades[node]] += 1
