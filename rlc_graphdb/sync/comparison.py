"""Compares two mirrors of the same needs, entry by entry."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from rlc_graphdb.sync.assembly import edges_of, labels_of
from rlc_graphdb.sync.columns import NO_EDGES, Ids
from rlc_graphdb.sync.mirror import Mirror


def differences(held: Mirror, true: Mirror) -> Iterator[tuple[str, int, int]]:
    """Yield each type or label that differs, with how many entries are missing from `held`, and how many are extra."""
    old, new = edges_of(held, None), edges_of(true, None)
    pairs: dict[str, tuple[Sequence[Ids], Sequence[Ids]]] = {
        f"type {name}": (old.get(name, NO_EDGES), new.get(name, NO_EDGES)) for name in sorted({*old, *new})
    }
    for label in sorted(held.needs.labels):
        pairs[f"label {label}"] = [labels_of(held, [label])[label]], [labels_of(true, [label])[label]]
    for name, (ours, theirs) in pairs.items():
        _, at_ours, at_theirs = np.intersect1d(ours[0], theirs[0], assume_unique=True, return_indices=True)
        alike = [first[at_ours] == second[at_theirs] for first, second in zip(ours, theirs, strict=True)]
        common = int(np.logical_and.reduce(alike).sum())
        if not common == len(ours[0]) == len(theirs[0]):
            yield name, len(theirs[0]) - common, len(ours[0]) - common
