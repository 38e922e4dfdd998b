"""Holds the arrays of a graph and an automaton, and the pointers into them that the kernels follow."""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t


ctypedef fused Item:
    uint8_t
    uint16_t
    uint32_t


cdef const void* address(const Item[::1] array) noexcept:
    return &array[0] if array.shape[0] else NULL


cdef Edges point_at_edges(adjacency, offsets):
    return Edges(
        <const uint32_t*> address[uint32_t](offsets),
        <const uint32_t*> address[uint32_t](adjacency.neighbours),
        <const uint16_t*> address[uint16_t](adjacency.types),
    )


@cython.final
cdef class Product:
    def __cinit__(self, outgoing, incoming, forward, backward, filters, accepts_empty, patches=()):
        # Keeps alive all that the pointers lead into.
        self.arguments = (outgoing, incoming, forward, backward, filters, accepts_empty, patches)
        self.vertex_count = patches[0].vertex_count if patches else len(outgoing.offsets) - 1
        self.state_count = len(forward.offsets) - 1
        self.accepts_empty = accepts_empty
        cdef Direction* direction
        for side, table in enumerate((forward, backward)):
            direction = &self.directions[<int> side]
            direction.edges[0] = point_at_edges(outgoing, outgoing.offsets)
            direction.edges[1] = point_at_edges(incoming, incoming.offsets)
            for kind, patch in enumerate(patches):
                direction.edges[<int> kind + 2] = point_at_edges(patch, patch.owners)
                direction.patches[<int> kind] = Patch(
                    <const uint8_t*> address[uint8_t](patch.marks),
                    <const uint32_t*> address[uint32_t](patch.owners),
                    len(patch.owners),
                )
            direction.offsets = <const uint32_t*> address[uint32_t](table.offsets)
            direction.moves = <const Move*> address[uint8_t](table.moves.view("u1"))
            direction.filters = <const uint8_t*> address[uint8_t](filters)
            direction.starts = <const uint32_t*> address[uint32_t](table.starts)
            direction.start_count = len(table.starts)

    def __reduce__(self):
        return Product, self.arguments

    @property
    def accepting(self):
        """The accepting states, ascending."""
        return self.arguments[3].starts

    @property
    def nbytes(self):
        """The size of the automaton's arrays; the graph's are not counted."""
        _, _, forward, backward, filters, _, _ = self.arguments
        return sum([array.nbytes for array in (*forward, *backward, filters)])
