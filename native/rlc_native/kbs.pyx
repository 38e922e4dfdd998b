"""Kernel-based search: Algorithms 1 and 2 of Zhang, Bonifati et al., arXiv 2203.08606.

An entry is two words: a hub's rank in the IN-OUT order, and a kernel's number. A sequence of types is numbered in
bijective base `type_count`, so the empty one is 0. Rows are sorted by hub. A query takes time linear in its two rows.
A build takes at worst O(vertices * edges * k * types ** k) time, and memory for the entries and one vertex's k-hop
neighbourhood, once for each sequence that leads there.
"""

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport qsort
from libc.string cimport memcpy

from rlc_native.budget cimport allocate, reallocate, release, tick
from rlc_native.pairs cimport PairKernel
from rlc_native.product cimport Edges, edges_of
from rlc_native.vector cimport Vector, push, push_pair, reserve

import numpy as np

cdef enum:
    LONGEST = 8
    WORK_PER_REPORT = 2000000

MAX_K = LONGEST


class TooManyEntries(Exception):
    pass


cdef struct Entry:
    uint32_t hub
    uint32_t kernel

cdef struct Row:
    Entry* entries
    uint32_t size
    uint32_t capacity

# The vertices that one sequence of types leads to, as a range of `Builder.members`.
cdef struct Group:
    uint32_t kernel
    uint32_t sequence  # in the order in which the search met the types
    uint32_t start
    uint32_t end

cdef enum:
    GROUP_WORDS = 4


cdef int repeat_length(const uint16_t* types, int length, int* border) noexcept nogil:
    """The length of the minimum repeat, by the failure function of Knuth, Morris and Pratt."""
    cdef int at, matched = 0
    border[0] = 0
    for at in range(1, length):
        while matched and types[at] != types[matched]:
            matched = border[matched - 1]
        if types[at] == types[matched]:
            matched += 1
        border[at] = matched
    return length - matched if length % (length - matched) == 0 else length


cdef uint32_t encode(const uint16_t* types, int length, uint32_t type_count) noexcept nogil:
    cdef uint32_t number = 0
    cdef int at
    for at in range(length):
        number = number * type_count + types[at] + 1
    return number


