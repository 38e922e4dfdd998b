"""How far the numbers of two right results may differ."""

from dataclasses import dataclass
from math import isclose

RELATIVE = ABSOLUTE = 1e-9


@dataclass(frozen=True)
class Tolerance:
    terms_cancel: bool = False
    types_tie: bool = False
    """The statement picks one of several equal numbers, such as 1 and 1.0."""

    def levelled(self, *results):
        """Return the lists of frozen rows, in which numbers that count as equal are now the same."""
        floats = set()
        for rows in results:
            _changed(tuple(rows), lambda kind, number: floats.add(number) if kind == "float" else None)
        standing_for, first = {}, None
        for number in sorted(floats):
            if first is None or not isclose(first, number, rel_tol=RELATIVE, abs_tol=ABSOLUTE * self.terms_cancel):
                first = number
            standing_for[number] = first

        def level(kind, number):
            is_float = kind == "float" or (self.types_tie and number in standing_for)
            return ("float", standing_for[number]) if is_float else (kind, number)

        return [list(_changed(tuple(rows), level)) for rows in results]


def _changed(frozen, change):
    if not isinstance(frozen, tuple):
        return frozen
    if len(frozen) == 2 and frozen[0] in ("int", "float") and isinstance(frozen[1], int | float):
        return change(*frozen)
    return tuple(_changed(each, change) for each in frozen)
