"""Cuts a Bolt stream into messages, and finds a message's fields. Both take linear time and decode no value."""

cimport cython
from libc.stdint cimport uint8_t, uint64_t


cdef enum:
    RECORD = 0x71
    DEEPEST = 256

MAX_DEPTH = DEEPEST


class Malformed(ValueError):
    """The peer's bytes are no Bolt, or pass a limit."""


@cython.final
cdef class Framer:
    """With `streams`, records and keep-alives are handed on as they come, in runs that need not be whole."""

    cdef bint streams, in_message, in_record
    cdef size_t most, left  # `left` is what is still to come of the chunk
    cdef int half  # the first byte of a chunk's header, or -1
    cdef bytearray held

    def __cinit__(self, bint streams, size_t most):
        self.streams, self.most, self.half, self.held = streams, most, -1, bytearray()

    @property
    def between_messages(self):
        return not self.in_message and self.half < 0

    def feed(self, bytes data not None):
        """Return each message that is now whole as its signature and its bytes, still in chunks."""
        cdef const uint8_t* raw = data
        cdef size_t at = 0, start = 0, size, end = len(data)
        cdef bint in_run = self.in_record
        cdef list found = []
        while at < end:
            if self.left:
                size = min(self.left, end - at)
                at += size
                self.left -= size
                continue
            if not self.in_message and self.half < 0:
                size = raw[at] << 8 | raw[at + 1] if at + 2 <= end else 1
                self.in_record = self.streams and (size == 0 or (size > 1 and at + 4 <= end and raw[at + 3] == RECORD))
                if in_run and not self.in_record:
                    found.append((RECORD, data[start:at]))
                if not in_run or not self.in_record:
                    start = at
                in_run = self.in_record
            if self.half < 0:
                self.half = raw[at]
                at += 1
                continue
            self.left, self.half = self.half << 8 | raw[at], -1
            at += 1
            if self.left == 0 and not self.in_record:
                self.finish(data[start:at], found)
                start = at
            self.in_message = self.left != 0
        if in_run:
            found.append((RECORD, data[start:]))
        elif start < end:
            self.hold(data[start:])
        self.in_record = in_run and not self.between_messages
        return found

    cdef int hold(self, bytes piece) except -1:
        if len(self.held) + len(piece) > self.most:
            raise Malformed(f"a message is longer than {self.most:,} bytes")
        self.held += piece
        return 0

    cdef int finish(self, bytes framed, list found) except -1:
        if self.held or len(framed) > self.most:
            self.hold(framed)
            framed = bytes(self.held)
            self.held = bytearray()
        if len(framed) == 2:
            if self.streams:
                found.append((RECORD, framed))
            return 0
        head = framed[2:4] if framed[0] or framed[1] > 1 else body_of(framed)
        if len(head) < 2 or head[0] >> 4 != 0xB:
            raise Malformed("a message is no structure")
        found.append((head[1], framed))
        return 0


def body_of(bytes framed not None):
    """A message that a `Framer` gave, without its chunks' headers."""
    cdef const uint8_t* raw = framed
    cdef size_t size, at = 0, end = len(framed)
    cdef list chunks = []
    while at + 2 < end:
        size = raw[at] << 8 | raw[at + 1]
        chunks.append(framed[at + 2:at + 2 + size])
        at += 2 + size
    return b"".join(chunks)


def fields(bytes body not None):
    """The offset of each field of a message, and then its end. Checks that all is well formed, and not too deep."""
    cdef const uint8_t* raw = body
    cdef size_t at = 0, width, end = len(body)
    cdef uint64_t size, inner
    cdef uint64_t to_come[DEEPEST + 1]  # by depth, how many values
    cdef int depth = 0
    cdef uint8_t marker
    cdef list offsets = []
    to_come[0] = 1
    while depth >= 0:
        if to_come[depth] == 0:
            depth -= 1
            continue
        if at >= end:
            raise Malformed("a message ends inside a value")
        if depth == 1:
            offsets.append(at)
        to_come[depth] -= 1
        marker, size, inner = raw[at], 0, 0
        at += 1
        if marker < 0x80 or marker >= 0xF0 or marker == 0xC0 or marker == 0xC2 or marker == 0xC3:
            continue
        if marker < 0x90:
            size = marker & 15
        elif marker < 0xB0:
            inner = (marker & 15) << (marker >= 0xA0)
        elif marker < 0xC0:
            size, inner = 1, marker & 15
        elif marker == 0xC1 or marker == 0xE0:
            size = 8 if marker == 0xC1 else 16
        elif 0xC8 <= marker <= 0xCB:
            size = 1 << (marker & 3)
        elif 0xCC <= marker <= 0xDA and marker & 3 != 3:
            width = 1 << (marker & 3)
            if width > end - at:
                raise Malformed("a message ends inside a value")
            for _ in range(width):
                size = size << 8 | raw[at]
                at += 1
            if marker >= 0xD4:
                size, inner = 0, size << (marker >= 0xD8)
        else:
            raise Malformed(f"a value has the unknown marker {marker:02X}")
        if size > end - at:
            raise Malformed("a message ends inside a value")
        at += size
        if inner:
            if depth == DEEPEST:
                raise Malformed(f"a message is nested more than {MAX_DEPTH} deep")
            depth += 1
            to_come[depth] = inner
    if at != end:
        raise Malformed("a message goes on after its last field")
    offsets.append(end)
    return offsets
