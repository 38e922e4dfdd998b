"""Names for the variables and parameters that a rewrite introduces."""

from __future__ import annotations

from collections.abc import Iterable


class Names:
    """Gives names that differ from each other and from all of the user's. None needs quoting."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._count = 0

    def fresh(self, role: str) -> str:
        while True:
            self._count += 1
            name = f"rlc_{role}{self._count}"
            if name not in self._taken:
                return name
