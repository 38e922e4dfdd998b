"""The product of a graph and an automaton, never stored: a cursor lists the neighbours of a (vertex, state) node."""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t


cdef enum:
    STAY = 2  # the kinds below it index Direction.edges
    SHORT_ROW = 16  # a scan of this many types beats bisection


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
    cdef const Patch* patch = &direction.patches[move.kind]
    cdef uint32_t start, vertex = cursor.vertex
    if is_patched(patch, vertex):
        cursor.table, start, cursor.end = move.kind + 2, first_from(patch, vertex), first_from(patch, vertex + 1)
    else:
        cursor.table = move.kind
        start, cursor.end = direction.edges[move.kind].offsets[vertex], direction.edges[move.kind].offsets[vertex + 1]
    cursor.at = first_of_type(direction.edges[cursor.table].types, start, cursor.end, move.low)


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
