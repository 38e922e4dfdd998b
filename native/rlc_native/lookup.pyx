"""Pair queries on a labelled condensation: the ends' traits, the summaries, the labels, and then a search of the rest.

Two small tables are derived from the arrays, in time linear in the vertices and components: `traits` and `guesses`.
Scratch for the search: two marks for each component, side by side, and a queue for each direction.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from rlc_native.budget cimport tick, tick_at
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
    static int rlc_join_blocks(const uint32_t* left, int left_size, const uint32_t* right, int right_size) {
        const __m256i places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
        for (;;) {
            __m256i is_left = _mm256_cmpgt_epi32(_mm256_set1_epi32(left_size), places);
            __m256i is_past = _mm256_cmpgt_epi32(places, _mm256_set1_epi32(right_size - 1));
            __m256i these = _mm256_maskload_epi32((const int*) left, is_left), equal = _mm256_setzero_si256();
            __m256i those = _mm256_or_si256(_mm256_maskload_epi32((const int*) right, ~is_past), is_past);
            for (int half = 0; half < 2; half++, those = _mm256_permute2x128_si256(those, those, 1))
                equal |= _mm256_cmpeq_epi32(these, those) | _mm256_cmpeq_epi32(these, _mm256_shuffle_epi32(those, 0x39))
                    | _mm256_cmpeq_epi32(these, _mm256_shuffle_epi32(those, 0x4E))
                    | _mm256_cmpeq_epi32(these, _mm256_shuffle_epi32(those, 0x93));
            int found = !_mm256_testz_si256(equal, is_left);
            if (((left_size - 1) | (right_size - 1)) < 8 || found) return found;
            int left_is_lower = left[left_size < 8 ? left_size - 1 : 7] < right[right_size < 8 ? right_size - 1 : 7];
            left += 8 * left_is_lower, left_size -= 8 * left_is_lower;
            right += 8 * !left_is_lower, right_size -= 8 * !left_is_lower;
        }
    }
    #else
    #define rlc_has_blocks() 0
    #define rlc_join_blocks(left, left_size, right, right_size) 0
    #endif
    """
    bint has_blocks "rlc_has_blocks" () nogil
    # Whether two labels share a hub. It merges eight hubs at a time, so short labels take no loop.
    bint join_blocks "rlc_join_blocks" (
        const uint32_t* left, int left_size, const uint32_t* right, int right_size
    ) nogil


cdef enum:
    STRETCH = 256  # a batch goes through each stage in this many pairs, so that their cache misses overlap
    GUESS_BITS = 3


# A vertex's traits. Each of the first two says the same of a source as the one two bits higher does of a target.
cdef enum:
    TO_HUB = 1  # it reaches the top hub, and that has a cycle
    MAY_START = 2
    FROM_HUB = 4
    MAY_STOP = 8


