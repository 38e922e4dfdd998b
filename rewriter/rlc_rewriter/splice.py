"""Makes new text of our own words and spans of the user's, and remembers where each span came from."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from rlc_rewriter.cypher.syntax import Node

Piece: TypeAlias = str | Node
Pieces: TypeAlias = Sequence[Piece]


@dataclass(frozen=True, slots=True, eq=False)
class Edit:
    """Replaces a span wherever it is copied. The replacement may itself copy the span, or parts of it."""

    span: Node
    pieces: Pieces
    inner: tuple[Edit, ...] = ()
    """Edits that hold only inside these pieces."""


@dataclass(frozen=True, slots=True)
class Spliced:
    text: str
    copies: list[tuple[int, int, int]]
    """For each copied span, in order: its offset in `text`, its offset in the source, and its length."""

    def source_offset(self, offset: int) -> int | None:
        """Where a character of `text` stands in the source, or None if it is one of ours."""
        position = bisect_right(self.copies, offset, key=lambda copy: copy[0]) - 1
        if position < 0:
            return None
        start, origin, length = self.copies[position]
        return origin + offset - start if offset < start + length else None


def joined(separator: str, parts: Iterable[Pieces]) -> list[Piece]:
    pieces: list[Piece] = []
    for part in parts:
        pieces += (separator, *part)
    return pieces[1:]


def splice(source: str, pieces: Pieces, edits: Sequence[Edit]) -> Spliced:
    """Write the pieces out. Of edits to one span, the earlier wraps the later."""
    output: list[str] = []
    copies: list[tuple[int, int, int]] = []
    length = 0

    def copy(start: int, end: int) -> None:
        nonlocal length
        copies.append((length, start, end - start))
        output.append(source[start:end])
        length += end - start

    def write(pieces: Pieces, edits: list[Edit]) -> None:
        nonlocal length
        for piece in pieces:
            if isinstance(piece, str):
                # Neo4j's cache of plans drops leading space, and then miscounts the offsets of notifications.
                output.append(piece if length else piece.lstrip())
                length += len(output[-1])
                continue
            if hasattr(piece, "pieces"):
                write(piece.pieces, edits)
                continue
            position = piece.start
            for edit in edits:
                if position <= edit.span.start and edit.span.end <= piece.end:
                    copy(position, edit.span.start)
                    write(edit.pieces, _in_order([*(other for other in edits if other is not edit), *edit.inner]))
                    position = edit.span.end
            copy(position, piece.end)

    write(pieces, _in_order(edits))
    return Spliced("".join(output), copies)


def _in_order(edits: Sequence[Edit]) -> list[Edit]:
    return sorted(dict.fromkeys(edits), key=lambda edit: (edit.span.start, -edit.span.end))
