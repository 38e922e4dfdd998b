"""Builds the line graph of a product graph: a node for each arc, and an arc for each step that may follow another.

Whether a step may follow is told by comparisons of the form `later[next edge] - earlier[edge]` with a margin. Each
node's arcs are sorted by one `later` column, so the comparisons on that column are binary searches. Time and memory
are linear in the pairs of steps that pass them. A tree keeps only the first way to each node, and takes O(arcs log
arcs). Where the first step is compared with the last, each first step has nodes of its own.
Scratch: for each arc its node in `numbers`, a stamp for when that holds, and in `onward` a later arc to try.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t

from rlc_native.budget cimport release, tick
from rlc_native.product_graph cimport Work, spend
from rlc_native.vector cimport Vector, copy_of, fill_with_zeros, push

import numpy as np


cdef enum:  # the outcomes of a comparison, of which a mask lists those that pass
    BELOW = 1
    EQUAL = 2
    ABOVE = 4
    UNKNOWN = 8


cdef enum:  # the kinds of comparison
    SORTED  # with the next step, on the column by which the arcs are sorted
    NEXT
    EVERY  # of the first step with each step
    LAST  # of the first step with the last


def build_line_graph(arcs, firsts, comparisons, uint32_t longest, bint is_tree, size_t most, Work work not None):
    """Return each new node's arc and whether it may end a path, and the offsets and heads of the new arcs.

    `firsts` are the offsets and the arcs of the first steps from each source. The sources keep their numbers, and the
    new nodes follow them. `comparisons` has the tables `earlier` and `later`, and the masks, margins and kinds.
    """
    cdef LineGraphBuilder builder = LineGraphBuilder(arcs, comparisons, longest, is_tree, most, work)
    cdef const uint32_t[::1] starts = firsts[1]
    cdef size_t at, count = starts.shape[0]
    cdef uint32_t node
    cdef bint is_apart = (comparisons[4] >= EVERY).any()
    builder.source_count = len(firsts[0]) - 1
    with nogil:
        fill_with_zeros(&builder.new_heads, count)
        for at in range(count):
            builder.stamp += is_apart
            builder.first = builder.edges[starts[at]]
            node = builder.node_of(starts[at])
            builder.new_heads.data[at] = node
            if is_apart or at + 1 == count:
                builder.run()
    offsets = np.concatenate([firsts[0], copy_of(&builder.new_offsets)]).astype(np.uint32)
    return copy_of(&builder.nodes), copy_of(&builder.ends) != 0, offsets, copy_of(&builder.new_heads)


@cython.final
cdef class LineGraphBuilder:
    cdef const uint32_t[::1] offsets, heads, edges
    cdef const double[:, ::1] earlier, later
    cdef const double[::1] margins
    cdef const uint8_t[::1] masks, kinds
    cdef uint32_t[::1] numbers, stamps, onward
    cdef Vector nodes, ends, new_offsets, new_heads
    cdef uint32_t stamp, first, longest, source_count
    cdef size_t most
    cdef bint is_tree
    cdef Work work

    def __cinit__(self, arcs, comparisons, uint32_t longest, bint is_tree, size_t most, Work work):
        self.offsets, self.heads, self.edges = arcs
        self.earlier, self.later, self.masks, self.margins, self.kinds = comparisons
        self.numbers, self.stamps, self.onward = np.zeros((3, len(self.heads) + 1), np.uint32)
        self.stamp, self.longest, self.is_tree, self.most, self.work = 1, longest, is_tree, most, work

    def __dealloc__(self):
        release(self.nodes.data)
        release(self.ends.data)
        release(self.new_offsets.data)
        release(self.new_heads.data)

    cdef int run(self) except -1 nogil:
        """Give arcs to the nodes that have none yet, and to those that they lead to, by breadth."""
        cdef size_t level_end = self.nodes.size
        cdef uint32_t depth = 1
        while self.new_offsets.size < self.nodes.size:
            if self.new_offsets.size == level_end:
                depth, level_end = depth + 1, self.nodes.size
            if depth < self.longest:
                self.follow(self.nodes.data[self.new_offsets.size])
            push(&self.new_offsets, self.new_heads.size)
            if self.new_heads.size + self.nodes.size > self.most:
                with gil:
                    raise MemoryError(f"The search would hold more than {self.most:,} pairs of steps")
        return 0

    cdef int follow(self, uint32_t arc) except -1 nogil:
        cdef uint32_t edge = self.edges[arc], node, mask
        cdef size_t row, at = self.offsets[self.heads[arc]], end = self.offsets[self.heads[arc] + 1]
        spend(self.work, 4)
        for row in range(<size_t> self.kinds.shape[0]):
            if self.kinds[row] == SORTED:
                mask = self.masks[row]
                at = self.first_from(row, edge, at, end, mask & -mask)
                end = self.first_from(row, edge, at, end, UNKNOWN if mask & ABOVE else ABOVE if mask & EQUAL else EQUAL)
        while True:
            at = self.next_unseen(at) if self.is_tree else at
            if at >= end:
                return 0
            spend(self.work, 1)
            if self.passes(NEXT, edge, self.edges[at]) and self.passes(EVERY, self.first, self.edges[at]):
                node = self.node_of(at)
                push(&self.new_heads, node)
            at += 1

    cdef inline uint32_t node_of(self, uint32_t arc) except? 0 nogil:
        if self.stamps[arc] != self.stamp:
            self.stamps[arc], self.numbers[arc], self.onward[arc] = self.stamp, self.nodes.size, arc + 1
            push(&self.nodes, arc)
            push(&self.ends, self.may_end(self.edges[arc]))
            tick(1)
        return self.source_count + self.numbers[arc]

    cdef inline bint may_end(self, uint32_t edge) noexcept nogil:
        """A path of one step has not yet been compared with itself, so both kinds of window are tested."""
        return self.passes(LAST, self.first, edge) and self.passes(EVERY, self.first, edge)

    cdef inline uint32_t next_unseen(self, uint32_t arc) noexcept nogil:
        """Return the first arc from this one on that has no node yet. Each search halves the way for the next."""
        while self.stamps[arc] == self.stamp:
            if self.stamps[self.onward[arc]] == self.stamp:
                self.onward[arc] = self.onward[self.onward[arc]]
            arc = self.onward[arc]
        return arc

    cdef inline size_t first_from(self, size_t row, uint32_t edge, size_t low, size_t high, int least) noexcept nogil:
        """Return the first of these arcs whose outcome is at least the given one."""
        cdef size_t middle
        while low < high:
            middle = (low + high) // 2
            if self.outcome(row, edge, self.edges[middle]) < least:
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline bint passes(self, int kind, uint32_t edge, uint32_t other) noexcept nogil:
        cdef size_t row
        for row in range(<size_t> self.kinds.shape[0]):
            if self.kinds[row] == kind and not self.masks[row] & self.outcome(row, edge, other):
                return False
        return True

    cdef inline int outcome(self, size_t row, uint32_t edge, uint32_t other) noexcept nogil:
        cdef double difference = self.later[row, other] - self.earlier[row, edge], margin = self.margins[row]
        if difference != difference:
            return UNKNOWN
        return BELOW if difference < margin else EQUAL if difference == margin else ABOVE
