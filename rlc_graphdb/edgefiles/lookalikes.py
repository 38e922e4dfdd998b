"""Finds names that are probably not what their file's author meant, though nothing forbids them."""

import re
import reprlib
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import filterfalse

from rlc_graphdb.edgefiles.numbered import NumberedEdges

_HIDDEN = re.compile(r"[\x00-\x1f\x7f\xa0\u200b\ufeff]")
# What a spreadsheet makes of a whole number: 12.0, 1.2E+15, or 1,234.
_FORMATTED = re.compile(r"-?(\d+[.,]0+|\d([.,]\d+)?E\+\d+|\d{1,3}(,\d{3})+|\d{1,3}([. ]\d{3}){1,2})")
_TOTALS = ("total", "totals", "grand total", "sum")


def doubts(edges: NumberedEdges) -> Iterator[str]:
    """Yield at most one remark for each cause and kind of name."""
    for kind, names in (("keys", edges.nodes), ("types", edges.type_names)):
        # Millions of names pass here, so each test is run only on those that a quicker one leaves.
        odd = list(filterfalse(str.isalnum, names))
        if hidden := [
            name for name in odd if name != name.strip() or (not name.isprintable() and _HIDDEN.search(name))
        ]:
            yield f"{kind} with outer spaces or control characters: {len(hidden):,}, such as {reprlib.repr(hidden[0])}"
        if number := next(filter(_FORMATTED.fullmatch, odd), None):
            yield f"{kind} that look like numbers formatted by a spreadsheet, such as {reprlib.repr(number)}"
        if twins := _twins(filterfalse(str.isascii, names), names, partial(unicodedata.normalize, "NFKC")):
            yield f"{kind} that differ only in their Unicode form, such as {twins}"
    if twins := _twins(edges.type_names, (), lambda name: name.casefold().removesuffix(".")):
        yield f"types that differ only in letter case or a full stop, such as {twins}"
    for ends in (edges.sources, edges.targets):
        if edges.nodes[ends[-1]].casefold() in _TOTALS and ends[-1] not in ends[:-1]:
            yield f"the key {edges.nodes[ends[-1]]!r} in its last row, which may be a row of totals"


def _twins(names: Iterable[str], others: Iterable[str], form: Callable[[str], str]) -> str | None:
    """Two names of one form, or a name and its form if that is among `others`."""
    spellings: dict[str, str] = {}
    for name in names:
        if (twin := spellings.setdefault(form(name), name)) != name:
            return f"{twin!a} and {name!a}"
    for other in others if spellings else ():
        if (twin := spellings.get(other, other)) != other:
            return f"{other!a} and {twin!a}"
    return None
