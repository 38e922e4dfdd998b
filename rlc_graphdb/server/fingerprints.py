"""A fingerprint for each relationship type and node label, which the server and we compute alike.

It is a count, and two sums of a keyed hash of each entry's ids. The hash squares under two moduli: were it linear, two
relationships could swap their targets unnoticed. Equal ids mean an equal mirror, whether or not an id was reused.
"""

from __future__ import annotations

import secrets
from collections.abc import Mapping, Sequence

import numpy as np

from rlc_graphdb.server.columns import Ids
from rlc_graphdb.server.paging import NODES, RELATIONSHIPS, Entity, scans_by_name
from rlc_graphdb.server.transactions import Reader

Fingerprint = tuple[int, int, int]

# Primes below 2**31, and keys below 2**30, so that nothing overflows 64 bits.
_P, _Q = 2_147_483_647, 2_147_483_629
_KEYS = [2**29 + secrets.randbelow(2**29) for _ in range(4)]
_MIXED = {
    RELATIONSHIPS: "id(x) % $p * $k1 + id(a) % $p * $k2 + id(b) % $p * $k3",
    NODES: "id(x) % $p * $k1",
}
_SUMS = """ WITH name, ({} + $k0) % $p AS h WITH name, h * h % $p AS h
    RETURN name, count(*), sum(h), sum(h * h % $q)"""


def fingerprint(columns: Sequence[Ids]) -> Fingerprint:
    """Of relationships as their `Edges`, or of nodes as one column."""
    mixed = np.full(len(columns[0]), _KEYS[0], np.int64)
    for column, key in zip(columns, _KEYS[1:], strict=False):
        mixed += column % _P * key
    hashed = (mixed % _P) ** 2 % _P
    return len(hashed), int(hashed.sum()), int((hashed**2 % _Q).sum())


def unchanged(reader: Reader, entity: Entity, counts: Mapping[str, int], held: Mapping[str, Fingerprint]) -> set[str]:
    """Those of the held names that the database has just so. Only names with the right count are scanned."""
    candidates = {name: count for name, count in counts.items() if name in held and held[name][0] == count}
    same = {name for name, each in held.items() if not each[0] and name not in counts}
    keys = {f"k{place}": key for place, key in enumerate(_KEYS)}
    for match, names in scans_by_name(reader, entity, candidates):
        rows = reader.run(match + _SUMS.format(_MIXED[entity]), names=names, p=_P, q=_Q, **keys)
        same |= {name for name, *found in rows if tuple(found) == held[name]}
    return same
