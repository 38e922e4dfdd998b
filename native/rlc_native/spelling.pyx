"""Finds the minimum repeats that a graph's walks spell, depth first by their types, and lists the walks of rare ones.

The search carries each walk's origin along, until that would cost several times as much as carrying only the ends.
Where the origins are still known, a repeat's rounds are at hand. If they seldom join up, each origin becomes a hub of
all that it reaches, and origins that reach the same share one. The other repeats are grouped into necklaces.

Each sequence takes time linear in its origins and in the rows of the vertices at which its walks end.
Scratch: `levels` (the walks of each open prefix, by their next type), `groups` (a type and a range of a level each),
`cursors` (by type, zero between uses), `marks` (by vertex) and `queue` (what one origin reaches).
"""

cimport cython
from libc.stdint cimport UINT16_MAX, UINT32_MAX, uint8_t, uint16_t, uint32_t
from libc.stdlib cimport qsort
from libc.string cimport memcmp

from rlc_native.budget cimport allocate, release, tick, tick_at
from rlc_native.necklace cimport LONGEST, Necklace, Seeds
from rlc_native.prefetch cimport prefetch
from rlc_native.product cimport Edges, edges_of
from rlc_native.vector cimport Vector, copy_of, push, push_pair, reserve

import numpy as np

MAX_LENGTH = LONGEST


cdef enum:
    AHEAD = 8
    SPREAD = 2  # origins are dropped once they multiply the edges to be read by more than this
    ROUNDS = 4  # a listing may read each round this many times
    FEW = 32  # so many edges, rounds or entries more are always allowed


class TooManySequences(Exception):
    pass


cdef struct Walk:
    uint32_t origin  # those of one origin lie together
    uint32_t end


cdef struct Mark:
    uint32_t met  # zero between uses
    uint32_t rounds  # the place of the first round from this vertex, plus one; zero between uses
    uint32_t entry  # where its last in-entry was put, which may have been taken back


