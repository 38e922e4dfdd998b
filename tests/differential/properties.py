"""The properties that statements compute with. Nodes and relationships have the same ones, some clean and some not."""

from datetime import date, datetime, timedelta
from math import inf, nan

import pytz
from neo4j.time import Duration

_MORNING = datetime(2024, 3, 30, 9)
_MOMENTS = [_MORNING + timedelta(seconds=each) for each in (0, 0.4, 59.7, 60, 60.4, 3600, 7200, 84_600, 86_400, 3e5)]
# Berlin's clocks go forward in the night after that morning.
_ZONES = [pytz.utc, pytz.FixedOffset(120), pytz.timezone("Europe/Berlin")]
_DAYS = [date(2024, 1, 29) + timedelta(days) for days in (0, 1, 2, 3, 5, 31, 32, 60)]
_IN_UTC = [pytz.utc.localize(each) for each in _MOMENTS]

# No sum or product of the floats of `cost`, `share` or `mixed` equals an integer that it could be compared with.
POOLS = {
    "qty": [1, 1, 2, 3, 4],
    "time": list(range(12)),
    "cost": [0.1, 0.2, 0.3, 0.7, 1.3, 2.25, 7.1],
    "share": [0.1, 0.25, 0.5, 0.5, 0.75, 0.9],
    "gain": [-4, -2, -1, 0, 0, 1, 2, 3, 6],
    "delta": [-2.5, -0.3, -0.0, 0.0, 0.1, 0.2, 1.0, 4.5],
    "sparse": [None, None, 0, 1, 2, 3, 5, 8],
    "mixed": [1, 2, 3, 5, 0.371, 1.413, 2.737],
    "twins": [0, 0.0, 1, 1.0, 2, 2.0, 2.5],
    "undefined": [nan, 0.25, 0.5, 1.5, 2.5, 3.5],
    "endless": [inf, -inf, 0.0, 0.5, 1.5, 2.5, 3.5],
    "huge": [1, 2, 3, 2**31, 2**53, 2**53 + 1, 2**62, 2**63 - 1],
    "anything": [None, 1, 2, 3, 2.5, 4, "2", "b", True, _DAYS[0]],
    "word": ["", "a", "ab", "b", "B", "é", "\uffee", "\U0001f600"],
    "day": _DAYS,
    "local": _MOMENTS,
    "utc": _IN_UTC,
    "zoned": [each.astimezone(zone) for each in _IN_UTC for zone in _ZONES],
    "moment": [None, *_DAYS[-2:], *_MOMENTS[:3], *_IN_UTC[:3]],
    "span": [Duration(seconds=30), Duration(hours=1), Duration(hours=24), Duration(days=1), Duration(months=1)],
}
_LIMITS = [0, 1, 2, 3, 5, 8, 12, 20, 0.05, 0.3, 0.6, 2.5, 6.0] * 3 + [-1, None, nan, inf, 2**63 - 1, "3"]


def limits(chance):
    """Return the parameters that only statements about values read."""
    return {"limit": chance.choice(_LIMITS), "k": chance.choice([0, 1, 1, 2, 3, 7])}


def load_properties(driver, chance):
    """Give every node and relationship its properties, and each relationship an `id` that orders tied paths."""
    nodes, edges = driver.execute_query("RETURN COUNT { () }, COUNT { ()-->() }").records[0]
    rows = [{name: chance.choice(pool) for name, pool in POOLS.items()} for _ in range(nodes + edges)]
    driver.execute_query("MATCH (n) SET n += $rows[n.key]", rows=rows[:nodes])
    driver.execute_query(
        """MATCH (a)-[r]->(b) WITH r ORDER BY a.key, b.key, type(r), r.w WITH collect(r) AS rs
        UNWIND range(0, size(rs) - 1) AS id WITH id, rs[id] AS r SET r += $rows[id], r.id = id""",
        rows=rows[nodes:],
    )


def described(driver, text):
    """List the values of the properties that the statement reads, for the report of a difference."""
    names = [name for name in POOLS if f".{name}" in text]
    rows = driver.execute_query(
        """MATCH (n) RETURN toString(n.key) AS element, [name IN $names | toString(n[name])] AS found UNION ALL
        MATCH (a)-[r]->(b)
        RETURN a.key + '-' + type(r) + r.w + '->' + b.key AS element, [name IN $names | toString(r[name])] AS found""",
        names=names,
    ).records
    return f"{names}: " + "; ".join(f"{element} {' '.join(map(str, found))}" for element, found in rows)
