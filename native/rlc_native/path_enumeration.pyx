"""Lists paths, by a search in depth that is cut by the distance that is left. It can stop and go on at any path.

To give the shortest first, it is deepened one length at a time (Korf's IDA*). The distances are those of walks, so a
search can still wander where every next arc needs an edge that it has used. Once that has cost as much as a search by
breadth, such searches find the first step that was in vain, and it jumps back there. Memory is that of one path.
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t

from rlc_native.budget cimport tick
from rlc_native.product_graph cimport (
    FAR, WALK, Arc, ProductGraph, PathBuffer, end_of_origin, enter, frame_at, leave, mark_frame, next_arc, spend
)
from rlc_native.vector cimport push


@cython.final
cdef class Enumeration:
    """Puts paths into the buffer, from `shortest` to `longest` edges. `deepest` is as the graph gives it, or None.

    With `groups`, only the paths of that many lengths are wanted, the shortest first.
    """

    cdef ProductGraph graph
    cdef PathBuffer buffer
    cdef const uint32_t[::1] seeds, deepest
    cdef bint differ, keeps_edges, has_deepest, has_found
    cdef uint32_t shortest, longest
    cdef uint64_t groups, groups_left, idle
    cdef uint32_t least, bound, beyond  # the lengths that are being listed, and the next one that there may be
    cdef size_t first_seed, next_seed, end_of_seeds

    def __cinit__(
        self, ProductGraph graph not None, PathBuffer buffer not None, *, differ=False, keeps_edges=True, groups=0,
        uint32_t shortest=0, uint32_t longest=FAR, deepest=None,
    ):
        self.graph, self.buffer, self.differ, self.keeps_edges = graph, buffer, differ, keeps_edges
        self.groups, self.shortest, self.longest = groups, shortest, min(longest, graph.longest)
        self.deepest, self.has_deepest = deepest, deepest is not None

    def add(self, const uint32_t[::1] seeds, bint separately, uint64_t each, uint64_t room):
        """List up to `each` paths from each origin, or from all together, until the buffer has `room` rows."""
        cdef size_t end, start = 0
        self.seeds = seeds
        with nogil:
            spend(self.graph.work, seeds.shape[0])
            while start < <size_t> seeds.shape[0] and self.buffer.size < room:
                end = end_of_origin(self.graph, seeds, start) if separately else <size_t> seeds.shape[0]
                self.begin(start, end)
                self.take(min(each, room - self.buffer.size))
                start = end
            while self.graph.depth:
                leave(self.graph)

    def start(self, const uint32_t[::1] seeds):
        self.seeds = seeds
        self.begin(0, seeds.shape[0])

    def go_on(self, uint64_t count):
        """List more paths from the seeds of `start`, unless there are none left."""
        with nogil:
            self.take(count)

    cdef void begin(self, size_t first, size_t end) noexcept nogil:
        while self.graph.depth:
            leave(self.graph)
        self.first_seed, self.next_seed, self.end_of_seeds = first, first, end
        self.least, self.bound = self.shortest, self.shortest if self.groups else self.longest
        self.beyond, self.groups_left, self.has_found, self.idle = FAR, self.groups, False, 0

    cdef int take(self, uint64_t count) except -1 nogil:
        cdef size_t at, length
        cdef uint32_t goal
        while count and self.find():
            count, length, self.has_found, self.idle = count - 1, self.graph.depth - 1, True, 0
            goal = self.graph.vertices[frame_at(self.graph, length).node]
            self.buffer.put(self.graph.origin, goal, length, 1)
            tick(length if self.keeps_edges else 1)
            for at in range(length if self.keeps_edges else 0):
                push(&self.buffer.edges, frame_at(self.graph, at + 1).edge)
        return 0

    cdef int find(self) except -1 nogil:
        """Go on until the frames hold a path."""
        cdef Arc arc
        cdef uint32_t length
        while True:
            length = self.graph.depth
            if not length:
                if not self.find_seed(&arc):
                    return False
            elif self.idle > <uint64_t> self.graph.pairs.shape[0] and self.graph.mode != WALK:
                self.jump_back()
                continue
            elif not next_arc(self.graph, length, self.bound, &arc):
                self.step_back()
                continue
            spend(self.graph.work, 1)
            self.idle += 1
            if self.has_deepest and length + self.deepest[arc.head] < self.least:
                continue
            enter(self.graph, arc.head, arc.edge)
            if length >= self.least and not self.graph.left[arc.head]:
                if not (self.differ and self.graph.vertices[arc.head] == self.graph.origin):
                    return True

    cdef int find_seed(self, Arc* found) except -1 nogil:
        while True:
            tick(1)
            if self.next_seed == self.end_of_seeds:
                if self.groups_left <= <uint64_t> self.has_found or self.beyond > self.longest:
                    return False
                self.groups_left -= self.has_found
                self.least = self.bound = self.beyond
                self.next_seed, self.beyond, self.has_found = self.first_seed, FAR, False
            found[0] = Arc(self.seeds[self.next_seed], FAR)
            self.next_seed += 1
            if self.graph.left[found.head] <= self.bound:
                self.graph.origin = self.graph.vertices[found.head]
                return True
            self.beyond = min(self.beyond, self.graph.left[found.head])

    cdef inline void step_back(self) noexcept nogil:
        leave(self.graph)
        cdef size_t depth = self.graph.depth
        cdef uint32_t* beyond = &frame_at(self.graph, depth - 1).beyond if depth else &self.beyond
        beyond[0] = min(beyond[0], frame_at(self.graph, depth).beyond)

    cdef int jump_back(self) except -1 nogil:
        """Leave the first frame from which no walk of unused arcs is short enough. None after it has one either."""
        cdef size_t middle, low = 0, high = self.graph.depth
        cdef uint32_t length, least = FAR
        while low < high:
            middle = high - 1 if high == self.graph.depth else (low + high) // 2
            length = self.shortest_through(middle)
            if length > self.bound:
                high, least = middle, length
            else:
                low = middle + 1
        if high < self.graph.depth:
            while self.graph.depth > high + 1:
                leave(self.graph)
            frame_at(self.graph, high).beyond = least
            self.step_back()
        self.idle = 0
        return 0

    cdef uint32_t shortest_through(self, size_t depth) except? 0 nogil:
        cdef size_t at
        for at in range(depth + 1, self.graph.depth):
            mark_frame(self.graph, at, False)
        cdef uint32_t shunned = self.graph.origin if self.differ else FAR
        tick(self.graph.depth - depth)
        cdef uint32_t rest = self.graph.nearest(frame_at(self.graph, depth).node, 1, shunned, NULL)
        for at in range(depth + 1, self.graph.depth):
            mark_frame(self.graph, at, True)
        return FAR if rest == FAR else depth + rest