@cython.final
cdef class LabelLookup(PairKernel):
    cdef const uint32_t[:, ::1] components
    cdef Py_ssize_t first_accepting
    cdef const uint8_t[::1] cyclic, finished
    cdef const uint32_t[::1] out_offsets, successors, in_offsets, predecessors, hubs
    cdef const Summary[::1] summaries
    cdef bint accepts_empty
    cdef public bint joins_blocks  # whether AVX2 is used; tests turn it off
    cdef readonly bint complete  # whether the labels settle every pair, so that none takes a search
    cdef uint8_t[::1] traits  # half a byte for each vertex, which fits in the cache and settles most pairs
    cdef const uint32_t[::1] guesses  # where the label of every eighth component starts
    cdef tuple arguments

    def __cinit__(self, condensation, labels, bint accepts_empty):
        self.arguments = (condensation, labels, accepts_empty)
        self.components = condensation.components
        self.first_accepting = condensation.first_accepting
        self.cyclic = condensation.cyclic
        self.out_offsets, self.successors = condensation.successors
        self.in_offsets, self.predecessors = condensation.predecessors
        self.summaries, self.finished = labels.summaries, labels.finished
        # So that there is a first hub to point at.
        self.hubs = labels.hubs if len(labels.hubs) else np.zeros(1, np.uint32)
        self.complete = labels.finished.all()
        self.accepts_empty, self.joins_blocks = accepts_empty, has_blocks()
        self.vertex_count = self.components.shape[1]
        self.mark_count = 2 * self.cyclic.shape[0]
        self.guesses = np.append(labels.summaries["start"][::1 << GUESS_BITS], np.uint32(len(labels.hubs)))
        self.find_traits(traits_of_components(condensation, labels.summaries))

    cdef int find_traits(self, const uint8_t[::1] by_component) except -1:
        cdef uint8_t[::1] traits = np.zeros(self.vertex_count // 2 + 1, np.uint8)
        cdef const uint32_t[::1] components
        cdef size_t at, count = self.vertex_count
        cdef Py_ssize_t state
        cdef uint8_t wanted
        with nogil:
            for state in range(self.components.shape[0]):
                components = self.components[state]
                wanted = (TO_HUB | MAY_START) * (state == 0) + (FROM_HUB | MAY_STOP) * (state >= self.first_accepting)
                for at in range(count // 2):
                    tick_at(at)
                    traits[at] |= wanted * 17 & (
                        by_component[components[2 * at]] | by_component[components[2 * at + 1]] << 4
                    )
                if count % 2:
                    traits[count // 2] |= wanted & by_component[components[count - 1]]
        self.traits = traits
        return 0

    def __reduce__(self):
        return LabelLookup, self.arguments

    cdef int decide(self, uint32_t source, uint32_t target) except -1 nogil:
        cdef int verdict, answer = NO
        cdef Py_ssize_t state
        verdict = compare_traits(&self.traits[0], source, target, self.accepts_empty)
        if verdict != UNDECIDED:
            return verdict
        for state in range(self.first_accepting, self.components.shape[0]):
            answer |= self.look_up(self.components[0, source], self.components[state, target])
        return answer >> (answer == (YES | UNDECIDED))

    cdef int decide_many(self, const int64_t* sources, const int64_t* targets, uint8_t* answers,
                         Py_ssize_t pair_count) except -1 nogil:
        cdef size_t stretch, at, count, total = pair_count
        cdef uint32_t places[STRETCH]
        cdef const uint8_t* traits = &self.traits[0]
        cdef bint accepts_empty = self.accepts_empty
        cdef Py_ssize_t state
        cdef int verdict
        for stretch in range((total + STRETCH - 1) // STRETCH):
            count = 0
            for at in range(stretch * STRETCH, min((stretch + 1) * STRETCH, total)):
                verdict = compare_traits(traits, sources[at], targets[at], accepts_empty)
                answers[at], places[count] = verdict & YES, at
                count += verdict >> 1
            for state in range(self.first_accepting, self.components.shape[0] if count else 0):
                self.screen(&self.components[state, 0], sources, targets, answers, places, count)
            for at in range(count):
                answers[places[at]] >>= answers[places[at]] == (YES | UNDECIDED)
        return 0

    cdef inline int screen(self, const uint32_t* stops, const int64_t* sources, const int64_t* targets,
                           uint8_t* answers, const uint32_t* open_places, size_t count) except -1 nogil:
        """Add the verdicts of `look_up` for one accepting state to the answers. Each stage keeps what is open."""
        cdef uint32_t uppers[STRETCH]
        cdef uint32_t lowers[STRETCH]
        cdef uint32_t places[STRETCH]
        cdef const uint32_t* starts = &self.components[0, 0]
        cdef const uint8_t* cyclic = &self.cyclic[0]
        cdef const Summary* summaries = &self.summaries[0]
        cdef size_t at, kept = 0
        cdef uint32_t upper, lower, place
        cdef int verdict
        for at in range(count):
            uppers[at], lowers[at] = starts[sources[open_places[at]]], stops[targets[open_places[at]]]
        for at in range(count):
            upper, lower, place = uppers[at], lowers[at], open_places[at]
            answers[place] |= (upper == lower) & cyclic[upper * (upper == lower)]
            uppers[kept], lowers[kept], places[kept] = upper, lower, place
            kept += (upper > lower) & (lower != 0)
        count, kept = kept, 0
        for at in range(count):
            prefetch(summaries + uppers[at])
            prefetch(summaries + lowers[at])
            prefetch(summaries + lowers[at] + 1)
        for at in range(count):
            upper, lower, place = uppers[at], lowers[at], places[at]
            verdict = compare_summaries(summaries + upper, summaries + lower, lower)
            answers[place] |= verdict & YES
            uppers[kept], lowers[kept], places[kept] = upper, lower, place
            kept += verdict >> 1
        for at in range(kept):
            prefetch(&self.hubs[0] + summaries[uppers[at]].start)
            prefetch(&self.hubs[0] + summaries[lowers[at]].split)
            prefetch(&self.hubs[0] + summaries[lowers[at] + 1].start)
        for at in range(kept):
            answers[places[at]] |= self.compare_labels(uppers[at], lowers[at])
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
        if upper < lower or lower == 0:
            return NO
        self.prefetch_label(upper)
        self.prefetch_label(lower)
        cdef int verdict = self.compare(upper, lower)
        return self.compare_labels(upper, lower) if verdict == UNDECIDED else verdict

    cdef inline int prefetch_label(self, uint32_t component) except -1 nogil:
        """Fetch about the right place now, rather than after the wait for the summary."""
        prefetch(&self.hubs[0] + self.guesses[component >> GUESS_BITS])
        prefetch(&self.hubs[0] + self.guesses[(component >> GUESS_BITS) + 1])
        return 0

    cdef inline int compare(self, uint32_t upper, uint32_t lower) except -1 nogil:
        """What the summaries of two different components say."""
        if upper < lower or lower == 0:
            return NO
        return compare_summaries(&self.summaries[upper], &self.summaries[lower], lower)

    cdef inline int compare_labels(self, uint32_t upper, uint32_t lower) except -1 nogil:
        cdef size_t left = self.summaries[upper].start, left_size = self.summaries[upper].split - left
        cdef size_t right = self.summaries[lower].split, right_size = self.summaries[lower + 1].start - right
        cdef const uint32_t* hubs = &self.hubs[0]
        cdef bint is_linked
        if self.joins_blocks:
            is_linked = join_blocks(hubs + left, left_size, hubs + right, right_size)
        else:
            is_linked = join(hubs + left, left_size, hubs + right, right_size)
        return is_linked if self.complete or is_linked or self.finished[upper] or self.finished[lower] else UNDECIDED

    cdef int meet(self, Scratch scratch, uint32_t upper, uint32_t lower) except -1 nogil:
        """Search from both ends. The labels found no walk, so none touches a finished hub."""
        cdef size_t heads[2]
        cdef Vector* queues = scratch.queues
        cdef uint32_t component, neighbour
        cdef size_t at, end, bit
        cdef const uint32_t* offsets
        cdef const uint32_t* neighbours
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
            offsets = &self.in_offsets[0] if backward else &self.out_offsets[0]
            neighbours = &self.predecessors[0] if backward else &self.successors[0]
            prefetch(neighbours + offsets[queues[backward].data[min(heads[backward] + 1, queues[backward].size - 1)]])
            tick(1)
            if component != upper and component != lower:
                verdict = self.compare(upper, component) if backward else self.compare(component, lower)
                if verdict == YES:
                    return YES
                if verdict == NO:
                    continue
            at, end = offsets[component], offsets[component + 1]
            tick(end - at)
            while at < end:
                neighbour = neighbours[at]
                at += 1
                bit = 2 * <size_t> neighbour + backward
                if is_marked(scratch.marks, bit ^ 1):
                    return YES
                if lower < neighbour < upper and not is_marked(scratch.marks, bit) and not self.finished[neighbour]:
                    prefetch(&self.summaries[neighbour])
                    prefetch(offsets + neighbour)
                    push(&queues[backward], neighbour)
                    mark(scratch.marks, bit)


cdef object traits_of_components(condensation, summaries):
    cyclic, leaving, entering = condensation.cyclic, condensation.successors.offsets, condensation.predecessors.offsets
    traits = (cyclic | (leaving[1:] > leaving[:-1])) * np.uint8(MAY_START)
    traits |= (cyclic | (entering[1:] > entering[:-1])) * np.uint8(MAY_STOP)
    # Only the top hub has the first bit in both its masks.
    cycles = summaries[np.flatnonzero(cyclic)]
    if (cycles["hubs_below"] & cycles["hubs_above"] & 1).any():
        traits |= (summaries["hubs_below"][:-1].astype(np.uint8) & 1) * np.uint8(TO_HUB)
        traits |= (summaries["hubs_above"][:-1].astype(np.uint8) & 1) * np.uint8(FROM_HUB)
    return traits


cdef inline int compare_traits(const uint8_t* traits, size_t source, size_t target, bint accepts_empty) noexcept nogil:
    cdef int both = traits[source >> 1] >> 4 * (source & 1) & traits[target >> 1] >> 4 * (target & 1) + 2 & 3
    if accepts_empty and source == target:
        return YES
    # TO_HUB is YES, and implies MAY_START, which alone is UNDECIDED.
    return both >> (both & TO_HUB)


cdef inline bint join(const uint32_t* left, size_t left_size, const uint32_t* right, size_t right_size) noexcept nogil:
    cdef const uint32_t* left_end = left + left_size
    cdef const uint32_t* right_end = right + right_size
    while left < left_end and right < right_end:
        if left[0] == right[0]:
            return True
        left, right = left + (left[0] < right[0]), right + (right[0] < left[0])
    return False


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
