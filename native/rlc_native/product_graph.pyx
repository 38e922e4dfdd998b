"""Stores the part of the product graph that some walks can touch, and reads it in one direction.

Aiming it at goals is a search by breadth, in time linear in what that visits. It gives each node the distance that is
left, by which the searches for paths are cut and their arcs ordered, as in PathEnum (Sun and others, 2021).
Scratch: `left`, the `queue` of the nodes that have one, `ordered_for` (the aim for which a node's arcs are in order),
`used` (the edges or vertices of the path so far), and `trace` (for `nearest`: a stamp, a parent, an edge and a queue).
"""

cimport cython
from libc.stdint cimport UINT64_MAX, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from rlc_native.budget cimport STEPS_PER_CHECK, check_budget, release, tick, tick_at
from rlc_native.vector cimport Vector, push, reserve, take_all

import numpy as np

from rlc_native.sorting import stable_order


cdef enum:
    ROW_WORDS = 6  # the count is aligned


class TooManySteps(Exception):
    """The searches for one question have passed their limit."""


@cython.final
cdef class Work:
    """Counts the steps of the searches for one question. Soon after `most` of them it raises `TooManySteps`."""

    def __cinit__(self, uint64_t most=UINT64_MAX):
        self.most, self.due = most, STEPS_PER_CHECK

    cdef int check(self) except -1 nogil:
        self.due = self.steps + STEPS_PER_CHECK
        if self.steps > self.most:
            with gil:
                raise TooManySteps(f"The search takes more than {self.most:,} steps")
        return check_budget()


