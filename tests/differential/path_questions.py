"""Random statements that want paths, their number or what lies on them, between ends that are often sets.

A free choice is written as in `statements`.
"""

from tests.differential.patterns import Pattern
from tests.differential.scope import Scope

_TESTS = [
    "{}.name =~ 'n1?[0-4]'",
    "coalesce({}.name, '') ENDS WITH '1'",
    "{}.key % 3 = $w % 3",
    "{}.key < $s",
    "NOT {}.flag",
    "{}.key IN $keys",
    "{}.key IN $keys",
    "({0}:L OR {0}:M)",
    "{}.none > 1",
    "NOT ({})-[:B]->()",
]
_RELATIONS = ["x <> y"] * 4 + [
    "NOT x = y",
    "x.key = y.key",
    "x.key < y.key",
    "id(x) <> id(y)",
    "x.flag = y.flag",
    "y = x",
]
_FILTERS = [
    "length(p) <= $w",
    "length(p) < 4",
    "size(nodes(p)) <= 3",
    "length(p) > 1",
    "length(p) <= x.key % 4",
    "last(nodes(p)).key <> $t",
    "last(nodes(p)).key = $t",
    "nodes(p)[0].key = $s",
    "all(n IN nodes(p) WHERE single(m IN nodes(p) WHERE m = n))",
    "all(n IN tail(nodes(p)) WHERE single(m IN tail(nodes(p)) WHERE m = n))"
    " AND all(n IN tail(reverse(nodes(p))) WHERE single(m IN tail(reverse(nodes(p))) WHERE m = n))",
    "reduce(n = 0, r IN relationships(p) | n + r.w) < 14",
    "all(r IN relationships(p) WHERE r.w > 1)",
    "all(r IN relationships(p) WHERE type(r) <> 'B')",
    "none(r IN relationships(p) WHERE type(r) IN ['B', 'Absent'] OR NOT type(r) <> 'C')",
]
_KEYS = [
    [],
    [],
    ["x.key"],
    ["y.key"],
    ["y.key"],
    ["x.key", "y.key"],
    ["y.flag"],
    ["last(nodes(p)).key"],
    ["nodes(p)[0]"],
]
_COUNTS = ["count(*)"] * 3 + ["count(p)", "sum(y.key)", "round(avg(y.key), 6)", "count(y.none)", "count(*) * 2 + 1"]
_COUNTS += ["sum(y.key * 0.5)", "avg(x.none)", "size(collect(y))", "count(DISTINCT y)", "count(DISTINCT x)"]
_LENGTHS = ["max(length(p))"] * 3 + ["min(length(p))", "round(avg(length(p)), 6)", "sum(size(nodes(p)))"]
_SELECTORS = ["SHORTEST 1", "SHORTEST 2", "SHORTEST 3", "ANY SHORTEST"]
_GROUPS = ["ALL SHORTEST", "SHORTEST 2 GROUPS", "SHORTEST 3 GROUPS"]


