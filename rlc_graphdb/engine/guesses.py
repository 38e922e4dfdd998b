"""Guesses a pair test's ends from its pins, which saves the probe's round trip.

A wrong guess costs time and nothing else: for ends that the answer lacks, the statement searches by itself.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product
from math import prod
from typing import Any

from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.sync.hints import Hints
from rlc_rewriter.plan import Pin

_MOST_GUESSES = 1000


def guess_rows(pins: tuple[Pin, ...], parameters: Mapping[str, Any], hints: Hints) -> Rows | None:
    ends = []
    for pin in pins:
        given = pin.constant if pin.parameter is None else parameters[pin.parameter]
        values = given if pin.many else [given]
        if not isinstance(values, list | tuple) or len(values) > _MOST_GUESSES:
            return None
        ends.append(hints.element_ids(pin.label, pin.key, values))
    known = [each for each in ends if each is not None]
    if len(known) < len(ends) or not 0 < prod(map(len, known)) <= _MOST_GUESSES:
        return None
    return list(map(list, product(*known)))