@cython.final
cdef class PathBuffer:
    """Rows of two vertices, a length and a count, and the edges of each row in turn. Past `most` of both it raises."""

    def __cinit__(self, size_t most):
        self.most = most

    def __dealloc__(self):
        release(self.rows.data)
        release(self.edges.data)
        release(self.summaries.data)

    cdef int put(self, uint32_t origin, uint32_t goal, uint32_t length, uint64_t count) except -1 nogil:
        if self.size + self.edges.size >= self.most:
            with gil:
                raise MemoryError(f"The paths would take more than {self.most:,} entries")
        reserve(&self.rows, ROW_WORDS)
        cdef uint32_t* row = self.rows.data + self.rows.size
        row[0], row[1], row[2] = origin, goal, length
        memcpy(row + 4, &count, sizeof(count))
        self.rows.size += ROW_WORDS
        self.size += 1
        return 0

    cdef int put_words(self, const void* summary, size_t size) except -1 nogil:
        reserve(&self.summaries, size // 4)
        memcpy(self.summaries.data + self.summaries.size, summary, size)
        self.summaries.size += size // 4
        return 0

    def take_summaries(self):
        """Return a table with the fields of each row's `Summary`."""
        return take_all(&self.summaries).view(np.float64).reshape(-1, 4)

    def take(self):
        """Each column, and the edges. The buffer is then empty."""
        rows, self.size = take_all(&self.rows).reshape(-1, ROW_WORDS), 0
        return *rows.T[:3], rows.view(np.uint64)[:, 2], take_all(&self.edges)


@cython.final
cdef class ProductGraph:
    """`arcs` are offsets, and rows of head and edge. `turned` returns the same arcs turned round, if they are needed.

    The searches reorder the arcs of each node. So of several graphs on one array, only the newest may be searched.
    """

    def __cinit__(self, vertices, arcs, turned, Mode mode, uint32_t longest, Work work not None):
        count = len(vertices)
        self.vertices, self.mode, self.longest, self.work = vertices, mode, min(longest, <uint32_t> FAR - 1), work
        self.offsets, self.pairs = arcs
        self.turned = turned
        if self.pairs.shape[0]:
            self.arcs = <Arc*> &self.pairs[0, 0]
        self.left, self.queue = np.full(count, FAR, np.uint32), np.empty(count, np.uint32)
        self.ordered_for, self.trace = np.zeros(count, np.uint32), np.zeros((count + 1, 4), np.uint32)
        self.used = np.zeros(1 + int((arcs[1][:, 1] if mode == TRAIL else vertices).max(initial=0)), np.uint8)

    def __dealloc__(self):
        release(self.frames.data)
        release(self.spare.data)

    @property
    def distances(self):
        """From each node to the nearest goal, or more than `longest` if no path is that short."""
        return np.asarray(self.left)

    def aim(self, const uint32_t[::1] goals, const uint32_t[::1] seeds=None, const uint32_t[::1] components=None):
        """Given the `seeds` from which it will be searched, nodes that they do not reach in time may be left out.

        Under a bound the two searches so meet in the middle. With `components`, none past the seeds' is entered.
        """
        cdef size_t at, head = 0
        cdef uint32_t node, tail, slack, highest = 0, radius = 0
        cdef bint is_bounded = components is not None, meets = seeds is not None and self.longest <= MEETS_UP_TO
        with nogil:
            for at in range(<size_t> seeds.shape[0] if is_bounded else 0):
                highest = max(highest, components[seeds[at]])
            if meets:
                radius = self.longest // 2
                self.spread(seeds, radius)
            for at in range(self.reached):
                self.left[self.queue[at]] = FAR
            self.aims, self.reached = self.aims + 1, goals.shape[0]
            tick(self.reached)
            for at in range(self.reached):
                self.queue[at], self.left[goals[at]] = goals[at], 0
            if seeds is None:
                head = self.pull()
        if head < self.reached and self.turned is not None:
            self.back_offsets, self.back_pairs = self.turned()
            self.turned = None
        with nogil:
            while head < self.reached and self.left[self.queue[head]] < self.longest:
                node = self.queue[head]
                head, slack = head + 1, self.longest - self.left[node] - 1
                spend(self.work, 1 + self.back_offsets[node + 1] - self.back_offsets[node])
                for at in range(self.back_offsets[node], self.back_offsets[node + 1]):
                    tail = self.back_pairs[at, 0]
                    if meets and slack <= radius:
                        if self.trace[tail, 0] != self.traces or self.trace[tail, 1] > slack:
                            continue
                    if self.left[tail] == FAR and not (is_bounded and components[tail] > highest):
                        self.left[tail], self.queue[self.reached] = self.left[node] + 1, tail
                        self.reached += 1

    cdef Py_ssize_t pull(self) except -1 nogil:
        """While a level has many of the nodes that are left, let each of those look for an arc into it.

        That is the bottom-up step of Beamer and others (2012), and needs no turned arcs. Return where the last level
        starts in the queue.
        """
        cdef size_t at, node, head = 0, count = self.left.shape[0]
        cdef uint32_t level = 0
        while head < self.reached and 4 * (self.reached - head) > count - self.reached:
            head = self.reached
            for node in range(count if level < self.longest and self.reached < count else 0):
                tick_at(node)
                if self.left[node] == FAR:
                    spend(self.work, 1 + self.offsets[node + 1] - self.offsets[node])
                    for at in range(self.offsets[node], self.offsets[node + 1]):
                        if self.left[self.arcs[at].head] == level:
                            self.left[node], self.queue[self.reached] = level + 1, node
                            self.reached += 1
                            break
            level += 1
        return head

    cdef int spread(self, const uint32_t[::1] seeds, uint32_t radius) except -1 nogil:
        """Stamp in `trace` the nodes within `radius` of the seeds, each with its distance."""
        cdef size_t at, head = 0, size = seeds.shape[0]
        cdef uint32_t node, far
        self.traces += 1
        for at in range(size):
            self.trace[seeds[at], 0], self.trace[seeds[at], 1], self.trace[at, 3] = self.traces, 0, seeds[at]
        while head < size and self.trace[self.trace[head, 3], 1] < radius:
            node = self.trace[head, 3]
            head += 1
            spend(self.work, 1 + self.offsets[node + 1] - self.offsets[node])
            for at in range(self.offsets[node], self.offsets[node + 1]):
                far = self.arcs[at].head
                if self.trace[far, 0] != self.traces:
                    self.trace[far, 0], self.trace[far, 1] = self.traces, self.trace[node, 1] + 1
                    self.trace[size, 3] = far
                    size += 1
        return 0

    def topological_order(self):
        """Return the nodes with each tail before its heads (Kahn, 1962), or None if a path may repeat something.

        That is so if there is a cycle, or if two arcs share an edge or two nodes a vertex that the mode bars twice.
        """
        cdef size_t at, arc, size = 0, count = self.left.shape[0]
        cdef uint32_t head
        cdef bint repeats = False, is_sorted = True
        cdef uint8_t[::1] used = np.zeros(self.used.shape[0], np.uint8)
        with nogil:
            for at in range(count):
                tick(1 + self.offsets[at + 1] - self.offsets[at])
                if self.mode > TRAIL:
                    repeats, used[self.vertices[at]] = repeats | used[self.vertices[at]], True
                for arc in range(self.offsets[at], self.offsets[at + 1]):
                    is_sorted &= self.arcs[arc].head > at
                    if self.mode == TRAIL:
                        repeats, used[self.arcs[arc].edge] = repeats | used[self.arcs[arc].edge], True
        if repeats or is_sorted:
            return None if repeats else np.arange(count, dtype=np.uint32)
        result = np.empty(count + 1, np.uint32)
        cdef uint32_t[::1] order = result, entering = np.zeros(count, np.uint32)
        with nogil:
            for arc in range(<size_t> self.pairs.shape[0]):
                tick_at(arc)
                entering[self.arcs[arc].head] += 1
            for at in range(count):
                order[size] = at
                size += entering[at] == 0
            at = 0
            while at < size:
                tick(1 + self.offsets[order[at] + 1] - self.offsets[order[at]])
                for arc in range(self.offsets[order[at]], self.offsets[order[at] + 1]):
                    order[size] = head = self.arcs[arc].head
                    entering[head] -= 1
                    size += entering[head] == 0
                at += 1
        return result[:count] if size == count else None

    def deepest(self, const uint32_t[::1] components):
        """For each node, the most edges of a path to a goal, or 2 ** 31 - 1 if such a path may meet a cycle."""
        result = np.zeros(self.left.shape[0], np.uint32)
        cdef uint32_t[::1] deepest = result
        cdef const uint32_t[::1] nodes = stable_order(np.asarray(components)).astype(np.uint32)
        cdef size_t at, arc
        cdef uint32_t node, head
        with nogil:
            for at in range(<size_t> nodes.shape[0]):
                node = nodes[at]
                tick(1 + self.offsets[node + 1] - self.offsets[node])
                for arc in range(self.offsets[node], self.offsets[node + 1]):
                    head = self.arcs[arc].head
                    if self.left[head] != FAR and (components[head] == components[node] or deepest[head] == FAR):
                        deepest[node] = FAR
                    elif self.left[head] != FAR:
                        deepest[node] = max(deepest[node], deepest[head] + 1)
        return result

    def walk_from(self, uint32_t node, bans):
        """A shortest walk to a goal, as rows of tail, edge and head, or None. It takes none of `bans`."""
        cdef uint32_t end
        self.spare.size = 0
        for ban in bans:
            for word in ban:
                push(&self.spare, word)
        with nogil:
            end = self.nearest(node, 0, FAR, &self.spare)
        if end == FAR:
            return None
        result = np.empty((end, 3), np.uint32)
        cdef uint32_t[:, ::1] arcs = result
        node = self.trace[self.left.shape[0], 0]
        with nogil:
            while end:
                end -= 1
                arcs[end, 0], arcs[end, 1], arcs[end, 2] = self.trace[node, 1], self.trace[node, 2], node
                node = self.trace[node, 1]
                tick_at(end)
        return result

    cdef int sort_arcs(self, uint32_t node) except -1 nogil:
        cdef uint32_t starts[BUCKETS + 1]
        cdef size_t at, count = self.offsets[node + 1] - self.offsets[node]
        cdef Arc* arcs = self.arcs + self.offsets[node]
        cdef uint32_t bucket
        self.ordered_for[node] = self.aims
        if count < 2:
            return 0
        self.spare.size = 0
        reserve(&self.spare, 2 * count)
        cdef Arc* copies = <Arc*> memcpy(self.spare.data, arcs, count * sizeof(Arc))
        memset(starts, 0, sizeof(starts))
        for at in range(count):
            starts[bucket_of(self, node, copies[at].head) + 1] += 1
        for bucket in range(BUCKETS):
            starts[bucket + 1] += starts[bucket]
        for at in range(count):
            bucket = bucket_of(self, node, copies[at].head)
            arcs[starts[bucket]] = copies[at]
            starts[bucket] += 1
        return spend(self.work, count)

    cdef uint32_t nearest(self, uint32_t node, uint32_t least, uint32_t shunned, const Vector* bans) except? 0 nogil:
        """The length of a shortest walk to a goal by arcs that are neither taken nor banned, or FAR.

        It has at least `least` edges, which is 0 or 1, and does not end at the vertex `shunned`. The last row of
        `trace` gets the node where it ends.
        """
        cdef size_t at, head = 0, size = 1, level_end = 1
        cdef uint32_t length = 1
        cdef Arc arc
        if not least and self.left[node] == 0:
            return 0
        self.traces += 1
        self.trace[0, 3] = node
        while head < size:
            if head == level_end:
                length, level_end = length + 1, size
            node = self.trace[head, 3]
            head += 1
            spend(self.work, 1 + self.offsets[node + 1] - self.offsets[node])
            for at in range(self.offsets[node], self.offsets[node + 1]):
                arc = self.arcs[at]
                if self.trace[arc.head, 0] == self.traces or self.left[arc.head] == FAR or is_taken(self, arc):
                    continue
                if bans != NULL and is_banned(bans, node, arc):
                    continue
                self.trace[arc.head, 0], self.trace[arc.head, 1], self.trace[arc.head, 2] = self.traces, node, arc.edge
                if self.left[arc.head] == 0 and self.vertices[arc.head] != shunned:
                    self.trace[self.left.shape[0], 0] = arc.head
                    return length
                self.trace[size, 3] = arc.head
                size += 1
        return FAR


cdef inline bint is_banned(const Vector* bans, uint32_t tail, Arc arc) noexcept nogil:
    cdef size_t at
    for at in range(0, bans.size, 3):
        if bans.data[at + 1] == arc.edge and bans.data[at] == tail and bans.data[at + 2] == arc.head:
            return True
    return False