cdef int decode(uint32_t number, uint32_t type_count, uint16_t* types, bint reverse) noexcept nogil:
    """Write the types, at most LONGEST, and return how many there are."""
    cdef int at, length = 0
    while number and length < LONGEST:
        types[length] = (number - 1) % type_count
        number = (number - 1) // type_count
        length += 1
    if not reverse:
        for at in range(length // 2):
            types[at], types[length - 1 - at] = types[length - 1 - at], types[at]
    return length


def minimum_repeat(types):
    """The shortest sequence that gives `types` when repeated."""
    cdef const uint16_t[::1] sequence = np.array(types, np.uint16)
    cdef int[::1] border = np.empty(len(types), np.intc)
    return tuple(types[:repeat_length(&sequence[0], len(types), &border[0])]) if len(types) else ()


def kernel_number(types, uint32_t type_count):
    cdef const uint16_t[::1] sequence = np.array(types, np.uint16)
    return encode(&sequence[0], len(types), type_count) if len(types) else 0


def kernel_types(uint32_t number, uint32_t type_count):
    cdef uint16_t[LONGEST] types
    cdef int length = decode(number, type_count, types, False) if type_count else 0
    return tuple([types[at] for at in range(length)])


cdef inline bint holds(Row row, uint32_t hub, uint32_t kernel) noexcept nogil:
    cdef uint32_t at = row.size
    while at and row.entries[at - 1].hub >= hub:
        at -= 1
        if row.entries[at].hub == hub and row.entries[at].kernel == kernel:
            return True
    return False


cdef inline bint query(Row leaving, Row arriving, uint32_t source, uint32_t target, uint32_t kernel) noexcept nogil:
    """Algorithm 1, on the out-entries of the source and the in-entries of the target. Both are given by rank."""
    if holds(leaving, target, kernel) or holds(arriving, source, kernel):
        return True
    cdef uint32_t left, right = 0, hub
    for left in range(leaving.size):
        if leaving.entries[left].kernel != kernel:
            continue
        hub = leaving.entries[left].hub
        while right < arriving.size and arriving.entries[right].hub <= hub:
            if arriving.entries[right].hub == hub and arriving.entries[right].kernel == kernel:
                return True
            right += 1
    return False


cdef int by_kernel(const void* left, const void* right) noexcept nogil:
    cdef uint32_t first = (<const Group*> left).kernel, second = (<const Group*> right).kernel
    return (first > second) - (first < second)


cdef class Builder:
    """Algorithm 2. Arrays of two are indexed by `backward`: a backward search reads in-edges and writes out-entries."""

    cdef object graph  # owns what `edges` points to
    cdef object progress
    cdef Edges[2] edges
    cdef Row* rows[2]
    cdef const uint32_t[::1] ranks
    cdef size_t vertex_count, done, work, room
    cdef uint32_t type_count
    cdef int k
    cdef uint64_t stamp
    cdef uint64_t[::1] seen  # by state, then vertex: the stamp of the last visit
    cdef uint32_t[::1] cursors  # by type, for a counting sort; zero between uses
    cdef Vector groups, members, types_met, sorted_ends, queue

    def __cinit__(self, outgoing, incoming, const uint32_t[::1] ranks, uint32_t type_count, int k, progress,
                  size_t most_entries):
        self.graph = outgoing, incoming
        self.edges[0] = edges_of(outgoing)
        self.edges[1] = edges_of(incoming)
        self.ranks = ranks
        self.vertex_count = ranks.shape[0]
        self.type_count = type_count
        self.k, self.room = k, most_entries
        self.progress = progress
        self.seen = np.zeros(k * self.vertex_count, np.uint64)
        self.cursors = np.zeros(type_count, np.uint32)
        for side in range(2):
            self.rows[side] = <Row*> allocate(self.vertex_count + 1, sizeof(Row))

    def __dealloc__(self):
        cdef size_t side, vertex
        for side in range(2):
            if self.rows[side] != NULL:
                for vertex in range(self.vertex_count):
                    release(self.rows[side][vertex].entries)
                release(self.rows[side])
        release(self.groups.data)
        release(self.members.data)
        release(self.types_met.data)
        release(self.sorted_ends.data)
        release(self.queue.data)

    def run(self, const uint32_t[::1] order):
        """Search from each vertex in turn. Returns the offsets and words of the in-entries, then of the out-entries.

        Raises `TooManyEntries`, with how many vertices were done.
        """
        self.report()
        with nogil:
            while self.done < self.vertex_count:
                self.search(order[self.done], True)
                self.search(order[self.done], False)
                self.done += 1
        self.report()
        return (*self.flatten(0), *self.flatten(1))

    cdef int report(self) except -1:
        self.work = 0
        if self.progress is not None:
            self.progress(self.done, self.vertex_count)
        return 0

    cdef inline int spend(self, size_t work) except -1 nogil:
        self.work += work
        if self.work > WORK_PER_REPORT:
            with gil:
                self.report()
        return tick(work)

    cdef int search(self, uint32_t hub, bint backward) except -1 nogil:
        self.kernel_search(hub, backward)
        # The first group is the hub itself, under the empty sequence.
        cdef Group* groups = <Group*> self.groups.data + 1
        cdef size_t first = 0, last, count = self.groups.size // GROUP_WORDS - 1
        qsort(groups, count, sizeof(Group), by_kernel)
        while first < count:
            last = first
            while last < count and groups[last].kernel == groups[first].kernel:
                last += 1
            self.kernel_bfs(hub, groups + first, last - first, backward)
            first = last
        return 0

    cdef int kernel_search(self, uint32_t hub, bint backward) except -1 nogil:
        """Eagerly find where each sequence of up to k types leads. A vertex is kept once for each sequence."""
        cdef size_t at = 0, level_end
        cdef int _depth
        self.groups.size = self.members.size = 0
        push(&self.members, hub)
        push_pair(&self.groups, 0, 0)
        push_pair(&self.groups, 0, 1)
        for _depth in range(self.k):
            level_end = self.groups.size // GROUP_WORDS
            while at < level_end:
                self.extend((<Group*> self.groups.data)[at], backward)
                at += 1
        return 0

    cdef int extend(self, Group group, bint backward) except -1 nogil:
        """Add a group for each type on the edges of this one."""
        cdef Edges edges = self.edges[backward]
        cdef uint32_t member, vertex, edge, kind, size, start, total = 0
        cdef size_t at
        self.types_met.size = 0
        for member in range(group.start, group.end):
            vertex = self.members.data[member]
            for edge in range(edges.offsets[vertex], edges.offsets[vertex + 1]):
                if self.cursors[edges.types[edge]] == 0:
                    push(&self.types_met, edges.types[edge])
                self.cursors[edges.types[edge]] += 1
        for at in range(self.types_met.size):
            kind = self.types_met.data[at]
            size = self.cursors[kind]
            self.cursors[kind] = total
            total += size
        reserve(&self.sorted_ends, total)
        for member in range(group.start, group.end):
            vertex = self.members.data[member]
            for edge in range(edges.offsets[vertex], edges.offsets[vertex + 1]):
                self.sorted_ends.data[self.cursors[edges.types[edge]]] = edges.neighbours[edge]
                self.cursors[edges.types[edge]] += 1
        start = 0
        for at in range(self.types_met.size):
            kind = self.types_met.data[at]
            self.add_group(group.sequence * self.type_count + kind + 1, start, self.cursors[kind], backward)
            start = self.cursors[kind]
            self.cursors[kind] = 0
        return self.spend(total + 1)

    cdef int add_group(self, uint32_t sequence, uint32_t start, uint32_t end, bint backward) except -1 nogil:
        cdef uint16_t[LONGEST] types
        cdef int[LONGEST] border
        cdef int length = decode(sequence, self.type_count, types, backward)
        cdef uint32_t at, vertex, first = self.members.size
        if self.members.size + (end - start) > UINT32_MAX:
            with gil:
                raise MemoryError("The neighbourhood of one vertex is too large for this k")
        self.stamp += 1
        for at in range(start, end):
            vertex = self.sorted_ends.data[at]
            if self.seen[vertex] != self.stamp:
                self.seen[vertex] = self.stamp
                push(&self.members, vertex)
        push_pair(&self.groups, encode(types, repeat_length(types, length, border), self.type_count), sequence)
        return push_pair(&self.groups, first, self.members.size)

    cdef int kernel_bfs(self, uint32_t hub, const Group* groups, size_t count, bint backward) except -1 nogil:
        """Follow one kernel from its frontier. A state is how many of its types the walk has read."""
        cdef Edges edges = self.edges[backward]
        cdef uint16_t[LONGEST] types
        cdef uint32_t kernel = groups.kernel, member, vertex, state, edge, end
        cdef uint32_t length = decode(kernel, self.type_count, types, backward)
        cdef uint16_t wanted
        cdef size_t at
        self.stamp += 1
        self.queue.size = 0
        for at in range(count):
            for member in range(groups[at].start, groups[at].end):
                vertex = self.members.data[member]
                if self.seen[vertex] != self.stamp:
                    self.seen[vertex] = self.stamp
                    # PR3 does not apply to the frontier, so it is followed whatever this returns.
                    self.insert(vertex, hub, kernel, backward)
                    push_pair(&self.queue, vertex, 0)
        at = 0
        while at < self.queue.size:
            vertex, state = self.queue.data[at], self.queue.data[at + 1]
            at += 2
            wanted = types[state]
            state = state + 1 if state + 1 < length else 0
            self.spend(edges.offsets[vertex + 1] - edges.offsets[vertex] + 1)
            for edge in range(edges.offsets[vertex], edges.offsets[vertex + 1]):
                if edges.types[edge] > wanted:
                    break
                end = edges.neighbours[edge]
                if edges.types[edge] != wanted or self.seen[state * self.vertex_count + end] == self.stamp:
                    continue
                self.seen[state * self.vertex_count + end] = self.stamp
                if state or self.insert(end, hub, kernel, backward):  # PR3
                    push_pair(&self.queue, end, state)
        return 0

    cdef int insert(self, uint32_t vertex, uint32_t hub, uint32_t kernel, bint backward) except -1 nogil:
        """Give the vertex an entry, unless PR2 or PR1 says that it needs none."""
        if self.ranks[hub] > self.ranks[vertex]:
            return False
        cdef uint32_t source = vertex if backward else hub, target = hub if backward else vertex
        self.spend(self.rows[1][source].size + self.rows[0][target].size)
        if query(self.rows[1][source], self.rows[0][target], self.ranks[source], self.ranks[target], kernel):
            return False
        if not self.room:
            with gil:
                raise TooManyEntries(self.done)
        self.room -= 1
        cdef Row* row = &self.rows[backward][vertex]
        if row.size == row.capacity:
            row.entries = <Entry*> reallocate(row.entries, (2 * <size_t> row.size + 3) * sizeof(Entry))
            row.capacity = 2 * row.size + 3
        row.entries[row.size] = Entry(self.ranks[hub], kernel)
        row.size += 1
        return True

    cdef tuple flatten(self, int side):
        cdef Row* rows = self.rows[side]
        cdef size_t vertex
        offsets = np.zeros(self.vertex_count + 1, np.int64)
        cdef int64_t[::1] starts = offsets
        with nogil:
            for vertex in range(self.vertex_count):
                starts[vertex + 1] = starts[vertex] + rows[vertex].size
        words = np.empty(2 * starts[self.vertex_count], np.uint32)
        cdef uint32_t[::1] flat = words
        with nogil:
            for vertex in range(self.vertex_count):
                if rows[vertex].size:
                    memcpy(&flat[2 * starts[vertex]], rows[vertex].entries, rows[vertex].size * sizeof(Entry))
        return offsets, words


cdef inline Row row_at(const int64_t* offsets, const uint32_t* words, int64_t vertex) noexcept nogil:
    return Row(<Entry*> words + offsets[vertex], offsets[vertex + 1] - offsets[vertex], 0)


@cython.final
cdef class EntryLookup(PairKernel):
    """Algorithm 1 on finished entries, for one kernel. It trusts the offsets."""

    cdef const uint32_t[::1] ranks, in_words, out_words
    cdef const int64_t[::1] in_offsets, out_offsets
    cdef uint32_t kernel

    def __cinit__(self, uint32_t kernel, ranks, in_offsets, in_words, out_offsets, out_words):
        self.kernel, self.ranks, self.vertex_count = kernel, ranks, len(ranks)
        self.in_offsets = in_offsets
        self.out_offsets = out_offsets
        # So that there is a first word to point at.
        self.in_words = in_words if len(in_words) else np.zeros(1, np.uint32)
        self.out_words = out_words if len(out_words) else np.zeros(1, np.uint32)

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        return query(
            row_at(&self.out_offsets[0], &self.out_words[0], source),
            row_at(&self.in_offsets[0], &self.in_words[0], target),
            self.ranks[source],
            self.ranks[target],
            self.kernel,
        )
