"""Splits the reading of relationships by type, or of nodes by label, into pages of bounded size.

A page is a range of ids, so no concurrent write can shift it. It is read in one of two ways:

- A *seek* looks up every id of the range, used or not. It needs no index, and serves any number of names at once.
- A *scan* goes through one name's entries in the token lookup index and keeps those in the range. It touches nothing
  else, but each page repeats it, so it is quadratic in the name's count.

A *survey* first finds the ranges that are in use, since deletes leave gaps. The counts choose the cheaper way.

Enterprise's block format spreads relationship ids over 63 bits, so that hardly two share a range. A page is then a
range of start nodes, whose ids are dense there. What no range can split, such as a hub's relationships, is split into
*shares* by the remainder of each id. Every share repeats the whole search, and no write can shift one either.

Such sparse ids are tested only on Community, with rewritten ids.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from rlc_graphdb.server.transactions import Reader
from rlc_rewriter.cypher.names import quote

PAGE_SIZE = 1 << 18
# A survey counts the ids in each bucket of this many. No page is smaller.
BUCKET_SIZE = 1 << 12
# No store with dense ids comes to this one, so a survey need not count in buckets past it.
SPARSE_ID = 1 << 36
# Costs, in units of one scanned entry (about 0.15 microseconds).
SEEK_COST = 2.5
ROUND_TRIP_COST = 10_000
PLANNING_COST = 100_000

_COUNTS_PER_QUERY = 32
# A page of start nodes looks up at most this many for each relationship that it may hold.
_NODES_PER_RELATIONSHIP = 8
_LAST_ID = 2**63 - 1
# Ids that differ only in their high bits have different remainders by a prime.
_SHARE = " WITH * WHERE id(x) % 1000003 % $shares = $share"
_FROM_NODES = "MATCH (a) WHERE id(a) IN range($first_node, $last_node) MATCH (a)-[x]->(b)"


@dataclass(frozen=True)
class Entity:
    """How Cypher spells relationships or nodes. The entity is `x`, and a relationship runs from `a` to `b`."""

    pattern: str
    has_name: str
    scan_operator: str
    bind_name: str
    """Clauses that give each of the entity's `$names` as `name`."""

    def match(self, name: str | None = None) -> str:
        return "MATCH " + self.pattern.format("" if name is None else f":{quote(name)}")

    def scan(self, name: str) -> str:
        # Left alone, the planner may expand from every node instead.
        return f"{self.match(name)} USING SCAN x:{quote(name)}"


RELATIONSHIPS = Entity(
    pattern="(a)-[x{}]->(b)",
    has_name="type(x) IN $names",
    scan_operator="RelationshipTypeScan",
    bind_name="WITH *, type(x) AS name WHERE name IN $names",
)
NODES = Entity(
    pattern="(x{})",
    has_name="any(label IN labels(x) WHERE label IN $names)",
    scan_operator="NodeByLabelScan",
    bind_name="UNWIND labels(x) AS name WITH * WHERE name IN $names",
)


@dataclass(frozen=True)
class ExportPage:
    """`match` binds `x` to the page's entities, given `parameters`. Without `names`, some may have no wanted name.

    Their ids lie between `first` and `last`.
    """

    match: str
    first: int
    last: int
    names: list[str] | None = None
    more_parameters: Mapping[str, int] = field(default_factory=dict)

    @property
    def parameters(self) -> dict[str, Any]:
        return {"first": self.first, "last": self.last, "names": self.names, **self.more_parameters}


def count_all(reader: Reader, entity: Entity) -> int:
    return int(reader.value(f"{entity.match()} RETURN count(*)"))


def types_in_use(reader: Reader) -> frozenset[str]:
    return frozenset(
        reader.value("CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType)")
    )


