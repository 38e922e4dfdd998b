"""The paper's baselines: BFS and bidirectional BFS guided by a kernel, and the extended transitive closure.

A kernel is a tuple of type numbers. A node of a search is `position * vertex_count + vertex`, where the position is
that of the type which a forward walk reads next. Vertices are trusted. One object serves one thread.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t

import numpy as np

cdef enum:
    LONGEST = 8


cdef class Side:
    """A breadth-first search in one direction. The nodes in `queue[head:tail]` are yet to be expanded."""

    cdef const uint32_t[::1] offsets, neighbours
    cdef const uint16_t[::1] types
    cdef uint32_t[::1] seen, queue
    cdef uint32_t vertex_count, stamp, head, tail, length
    cdef uint16_t[LONGEST] kernel
    cdef bint backward

    def __init__(self, adjacency, bint backward):
        self.offsets, self.neighbours, self.types = adjacency
        self.vertex_count = len(adjacency.offsets) - 1
        self.backward = backward
        self.seen = np.zeros(LONGEST * self.vertex_count, np.uint32)
        self.queue = np.zeros(LONGEST * self.vertex_count, np.uint32)

    cdef int start(self, tuple kernel) except -1:
        if not 1 <= len(kernel) <= LONGEST:
            raise ValueError(f"A kernel must have from 1 to {LONGEST} types")
        self.length = len(kernel)
        for at in range(self.length):
            self.kernel[at] = kernel[at]
        self.head = self.tail = 0
        self.stamp += 1
        if self.stamp == 0:
            self.seen[:] = 0
            self.stamp = 1
        return 0

    cdef inline bint has(self, uint32_t node) noexcept:
        return self.seen[node] == self.stamp

    cdef void expand(self, uint32_t node) noexcept:
        """A start is expanded without being marked, so that only a walk of one edge or more can find it."""
        cdef uint32_t edge, found, position = node // self.vertex_count, vertex = node % self.vertex_count
        cdef uint32_t following = (position + (self.length - 1 if self.backward else 1)) % self.length
        cdef uint16_t wanted = self.kernel[following if self.backward else position]
        for edge in range(self.offsets[vertex], self.offsets[vertex + 1]):
            if self.types[edge] > wanted:
                break
            found = following * self.vertex_count + self.neighbours[edge]
            if self.types[edge] == wanted and not self.has(found):
                self.seen[found] = self.stamp
                self.queue[self.tail] = found
                self.tail += 1

    cdef inline uint32_t pop(self) noexcept:
        self.head += 1
        return self.queue[self.head - 1]

    cdef void exhaust(self) noexcept:
        while self.head < self.tail:
            self.expand(self.pop())


cdef class Searches:
    cdef Side ahead, behind

    def __init__(self, graph):
        self.ahead = Side(graph.outgoing, False)
        self.behind = Side(graph.incoming, True)

    def bfs(self, uint32_t source, uint32_t target, tuple kernel):
        cdef Side side = self.ahead
        side.start(kernel)
        side.expand(source)
        while side.head < side.tail and not side.has(target):
            side.expand(side.pop())
        return side.has(target)

    def bidirectional(self, uint32_t source, uint32_t target, tuple kernel):
        """Expands a whole level of the side whose frontier is smaller."""
        cdef Side near = self.ahead, far = self.behind
        cdef uint32_t level_end, first, at
        near.start(kernel)
        far.start(kernel)
        near.expand(source)
        far.expand(target)
        for at in range(near.tail):
            if near.queue[at] == target or far.has(near.queue[at]):
                return True
        while near.head < near.tail and far.head < far.tail:
            if near.tail - near.head > far.tail - far.head:
                near, far = far, near
            level_end = near.tail
            while near.head < level_end:
                first = near.tail
                near.expand(near.pop())
                for at in range(first, near.tail):
                    if far.has(near.queue[at]):
                        return True
        return False

    def ends(self, sources, tuple kernel):
        """Where the matching walks from any of the sources end."""
        cdef Side side = self.ahead
        cdef uint32_t at
        side.start(kernel)
        for source in sources:
            side.expand(source)
        side.exhaust()
        return [side.queue[at] for at in range(side.tail) if side.queue[at] < side.vertex_count]


cdef inline uint64_t key_of(uint64_t kernel, uint32_t target) noexcept:
    """Never 0, which marks a free slot."""
    return (kernel + 1) << 32 | target


cdef inline size_t slot_of(uint64_t key, const uint64_t[::1] table) noexcept:
    """The slot that holds the key, or else the free one where it belongs."""
    cdef size_t slot = ((key * <uint64_t> 0x9E3779B97F4A7C15ULL) >> 32) * <uint64_t> table.shape[0] >> 32
    while table[slot] != 0 and table[slot] != key:
        slot = slot + 1 if slot + 1 < <size_t> table.shape[0] else 0
    return slot


cdef class Closure:
    """ETC: a forward search from every vertex with no pruning. Each source has a hash set of (kernel, target)."""

    cdef dict numbers
    cdef uint64_t[::1] slots, offsets

    def __init__(self, graph, kernels, size_t memory_limit):
        """Raises MemoryError past the limit, in bytes."""
        cdef Side side = Side(graph.outgoing, False)
        cdef uint32_t source, at
        cdef size_t count, number
        cdef uint64_t[::1] table, keys = np.empty(len(kernels) * side.vertex_count, np.uint64)
        self.numbers = {kernel: place for place, kernel in enumerate(kernels)}
        # Pages that are never written take no memory.
        self.slots = np.zeros(memory_limit // 8, np.uint64)
        self.offsets = np.zeros(side.vertex_count + 1, np.uint64)
        for source in range(side.vertex_count):
            count = 0
            for number, kernel in enumerate(kernels):
                side.start(kernel)
                side.expand(source)
                side.exhaust()
                for at in range(side.tail):
                    if side.queue[at] < side.vertex_count:
                        keys[count] = key_of(number, side.queue[at])
                        count += 1
            self.offsets[source + 1] = self.offsets[source] + count + count // 2 + 1
            if self.offsets[source + 1] > <size_t> self.slots.shape[0]:
                raise MemoryError(f"the closure takes over {memory_limit:,} bytes")
            table = self.slots[self.offsets[source]:self.offsets[source + 1]]
            for number in range(count):
                table[slot_of(keys[number], table)] = keys[number]

    @property
    def nbytes(self):
        return 8 * (self.offsets[self.offsets.shape[0] - 1] + self.offsets.shape[0])

    def reaches(self, uint32_t source, uint32_t target, tuple kernel):
        cdef const uint64_t[::1] table = self.slots[self.offsets[source]:self.offsets[source + 1]]
        return table[slot_of(key_of(self.numbers[kernel], target), table)] != 0
