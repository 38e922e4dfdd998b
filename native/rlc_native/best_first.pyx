"""Searches a product graph in the order of a value: for the best value at each goal, or for the best paths themselves.

`settle` is Dijkstra's search with Pareto labels (Martins, 1984). A label is dropped if an earlier one at its node is no
worse in each value, and under a bound no longer. With one value and no bound it takes time O(arcs log arcs). Where a
step may improve a value the graph must have no cycle, and the nodes are taken in the order of their components.
`rank` is A* over partial paths. A search that has settled the graph backward tells it the best that is left, so it
takes a wrong turn only where the best walk is no path. Its time may be exponential, and `Work` must end it.
Scratch: the `labels`, a `heap` of them, and for each node the last that was `settled` there and the best that is `due`.
"""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from rlc_native.budget cimport release, tick
from rlc_native.product_graph cimport FAR, SIMPLE, TRAIL, WALK, Arc, PathBuffer, ProductGraph, is_taken, spend
from rlc_native.valuation cimport Rule, Summary, Valuation, accepts, advance, begin, extended, summary_of
from rlc_native.vector cimport Vector, reserve

import numpy as np


cdef enum:
    NONE = FAR
    LABEL_WORDS = 6
    ENTRY_WORDS = 6
    MOST_LABELS = 1 << 24

# Sums of floats that differ only by their order are this close, and the keys of the heap are rounded to it.
cdef double CLOSE = 2.0 ** -39


cdef struct Label:  # its values follow it
    uint32_t node
    uint32_t edge  # that led here
    uint32_t parent
    uint32_t length
    uint32_t first  # the path's first edge
    uint32_t earlier  # the label that was settled at the node before this one


cdef struct Entry:
    double key
    uint32_t component
    uint32_t hops
    uint32_t label
    uint32_t is_whole  # whether the path ends here


cdef inline bint precedes(const Entry* one, const Entry* other) noexcept nogil:
    if one.component != other.component:
        return one.component > other.component
    if one.key != other.key:
        return one.key < other.key
    if one.hops != other.hops:
        return one.hops < other.hops
    return one.is_whole > other.is_whole if one.is_whole != other.is_whole else one.label > other.label


cdef inline double* values_of(Label* label) noexcept nogil:
    return <double*> (label + 1)


cdef inline double rounded(double key) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &key, sizeof(bits))
    bits = (bits + 0x800) & ~<uint64_t> 0xFFF
    memcpy(&key, &bits, sizeof(bits))
    return key


