"""Splits the reading of relationships by type, or of nodes by label, into pages of bounded size.

A page is a range of ids, so no concurrent write can shift it. It is read in one of two ways:

- A *seek* looks up every id of the range, used or not. It needs no index, and serves any number of names at once.
- A *scan* goes through one name's entries in the token lookup index and keeps those in the range. It touches nothing
  else, but each page repeats it, so it is quadratic in the name's count.

A *survey* first finds the ranges that are in use, since ids can be sparse. The counts choose the cheaper way.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from rlc_graphdb.server.transactions import Reader
from rlc_rewriter.cypher.names import quote

PAGE_SIZE = 1 << 18
# A survey counts the ids in each bucket of this many. No page is smaller.
BUCKET_SIZE = 1 << 12
# Costs, in units of one scanned entry (about 0.15 microseconds).
SEEK_COST = 2.5
ROUND_TRIP_COST = 10_000
PLANNING_COST = 100_000

_COUNTS_PER_QUERY = 32


@dataclass(frozen=True)
class Entity:
    """How Cypher spells relationships or nodes. The entity is `x`, and a relationship runs from `a` to `b`."""

    pattern: str
    has_name: str
    list_names: str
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
    list_names="CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType)",
    scan_operator="RelationshipTypeScan",
    bind_name="WITH *, type(x) AS name WHERE name IN $names",
)
NODES = Entity(
    pattern="(x{})",
    has_name="any(label IN labels(x) WHERE label IN $names)",
    list_names="CALL db.labels() YIELD label RETURN collect(label)",
    scan_operator="NodeByLabelScan",
    bind_name="UNWIND labels(x) AS name WITH * WHERE name IN $names",
)


@dataclass(frozen=True)
class Page:
    """`match` binds `x` to the page's entities, given `parameters`. Without `names`, some may have no wanted name."""

    match: str
    first: int
    last: int
    names: list[str] | None = None

    @property
    def parameters(self) -> dict[str, Any]:
        return {"first": self.first, "last": self.last, "names": self.names}


def count_all(reader: Reader, entity: Entity) -> int:
    return int(reader.value(f"{entity.match()} RETURN count(*)"))


def names_in_use(reader: Reader, entity: Entity) -> frozenset[str]:
    return frozenset(reader.value(entity.list_names))


def count_by_name(reader: Reader, entity: Entity, names: Collection[str]) -> dict[str, int]:
    """Return the counts that are not zero. They come from the server's count store, with no scan."""
    # Only names that the server knows go into a query's text: it would refuse some others, such as the empty one.
    known = sorted(names_in_use(reader, entity).intersection(names)) if names else []
    counts: dict[str, int] = {}
    for start in range(0, len(known), _COUNTS_PER_QUERY):
        parts = (
            f"{entity.match(name)} WITH count(*) AS total RETURN {place} AS place, total"
            for place, name in enumerate(known[start : start + _COUNTS_PER_QUERY])
        )
        counts |= {known[start + place]: total for place, total in reader.run(" UNION ALL ".join(parts)) if total}
    return counts


def all_pages(reader: Reader, entity: Entity, size: int | None = None) -> list[Page]:
    """Return pages that hold every entity."""
    # The highest id costs half as much as a survey, which could save little where most ids are in use.
    highest = reader.value(f"{entity.match()} RETURN max(id(x))")
    if highest is None:
        return []
    is_dense = highest < 2 * count_all(reader, entity)
    buckets = range(0, highest + 1, BUCKET_SIZE) if is_dense else _survey(reader, entity.match())
    return _seeks(entity, buckets, None, size or PAGE_SIZE)


def pages_by_name(reader: Reader, entity: Entity, counts: Mapping[str, int]) -> list[Page]:
    """Return pages that hold every entity of the counted names. Only one with several names can be in two pages."""
    if not counts:
        return []
    names, wanted, total = sorted(counts), sum(counts.values()), count_all(reader, entity)
    scans_pay = wanted + PLANNING_COST * len(names) < total * (1 + SEEK_COST)
    if 2 * wanted >= total and not (scans_pay and max(counts.values()) <= PAGE_SIZE):
        return all_pages(reader, entity)
    if not (scans_pay and _has_lookup_index(reader, entity, min(names, key=counts.__getitem__))):
        buckets = _survey(reader, f"{entity.match()} WHERE {entity.has_name}", names)
        return _seeks(entity, buckets, names, PAGE_SIZE)

    small = [Page(entity.scan(name), 0, 2**63 - 1, [name]) for name in names if counts[name] <= PAGE_SIZE]
    surveys = {name: _survey(reader, entity.scan(name)) for name in names if counts[name] > PAGE_SIZE}
    scans = {name: list(_scans(entity, buckets, name)) for name, buckets in surveys.items()}
    seeks = _seeks(entity, sum(surveys.values(), Counter[int]()), list(surveys), PAGE_SIZE)
    scan_cost = sum(len(pages) * (counts[name] + ROUND_TRIP_COST) for name, pages in scans.items())
    seek_cost = sum((page.last - page.first + 1) * SEEK_COST + ROUND_TRIP_COST for page in seeks)
    return small + (seeks if seek_cost < scan_cost else [page for pages in scans.values() for page in pages])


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


def _survey(reader: Reader, match: str, names: list[str] | None = None) -> Counter[int]:
    """Count the entities in each bucket, by the bucket's first id."""
    text = f"{match} WITH id(x) / $size AS bucket, count(*) AS total RETURN collect(bucket * $size), collect(total)"
    firsts, totals = reader.run(text, size=BUCKET_SIZE, names=names).single(strict=True)
    return Counter(dict(zip(firsts, totals, strict=True)))


def _seeks(entity: Entity, buckets: Iterable[int], names: list[str] | None, size: int) -> list[Page]:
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
    return [Page(match, first, last, names) for first, last in spans]


def _scans(entity: Entity, buckets: Counter[int], name: str) -> Iterator[Page]:
    match = f"{entity.scan(name)} WHERE $first <= id(x) <= $last"
    first = held = 0
    for bucket, count in sorted(buckets.items()):
        if held + count > PAGE_SIZE:
            yield Page(match, first, bucket - 1, [name])
            first, held = bucket, 0
        held += count
    yield Page(match, first, 2**63 - 1, [name])
