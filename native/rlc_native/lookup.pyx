"""Pair queries on a labelled condensation: the summaries first, then the labels, then a search of what they leave open.

Scratch for that search: two marks for each component, side by side, and a queue for each direction.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t

from rlc_native.pairs cimport NO, UNDECIDED, YES, PairKernel, Scratch, is_marked, mark, wipe_around
from rlc_native.prefetch cimport prefetch
from rlc_native.summary cimport Summary
from rlc_native.vector cimport Vector, push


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
    AHEAD = 8  # how many pairs before their turn the summaries are prefetched
    BLOCK = 8


@cython.final
cdef class LabelLookup(PairKernel):
    cdef const uint32_t[:, ::1] components
    cdef Py_ssize_t first_accepting
    cdef const uint8_t[::1] cyclic, finished
    cdef const uint32_t[::1] out_offsets, successors, in_offsets, predecessors, hubs
    cdef const Summary[::1] summaries
    cdef bint accepts_empty, complete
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

    def __reduce__(self):
        return LabelLookup, self.arguments

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        cdef int verdict, answer = NO
        cdef Py_ssize_t state
        if source == target and self.accepts_empty:
            return YES
        for state in range(self.first_accepting, self.components.shape[0]):
            verdict = self.look_up(self.components[0, source], self.components[state, target])
            if verdict == YES:
                return YES
            answer |= verdict
        return answer

    cdef int decide_many(self, const int64_t[::1] sources, const int64_t[::1] targets,
                         uint8_t[::1] answers) except -1 nogil:
        cdef Py_ssize_t pair, last = self.components.shape[0] - 1
        for pair in range(sources.shape[0]):
            if pair + 2 * AHEAD < sources.shape[0]:
                prefetch(&self.components[0, sources[pair + 2 * AHEAD]])
                prefetch(&self.components[last, targets[pair + 2 * AHEAD]])
                prefetch(&self.summaries[self.components[0, sources[pair + AHEAD]]])
                prefetch(&self.summaries[self.components[last, targets[pair + AHEAD]]])
            answers[pair] = self.decide(sources[pair], targets[pair])
        return 0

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
        cdef const Summary* high = &self.summaries[upper]
        cdef const Summary* low = &self.summaries[lower]
        if high.hubs_below & low.hubs_above or high.run_start <= lower:
            return YES
        if high.level <= low.level or low.hubs_below & ~high.hubs_below or high.hubs_above & ~low.hubs_above:
            return NO
        return UNDECIDED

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
            if component != upper and component != lower:
                verdict = self.compare(upper, component) if backward else self.compare(component, lower)
                if verdict == YES:
                    return YES
                if verdict == NO:
                    continue
            at = self.in_offsets[component] if backward else self.out_offsets[component]
            end = self.in_offsets[component + 1] if backward else self.out_offsets[component + 1]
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


cdef void clean(Scratch scratch) noexcept nogil:
    cdef size_t at
    cdef int side
    for side in range(2):
        for at in range(scratch.queues[side].size):
            wipe_around(scratch.marks, 2 * <size_t> scratch.queues[side].data[at])
        scratch.queues[side].size = 0
