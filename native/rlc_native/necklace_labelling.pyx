"""Complete 2-hop labels of a necklace's product, by pruned landmark labelling (Yano, Akiba, Iwata and Yoshida, 2013).

Nothing is condensed first: what a hub both reaches and is reached by is its component, and is finished with it. Walks
join only nodes of one state, so an entry is kept only if the hub has one of that state on its other side.
Time is linear in the product plus the label entries read. Scratch: `labels` (for each node and direction, a mask of the
first hubs and a list of the others, linked in `links`), `seen` (the last search that met a node, or FINISHED),
`is_own` (by hub, the present hub's own label), `ranking`, `queue`, and `found` (whom each search has labelled).
"""

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t
from libc.stdlib cimport free
from libc.string cimport memset

from rlc_native.bits cimport highest_bit, lowest_bit
from rlc_native.necklace cimport LONGEST, NecklaceGraph
from rlc_native.prefetch cimport prefetch
from rlc_native.vector cimport Vector, copy_of, fill_with_zeros, push, push_pair, reserve

cdef uint32_t FINISHED = UINT32_MAX


cdef enum:
    MASK_BITS = 32
    RULER = 24
    DEGREE_GRADES = 40
    GRADES = 2 * DEGREE_GRADES * RULER
    AHEAD = 8
    WORK_PER_REPORT = 1 << 22


cdef struct Label:
    uint32_t mask
    uint32_t link  # the place in `links` of its last hub, plus one


@cython.final
cdef class NecklaceLabelling:
    """For one thread. Now and then it calls `checkpoint`, which may raise."""

    cdef NecklaceGraph graph
    cdef object checkpoint
    cdef Vector labels, links, seen, is_own, ranking, queue
    cdef Vector found[2]
    cdef Vector entries[2 * LONGEST]
    cdef uint32_t used_hubs, kept_hubs
    cdef uint64_t states[2]
    cdef bint is_cyclic
    cdef int64_t work, entry_count

    def __cinit__(self, NecklaceGraph graph not None, checkpoint):
        self.graph, self.checkpoint = graph, checkpoint

    def __dealloc__(self):
        cdef int at
        free(self.labels.data)
        free(self.links.data)
        free(self.seen.data)
        free(self.is_own.data)
        free(self.ranking.data)
        free(self.queue.data)
        free(self.found[0].data)
        free(self.found[1].data)
        for at in range(2 * LONGEST):
            free(self.entries[at].data)

    def run(self, int64_t work_per_item, int64_t entries_per_node, int64_t allowance):
        """Label the graph as it was last built. None if that takes more work or entries, past an allowance of each.

        Returns how many numbers the hubs take, and for each state its out-entries and its in-entries. An entry is a
        vertex and a hub's number, which is odd if the hub lies on a cycle. They ascend by hub.
        """
        cdef size_t at, count = self.graph.nodes.size // 2
        cdef int64_t most_work = allowance + work_per_item * (count + self.graph.arcs.size // 2)
        cdef int64_t most_entries = min(allowance + entries_per_node * <int64_t> count, <int64_t> 1 << 30)
        cdef int64_t due = WORK_PER_REPORT
        cdef uint32_t hub
        self.work = self.entry_count = self.used_hubs = self.kept_hubs = self.links.size = 0
        for at in range(2 * self.graph.length):
            self.entries[at].size = 0
        with nogil:
            self.rank(count)
            fill_with_zeros(&self.labels, 4 * count)
            fill_with_zeros(&self.seen, count)
            fill_with_zeros(&self.is_own, count)
            for at in range(count):
                if at + 2 * AHEAD < count:
                    self.prefetch_hubs(self.ranking.data + at)
                hub = self.ranking.data[at]
                if self.seen.data[hub] != FINISHED:
                    self.finish_hub(hub, 2 * at + 1)
                if self.work > most_work or self.entry_count > most_entries:
                    with gil:
                        return None
                if self.work > due:
                    due = self.work + WORK_PER_REPORT
                    with gil:
                        self.checkpoint()
        return 2 * <int64_t> self.kept_hubs, [
            (copy_of(&self.entries[2 * at]), copy_of(&self.entries[2 * at + 1])) for at in range(self.graph.length)
        ]

    cdef int rank(self, size_t count) except -1 nogil:
        """First those between cycles, then by (in-degree + 1) * (out-degree + 1), and then by bisection of each path.

        The heights and depths of the nodes borrow `labels`, and their grades `seen`.
        """
        cdef uint32_t starts[GRADES + 1]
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
        memset(starts, 0, sizeof(starts))
        for node in range(count):
            degrees = (<uint64_t> down[node + 1] - down[node] + 1) * (up[node + 1] - up[node] + 1)
            degrees = min(degrees, <uint64_t> UINT32_MAX)
            level = self.labels.data[node] or self.labels.data[count + node]
            grade = min(highest_bit(degrees * degrees), DEGREE_GRADES - 1) + DEGREE_GRADES * (level == 0)
            grade = GRADES - 1 - grade * RULER - min(lowest_bit(level or node + 1), RULER - 1)
            self.seen.data[node] = grade
            starts[grade + 1] += 1
        for grade in range(GRADES):
            starts[grade + 1] += starts[grade]
        for node in range(count):
            self.ranking.data[starts[self.seen.data[node]]] = node
            starts[self.seen.data[node]] += 1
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

    cdef inline void prefetch_hubs(self, const uint32_t* ranking) noexcept nogil:
        cdef size_t far = ranking[2 * AHEAD], near = ranking[AHEAD]
        cdef int side
        prefetch(self.seen.data + far)
        for side in range(2):
            prefetch(self.graph.offsets[side].data + far)
            prefetch(self.graph.neighbours[side].data + self.graph.offsets[side].data[near])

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
        cdef uint64_t wanted, own = <uint64_t> 1 << nodes[2 * hub + 1]
        cdef size_t at, node
        cdef int backward
        if not (self.is_cyclic or (self.states[0] | own) & self.states[1] or self.states[0] & own):
            return 0
        self.kept_hubs += 1
        for backward in range(2):
            wanted = self.states[1 - backward] | own
            if self.is_cyclic or self.states[1 - backward] & own:
                push_pair(&self.entries[2 * nodes[2 * hub + 1] + 1 - backward], nodes[2 * hub], number)
            for at in range(self.found[backward].size):
                if at + 2 * AHEAD < self.found[backward].size:
                    prefetch(nodes + 2 * <size_t> self.found[backward].data[at + 2 * AHEAD])
                node = self.found[backward].data[at]
                state = nodes[2 * node + 1]
                if wanted >> state & 1:
                    push_pair(&self.entries[2 * state + 1 - backward], nodes[2 * node], number)
        return 0
