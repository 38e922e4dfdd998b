"""The product of a graph and an automaton, never stored: a cursor lists the neighbours of a (vertex, state) node."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t

from rlc_native.prefetch cimport prefetch
from rlc_native.vector cimport Vector


cdef enum:
    STAY = 2  # the kinds below it index Direction.edges
    SHORT_ROW = 16  # a scan of this many types beats bisection
    LAST_TYPE = 0xFFFF  # as the `high` of a move, this leaves no type out
    AHEAD = 8  # how many nodes before its turn a row is prefetched


cdef struct Move:
    int64_t filter
    uint32_t kind
    uint32_t state
    uint32_t low
    uint32_t high


cdef struct Edges:
    const uint32_t* offsets
    const uint32_t* neighbours
    const uint16_t* types


cdef struct Patch:
    const uint8_t* marks  # NULL if there is no patch
    const uint32_t* owners
    uint32_t size


cdef struct Direction:
    Edges edges[4]  # outgoing, incoming, and the rows of their patches
    Patch patches[2]
    const uint32_t* offsets
    const Move* moves
    const uint8_t* filters
    const uint32_t* starts
    size_t start_count


cdef struct Node:
    uint32_t vertex
    uint32_t state


cdef struct Cursor:
    uint32_t vertex
    uint32_t next_move
    uint32_t last_move
    uint32_t at  # at..end is what is left of the row, for the move before next_move
    uint32_t end
    uint32_t table  # which of Direction.edges holds the row


cdef struct Row:
    const Edges* edges
    uint32_t at
    uint32_t end
    uint32_t table


@cython.final
cdef class Product:
    cdef Direction directions[2]  # forward, backward
    cdef readonly size_t vertex_count
    cdef readonly size_t state_count
    cdef readonly bint accepts_empty
    cdef tuple arguments


cdef inline Edges edges_of(adjacency) except *:
    """The adjacency must outlive them."""
    cdef const uint32_t[::1] offsets = adjacency.offsets, neighbours = adjacency.neighbours
    cdef const uint16_t[::1] types = adjacency.types
    if neighbours.shape[0] == 0:
        return Edges(&offsets[0], NULL, NULL)
    return Edges(&offsets[0], &neighbours[0], &types[0])


cdef inline Cursor open_cursor(const Direction* direction, Node node) noexcept nogil:
    return Cursor(node.vertex, direction.offsets[node.state], direction.offsets[node.state + 1], 0, 0, 0)


cdef inline uint32_t first_of_type(const uint16_t* types, uint32_t at, uint32_t end, uint32_t low) noexcept nogil:
    cdef uint32_t middle
    while end - at > SHORT_ROW:
        middle = at + (end - at) // 2
        if types[middle] < low:
            at = middle + 1
        else:
            end = middle
    while at < end and types[at] < low:
        at += 1
    return at


cdef inline uint32_t first_from(const Patch* patch, uint32_t owner) noexcept nogil:
    cdef uint32_t middle, at = 0, end = patch.size
    while at < end:
        middle = at + (end - at) // 2
        if patch.owners[middle] < owner:
            at = middle + 1
        else:
            end = middle
    return at


cdef inline bint is_patched(const Patch* patch, uint32_t vertex) noexcept nogil:
    return patch.marks != NULL and patch.marks[vertex >> 3] >> (vertex & 7) & 1


cdef inline void open_row(const Direction* direction, const Move* move, Cursor* cursor) noexcept nogil:
    """Set the cursor on the first edge of its vertex that the move may follow."""
    cdef uint32_t kind = move.kind & 1, vertex = cursor.vertex
    cdef const Patch* patch = &direction.patches[kind]
    if is_patched(patch, vertex):
        cursor.table, cursor.at, cursor.end = kind + 2, first_from(patch, vertex), first_from(patch, vertex + 1)
    else:
        cursor.table = kind
        cursor.at, cursor.end = direction.edges[kind].offsets[vertex], direction.edges[kind].offsets[vertex + 1]
    if move.low:
        cursor.at = first_of_type(direction.edges[cursor.table].types, cursor.at, cursor.end, move.low)


cdef inline Row row_of(const Direction* direction, const Move* move, uint32_t vertex) noexcept nogil:
    """Return the vertex's edges whose types are within the move's range. A node test has none."""
    cdef Cursor cursor
    if move.kind == STAY:
        return Row(&direction.edges[0], 0, 0, 0)
    cursor.vertex = vertex
    open_row(direction, move, &cursor)
    if move.high != LAST_TYPE:
        cursor.end = first_of_type(direction.edges[cursor.table].types, cursor.at, cursor.end, move.high + 1)
    return Row(&direction.edges[cursor.table], cursor.at, cursor.end, cursor.table)


cdef inline bint takes_whole_rows(const Direction* direction, const Move* move) noexcept nogil:
    """If so, a hot loop may call `whole_row`, which unlike `row_of` is small enough for the compiler to inline."""
    return move.kind != STAY and not move.low and move.high == LAST_TYPE and direction.patches[0].marks == NULL


cdef inline Row whole_row(const Direction* direction, const Move* move, uint32_t vertex) noexcept nogil:
    cdef const Edges* edges = &direction.edges[move.kind & 1]
    return Row(edges, edges.offsets[vertex], edges.offsets[vertex + 1], move.kind & 1)


cdef inline bint admits(const Direction* direction, const Move* move, const Row* row, size_t edge) noexcept nogil:
    return move.filter < 0 or direction.filters[move.filter + row.edges.types[edge]]


cdef inline size_t node_count(const Vector* queue) noexcept nogil:
    return queue.size // 2


cdef inline Node node_at(const Vector* queue, size_t at) noexcept nogil:
    return Node(queue.data[2 * at], queue.data[2 * at + 1])


cdef inline void prefetch_rows(const Direction* direction, const Vector* queue, size_t head) noexcept nogil:
    """Fetch the offsets of a node far ahead in the queue, and with offsets so fetched, the row of a nearer one."""
    if head + 2 * AHEAD >= node_count(queue):
        return
    cdef Node near = node_at(queue, head + AHEAD)
    cdef const Move* move = direction.moves + direction.offsets[near.state]
    if move == direction.moves + direction.offsets[near.state + 1]:
        return
    cdef const Edges* edges = &direction.edges[move.kind & 1]
    if is_patched(&direction.patches[move.kind & 1], near.vertex):
        return
    if move.low or move.high != LAST_TYPE:
        prefetch(edges.types + edges.offsets[near.vertex])
    prefetch(edges.neighbours + edges.offsets[near.vertex])
    prefetch(edges.offsets + node_at(queue, head + 2 * AHEAD).vertex)


cdef inline bint advance(const Direction* direction, Cursor* cursor, Node* found) noexcept nogil:
    """Put the next neighbour in `found`, or return false when there is none left."""
    cdef const Move* move
    cdef const Edges* edges
    cdef uint32_t kind
    while True:
        if cursor.at < cursor.end:
            move = &direction.moves[cursor.next_move - 1]
            edges = &direction.edges[cursor.table]
            while cursor.at < cursor.end:
                kind = edges.types[cursor.at]
                if kind > move.high:
                    break
                cursor.at += 1
                if move.filter < 0 or direction.filters[move.filter + kind]:
                    found[0] = Node(edges.neighbours[cursor.at - 1], move.state)
                    return True
            cursor.end = 0
        if cursor.next_move == cursor.last_move:
            return False
        move = &direction.moves[cursor.next_move]
        cursor.next_move += 1
        if move.kind != STAY:
            open_row(direction, move, cursor)
        elif direction.filters[move.filter + cursor.vertex]:
            found[0] = Node(cursor.vertex, move.state)
            return True
