"""Finds the name that a mistyped one was meant to be, among millions."""

from collections.abc import Hashable, Iterable
from difflib import get_close_matches
from heapq import nsmallest

# difflib takes tens of microseconds for each name, and time quadratic in its length.
_MOST_COMPARED = 2_000
_LONGEST = 500


def nearest_name(name: str, known: Iterable[Hashable]) -> str | None:
    """The closest of the strings in `known`, letter case aside, or None if none is close."""
    wanted = name.casefold()
    if len(wanted) > _LONGEST:
        return None
    folded = {key.casefold(): key for key in known if isinstance(key, str)}
    if wanted in folded:
        return folded[wanted]
    # A slip spoils at most two of these pieces, so the name that was meant is among those that have the most.
    size = max(1, len(wanted) // 6)
    pieces = [wanted[start : start + 2 * size] for start in range(0, len(wanted), size)]
    likely = nsmallest(
        _MOST_COMPARED, folded, lambda key: abs(len(key) - len(wanted)) - sum(map(key.__contains__, pieces))
    )
    close = get_close_matches(wanted, likely, 1)
    return folded[close[0]] if close else None
