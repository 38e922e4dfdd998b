"""Pair queries on a labelled condensation: the summaries first, then the labels, then a search of what they leave open.

Scratch for that search: two marks for each component, side by side, and a queue for each direction.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from rlc_native.budget cimport tick
from rlc_native.pairs cimport NO, UNDECIDED, YES, PairKernel, Scratch, is_marked, mark, wipe_around
from rlc_native.prefetch cimport prefetch
from rlc_native.summary cimport Summary
from rlc_native.vector cimport Vector, push

import numpy as np


cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__)
    #include <immintrin.h>
    #define rlc_has_blocks() __builtin_cpu_supports("avx2")
    __attribute__((target("avx2")))
    static int rlc_join_blocks(const uint32_t* hubs, size_t* left, size_t left_end, size_t* right, size_t right_end) {
        while (*left + 8 <= left_end && *right + 8 <= right_end) {
            __m256i block = _mm256_loadu_si256((const __m256i*) (hubs + *left)), equal = _mm256_setzero_si256();
            for (int at = 0; at < 8; at++)
                equal = _mm256_or_si256(equal, _mm256_cmpeq_epi32(block, _mm256_set1_epi32((int) hubs[*right + at])));
            if (!_mm256_testz_si256(equal, equal)) return 1;
            int left_is_lower = hubs[*left + 7] < hubs[*right + 7];
            *left += 8 * left_is_lower;
            *right += 8 * !left_is_lower;
        }
        return 0;
    }
    #else
    #define rlc_has_blocks() 0
    #define rlc_join_blocks(hubs, left, left_end, right, right_end) 0
    #endif
    """
    bint has_blocks "rlc_has_blocks" () nogil
    # Merges two labels eight hubs at a time, and leaves `left` and `right` where one has fewer than eight left.
    bint join_blocks "rlc_join_blocks" (
        const uint32_t* hubs, size_t* left, size_t left_end, size_t* right, size_t right_end
    ) nogil


cdef enum:
    STRETCH = 256  # a batch goes through each stage in this many pairs, so that their cache misses overlap
    SAMPLES = 256
    BLOCK = 8