@cython.final
cdef class Spelling:
    """For one thread, and one call."""

    cdef Edges forward, backward
    cdef object adjacencies  # owns what the edges point to
    cdef size_t vertex_count, k, room, most_entries
    cdef size_t[::1] cursors
    cdef Mark* marks
    cdef uint32_t prefix[2 * LONGEST]
    cdef uint32_t hub_count
    cdef Vector levels[LONGEST + 1]
    cdef Vector groups, queue, rows, listed, bounds, leaving, arriving
    cdef Vector joints  # the vertices that an edge of one type enters, or that join it to an edge of another
    cdef Vector joint_groups  # a key and a range of `joints` each

    def __cinit__(self, outgoing, incoming, size_t type_count):
        self.adjacencies, self.forward, self.backward = (outgoing, incoming), edges_of(outgoing), edges_of(incoming)
        self.cursors, self.vertex_count = np.zeros(type_count + 1, np.uintp), len(outgoing.offsets) - 1

    def __dealloc__(self):
        cdef int at
        for at in range(LONGEST + 1):
            release(self.levels[at].data)
        release(self.marks)
        release(self.groups.data)
        release(self.queue.data)
        release(self.rows.data)
        release(self.listed.data)
        release(self.bounds.data)
        release(self.leaving.data)
        release(self.arriving.data)
        release(self.joints.data)
        release(self.joint_groups.data)

    def run(self, size_t k, size_t most_sequences, size_t most_entries):
        """The rows of `Repeats` in the order found, and the fields of their `Listing`."""
        self.k, self.room, self.most_entries = k, most_sequences, most_entries
        with nogil:
            self.marks = <Mark*> allocate(self.vertex_count, sizeof(Mark))
            self.add_bounds()
            self.extend(0, self.empty_walks(), self.vertex_count, self.most_entries > 0)
        rows, bounds = copy_of(&self.rows).astype(np.uint16).reshape(-1, k + 2), copy_of(&self.bounds).reshape(-1, 3)
        return rows, copy_of(&self.listed), bounds, (copy_of(&self.leaving), copy_of(&self.arriving))

    def necklaces(self, const uint16_t[:, ::1] rows):
        """The necklaces of some sorted rows, and the joints that are their seeds.

        A round passes every joint but the one at which it begins, so the two rarest will do.
        """
        result = np.zeros((rows.shape[0], sizeof(Necklace) // sizeof(uint32_t)), np.uint32)
        cdef uint32_t[:, ::1] words = result
        cdef uint8_t[::1] longest = np.zeros(self.cursors.shape[0], np.uint8)
        cdef Necklace* necklace
        cdef Seeds seeds
        cdef size_t row, place, slot, length, count = 0
        with nogil:
            for row in range(<size_t> rows.shape[0]):
                for place in range(rows[row, 0]):
                    longest[rows[row, place + 1]] = rows[row, 0]
            self.find_joints(&longest[0])
            for row in range(<size_t> rows.shape[0]):
                tick(1)
                if row and not memcmp(&rows[row, 0], &rows[row - 1, 0], (rows.shape[1] - 1) * sizeof(uint16_t)):
                    necklace.last += 1
                    continue
                necklace, count, length = <Necklace*> &words[count, 0], count + 1, rows[row, 0]
                necklace.first, necklace.last = row, row + 1
                for place in range(length):
                    seeds = self.seeds_at(place, rows[row, place or length], (rows[row, place + 1] + 1) * (length > 1))
                    slot = place if place < 2 else is_rarer(necklace.seeds[0], necklace.seeds[1])
                    if place < 2 or is_rarer(seeds, necklace.seeds[slot]):
                        necklace.seeds[slot] = seeds
        return result[:count], copy_of(&self.joints)

    cdef Walk* empty_walks(self) except NULL nogil:
        cdef size_t vertex
        reserve(&self.levels[0], 2 * self.vertex_count + 1)
        for vertex in range(self.vertex_count):
            tick_at(vertex)
            push_pair(&self.levels[0], vertex, vertex)
        return <Walk*> self.levels[0].data

    cdef int extend(self, size_t length, const Walk* walks, size_t count, bint has_origins) except -1 nogil:
        """Record each sequence that begins with the prefix of this length, whose walks these are."""
        cdef size_t at, size, own = self.groups.size
        cdef Vector* level = &self.levels[length + 1]
        cdef Walk* longer
        cdef bint is_spread
        self.group(self.forward, walks, count, level if has_origins or length + 1 < self.k else NULL)
        for at in range(own, self.groups.size, 3):
            self.prefix[length], size = self.groups.data[at], self.groups.data[at + 2]
            longer = <Walk*> level.data + self.groups.data[at + 1]
            if self.record(length + 1) and has_origins:
                self.list_rounds(longer, size, length + 1)
            if length + 1 < self.k:
                is_spread = self.thin(longer, &size, has_origins)
                if is_spread:
                    self.thin(longer, &size, False)
                self.extend(length + 1, longer, size, has_origins and not is_spread)
        self.groups.size = own
        return 0

    cdef int group(self, Edges edges, const Walk* walks, size_t count, Vector* level) except -1 nogil:
        """Add a group for each type on the edges at the walks' ends, and fill `level`, if any, with the longer ones."""
        cdef size_t* cursors = &self.cursors[0]
        cdef size_t at, edge, size, own = self.groups.size, total = 0
        cdef Walk* longer
        for at in range(count):
            if at + 2 * AHEAD < count:
                prefetch_row(edges, walks + at)
            tick_at(at)
            for edge in range(edges.offsets[walks[at].end], edges.offsets[walks[at].end + 1]):
                if not cursors[edges.types[edge]]:
                    push(&self.groups, edges.types[edge])
                    push_pair(&self.groups, 0, 0)
                cursors[edges.types[edge]] += 1
        for at in range(own, self.groups.size, 3):
            size, cursors[self.groups.data[at]] = cursors[self.groups.data[at]], total
            self.groups.data[at + 1], self.groups.data[at + 2], total = total, size, total + size
        check_size(total)
        if level:
            reserve(level, 2 * total)
            longer = <Walk*> level.data
            for at in range(count):
                if at + 2 * AHEAD < count:
                    prefetch_row(edges, walks + at)
                    prefetch(edges.neighbours + edges.offsets[walks[at + AHEAD].end])
                tick_at(at)
                for edge in range(edges.offsets[walks[at].end], edges.offsets[walks[at].end + 1]):
                    longer[cursors[edges.types[edge]]] = Walk(walks[at].origin, edges.neighbours[edge])
                    cursors[edges.types[edge]] += 1
        for at in range(own, self.groups.size, 3):
            cursors[self.groups.data[at]] = 0
        return tick(1 + total)

    cdef int thin(self, Walk* walks, size_t* count, bint has_origins) except -1 nogil:
        """Keep each walk that can go on, once, or without origins each such end. True if the origins cost too much."""
        cdef size_t at, degree, kept = 0, with_origins = 0, without = 0
        cdef uint32_t met, stamp = 0
        cdef Walk walk
        for at in range(count[0]):
            if at + 2 * AHEAD < count[0]:
                prefetch(self.marks + walks[at + 2 * AHEAD].end)
                prefetch(self.forward.offsets + walks[at + 2 * AHEAD].end)
            tick_at(at)
            walk = Walk(walks[at].origin * has_origins, walks[at].end)
            without, stamp = without + (stamp != walk.origin + 1), walk.origin + 1
            degree = self.forward.offsets[walk.end + 1] - self.forward.offsets[walk.end]
            met, self.marks[walk.end].met = self.marks[walk.end].met, stamp * (degree > 0)
            with_origins, without = with_origins + degree * (met != stamp), without + degree * (met == 0)
            walks[kept] = walk
            kept += (met != stamp) & (degree > 0)
        for at in range(kept):
            self.marks[walks[at].end].met = 0
        count[0] = kept
        return with_origins > SPREAD * without + FEW

    cdef int record(self, size_t length) except -1 nogil:
        """Add the prefix's row. False if it equals one of its rotations, and so repeats a shorter sequence."""
        cdef size_t at, shift, least = 0
        if not self.room:
            with gil:
                raise TooManySequences
        self.room -= 1
        for at in range(length):
            self.prefix[length + at] = self.prefix[at]
        for shift in range(1, length):
            at = 0
            while at < length and self.prefix[shift + at] == self.prefix[least + at]:
                at += 1
            if at == length:
                return False
            least = shift if self.prefix[shift + at] < self.prefix[least + at] else least
        push(&self.rows, length)
        for at in range(self.k):
            push(&self.rows, self.prefix[least + at] if at < length else 0)
        push(&self.rows, length - least if least else 0)
        return True

    cdef int list_rounds(self, const Walk* rounds, size_t count, size_t length) except -1 nogil:
        """Give the last row its entries, unless hub labels are likely to be much quicker or much smaller."""
        cdef size_t at, entries, first = self.arriving.size, work = 0, done = 0, origins = 0, ends = 0
        reserve(&self.queue, count + 1)
        for at in range(count, 0, -1):
            tick_at(at)
            self.marks[rounds[at - 1].origin].rounds = at
        while done < count and work <= ROUNDS * done + count // 16 + FEW and self.has_room(count):
            if done + 2 * AHEAD < count:
                prefetch(self.marks + rounds[done + 2 * AHEAD].end)
            work += self.reach(rounds, count, done)
            ends += self.add_entries(rounds[done].origin, first)
            tick_at(origins)
            done, origins = done + 1, origins + 1
            while done < count and rounds[done].origin == rounds[done - 1].origin:
                done += 1
        for at in range(count):
            self.marks[rounds[at].origin].rounds = 0
        entries = origins + (self.arriving.size - first) // 2
        # Hub labels have at least an entry at each end. With no vertex inside a round, they need about one for each.
        if done < count or 5 * entries > 8 * (origins + (ends if length > 1 else count)) + 2 * FEW:
            self.leaving.size, self.arriving.size = self.leaving.size - 2 * origins, first
            self.hub_count = self.bounds.data[self.bounds.size - 3] // 2
        else:
            push(&self.listed, self.rows.size // (self.k + 2) - 1)
            self.add_bounds()
        return tick(work)

    cdef inline bint has_room(self, size_t count) noexcept nogil:
        return (self.leaving.size + self.arriving.size) // 2 + count < self.most_entries

    cdef inline size_t reach(self, const Walk* rounds, size_t count, size_t at) noexcept nogil:
        """Queue all that the origin of this round reaches. It is its first. Return how many rounds were read."""
        cdef uint32_t* queue = self.queue.data
        cdef uint32_t vertex = rounds[at].origin
        cdef size_t head = 0, size = 0, work = 0
        while True:
            while at < count and rounds[at].origin == vertex:
                queue[size] = rounds[at].end
                size += not self.marks[rounds[at].end].met
                self.marks[rounds[at].end].met = True
                at, work = at + 1, work + 1
            while head < size and not self.marks[queue[head]].rounds:
                head += 1
            if head == size:
                break
            vertex, head = queue[head], head + 1
            at = self.marks[vertex].rounds - 1
        for at in range(size):
            self.marks[queue[at]].met = False
        self.queue.size = size
        return work

    cdef inline int add_entries(self, uint32_t origin, size_t first) except -1 nogil:
        """Join the origin to those in the queue. Return how many had no in-entry yet, from the place `first` on."""
        cdef size_t at, new_ends = 0, size = self.queue.size
        cdef uint32_t vertex, hub = self.hub_of_queue(first)
        if not hub:
            # The origin is in the queue only if it lies on a cycle, so the number is odd.
            hub, self.hub_count = 2 * self.hub_count + 1, self.hub_count + 1
            for at in range(size):
                vertex = self.queue.data[at]
                new_ends += not self.has_entry(vertex, first)
                self.marks[vertex].entry = self.arriving.size
                push_pair(&self.arriving, vertex, hub)
        push_pair(&self.leaving, origin, hub)
        self.queue.size = 0
        return new_ends

    cdef inline bint has_entry(self, uint32_t vertex, size_t first) noexcept nogil:
        cdef size_t place = self.marks[vertex].entry
        return first <= place < self.arriving.size and self.arriving.data[place] == vertex

    cdef inline uint32_t hub_of_queue(self, size_t first) noexcept nogil:
        """The last hub of the queue's first vertex, if its in-entries are just the queue, and otherwise 0."""
        if not self.has_entry(self.queue.data[0], first):
            return 0
        cdef const uint32_t* words = self.arriving.data
        cdef size_t at, start = self.marks[self.queue.data[0]].entry, end = start + 2 * self.queue.size
        cdef uint32_t hub = words[start + 1]
        if end > self.arriving.size or words[end - 1] != hub:
            return 0
        if (start and words[start - 1] == hub) or (end < self.arriving.size and words[end + 1] == hub):
            return 0
        for at in range(self.queue.size):
            if words[start + 2 * at] != self.queue.data[at]:
                return 0
        return hub

    cdef inline int add_bounds(self) except -1 nogil:
        push(&self.bounds, 2 * self.hub_count)
        return push_pair(&self.bounds, self.leaving.size, self.arriving.size)

    cdef int find_joints(self, const uint8_t* longest) except -1 nogil:
        """`longest` has, for each type, the length of the longest row with it. Joints ascend, which suits the cache."""
        cdef size_t at, other, count, type_groups
        cdef uint32_t kind
        cdef Walk* entered
        self.group(self.backward, self.empty_walks(), self.vertex_count, &self.levels[1])
        type_groups = self.groups.size
        for at in range(0, type_groups, 3):
            kind, entered = self.groups.data[at], <Walk*> self.levels[1].data + self.groups.data[at + 1]
            if longest[kind]:
                count = self.add_joints(joint_key(kind, 0), entered, self.groups.data[at + 2])
            if longest[kind] > 1:
                self.group(self.forward, entered, count, &self.levels[2])
                for other in range(type_groups, self.groups.size, 3):
                    entered = <Walk*> self.levels[2].data + self.groups.data[other + 1]
                    self.add_joints(joint_key(kind, self.groups.data[other] + 1), entered, self.groups.data[other + 2])
                self.groups.size = type_groups
        qsort(self.joint_groups.data, self.joint_groups.size // 3, 3 * sizeof(uint32_t), by_first_word)
        return 0

    cdef size_t add_joints(self, uint32_t key, Walk* walks, size_t count) except 0 nogil:
        """The joints are the walks' origins. Put an empty walk from each in their place, and count them."""
        cdef size_t at, kept = 0
        cdef uint32_t origin, last = UINT32_MAX
        for at in range(count):
            tick_at(at)
            origin = walks[at].origin
            walks[kept] = Walk(origin, origin)
            kept, last = kept + (origin != last), origin
        check_size(self.joints.size + kept)
        push(&self.joint_groups, key)
        push_pair(&self.joint_groups, self.joints.size, self.joints.size + kept)
        for at in range(kept):
            push(&self.joints, walks[at].origin)
        return kept

    cdef Seeds seeds_at(self, uint32_t place, uint32_t first, uint32_t second) noexcept nogil:
        cdef const uint32_t* group = self.joint_groups.data
        cdef size_t half, count = self.joint_groups.size // 3
        cdef uint32_t key = joint_key(first, second)
        while count > 1:
            half = count // 2
            group, count = group + 3 * half * (group[3 * half] <= key), count - half
        return Seeds(place, group[1], group[2] if group[0] == key else group[1])


cdef inline void prefetch_row(Edges edges, const Walk* walks) noexcept nogil:
    prefetch(edges.offsets + walks[2 * AHEAD].end)
    prefetch(edges.types + edges.offsets[walks[AHEAD].end])


cdef inline int check_size(size_t size) except -1 nogil:
    if size > UINT32_MAX:
        with gil:
            raise MemoryError("The sequences touch too many vertices: choose a smaller k")
    return 0


cdef inline uint32_t joint_key(uint32_t first, uint32_t second) noexcept nogil:
    """`second` is a type plus one, or 0 for none."""
    return first * (UINT16_MAX + 1) + second


cdef inline bint is_rarer(Seeds these, Seeds those) noexcept nogil:
    return these.last - these.first < those.last - those.first


cdef int by_first_word(const void* left, const void* right) noexcept nogil:
    cdef uint32_t first = (<const uint32_t*> left)[0], second = (<const uint32_t*> right)[0]
    return (first > second) - (first < second)