class PathQuestion:
    """The path is `p`, from `x` to `y`."""

    def __init__(self, chance, modes):
        self._chance, self._modes, self._scope = chance, modes, Scope(x="hidden", y="hidden", p="hidden")
        self._before, self._conditions = [], []

    def statement(self):
        """Its text, and what a `Statement` must know of it."""
        forms = [self._counted, self._measured, self._elements, self._listed, self._paged, self._shortest]
        forms += [self._in_a_subquery, self._collected, self._as_an_expression, self._in_parts]
        return self._chance.choices(forms, [5, 3, 5, 3, 4, 6, 2, 1, 1, 4])[0]()

    def _pick(self, *options):
        return self._chance.choice(options)

    def _sometimes(self, share):
        return self._chance.random() < share

    def _end(self, name, parameter):
        kind = self._chance.choices(range(8), [4, 3, 5, 2, 1, 1, 1, 1])[0]
        labels, test = self._pick("", "", ":N", ":L", ":M", ":L|M"), self._pick(*_TESTS).format(name)
        if kind == 0:
            return f"({name}:N {{key: {parameter}}})"
        if kind == 2:
            self._conditions.append(test)
        elif kind == 3:
            self._before.append(f"MATCH ({name}{labels}) WHERE {test}")
        elif kind == 4:
            self._before.append(f"UNWIND $keys AS {name}_key")
            return f"({name}:N {{key: {name}_key}})"
        elif kind == 7:
            self._before.append(f"UNWIND [$s, $t] AS {name}_key")
            self._conditions.append(f"{name}.name ENDS WITH toString({name}_key)")
        elif kind == 5:
            self._before.append(f"MATCH ({name}:N) WHERE {name}.key IN $keys WITH *")
        return f"({name}{labels}{' {flag: false}' * (kind == 6)})"

    def _match(self, selector="", function="", middle=None, filters=0.25, optional=0.08):
        chance, legacy = self._chance, bool(function) or self._sometimes(0.2 if selector else 0.5)
        left, right = self._end("x", "$s"), self._end("y", "$t")
        pattern = Pattern(chance, self._scope, declares=not (selector or function))
        middle = middle or (pattern.closure_alone() if function else pattern.middle(legacy))
        if self._sometimes(0.9 if function else 0.3):
            self._conditions.append(self._pick(*_RELATIONS[: 5 if function else None]))
        if self._sometimes(0.12):
            self._conditions.append(f"({self._pick(*_TESTS).format('x')} OR {self._pick(*_TESTS).format('y')})")
        if self._sometimes(filters):
            self._conditions.append(self._pick(*_FILTERS[: 3 if selector or function else None]))
        is_ring = not (function or selector) and self._sometimes(0.1)
        if is_ring:
            self._conditions, self._before = [], [each for each in self._before if "(y" not in each]
        text = f"{function}({left}{middle}{right})" if function else f"{left}{middle}{'(x)' if is_ring else right}"
        mode = "ACYCLIC " * (
            self._modes and not legacy and "*" not in middle and self._sometimes(0.15) and not selector
        )
        where = f" WHERE {' AND '.join(self._conditions)}" if self._conditions else ""
        match = f"{'OPTIONAL ' * self._sometimes(optional)}MATCH p = {selector} {mode}{text}{where}"
        return " ".join([*self._before, match, "WITH *, x AS y" * is_ring])

    def _keys(self):
        return [f"{key} AS key{at}" for at, key in enumerate(self._pick(*_KEYS))]

    def _between(self):
        return self._pick(
            *[""] * 6,
            "WITH x, y, p",
            "WITH * WHERE y.key <> $t",
            "UNWIND [1, 2] AS twice",
            "OPTIONAL MATCH (y)-[:B]->(z)",
            "OPTIONAL MATCH (y)-[:B*]->(z)",
        )

    def _aggregated(self, match, aggregates):
        items = [*self._keys(), *["length(p) AS hops"] * self._sometimes(0.25)]
        items += dict.fromkeys(self._chance.choices(aggregates, k=self._pick(1, 1, 2)))
        return f"{match} {self._between()} RETURN {', '.join(items)}", {}

    def _counted(self):
        if self._sometimes(0.2):
            return f"{self._match()} RETURN {', '.join(self._keys() or ['1'])}", {}
        return self._aggregated(self._match(), _COUNTS)

    def _measured(self):
        if self._sometimes(0.3):
            return f"{self._match()} RETURN {self._pick('', 'DISTINCT')} {', '.join([*self._keys(), 'length(p)'])}", {}
        return self._aggregated(self._match(), _LENGTHS)

    def _elements(self):
        match, listed = self._match(filters=0.15), self._pick("nodes(p)", "relationships(p)")
        keys = self._keys()
        if self._sometimes(0.15):
            both = self._pick(
                "count(DISTINCT node), count(DISTINCT step)",
                "max(node.key), count(DISTINCT step)",
                "count(DISTINCT [node, step])",
            )
            return (
                f"{match} UNWIND nodes(p) AS node UNWIND relationships(p) AS step RETURN {', '.join([*keys, both])}",
                {},
            )
        reading = self._pick(
            *[f"UNWIND {listed} AS e"] * 4,
            f"WITH x, y, {listed} AS listed UNWIND listed AS e",
            f"WITH x, y, collect({listed}) AS lists UNWIND lists AS listed UNWIND listed AS e",
            "WITH *, last(relationships(p)) AS e",
            "WITH *, relationships(p)[0] AS e",
        )
        keys = [key for key in keys if "(p)" not in key or reading.startswith("UNWIND")]
        returned = self._pick("DISTINCT {}e", "DISTINCT {}e", "{}count(DISTINCT e)", "{}count(e)")
        return f"{match} {reading} RETURN {returned.format(''.join(key + ', ' for key in keys))}", {}

    def _listed(self):
        match = self._match(filters=0.4)
        lists = self._scope.of("nodes", "relationships", "node", "relationship")
        return f"{match} RETURN {self._pick('p', '[n IN nodes(p) | n.key]', ', '.join(lists) or 'p', '*')}", {}

    def _paged(self):
        match = self._match(self._pick("", "", "", "", "ALL SHORTEST"))
        items = self._pick("", ", p", ", p", ", y.key", ", x, y")
        order = self._pick("", "hops", "hops", "hops DESC", "y.key, hops", "hops, y.key", "hops DESC, x.key")
        page = f"«{self._pick('', '', 'SKIP 1')} LIMIT {self._pick(1, 2, 3, '$w')}¦»"
        text = f"{match} {self._between()} RETURN length(p) AS hops{items} {order and 'ORDER BY ' + order} {page}"
        return text, {"fixed_columns": int(bool(order))}

    def _shortest(self):
        kind = self._chance.randrange(5)
        if kind == 0:
            match = self._match(f"«{self._pick(*_SELECTORS)}¦»", filters=0)
            return f"{match} RETURN x, y, length(p), p", {"fixed_columns": 3}
        if kind == 1:
            match = self._match(*self._pick((self._pick(*_GROUPS),), ("", "allShortestPaths")))
            return self._pick((f"{match} RETURN p", {}), self._aggregated(match, _COUNTS + _LENGTHS))
        match = self._match(self._pick(*_SELECTORS)) if kind == 2 else self._match(function="shortestPath")
        if self._sometimes(0.5):
            return self._aggregated(match, _COUNTS + _LENGTHS)
        return f"{match} RETURN {', '.join([*self._keys(), 'length(p)'])}", {}

    def _in_a_subquery(self):
        start = self._pick(
            "MATCH (x:N {key: $s})", "MATCH (x:N) WHERE x.key IN $keys", "OPTIONAL MATCH (x:L {key: $s})", "MATCH (x:L)"
        )
        middle = Pattern(self._chance, self._scope, bare=True, declares=False).middle(legacy=True)
        far = self._pick("", ":L", ":N {key: $t}")
        path = f"(x){middle}(y{far})" + f" WHERE {self._pick(*_TESTS).format('y')}" * self._sometimes(0.3)
        value = self._pick(
            f"COUNT {{ {path} }}",
            f"COUNT {{ MATCH {path} RETURN y }}",
            f"COUNT {{ MATCH {path} MATCH (y)-[:A|B*0..]->(z) }}",
            f"toInteger(EXISTS {{ {path} }})",
            f"size([{path} | y])",
            f"size([p = {path} | length(p)])",
            f"reduce(n = 0, k IN [p = {path} | length(p) + y.key] | n + k)",
        )
        return f"{start} RETURN {self._pick('x.key, {}', 'sum({}) AS n', '{} > 1 AS many').replace('{}', value)}", {}

    def _collected(self):
        held = self._pick("collect(y)", "collect(y) + collect(x)", "[x] + collect(y)")
        ending = self._pick(
            "UNWIND held AS e RETURN x.key, count(DISTINCT e)",
            "UNWIND held AS e RETURN count(e)",
            "RETURN x, x IN held",
            "RETURN x, size(held)",
        )
        return f"{self._match(optional=0.4)} WITH x, {held} AS held {ending}", {}

    def _as_an_expression(self):
        start = f"UNWIND $keys AS k {self._pick('', 'OPTIONAL')} MATCH (x:N {{key: k}}) MATCH (y:N {{key: $t}})"
        path = f"((x){Pattern(self._chance, self._scope).closure_alone()}(y))"
        value = self._pick(
            f"length(shortestPath{path})", f"size(nodes(shortestPath{path}))", f"size(allShortestPaths{path})"
        )
        return f"{start} WITH * WHERE x IS NULL OR {self._pick('x <> y', 'x <> y', 'true')} RETURN k, {value}", {}

    def _in_parts(self):
        pattern = Pattern(self._chance, self._scope, declares=False)
        parts = [
            pattern.middle(legacy=True, most=0),
            self._pick(pattern.middle(legacy=True, most=0), "-[h:A]->", "<-[h:B|C]-"),
        ]
        self._chance.shuffle(parts)
        match = self._match(middle=f"{parts[0]}(via{self._pick('', ':L', ' {flag: false}')}){parts[1]}", filters=0.15)
        returned = self._pick(
            "via.key, count(*)",
            "via.key, y.key, length(p)",
            "via, p",
            "DISTINCT via, y",
            "DISTINCT x, via",
            "count(DISTINCT via)",
            "via.key, max(length(p))",
        )
        return f"{match} RETURN {returned}", {}
