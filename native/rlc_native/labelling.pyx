"""Pruned 2-hop labels of a condensation: pruned landmark labelling (Yano, Akiba, Iwata and Yoshida, 2013).

The top hubs become bit masks in two linear sweeps. Each later hub searches both ways, and stops wherever an earlier hub
covers the pair. Time and memory are linear in the condensation plus the work allowed.
Scratch: for each direction a `Label` for each component, which points into `arena`; `seen` (the last search that met a
component, or FINISHED); `in_hub_label` (by rank, the present hub's own label); `queue`.
"""

cimport cython
from libc.math cimport log2
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from rlc_native.budget cimport allocate, release, tick, tick_at
from rlc_native.prefetch cimport prefetch
from rlc_native.summary cimport Summary
from rlc_native.vector cimport Vector, reserve

import numpy as np

from rlc_native.layout import SUMMARY, Labels

cdef uint32_t FINISHED = UINT32_MAX


cdef enum:
    MASK_BITS = 64
    GRADES_PER_DOUBLING = 4
    GRADES = 64 * GRADES_PER_DOUBLING
    MAX_ENTRIES = 1 << 30  # the arena takes under four words an entry, and has 32-bit offsets
    CACHE_LINE = 64
    AHEAD = 4


cdef struct Label:
    uint64_t mask
    uint32_t start
    uint32_t size


def rank_hubs(const uint32_t[::1] out_offsets, const uint32_t[::1] in_offsets):
    """All components but 0, roughly by falling (in-degree + 1) * (out-degree + 1).

    Ties come in the order of repeated bisection, which keeps the labels of a long chain logarithmic.
    """
    cdef size_t count = out_offsets.shape[0] - 1
    ranking = np.empty(count - 1, np.uint32)
    cdef uint32_t[::1] ranked = ranking
    cdef uint8_t[::1] grades = np.empty(count, np.uint8)
    cdef uint32_t[::1] cursor = np.zeros(GRADES + 1, np.uint32)
    cdef size_t component, grade, stride = 1
    cdef double degrees
    with nogil:
        for component in range(1, count):
            tick_at(component)
            degrees = out_offsets[component + 1] - out_offsets[component] + 1.0
            degrees *= in_offsets[component + 1] - in_offsets[component] + 1.0
            grades[component] = GRADES - 1 - <int> (log2(degrees) * <int> GRADES_PER_DOUBLING)
            cursor[grades[component] + 1] += 1
        for grade in range(GRADES):
            cursor[grade + 1] += cursor[grade]
        while 2 * stride < count:
            stride *= 2
        while stride:
            component = stride
            while component < count:
                ranked[cursor[grades[component]]] = component
                cursor[grades[component]] += 1
                component += 2 * stride
            stride //= 2
    return ranking


@cython.final
cdef class Side:
    """The edges in one direction, and for each component the hubs that it reaches along them."""

    cdef const uint32_t[::1] offsets
    cdef const uint32_t[::1] neighbours
    cdef Label* labels

    def __cinit__(self, rows):
        self.offsets, self.neighbours = rows
        self.labels = <Label*> allocate(self.offsets.shape[0], sizeof(Label))

    def __dealloc__(self):
        release(self.labels)

    cdef inline int inherit_mask(self, size_t component) except -1 nogil:
        cdef size_t at
        for at in range(self.offsets[component], self.offsets[component + 1]):
            self.labels[component].mask |= self.labels[self.neighbours[at]].mask
        return 0