def count_by_name(reader: Reader, entity: Entity, names: Collection[str]) -> dict[str, int]:
    """Return the counts that are not zero. They come from the server's count store, with no scan."""
    # The server would refuse these names. db.labels() cannot tell which are in use: it omits a label that the account
    # has no grant for, though nodes that it may see have that label too.
    known = sorted({name for name in names if name and "\0" not in name})
    counts: dict[str, int] = {}
    for start in range(0, len(known), _COUNTS_PER_QUERY):
        parts = (
            f"{entity.match(name)} WITH count(*) AS total RETURN {place} AS place, total"
            for place, name in enumerate(known[start : start + _COUNTS_PER_QUERY])
        )
        counts |= {known[start + place]: total for place, total in reader.run(" UNION ALL ".join(parts)) if total}
    return counts


def all_pages(reader: Reader, entity: Entity, size: int | None = None) -> list[ExportPage]:
    """Return pages that hold every entity."""
    # The highest id costs half as much as a survey, which could save little where most ids are in use.
    highest = reader.value(f"{entity.match()} RETURN max(id(x))")
    if highest is None:
        return []
    total, size = count_all(reader, entity), size or PAGE_SIZE
    if highest < 2 * total:
        return _seeks(entity, range(0, highest + 1, BUCKET_SIZE), None, size)
    if highest >= SPARSE_ID or (buckets := _survey(reader, entity.match())) is None:
        return _sparse_pages(reader, entity, entity.match(), None, total, size)
    return _seeks(entity, buckets, None, size)


def pages_by_name(reader: Reader, entity: Entity, counts: Mapping[str, int]) -> list[ExportPage]:
    """Return pages that hold every entity of the counted names. Only one with several names can be in two pages."""
    if not counts:
        return []
    names, wanted, total = sorted(counts), sum(counts.values()), count_all(reader, entity)
    scans_pay = wanted + PLANNING_COST * len(names) < total * (1 + SEEK_COST)
    if 2 * wanted >= total and not (scans_pay and max(counts.values()) <= PAGE_SIZE):
        return all_pages(reader, entity)
    if not (scans_pay and _has_lookup_index(reader, entity, min(names, key=counts.__getitem__))):
        match = f"{entity.match()} WHERE {entity.has_name}"
        if (buckets := _survey(reader, match, names)) is None:
            return _sparse_pages(reader, entity, match, names, wanted, PAGE_SIZE)
        return _seeks(entity, buckets, names, PAGE_SIZE)

    settled: list[ExportPage] = []
    surveys: dict[str, Counter[int]] = {}
    for name in names:
        if counts[name] <= PAGE_SIZE:
            settled.append(ExportPage(entity.scan(name), 0, _LAST_ID, [name]))
        elif (buckets := _survey(reader, entity.scan(name))) is None:
            settled += _sparse_pages(reader, entity, entity.scan(name), [name], counts[name], PAGE_SIZE)
        else:
            surveys[name] = buckets
    scans = {name: _scans(entity, buckets, name) for name, buckets in surveys.items()}
    seeks = _seeks(entity, sum(surveys.values(), Counter[int]()), list(surveys), PAGE_SIZE)
    scan_cost = sum(len(pages) * (counts[name] + ROUND_TRIP_COST) for name, pages in scans.items())
    seek_cost = sum((page.last - page.first + 1) * SEEK_COST + ROUND_TRIP_COST for page in seeks)
    return settled + (seeks if seek_cost < scan_cost else [page for pages in scans.values() for page in pages])


def scans_by_name(reader: Reader, entity: Entity, counts: Mapping[str, int]) -> list[tuple[str, list[str]]]:
    """Return clauses that bind `x` and its `name` for all of the counted names, each with its `$names`. Not paged."""
    names = sorted(counts)
    if not names:
        return []
    scans_pay = sum(counts.values()) + ROUND_TRIP_COST * len(names) < count_all(reader, entity) * SEEK_COST
    if scans_pay and _has_lookup_index(reader, entity, min(names, key=counts.__getitem__)):
        return [(f"{entity.scan(name)} WITH *, $names[0] AS name", [name]) for name in names]
    return [(f"{entity.match()} {entity.bind_name}", names)]