@cython.final
cdef class BestFirst:
    """A search puts rows into the buffer, by the first of the valuation's rules. The graph must be aimed before it.

    If the ends must `differ`, or the paths be simple, each search must have a single origin.
    """

    cdef ProductGraph graph
    cdef PathBuffer buffer
    cdef Valuation valuation
    cdef BestFirst guide
    cdef const uint32_t[::1] components
    cdef uint32_t[::1] settled
    cdef double[::1] due
    cdef Vector labels, heap
    cdef size_t words
    cdef bint differ, is_bounded, has_components, is_settling, spares_first, rounds, stops_at_origin

    def __cinit__(self, ProductGraph graph not None, PathBuffer buffer not None, Valuation valuation not None, differ):
        self.graph, self.buffer, self.valuation, self.differ = graph, buffer, valuation, differ
        self.words, self.is_bounded = LABEL_WORDS + 2 * valuation.count, graph.longest < FAR - 1
        self.settled = np.full(graph.left.shape[0], NONE, np.uint32)
        self.due = np.full(graph.left.shape[0], INFINITY)

    def __dealloc__(self):
        release(self.labels.data)
        release(self.heap.data)

    def settle(
        self, const uint32_t[::1] seeds, components, bint spares_first, bint checks, size_t most, bint lists=False
    ):
        """Put the best walk to each goal node, up to `most` of them. With `checks`, one that is no path has count 0.

        With `spares_first`, a walk does not take its first edge again, and a node keeps labels of two first edges.
        A walk comes with its edges only if it `lists` them.
        """
        cdef Entry entry
        cdef Label* label
        cdef size_t found = 0
        self.components, self.has_components = components, components is not None
        self.is_settling, self.spares_first, self.guide, self.rounds = True, spares_first, None, False
        self.stops_at_origin = self.graph.mode == SIMPLE and checks
        with nogil:
            self.start(seeds)
            while self.heap.size and found < (most or 1):
                entry = self.pop()
                label = self.label_at(entry.label)
                if self.is_dominated(label):
                    continue
                label.earlier, self.settled[label.node] = self.settled[label.node], entry.label
                if most and self.is_whole(label) and not self.has_whole(label.earlier):
                    self.put(entry.label, not checks or self.is_path(entry.label), lists)
                    found += 1
                self.expand(entry.label)

    def rank(self, const uint32_t[::1] seeds, BestFirst guide, uint64_t count, uint64_t ties, bint rounds):
        """Put the `count` best paths, and up to `ties` more that are as good as the last.

        Paths of one value come by their length. With `rounds`, values that are very close count as equal. Without a
        guide, all do.
        """
        cdef Entry entry
        cdef double last = INFINITY
        self.is_settling = self.has_components = self.spares_first = False
        self.guide, self.rounds, self.stops_at_origin = guide, rounds, self.graph.mode == SIMPLE
        with nogil:
            self.start(seeds)
            while self.heap.size and (count or ties):
                entry = self.pop()
                if not count and entry.key > last + rounds * self.rounding_of(last):
                    break
                if entry.is_whole:
                    self.put(entry.label, True, True)
                    if count:
                        count, last = count - 1, entry.key
                    else:
                        ties -= 1
                    continue
                self.mark(entry.label, True)
                self.expand(entry.label)
                self.mark(entry.label, False)

    cdef inline Label* label_at(self, size_t index) noexcept nogil:
        return <Label*> (self.labels.data + index * self.words)

    cdef inline double rounding_of(self, double key) noexcept nogil:
        """Return how far the order of its terms may move a value."""
        return CLOSE * (fabs(key) + self.valuation.rules[0].cancelling)

    cdef int start(self, const uint32_t[::1] seeds) except -1 nogil:
        cdef size_t at
        cdef Label* label
        for at in range(self.labels.size // self.words):
            spend(self.graph.work, 1)
            self.settled[self.label_at(at).node], self.due[self.label_at(at).node] = NONE, INFINITY
        self.labels.size = self.heap.size = 0
        for at in range(<size_t> seeds.shape[0]):
            spend(self.graph.work, 1)
            self.graph.origin = self.graph.vertices[seeds[at]]
            reserve(&self.labels, self.words)
            label = <Label*> (self.labels.data + self.labels.size)
            label[0] = Label(seeds[at], NONE, NONE, 0, NONE, NONE)
            if self.graph.left[seeds[at]] != FAR and begin(self.valuation, self.graph.origin, values_of(label)):
                self.offer(label)
        return 0

    cdef int expand(self, uint32_t index) except -1 nogil:
        cdef Label parent = self.label_at(index)[0]
        cdef Label* label
        cdef Arc arc
        cdef size_t at, first = self.graph.offsets[parent.node], end = self.graph.offsets[parent.node + 1]
        if self.stops_at_origin and parent.length and self.graph.vertices[parent.node] == self.graph.origin:
            return 0
        spend(self.graph.work, 1 + end - first)
        for at in range(first, end):
            arc = self.graph.arcs[at]
            if self.graph.left[arc.head] == FAR or parent.length + self.graph.left[arc.head] >= self.graph.longest:
                continue
            if (self.spares_first and arc.edge == parent.first) if self.is_settling else is_taken(self.graph, arc):
                continue
            reserve(&self.labels, self.words)
            label = <Label*> (self.labels.data + self.labels.size)
            label[0] = Label(
                arc.head, arc.edge, index, parent.length + 1, parent.first if parent.length else arc.edge, NONE
            )
            if advance(self.valuation, self.graph, parent.node, arc, values_of(self.label_at(index)), values_of(label)):
                self.offer(label)
        return 0

    cdef int offer(self, Label* label) except -1 nogil:
        """Keep the label that stands just past the last, unless it can lead to nothing that is wanted."""
        cdef const Rule* rule = &self.valuation.rules[0]
        cdef double value = values_of(label)[0], key = rule.sign * value, limit
        cdef Entry entry = Entry(key, 0, label.length, self.labels.size // self.words, False)
        cdef Label* rest
        if self.is_settling:
            if self.is_dominated(label) or key > self.due[label.node]:
                return 0
            if self.valuation.count == 1 and not (self.is_bounded or self.spares_first):
                self.due[label.node] = key
            entry.component = self.components[label.node] if self.has_components else 0
        elif self.guide is None:
            entry.key, entry.hops = 0, 0
        else:
            rest = self.guide.best_within(label.node, self.graph.longest - label.length)
            if rest == NULL:
                return 0
            entry.key = rule.sign * extended(rule.extension, value, values_of(rest)[0])
            entry.hops += rest.length
            limit = rule.high if rule.sign > 0 else -rule.low
            if label.length:
                limit = min(limit, rule.step_high if rule.sign > 0 else -rule.step_low)
            if entry.key > limit + self.rounding_of(limit):
                return 0
        if entry.label >= MOST_LABELS:
            with gil:
                raise MemoryError("The search holds too many partial paths")
        self.labels.size += self.words
        self.push(entry)
        if not self.is_settling and self.is_whole(label):
            if self.guide is not None:
                entry.key, entry.hops = key, label.length
            entry.is_whole = True
            self.push(entry)
        return 0

    cdef Label* best_within(self, uint32_t node, uint32_t length) except? NULL nogil:
        """Return the node's best label of at most this length. One that was settled earlier is better, and longer."""
        cdef Label* best = NULL
        cdef uint32_t index = self.settled[node]
        while index != NONE and self.label_at(index).length <= length:
            best = self.label_at(index)
            index = best.earlier
            tick(1)
        return best

    cdef bint is_dominated(self, Label* label) except -1 nogil:
        cdef uint32_t index = self.settled[label.node], first = NONE
        cdef Label* other
        while index != NONE:
            other = self.label_at(index)
            index = other.earlier
            if self.is_no_worse(other, label):
                if not self.spares_first or other.first in (label.first, NONE) or first not in (other.first, NONE):
                    return True
                first = other.first
            spend(self.graph.work, 1)
        return False

    cdef inline bint is_no_worse(self, Label* one, Label* other) noexcept nogil:
        cdef size_t at
        cdef double sign
        for at in range(self.valuation.count):
            sign = self.valuation.rules[at].sign
            if sign * values_of(one)[at] > sign * values_of(other)[at]:
                return False
        return not self.is_bounded or one.length <= other.length

    cdef inline bint is_whole(self, Label* label) noexcept nogil:
        if self.graph.left[label.node] or (self.differ and self.graph.vertices[label.node] == self.graph.origin):
            return False
        return accepts(self.valuation, values_of(label))

    cdef bint has_whole(self, uint32_t index) except -1 nogil:
        while index != NONE and not self.is_whole(self.label_at(index)):
            index = self.label_at(index).earlier
            tick(1)
        return index != NONE

    cdef bint is_path(self, uint32_t index) except -1 nogil:
        cdef bint repeats = self.mark(index, True)
        self.mark(index, False)
        return not repeats

    cdef int mark(self, uint32_t index, bint is_used) except -1 nogil:
        """Mark the edges or the vertices that the label's walk has used, and tell whether it uses one twice."""
        cdef Label* label = self.label_at(index)
        cdef uint32_t item, length = label.length
        cdef bint repeats = False, is_end
        spend(self.graph.work, length)
        while self.graph.mode != WALK and index != NONE:
            label = self.label_at(index)
            index, is_end = label.parent, label.length in (0, length)
            item = label.edge if self.graph.mode == TRAIL else self.graph.vertices[label.node]
            if self.graph.mode == SIMPLE and item == self.graph.origin:
                repeats |= not is_end
            elif item != NONE:
                repeats |= self.graph.used[item]
                self.graph.used[item] = is_used
        return repeats

    cdef int put(self, uint32_t index, uint64_t count, bint keeps_edges) except -1 nogil:
        cdef Label* last = self.label_at(index)
        cdef Label* label = last
        cdef uint32_t origin = self.graph.origin
        cdef Summary summary = summary_of(values_of(last)[0])
        if keeps_edges:
            tick(last.length)
            reserve(&self.buffer.edges, last.length)
            while label.length:
                self.buffer.edges.data[self.buffer.edges.size + label.length - 1] = label.edge
                label = self.label_at(label.parent)
            self.buffer.edges.size += last.length
            origin = self.graph.vertices[label.node]
        self.buffer.put(origin, self.graph.vertices[last.node], last.length, count)
        return self.buffer.put_words(&summary, sizeof(summary))

    cdef int push(self, Entry entry) except -1 nogil:
        reserve(&self.heap, ENTRY_WORDS)
        cdef Entry* heap = <Entry*> self.heap.data
        cdef size_t at = self.heap.size // ENTRY_WORDS
        entry.key = rounded(entry.key) if self.rounds else entry.key
        self.heap.size += ENTRY_WORDS
        tick(2)
        while at and precedes(&entry, &heap[(at - 1) // 2]):
            heap[at] = heap[(at - 1) // 2]
            at = (at - 1) // 2
        heap[at] = entry
        return 0

    cdef Entry pop(self) noexcept nogil:
        cdef Entry* heap = <Entry*> self.heap.data
        self.heap.size -= ENTRY_WORDS
        cdef size_t at = 0, child = 1, size = self.heap.size // ENTRY_WORDS
        cdef Entry first = heap[0], last = heap[size]
        while child < size:
            child += child + 1 < size and precedes(&heap[child + 1], &heap[child])
            if not precedes(&heap[child], &last):
                break
            heap[at] = heap[child]
            at, child = child, 2 * child + 1
        heap[at] = last
        return first
