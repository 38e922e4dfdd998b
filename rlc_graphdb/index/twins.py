"""Merges the components that all others see alike, such as the many leaves around a giant component."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rlc_native.components import find_twins
from rlc_native.layout import Condensation, Rows

# Merging copies the condensation, which pays only if it removes one in this many components.
_WORTHWHILE = 8


def merge_twins(condensation: Condensation) -> Condensation:
    twins = find_twins(condensation)
    kept = twins == np.arange(len(twins), dtype=np.uint32)
    if np.count_nonzero(~kept) * _WORTHWHILE < len(kept):
        return condensation
    numbers = np.cumsum(kept, dtype=np.uint32) - np.uint32(1)
    return Condensation(
        numbers.take(twins).take(condensation.components),
        condensation.first_accepting,
        condensation.cyclic[kept],
        _among(condensation.successors, kept, numbers),
        _among(condensation.predecessors, kept, numbers),
    )


def _among(rows: Rows, kept: NDArray[np.bool_], numbers: NDArray[np.uint32]) -> Rows:
    """An edge to or from a dropped twin has its like at the twin that stays."""
    stays = np.repeat(kept, np.diff(rows.offsets)) & kept.take(rows.entries)
    places = np.zeros(len(stays) + 1, np.uint32)
    np.cumsum(stays, dtype=np.uint32, out=places[1:])
    return Rows(places.take(rows.offsets[np.append(kept, True)]), numbers.take(rows.entries[stays]))
