"""Counts the steps that a search by depth takes to list every trail, as Neo4j's expansion does.

Time is linear in the steps. Scratch: a frame for each step of the current trail, and a small table of counters by a
hash of the edge, so that the trail is scanned only for an edge that may be on it. Parallel edges each begin a branch,
but one on the trail bars the others.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from rlc_native.budget cimport release, tick
from rlc_native.product cimport STAY, Cursor, Direction, Move, Node, Product, advance, open_cursor
from rlc_native.vector cimport Vector, reserve


cdef enum:
    COUNTER_BITS = 10
    WORDS = 10  # in a Frame
    FRAMES_PER_STEP = 16  # scanning this many costs as much as a step


cdef struct Frame:
    Cursor cursor
    uint64_t edge  # a hash of the edge that led here, or 0 if none did
    uint64_t length


def count_steps(Product product, const uint32_t[::1] sources, bint backward, uint64_t longest, uint64_t most):
    """The steps from all the sources along trails of at most `longest` edges, or `most` if there are more."""
    cdef const Direction* direction = &product.directions[backward]
    cdef Vector frames = Vector(NULL, 0, 0)
    cdef uint32_t counters[1 << COUNTER_BITS]
    cdef uint64_t steps = 0
    cdef size_t at, start
    memset(counters, 0, sizeof(counters))
    try:
        with nogil:
            for at in range(<size_t> sources.shape[0]):
                for start in range(direction.start_count if sources[at] < product.vertex_count else 0):
                    if steps < most:
                        enter(&frames, open_cursor(direction, Node(sources[at], direction.starts[start])), 0, 0)
                        steps += 1 + descend(direction, &frames, counters, longest, most - steps)
    finally:
        release(frames.data)
    return min(steps, most)


cdef inline int enter(Vector* frames, Cursor cursor, uint64_t edge, uint64_t length) except -1 nogil:
    reserve(frames, WORDS)
    (<Frame*> (frames.data + frames.size))[0] = Frame(cursor, edge, length)
    frames.size += WORDS
    return 0


cdef inline uint64_t edge_of(const Direction* direction, const Cursor* cursor, uint32_t far) noexcept nogil:
    """The same from either end."""
    cdef const Move* move = &direction.moves[cursor.next_move - 1]
    if move.kind == STAY:
        return 0
    cdef uint64_t ends = (<uint64_t> far << 32 | cursor.vertex) if move.kind else (<uint64_t> cursor.vertex << 32 | far)
    return ((ends * 0x9E3779B97F4A7C15ULL + direction.edges[cursor.table].types[cursor.at - 1]) * 0xD6E8FEB86659FD93ULL
            | 1ULL << 32)


cdef uint64_t descend(
    const Direction* direction, Vector* frames, uint32_t* counters, uint64_t longest, uint64_t most
) except? 0 nogil:
    cdef uint64_t edge, steps = 0
    cdef size_t at, depth
    cdef Frame* top
    cdef Node found
    while frames.size and steps < most:
        depth = frames.size // WORDS
        tick(1)
        top = <Frame*> frames.data + depth - 1
        if top.length >= longest or not advance(direction, &top.cursor, &found):
            counters[top.edge >> (64 - COUNTER_BITS)] -= top.edge != 0
            frames.size -= WORDS
            continue
        steps += 1
        edge = edge_of(direction, &top.cursor, found.vertex)
        if edge and counters[edge >> (64 - COUNTER_BITS)]:
            at = depth
            while at and (<Frame*> frames.data)[at - 1].edge != edge:
                at -= 1
            steps += (depth - at) // FRAMES_PER_STEP
            tick((depth - at) // FRAMES_PER_STEP)
            if at:
                continue
        counters[edge >> (64 - COUNTER_BITS)] += edge != 0
        enter(frames, open_cursor(direction, found), edge, top.length + (edge != 0))
    return steps
