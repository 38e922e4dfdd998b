"""Guesses a pattern's ends from its pins, which saves the probe's round trip.

An answer for guessed ends has a fuse, so a wrong guess fails at once, and the probe is sent after all.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import product
from math import prod
from typing import Any

from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.sync.hints import KeyMap
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Corridor, Pair, ShortestPaths, TargetUnion

_MOST_PAIRS = 1000
# The statement may drop a guessed end before it comes to the pattern, and all but a pair's answer take a search.
_MOST_SEARCHES = 16


def guess_rows(
    lookup: Lookup, parameters: Mapping[str, Any], maps: Callable[[tuple[str, str]], KeyMap | None], prefix: str
) -> Rows | None:
    question = lookup.question
    if not lookup.seeks or (isinstance(question, ShortestPaths | Corridor) and question.fails_on_loops):
        return None
    most = _MOST_PAIRS if isinstance(question, Pair) else 1 if isinstance(question, TargetUnion) else _MOST_SEARCHES
    ends = []
    for seek in lookup.seeks:
        given = seek.constant if seek.parameter is None else parameters[seek.parameter]
        values = given if seek.many else [given]
        if not isinstance(values, list | tuple) or len(values) > most:
            return None
        held = maps((seek.label, seek.key))
        ends.append([f"{prefix}{number}" for number in (held and held.numbers(values)) or ()])
    if not 0 < prod(map(len, ends)) <= most:
        return None
    return list(map(list, product(*ends)))