@cython.final
cdef class LabelLookup(PairKernel):
    cdef const uint32_t[:, ::1] components
    cdef Py_ssize_t first_accepting
    cdef const uint8_t[::1] cyclic, finished
    cdef const uint32_t[::1] out_offsets, successors, in_offsets, predecessors, hubs
    cdef const Summary[::1] summaries
    cdef bint accepts_empty, is_sparse
    cdef readonly bint complete  # whether the labels settle every pair, so that none takes a search
    cdef uint64_t[:, ::1] ends  # where `is_sparse`, bits for the vertices at which a walk may start, and may end
    cdef tuple arguments

    def __cinit__(self, condensation, labels, bint accepts_empty):
        self.arguments = (condensation, labels, accepts_empty)
        self.components = condensation.components
        self.first_accepting = condensation.first_accepting
        self.cyclic = condensation.cyclic
        self.out_offsets, self.successors = condensation.successors
        self.in_offsets, self.predecessors = condensation.predecessors
        self.summaries, self.hubs, self.finished = labels
        self.complete = labels.finished.all()
        self.accepts_empty = accepts_empty
        self.vertex_count = self.components.shape[1]
        self.mark_count = 2 * self.cyclic.shape[0]
        self.find_ends()

    cdef int find_ends(self) except -1:
        """Where most pairs fail at one of their ends, bits that fit in the cache say so."""
        cdef size_t vertex, word, sampled = 0, starts = 0, stops = 0
        cdef uint64_t first, second
        for vertex in range(0, self.vertex_count, self.vertex_count // SAMPLES + 1):
            sampled, starts, stops = sampled + 1, starts + self.may_start(vertex), stops + self.may_stop(vertex)
        self.is_sparse = 4 * starts * stops < sampled * sampled and not self.accepts_empty
        if self.is_sparse:
            self.ends = np.empty((2, (self.vertex_count + 63) // 64), np.uint64)
            with nogil:
                for word in range(<size_t> self.ends.shape[1]):
                    first = second = 0
                    tick(64)
                    for vertex in range(64 * word, min(64 * word + 64, self.vertex_count)):
                        first |= <uint64_t> self.may_start(vertex) << (vertex & 63)
                        second |= <uint64_t> self.may_stop(vertex) << (vertex & 63)
                    self.ends[0, word], self.ends[1, word] = first, second
        return 0

    cdef inline bint may_start(self, size_t vertex) noexcept nogil:
        cdef uint32_t component = self.components[0, vertex]
        return self.cyclic[component] | (self.out_offsets[component + 1] > self.out_offsets[component])

    cdef inline bint may_stop(self, size_t vertex) noexcept nogil:
        cdef uint32_t component
        cdef Py_ssize_t state
        cdef bint found = False
        for state in range(self.first_accepting, self.components.shape[0]):
            component = self.components[state, vertex]
            found |= self.cyclic[component] | (self.in_offsets[component + 1] > self.in_offsets[component])
        return found

    cdef inline bint may_link(self, size_t source, size_t target) noexcept nogil:
        return is_marked(&self.ends[0, 0], source) & is_marked(&self.ends[1, 0], target)

    def __reduce__(self):
        return LabelLookup, self.arguments

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        cdef int verdict, answer = NO
        cdef Py_ssize_t state
        if source == target and self.accepts_empty:
            return YES
        if self.is_sparse and not self.may_link(source, target):
            return NO
        for state in range(self.first_accepting, self.components.shape[0]):
            verdict = self.look_up(self.components[0, source], self.components[state, target])
            if verdict == YES:
                return YES
            answer |= verdict
        return answer

    cdef int decide_many(self, const int64_t* sources, const int64_t* targets, uint8_t* answers,
                         Py_ssize_t pair_count) except -1 nogil:
        cdef size_t stretch, start, at, count, size, total = pair_count
        cdef uint32_t places[STRETCH]
        cdef const int64_t* tails
        cdef const int64_t* heads
        cdef uint8_t* verdicts
        for stretch in range((total + STRETCH - 1) // STRETCH):
            start = stretch * STRETCH
            tails, heads, verdicts = &sources[start], &targets[start], &answers[start]
            size, count = min(<size_t> STRETCH, total - start), 0
            if self.is_sparse:
                for at in range(size):
                    places[count], verdicts[at] = at, NO
                    count += self.may_link(tails[at], heads[at])
            else:
                for at in range(size):
                    places[at] = at
                count = size
            if self.first_accepting + 1 == self.components.shape[0] and not self.accepts_empty:
                count = self.screen(tails, heads, verdicts, places, count)
            else:
                for at in range(count):
                    prefetch(&self.summaries[self.components[0, tails[places[at]]]])
                    prefetch(&self.summaries[self.components[self.components.shape[0] - 1, heads[places[at]]]])
            for at in range(count):
                verdicts[places[at]] = self.decide(tails[places[at]], heads[places[at]])
        return 0

    cdef inline size_t screen(self, const int64_t* tails, const int64_t* heads, uint8_t* verdicts, uint32_t* places,
                              size_t count) noexcept nogil:
        """Settle what the components and their summaries can, and keep the other places, with no branch on a pair."""
        cdef uint32_t uppers[STRETCH]
        cdef uint32_t lowers[STRETCH]
        cdef const uint32_t* starts = &self.components[0, 0]
        cdef const uint32_t* stops = &self.components[self.first_accepting, 0]
        cdef const uint8_t* cyclic = &self.cyclic[0]
        cdef const Summary* summaries = &self.summaries[0]
        cdef size_t at, kept = 0
        cdef uint32_t upper, lower, place
        cdef int verdict
        for at in range(count):
            uppers[at], lowers[at] = starts[tails[places[at]]], stops[heads[places[at]]]
        for at in range(count):
            upper, lower, place = uppers[at], lowers[at], places[at]
            verdicts[place] = (upper == lower) & cyclic[upper * (upper == lower)]
            uppers[kept], lowers[kept], places[kept] = upper, lower, place
            kept += (upper > lower) & (lower != 0)
        count, kept = kept, 0
        for at in range(count):
            prefetch(summaries + uppers[at])
            prefetch(summaries + lowers[at])
        for at in range(count):
            verdict = compare_summaries(summaries + uppers[at], summaries + lowers[at], lowers[at])
            verdicts[places[at]], places[kept] = verdict, places[at]
            uppers[kept], lowers[kept] = uppers[at], lowers[at]
            kept += verdict == UNDECIDED
        for at in range(kept if self.hubs.shape[0] else 0):
            prefetch(&self.hubs[0] + summaries[uppers[at]].start)
            prefetch(&self.hubs[0] + summaries[lowers[at]].split)
        return kept

    cdef int search(self, Scratch scratch, uint32_t source, uint32_t target) except -1 nogil:
        cdef uint32_t upper = self.components[0, source], lower
        cdef Py_ssize_t state
        cdef int answer
        for state in range(self.first_accepting, self.components.shape[0]):
            lower = self.components[state, target]
            if self.look_up(upper, lower) == UNDECIDED:
                answer = self.meet(scratch, upper, lower)
                clean(scratch)
                if answer == YES:
                    return YES
        return NO

    cdef inline int look_up(self, uint32_t upper, uint32_t lower) except -1 nogil:
        """Whether a walk of at least one edge leads from one component to the other."""
        if upper == lower:
            return YES if self.cyclic[upper] else NO
        cdef int answer = self.compare(upper, lower)
        if answer != UNDECIDED:
            return answer
        if self.share_hub(upper, lower):
            return YES
        return NO if self.complete or self.finished[upper] or self.finished[lower] else UNDECIDED

    cdef inline int compare(self, uint32_t upper, uint32_t lower) except -1 nogil:
        """What the summaries of two different components say."""
        if upper < lower or lower == 0:
            return NO
        return compare_summaries(&self.summaries[upper], &self.summaries[lower], lower)

    cdef inline int share_hub(self, uint32_t upper, uint32_t lower) except -1 nogil:
        cdef size_t left = self.summaries[upper].start, left_end = self.summaries[upper].split
        cdef size_t right = self.summaries[lower].split, right_end = self.summaries[lower + 1].start
        cdef uint32_t reached, reaching
        if min(left_end - left, right_end - right) >= BLOCK and has_blocks():
            if join_blocks(&self.hubs[0], &left, left_end, &right, right_end):
                return True
        while left < left_end and right < right_end:
            reached, reaching = self.hubs[left], self.hubs[right]
            if reached == reaching:
                return True
            left += reached < reaching
            right += reaching < reached
        return False

    cdef int meet(self, Scratch scratch, uint32_t upper, uint32_t lower) except -1 nogil:
        """Search from both ends. The labels found no walk, so none touches a finished hub."""
        cdef size_t heads[2]
        cdef Vector* queues = scratch.queues
        cdef uint32_t component, neighbour
        cdef size_t at, end, bit
        cdef int backward, verdict
        for backward in range(2):
            heads[backward] = 0
            component = lower if backward else upper
            push(&queues[backward], component)
            mark(scratch.marks, 2 * <size_t> component + backward)
        while True:
            backward = queues[1].size - heads[1] < queues[0].size - heads[0]
            if heads[backward] == queues[backward].size:
                return NO
            component = queues[backward].data[heads[backward]]
            heads[backward] += 1
            tick(1)
            if component != upper and component != lower:
                verdict = self.compare(upper, component) if backward else self.compare(component, lower)
                if verdict == YES:
                    return YES
                if verdict == NO:
                    continue
            at = self.in_offsets[component] if backward else self.out_offsets[component]
            end = self.in_offsets[component + 1] if backward else self.out_offsets[component + 1]
            tick(end - at)
            while at < end:
                neighbour = self.predecessors[at] if backward else self.successors[at]
                at += 1
                bit = 2 * <size_t> neighbour + backward
                if is_marked(scratch.marks, bit ^ 1):
                    return YES
                if lower < neighbour < upper and not is_marked(scratch.marks, bit) and not self.finished[neighbour]:
                    prefetch(&self.summaries[neighbour])
                    push(&queues[backward], neighbour)
                    mark(scratch.marks, bit)


cdef inline int compare_summaries(const Summary* high, const Summary* low, uint32_t lower) noexcept nogil:
    cdef bint is_linked = ((high.hubs_below & low.hubs_above) != 0) | (high.run_start <= lower)
    cdef uint64_t strays = (low.hubs_below & ~high.hubs_below) | (high.hubs_above & ~low.hubs_above)
    return YES * is_linked + UNDECIDED * ((not is_linked) & (high.level > low.level) & (strays == 0))


cdef void clean(Scratch scratch) noexcept nogil:
    cdef size_t at
    cdef int side
    for side in range(2):
        for at in range(scratch.queues[side].size):
            wipe_around(scratch.marks, 2 * <size_t> scratch.queues[side].data[at])
        scratch.queues[side].size = 0
