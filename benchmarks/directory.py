"""A made-up directory of 30,000 users, computers, groups and units, with 200,000 relationships.

Groups nest eight deep, and a few memberships lead back down, which makes rings. Popular groups have many members.
"""

from itertools import pairwise

import neo4j
import numpy as np
from numpy.typing import NDArray

SIZES = {"User": 17_000, "Computer": 8_000, "Group": 4_800, "OU": 200}
_DEPTH, _RINGS, _BATCH = 8, 12, 50_000
_NODES = """
    UNWIND range($first, $last) AS key CREATE (n:Base:%s {key: key, name: $prefix + key, objectid: 'S-1-5-21-' + key})
    SET n.enabled = key %% 10 > 0, n.tags = CASE WHEN key %% 997 = 0 THEN 'owned' END"""
_EDGES = """
    UNWIND range(0, size($sources) - 1) AS i MATCH (s:Base {key: $sources[i]}), (t:Base {key: $targets[i]})
    CREATE (s)-[:%s]->(t)"""
_TIER_ZERO = """
    MATCH (n:Base) WHERE n.key IN $keys SET n.tags = 'tier_0'
    WITH n WHERE n:Group SET n.name = 'ADMINS-' + n.key, n.objectid = n.objectid + '-512'"""

Keys = NDArray[np.int64]


def load_directory(driver: neo4j.Driver) -> None:
    driver.execute_query("CREATE CONSTRAINT FOR (n:Base) REQUIRE n.key IS UNIQUE")
    driver.execute_query("CREATE CONSTRAINT FOR (n:Base) REQUIRE n.objectid IS UNIQUE")
    kinds = np.split(np.arange(sum(SIZES.values())), np.cumsum(list(SIZES.values()))[:-1])
    for label, keys in zip(SIZES, kinds, strict=True):
        driver.execute_query(_NODES % label, first=int(keys[0]), last=int(keys[-1]), prefix=f"{label.upper()}-")
    _, computers, groups, _ = kinds
    driver.execute_query(_TIER_ZERO, keys=[*groups[-5:].tolist(), *computers[:10].tolist()])
    for name, sources, targets in _relationships(*kinds):
        for rows in np.array_split(np.arange(len(sources)), len(sources) // _BATCH + 1):
            driver.execute_query(_EDGES % name, sources=sources[rows].tolist(), targets=targets[rows].tolist())


def _relationships(users: Keys, computers: Keys, groups: Keys, units: Keys) -> list[tuple[str, Keys, Keys]]:
    random = np.random.default_rng(0)

    def popular(keys: Keys, count: int) -> Keys:
        return keys[(len(keys) * random.random(count) ** 2).astype(np.int64)]

    def between(sources: Keys, targets: Keys, count: int) -> tuple[Keys, Keys]:
        return random.choice(sources, count), popular(targets, count)

    levels, everything = np.array_split(groups, _DEPTH), np.concatenate([users, computers, groups])
    nested = [between(lower, upper, 2 * len(lower)) for lower, upper in pairwise(levels)]
    members, holders = nested[3]
    fixed = [
        *(("MemberOf", *each) for each in nested),
        ("MemberOf", holders[-_RINGS:], members[-_RINGS:]),
        ("MemberOf", *between(computers, groups[: len(groups) // 2], 16_000)),
        ("AdminTo", *between(groups, computers, 24_000)),
        ("HasSession", *between(computers, users, 12_000)),
        ("GenericAll", *between(groups, random.permutation(everything), 10_000)),
        ("Contains", random.choice(units, len(everything)), everything),
        ("Contains", units[(np.arange(1, len(units)) - 1) // 4], units[1:]),
    ]
    rest = 200_000 - sum(len(sources) for _, sources, _ in fixed)
    return [*fixed, ("MemberOf", *between(users, groups[: len(groups) // 2], rest))]
