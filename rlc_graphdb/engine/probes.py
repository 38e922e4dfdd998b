"""Finds a pattern's ends: by a probe, or by a guess from a key map, which saves the probe's round trip.

An answer for guessed ends has a guard. So a wrong guess makes the statement fail at once, unseen by the user, and the
probe is sent after all. Nothing is guessed in an open transaction, which that failure would end.

The guard is `"guard": 0` in the answer, and the failure is a division by zero.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import product
from math import prod
from typing import Any

from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.mirror.key_maps import KeyMap, KeyMaps, LabelKey
from rlc_graphdb.mirror.mirror import Mirror
from rlc_rewriter.plan import Lookup


def guess(lookup: Lookup, call: Call, mirror: Mirror, maps: KeyMaps) -> Steps[Rows | None]:
    """Return the ends that the key maps give. A miss counts toward loading the maps that would have served."""
    rows = guess_rows(lookup, call.parameters, maps.held.get, mirror.node_prefix)
    for missing in () if rows else keys_of(lookup):
        if load := maps.note_probe(missing, mirror):
            yield Start(load)
    return rows


def keys_of(lookup: Lookup) -> set[LabelKey]:
    return {(seek.label, seek.key) for seek in lookup.seeks}


def guess_rows(
    lookup: Lookup, parameters: Mapping[str, Any], maps: Callable[[LabelKey], KeyMap | None], prefix: str
) -> Rows | None:
    if not (lookup.seeks and (most := lookup.question.most_guesses)):
        return None
    ends = []
    for seek in lookup.seeks:
        given = seek.constant if seek.parameter is None else parameters[seek.parameter]
        values = given if seek.many else [given]
        if not isinstance(values, list | tuple) or len(values) > most:
            return None
        held = maps((seek.label, seek.key))
        ends.append([f"{prefix}{number}" for number in dict.fromkeys((held and held.numbers(values)) or ())])
    if not 0 < prod(map(len, ends)) <= most:
        return None
    return list(map(list, product(*ends)))
