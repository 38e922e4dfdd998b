"""Folds the paths of each group into their number and, if they have a value, its least, greatest and total.

A path can come back to an edge or a vertex only inside one component. So the components are taken in topological order,
each with the numbers of paths that enter it, and only inside one are paths listed. With no cycle that is one pass, in
time O(arcs x lengths + nodes log nodes). Else it may be exponential, and `Work` must end it. Counts stop at 2 ** 63.
Scratch: for each node the counts of the paths that have `entered` there and that have `ended` there, a heap, and the
values of each frame.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from rlc_native.budget cimport allocate, release, tick, tick_at
from rlc_native.prefetch cimport prefetch
from rlc_native.product_graph cimport (
    FAR, Arc, ProductGraph, PathBuffer, end_of_origin, enter, frame_at, leave, next_arc, spend
)
from rlc_native.valuation cimport (
    EDGE, Summary, Valuation, accepts, advance, begin, combine, summary_after, summary_of
)
from rlc_native.vector cimport Vector, push, reserve

import numpy as np

cdef uint64_t TOO_MANY = 1ULL << 63


cdef enum:
    MOST_COUNTS = 1 << 25  # that are held at once
    AHEAD = 48  # how many arcs before its turn a weight is prefetched


cdef struct Counts:
    uint32_t lowest  # the length that the first is for
    uint32_t size
    uint64_t* data
    Summary* summaries  # one for each count, in the same block, if the paths have a value


cdef inline uint64_t sum_of(uint64_t first, uint64_t second) noexcept nogil:
    return TOO_MANY if first >= TOO_MANY - second else first + second


@cython.final
cdef class PathFold:
    """Puts counts into the buffer. A vertex or length that they are not `by` is 0, and rows may repeat one another's.

    With `longest_only`, rows may leave out all but the greatest length, and their counts mean nothing. If the ends must
    `differ`, or the paths be simple, origins must be added `separately`. `entering` has for each node of a line graph
    the edge that leads to it. Unless it `merges` the paths that enter a node, all nodes must be of one component; only
    then may the valuation have limits.
    """

    cdef ProductGraph graph
    cdef PathBuffer buffer
    cdef const uint32_t[::1] components, entering
    cdef Valuation valuation
    cdef double identity
    cdef bint by_origin, by_goal, by_length, longest_only, differ, is_bounded, is_done, has_value, merges, is_line_graph
    cdef Counts* entered
    cdef Counts* ended
    cdef size_t node_count, held
    cdef Vector heap, goals, values

    def __cinit__(
        self, ProductGraph graph not None, PathBuffer buffer not None, components, by, longest_only, differ,
        entering=None, Valuation valuation=None, merges=True,
    ):
        self.entering, self.is_line_graph = entering, entering is not None
        self.valuation, self.has_value, self.merges = valuation, valuation is not None, merges
        self.identity = valuation.held[0].extension.identity if self.has_value else 0
        self.graph, self.buffer, self.components = graph, buffer, components
        self.by_origin, self.by_goal, self.by_length = by
        self.longest_only, self.differ, self.is_bounded = longest_only, differ, graph.longest < FAR - 1
        self.entered = <Counts*> allocate(2 * len(components) + 1, sizeof(Counts))
        self.node_count, self.ended = len(components), self.entered + len(components)

    def __dealloc__(self):
        cdef size_t at
        with nogil:
            for at in range(2 * self.node_count if self.held else 0):
                release(self.entered[at].data)
            release(self.entered)
        release(self.heap.data)
        release(self.goals.data)
        release(self.values.data)

    def add(self, const uint32_t[::1] seeds, bint separately):
        """Count the paths from the seeds to the goals that the graph is aimed at."""
        cdef uint64_t one = 1
        cdef Summary summary = summary_of(self.identity)
        cdef Counts empty_path = Counts(0, 1, &one, &summary)
        cdef size_t at, end, start = 0
        with nogil:
            while start < <size_t> seeds.shape[0]:
                end = end_of_origin(self.graph, seeds, start) if separately else <size_t> seeds.shape[0]
                self.graph.origin = self.graph.vertices[seeds[start]]
                tick(end - start)
                for at in range(start, end):
                    if self.graph.left[seeds[at]] != FAR and self.may_begin(seeds[at]):
                        if self.has_value and self.merges:
                            summary = summary_of(self.values_at(0)[0])
                        self.send(seeds[at], &empty_path, 0)
                while self.heap.size:
                    self.spread(self.pop())
                if self.by_origin:
                    self.flush(self.graph.origin)
                start = end

    def finish(self):
        self.flush(0)

    cdef inline double* values_at(self, size_t depth) noexcept nogil:
        """These are the values of the steps in the component so far, or of the whole path if none are merged."""
        return <double*> self.values.data + depth * self.valuation.count

    cdef inline bint may_begin(self, uint32_t node) except -1 nogil:
        if not self.has_value:
            return True
        reserve(&self.values, 2 * self.valuation.count)
        return begin(self.valuation, self.graph.vertices[node], self.values_at(0))

    cdef inline bint may_take(self, Arc arc) except -1 nogil:
        cdef size_t depth = self.graph.depth
        self.values.size = 2 * self.valuation.count * depth
        reserve(&self.values, 2 * self.valuation.count)
        cdef uint32_t tail = frame_at(self.graph, depth - 1).node
        if not advance(self.valuation, self.graph, tail, arc, self.values_at(depth - 1), self.values_at(depth)):
            return False
        self.valuation.peak = max(self.valuation.peak, fabs(self.values_at(depth)[0]))
        return True

    cdef int spread(self, uint32_t entry) except -1 nogil:
        """Follow every path from a node, up to its first arc that leaves the component."""
        cdef Counts* counts = &self.entered[entry]
        cdef Arc arc
        cdef uint32_t length
        cdef uint32_t entered_by = self.entering[entry] if self.is_line_graph else FAR
        if self.has_value and self.merges:
            self.values_at(0)[0] = self.identity
        else:
            self.may_begin(entry)
        if entered_by != FAR:
            self.graph.used[entered_by] = True
        self.arrive(entry, counts, 0)
        tick(1 + counts.size // 4)
        enter(self.graph, entry, FAR)
        while self.graph.depth:
            length = counts.lowest + self.graph.depth
            if self.is_done or not next_arc(self.graph, length, self.graph.longest, &arc):
                leave(self.graph)
                continue
            spend(self.graph.work, 1 + counts.size // 4)
            if self.has_value and not self.may_take(arc):
                continue
            if self.components[arc.head] != self.components[entry]:
                self.send(arc.head, counts, self.graph.depth)
                continue
            self.arrive(arc.head, counts, self.graph.depth)
            if length < self.graph.longest:
                enter(self.graph, arc.head, arc.edge)
        if entered_by != FAR:
            self.graph.used[entered_by] = False
        self.clear(counts)
        return 0

    cdef inline int arrive(self, uint32_t node, const Counts* counts, uint32_t length) except -1 nogil:
        if self.graph.left[node] or (self.differ and self.graph.vertices[node] == self.graph.origin):
            return 0
        if self.has_value and not accepts(self.valuation, self.values_at(length)):
            return 0
        if not self.by_goal:
            node = 0
            self.is_done |= self.longest_only and counts.lowest + length == self.graph.longest
        if not self.ended[node].size:
            push(&self.goals, node)
        return self.merge(&self.ended[node], counts, length, length > 0 or not self.merges)

    cdef inline int send(self, uint32_t node, const Counts* counts, uint32_t length) except -1 nogil:
        cdef size_t at = self.heap.size
        if not self.entered[node].size:
            push(&self.heap, node)
            while at and self.components[self.heap.data[(at - 1) // 2]] < self.components[node]:
                self.heap.data[at] = self.heap.data[(at - 1) // 2]
                at = (at - 1) // 2
            self.heap.data[at] = node
        return self.merge(&self.entered[node], counts, length, length > 0)

    cdef uint32_t pop(self) noexcept nogil:
        """A node of the highest component."""
        cdef uint32_t* heap = self.heap.data
        cdef size_t at = 0, child = 1
        self.heap.size -= 1
        cdef uint32_t first = heap[0], last = heap[self.heap.size]
        while child < self.heap.size:
            child += child + 1 < self.heap.size and self.components[heap[child + 1]] > self.components[heap[child]]
            if self.components[heap[child]] <= self.components[last]:
                break
            heap[at], at, child = heap[child], child, 2 * child + 1
        heap[at] = last
        return first

    cdef inline int merge(self, Counts* into, const Counts* counts, uint32_t length, bint extends) except -1 nogil:
        """Add the counts of paths that have become longer by `length`. The shortest must be within the bound."""
        cdef uint32_t at, lowest = counts.lowest + (length if self.by_length or self.is_bounded else 0)
        cdef uint32_t size = min(counts.size, self.graph.longest - lowest + 1)
        if self.longest_only and not self.is_bounded and into.size:
            into.lowest = max(into.lowest, lowest)
            return 0
        if not into.size or lowest < into.lowest or lowest + size > into.lowest + into.size:
            self.widen(into, lowest, lowest + size)
        cdef uint64_t* sums = into.data + (lowest - into.lowest)
        cdef Summary summary
        for at in range(size if self.has_value else 0):
            if counts.data[at]:
                summary = counts.summaries[at]
                if extends:
                    summary = summary_after(self.valuation, summary, counts.data[at], self.values_at(length)[0])
                combine(into.summaries + (lowest - into.lowest) + at, summary, not sums[at])
        for at in range(size):
            sums[at] = sum_of(sums[at], counts.data[at])
        return 0

    cdef int widen(self, Counts* counts, uint32_t lowest, uint32_t end) except -1 nogil:
        """Those of paths that have ended double, or a chain would have them copied for each of its nodes."""
        cdef uint32_t old_end = counts.lowest + counts.size, spare = counts.size if counts >= self.ended else 0
        if counts.size:
            lowest = counts.lowest if lowest >= counts.lowest else lowest - min(lowest, spare)
            end = old_end if end <= old_end else end + spare
        if self.held >= MOST_COUNTS:
            with gil:
                raise MemoryError("The paths have too many different lengths to count")
        cdef uint64_t* data = <uint64_t*> allocate(end - lowest, sizeof(uint64_t) + self.has_value * sizeof(Summary))
        cdef Summary* summaries = <Summary*> (data + (end - lowest))
        if counts.size and self.has_value:
            memcpy(summaries + (counts.lowest - lowest), counts.summaries, counts.size * sizeof(Summary))
        if counts.size:
            memcpy(data + (counts.lowest - lowest), counts.data, counts.size * sizeof(uint64_t))
        self.clear(counts)
        counts[0] = Counts(lowest, end - lowest, data, summaries)
        self.held += counts.size
        return spend(self.graph.work, 4 + counts.size // 4)

    cdef inline void clear(self, Counts* counts) noexcept nogil:
        self.held -= counts.size
        release(counts.data)
        counts[0] = Counts(0, 0, NULL, NULL)

    cdef int flush(self, uint32_t origin) except -1 nogil:
        cdef Counts* counts
        cdef uint32_t goal, length
        cdef uint64_t total
        cdef Summary summary
        cdef size_t at
        for at in range(self.goals.size):
            counts, total = &self.ended[self.goals.data[at]], 0
            tick(counts.size)
            goal = self.graph.vertices[self.goals.data[at]] if self.by_goal else 0
            for length in range(counts.size):
                if self.has_value and counts.data[length]:
                    combine(&summary, counts.summaries[length], not total)
                total = sum_of(total, counts.data[length])
                if total and (self.by_length or length + 1 == counts.size):
                    self.buffer.put(origin, goal, (counts.lowest + length) * self.by_length, total)
                    self.buffer.put_words(&summary, self.has_value * sizeof(summary))
                    total = 0
            self.clear(counts)
        self.goals.size, self.is_done = 0, False
        return 0


def sweep(
    ProductGraph graph not None, const uint32_t[::1] order, const uint32_t[::1] seeds, Valuation valuation=None
):
    """Fold the paths from all seeds together, on a graph that has this topological order and no bound.

    Return each node's count, and its summary if there is a valuation. That may have no limits.
    """
    cdef bint has_value = valuation is not None
    cdef size_t at, number, arc_count = graph.pairs.shape[0], total = order.shape[0]
    cdef uint64_t[::1] counts = np.zeros(total, np.uint64)
    cdef double[:, ::1] held = np.empty((has_value * total + 1, sizeof(Summary) // sizeof(double)))
    cdef Summary* summaries = <Summary*> &held[0, 0]
    cdef const double* by_edge = valuation.rules[0].weights if has_value and valuation.rules[0].place == EDGE else NULL
    cdef double value = 0, identity = valuation.held[0].extension.identity if has_value else 0
    cdef uint32_t node
    cdef uint64_t count
    cdef Arc arc
    with nogil:
        for at in range(<size_t> held.shape[0]):
            tick_at(at)
            summaries[at] = Summary(INFINITY, -INFINITY, 0, 0)
        for at in range(<size_t> seeds.shape[0]):
            tick_at(at)
            if not has_value or begin(valuation, graph.vertices[seeds[at]], &value):
                counts[seeds[at]], summaries[has_value * seeds[at]] = 1, summary_of(value)
        for at in range(total):
            node = order[at]
            count = counts[node] if graph.left[node] != FAR else 0
            spend(graph.work, 1 + graph.offsets[node + 1] - graph.offsets[node])
            for number in range(graph.offsets[node], graph.offsets[node + (count > 0)]):
                arc = graph.arcs[number]
                if has_value:
                    if by_edge != NULL and number + AHEAD < arc_count:
                        prefetch(by_edge + graph.arcs[number + AHEAD].edge)
                    if graph.left[arc.head] == FAR or not advance(valuation, graph, node, arc, &identity, &value):
                        continue
                    combine(summaries + arc.head, summary_after(valuation, summaries[node], count, value), False)
                counts[arc.head] = sum_of(counts[arc.head], count)
    return np.asarray(counts), np.asarray(held)


def count_shortest(
    ProductGraph graph not None, PathBuffer buffer not None, const uint32_t[::1] seeds, uint32_t goal, bint differ
):
    """A row for each origin: the length of its shortest walks to the one vertex that is aimed at, and their number."""
    cdef uint64_t[::1] walks = np.empty(graph.left.shape[0], np.uint64)
    cdef size_t at, arc, end, start = 0
    cdef uint32_t node, least
    cdef uint64_t total
    with nogil:
        for at in range(graph.reached):
            node = graph.queue[at]
            walks[node] = graph.left[node] == 0
            tick(1 + graph.offsets[node + 1] - graph.offsets[node])
            for arc in range(graph.offsets[node], graph.offsets[node + 1]):
                if graph.left[graph.arcs[arc].head] + 1 == graph.left[node]:
                    walks[node] = sum_of(walks[node], walks[graph.arcs[arc].head])
        spend(graph.work, graph.reached + seeds.shape[0])
        while start < <size_t> seeds.shape[0]:
            end, least, total = end_of_origin(graph, seeds, start), FAR, 0
            for at in range(start, end):
                least = min(least, graph.left[seeds[at]])
            if least != FAR and not (differ and graph.vertices[seeds[start]] == goal):
                for at in range(start, end):
                    if graph.left[seeds[at]] == least:
                        total = sum_of(total, walks[seeds[at]])
                buffer.put(graph.vertices[seeds[start]], goal, least, total)
            start = end
