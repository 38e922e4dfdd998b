"""What the kernels for paths share: the graph that they search, the path so far, their output and their steps."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t

from rlc_native.vector cimport Vector, reserve


cdef enum:
    FAR = 0x7FFFFFFF  # the distance of a node that leads to no goal, and the edge of a path's first frame
    BUCKETS = 8
    MEETS_UP_TO = 16  # half of a longer bound reaches as much of most graphs as the whole does
    FRAME_WORDS = 5


cdef enum Mode:
    WALK
    TRAIL
    ACYCLIC
    SIMPLE


cdef struct Arc:
    uint32_t head
    uint32_t edge


cdef struct Frame:
    uint32_t node
    uint32_t edge  # that led here
    uint32_t at  # at..end are the arcs yet to try
    uint32_t end
    uint32_t beyond  # the least length past the bound that a path through here may have


@cython.final
cdef class Work:
    cdef readonly uint64_t steps
    cdef uint64_t due, most
    cdef int check(self) except -1 nogil


@cython.final
cdef class PathBuffer:
    cdef Vector rows, edges, summaries
    cdef readonly size_t size
    cdef size_t most
    cdef int put(self, uint32_t origin, uint32_t goal, uint32_t length, uint64_t count) except -1 nogil
    cdef int put_words(self, const void* summary, size_t size) except -1 nogil


@cython.final
cdef class ProductGraph:
    cdef const uint32_t[::1] vertices, offsets, back_offsets
    cdef uint32_t[:, ::1] pairs, back_pairs
    cdef Arc* arcs
    cdef object turned
    cdef uint32_t[::1] left, queue, ordered_for
    cdef uint32_t[:, ::1] trace
    cdef uint8_t[::1] used
    cdef Vector frames, spare
    cdef size_t depth, reached
    cdef uint32_t aims, traces, origin
    cdef readonly uint32_t longest
    cdef Mode mode
    cdef Work work
    cdef Py_ssize_t pull(self) except -1 nogil
    cdef int spread(self, const uint32_t[::1] seeds, uint32_t radius) except -1 nogil
    cdef int sort_arcs(self, uint32_t node) except -1 nogil
    cdef uint32_t nearest(self, uint32_t node, uint32_t least, uint32_t shunned, const Vector* bans) except? 0 nogil


cdef inline int spend(Work work, uint64_t steps) except -1 nogil:
    """A `tick` that also counts towards the limit of the search."""
    work.steps += steps
    return work.check() if work.steps >= work.due else 0


cdef inline int order(ProductGraph graph, uint32_t node) except -1 nogil:
    return 0 if graph.ordered_for[node] == graph.aims else graph.sort_arcs(node)


cdef inline uint32_t bucket_of(ProductGraph graph, uint32_t tail, uint32_t head) noexcept nogil:
    """Arcs are in the order of these. Only those of the last but one differ in the distance that they leave."""
    if graph.left[head] == FAR:
        return BUCKETS - 1
    return min(graph.left[head] + 1 - graph.left[tail], <uint32_t> BUCKETS - 2)


cdef inline Frame* frame_at(ProductGraph graph, size_t depth) noexcept nogil:
    return <Frame*> graph.frames.data + depth


cdef inline bint is_taken(ProductGraph graph, Arc arc) noexcept nogil:
    """Whether the path so far bars the arc."""
    if graph.mode == TRAIL:
        return graph.used[arc.edge]
    return graph.mode != WALK and graph.used[graph.vertices[arc.head]]


cdef inline void mark_frame(ProductGraph graph, size_t depth, bint is_used) noexcept nogil:
    cdef const Frame* frame = frame_at(graph, depth)
    if graph.mode == TRAIL:
        if depth:
            graph.used[frame.edge] = is_used
    elif graph.mode == ACYCLIC or (graph.mode == SIMPLE and graph.vertices[frame.node] != graph.origin):
        graph.used[graph.vertices[frame.node]] = is_used


cdef inline int enter(ProductGraph graph, uint32_t node, uint32_t edge) except -1 nogil:
    """A simple path that has come back to its origin goes no further."""
    cdef bint is_closed = graph.mode == SIMPLE and graph.depth and graph.vertices[node] == graph.origin
    order(graph, node)
    graph.frames.size = FRAME_WORDS * graph.depth
    reserve(&graph.frames, FRAME_WORDS)
    frame_at(graph, graph.depth)[0] = Frame(
        node, edge, graph.offsets[node + is_closed], graph.offsets[node + 1], FAR
    )
    mark_frame(graph, graph.depth, True)
    graph.depth += 1
    return 0


cdef inline void leave(ProductGraph graph) noexcept nogil:
    graph.depth -= 1
    mark_frame(graph, graph.depth, False)


cdef inline bint next_arc(ProductGraph graph, uint32_t length, uint32_t bound, Arc* found) noexcept nogil:
    """Find the last frame's next arc that may lead to a goal within the bound. With it, the path has `length` edges."""
    cdef Frame* top = frame_at(graph, graph.depth - 1)
    cdef uint32_t left
    while top.at < top.end:
        found[0] = graph.arcs[top.at]
        left = graph.left[found.head]
        top.at += 1
        if left == FAR:
            break
        if length + left <= bound:
            if not is_taken(graph, found[0]):
                return True
        else:
            top.beyond = min(top.beyond, length + left)
            if bucket_of(graph, top.node, found.head) < BUCKETS - 2:
                break
    top.at = top.end
    return False


cdef inline size_t end_of_origin(ProductGraph graph, const uint32_t[::1] seeds, size_t at) noexcept nogil:
    """Seeds of one vertex stand together."""
    cdef uint32_t vertex = graph.vertices[seeds[at]]
    while at < <size_t> seeds.shape[0] and graph.vertices[seeds[at]] == vertex:
        at += 1
    return at