def _has_lookup_index(reader: Reader, entity: Entity, name: str) -> bool:
    """Ask the planner, since SHOW INDEXES takes a privilege that the account may lack."""
    plan = reader.run(f"EXPLAIN {entity.match(name)} RETURN id(x)").consume().plan
    steps = [plan] if plan else []
    while steps:
        step = steps.pop()
        if entity.scan_operator in step["operatorType"]:
            return True
        steps += step.get("children", [])
    return False


def _survey(reader: Reader, match: str, names: list[str] | None = None, by: str = "x") -> Counter[int] | None:
    """Count the entities in each bucket of the ids of `by`, by the bucket's first id. None if the ids are sparse."""
    bucket = f"CASE WHEN id({by}) < $sparse THEN id({by}) / $size ELSE $sparse END"
    text = f"{match} WITH {bucket} AS bucket, count(*) AS total RETURN collect(bucket), collect(total)"
    buckets, totals = reader.run(text, size=BUCKET_SIZE, sparse=SPARSE_ID, names=names).single(strict=True)
    if SPARSE_ID in buckets:
        return None
    return Counter({bucket * BUCKET_SIZE: total for bucket, total in zip(buckets, totals, strict=True)})


def _sparse_pages(
    reader: Reader, entity: Entity, match: str, names: list[str] | None, count: int, size: int
) -> list[ExportPage]:
    """Return pages of the `count` entities that `match` finds, whatever their ids are."""
    starts = _survey(reader, match, names, by="a") if entity is RELATIONSHIPS and count > size else None
    shares = _shares(match, names, count, size)
    if not starts:
        return shares
    runs = _runs(starts, size, widest=_NODES_PER_RELATIONSHIP * size)
    if len(shares) * count < SEEK_COST * sum(last - first for first, last, _ in runs):
        return shares
    match = _FROM_NODES + (f" WHERE {entity.has_name}" if names else "")
    return [
        page
        for first, last, held in runs
        for page in _shares(match, names, held, size, first_node=first, last_node=last)
    ]


def _shares(match: str, names: list[str] | None, count: int, size: int, **parameters: int) -> list[ExportPage]:
    if count <= size:
        return [ExportPage(match, 0, _LAST_ID, names, parameters)]
    shares = -(-count // size)
    each_share = (parameters | {"shares": shares, "share": share} for share in range(shares))
    return [ExportPage(match + _SHARE, 0, _LAST_ID, names, each) for each in each_share]


def _runs(buckets: Counter[int], size: int, widest: int = _LAST_ID) -> list[list[int]]:
    """Join buckets into runs, each as its first id, its last and its count. Only a lone bucket holds over `size`."""
    runs: list[list[int]] = []
    for first, count in sorted(buckets.items()):
        if runs and runs[-1][2] + count <= size and first - runs[-1][0] < widest:
            runs[-1][1:] = first + BUCKET_SIZE - 1, runs[-1][2] + count
        else:
            runs.append([first, first + BUCKET_SIZE - 1, count])
    return runs


def _seeks(entity: Entity, buckets: Iterable[int], names: list[str] | None, size: int) -> list[ExportPage]:
    # One seek over a list takes half the time of UNWIND and a seek for each id. The pattern names no type or label,
    # which leaves the planner no scan to prefer.
    match = f"{entity.match()} WHERE id(x) IN range($first, $last)" + (f" AND {entity.has_name}" if names else "")
    spans: list[list[int]] = []
    for first in sorted(buckets):
        last = first + BUCKET_SIZE - 1
        if spans and last - spans[-1][0] < size and (first - spans[-1][1]) * SEEK_COST < ROUND_TRIP_COST:
            spans[-1][1] = last
        else:
            spans.append([first, last])
    return [ExportPage(match, first, last, names) for first, last in spans]


def _scans(entity: Entity, buckets: Counter[int], name: str) -> list[ExportPage]:
    match = f"{entity.scan(name)} WHERE $first <= id(x) <= $last"
    bounds = [0, *(first for first, _, _ in _runs(buckets, PAGE_SIZE)[1:]), _LAST_ID + 1]
    return [ExportPage(match, first, following - 1, [name]) for first, following in pairwise(bounds)]