@cython.final
cdef class Labelling:
    """A build in steps, for one thread. Its `labels` are right after any step that did not raise."""

    cdef Side down, up
    cdef const uint32_t[::1] ranking
    cdef uint32_t[::1] seen, queue
    cdef uint8_t[::1] in_hub_label
    cdef Vector arena
    cdef size_t count, entries, most_entries
    cdef readonly Py_ssize_t finished_hubs
    cdef readonly int64_t work

    def __cinit__(self, condensation, const uint32_t[::1] ranking, size_t masked_hubs, most_entries=None):
        self.most_entries = MAX_ENTRIES if most_entries is None else min(most_entries, MAX_ENTRIES)
        self.down = Side(condensation.successors)
        self.up = Side(condensation.predecessors)
        self.ranking = ranking
        self.count = len(condensation.cyclic)
        self.seen = np.zeros(self.count, np.uint32)
        self.queue = np.empty(self.count, np.uint32)
        self.in_hub_label = np.zeros(self.count, np.uint8)
        self.finished_hubs = min(masked_hubs, <size_t> MASK_BITS, <size_t> ranking.shape[0])
        with nogil:
            self.spread_masks()

    def __dealloc__(self):
        release(self.arena.data)

    def advance(self, int64_t work_limit):
        """Finish hubs until `work`, in edges and label entries read, is at the limit. False if no more can follow."""
        with nogil:
            while self.can_continue() and self.work < work_limit:
                self.finish_hub()
        return self.can_continue()

    def labels(self):
        memory = np.zeros((self.count + 1) * sizeof(Summary) + CACHE_LINE, np.uint8)
        aligned = memory[-memory.ctypes.data % CACHE_LINE:][:(self.count + 1) * sizeof(Summary)].view(SUMMARY)
        packed = np.empty(self.entries, np.uint32)
        cdef Summary[::1] summaries = aligned
        cdef uint32_t[::1] hubs = packed
        cdef size_t component
        cdef uint32_t end = 0
        with nogil:
            for component in range(self.count):
                tick_at(component)
                self.summarize(summaries, component)
                summaries[component].start = end
                self.pack(&self.down.labels[component], hubs, &end)
                summaries[component].split = end
                self.pack(&self.up.labels[component], hubs, &end)
            summaries[self.count].start = end
        return Labels(aligned, packed, (np.asarray(self.seen) == FINISHED).view(np.uint8))

    cdef inline bint can_continue(self) noexcept nogil:
        # One hub adds at most an entry to each other component, and two to its own.
        return self.finished_hubs < self.ranking.shape[0] and self.entries + self.count < self.most_entries

    cdef int spread_masks(self) except -1 nogil:
        cdef size_t component
        cdef Py_ssize_t rank
        self.seen[0] = FINISHED
        for rank in range(self.finished_hubs):
            component = self.ranking[rank]
            self.down.labels[component].mask = (<uint64_t> 1) << rank
            self.up.labels[component].mask = (<uint64_t> 1) << rank
            self.seen[component] = FINISHED
        for component in range(self.count):
            tick_at(component)
            self.down.inherit_mask(component)
            self.up.inherit_mask(self.count - 1 - component)
        return 0

    cdef int finish_hub(self) except -1 nogil:
        cdef uint32_t rank = self.finished_hubs
        if rank + 3 * AHEAD < self.ranking.shape[0]:
            self.fetch_for_hubs(&self.ranking[rank], self.down, self.up)
            self.fetch_for_hubs(&self.ranking[rank], self.up, self.down)
        self.seen[self.ranking[rank]] = FINISHED
        # The graph is acyclic, so the two searches never meet and can share a stamp.
        self.spread(rank, self.down, self.up)
        self.spread(rank, self.up, self.down)
        self.finished_hubs += 1
        self.work += 1
        return 0

    cdef inline int fetch_for_hubs(self, const uint32_t* ranking, Side along, Side against) except -1 nogil:
        """Most searches end after a step or two. So fetch, in three stages, what the next ones will begin with."""
        cdef size_t at, hub = ranking[AHEAD]
        prefetch(&along.offsets[ranking[3 * AHEAD]])
        prefetch(&along.labels[ranking[2 * AHEAD]])
        if along.neighbours.shape[0]:
            prefetch(&along.neighbours[0] + along.offsets[ranking[2 * AHEAD]])
        prefetch(self.arena.data + along.labels[hub].start)
        for at in range(along.offsets[hub], along.offsets[hub + 1]):
            self.fetch(along.neighbours[at], along, against)
            prefetch(&self.seen[along.neighbours[at]])
        return 0

    cdef inline int fetch(self, uint32_t component, Side along, Side against) except -1 nogil:
        prefetch(&against.labels[component])
        prefetch(&along.offsets[component])
        return 0

    cdef int spread(self, uint32_t rank, Side along, Side against) except -1 nogil:
        """Enter the hub in the label of all that it reaches, unless an earlier hub lies between them."""
        cdef uint32_t hub = self.ranking[rank]
        cdef Label* own = &along.labels[hub]
        cdef uint32_t component, neighbour
        cdef size_t at, head = 0, tail = 1, entries_before = self.entries
        if along.offsets[hub] == along.offsets[hub + 1]:
            return 0
        self.flag(own, True)
        self.queue[0] = hub
        while head < tail:
            component = self.queue[head]
            head += 1
            if head + AHEAD < tail:
                prefetch(&along.neighbours[0] + along.offsets[self.queue[head + AHEAD]])
                prefetch(self.arena.data + against.labels[self.queue[head + AHEAD]].start)
            if component != hub:
                if self.is_covered(own.mask, &against.labels[component]):
                    continue
                self.append(&against.labels[component], rank)
            self.work += along.offsets[component + 1] - along.offsets[component]
            tick(1 + along.offsets[component + 1] - along.offsets[component])
            for at in range(along.offsets[component], along.offsets[component + 1]):
                neighbour = along.neighbours[at]
                if self.seen[neighbour] <= rank:
                    self.seen[neighbour] = rank + 1
                    self.fetch(neighbour, along, against)
                    self.queue[tail] = neighbour
                    tail += 1
        self.flag(own, False)
        # A hub that no other label names need not name itself.
        if self.entries > entries_before:
            self.append(own, rank)
        return 0

    cdef inline int flag(self, const Label* label, bint value) except -1 nogil:
        cdef size_t at
        for at in range(label.start, label.start + label.size):
            self.in_hub_label[self.arena.data[at]] = value
        return 0

    cdef inline int is_covered(self, uint64_t hub_mask, const Label* label) except -1 nogil:
        cdef size_t at
        if hub_mask & label.mask:
            return True
        self.work += label.size
        tick(label.size)
        for at in range(label.start, label.start + label.size):
            if self.in_hub_label[self.arena.data[at]]:
                return True
        return False

    cdef inline int append(self, Label* label, uint32_t rank) except -1 nogil:
        """A label's room is a power of two. A full one moves to twice the room at the end of the arena."""
        cdef size_t room = 2 * label.size if label.size else 1
        if label.size & (label.size - 1) == 0:
            reserve(&self.arena, room)
            memcpy(self.arena.data + self.arena.size, self.arena.data + label.start, label.size * sizeof(uint32_t))
            label.start = self.arena.size
            self.arena.size += room
        self.arena.data[label.start + label.size] = rank
        label.size += 1
        self.entries += 1
        return 0

    cdef inline int summarize(self, Summary[::1] summaries, size_t component) except -1 nogil:
        cdef uint32_t successor, level = 0, run_start = component
        cdef size_t at = self.down.offsets[component + 1]
        # Read backwards, a row has the children in the depth-first tree in falling order, so their runs join up.
        while at > self.down.offsets[component]:
            at -= 1
            successor = self.down.neighbours[at]
            level = max(level, summaries[successor].level + 1)
            if successor + 1 >= run_start:
                run_start = min(run_start, summaries[successor].run_start)
        summaries[component].hubs_below = self.down.labels[component].mask
        summaries[component].hubs_above = self.up.labels[component].mask
        summaries[component].level = level
        summaries[component].run_start = run_start
        return 0

    cdef inline int pack(self, const Label* label, uint32_t[::1] hubs, uint32_t* end) except -1 nogil:
        cdef size_t at
        for at in range(label.size):
            hubs[end[0] + at] = self.arena.data[label.start + at]
        end[0] += label.size
        return 0
