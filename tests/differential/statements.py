"""Random statements, composed from clauses, expressions and patterns.

A result never depends on what Neo4j is free to pick, except in the last clauses. There a free choice is written
`«as sent¦with every result that is allowed»`.
"""

import re
from dataclasses import dataclass

from tests.differential.path_questions import PathQuestion
from tests.differential.patterns import Pattern
from tests.differential.scope import Scope
from tests.differential.tolerance import Tolerance

PATHS = 0.4

_CHOICE = re.compile("«(.*?)¦(.*?)»")
_QUANTIFIER = re.compile(r"(?<=[)>-])(\+|\*|{[\d,]+})")
_ONE_SHORTEST = ["SHORTEST 1", "ANY SHORTEST"]
_READINGS = ["size({})", "size({}) > 0", "size({}) = 0", "$t IN {}", "isEmpty({})", "all(z IN {} WHERE z > 1)"]
_PLAIN_BRANCHES = "RETURN count(*) AS n UNION ALL RETURN found AS n"
_DEEPEST = 2


@dataclass(frozen=True)
class Statement:
    text: str
    ordered: bool = False
    allowed: str | None = None
    """Where Neo4j may pick, a statement that returns all the rows to pick from."""
    fixed_columns: int = 0
    """How many of the first columns are the same whatever is picked."""
    writes: bool = False
    tolerance: Tolerance | None = None
    """Without one, floats are compared exactly."""
    may_spare_errors: bool = False
    """A value may fail on a path that a filter drops, and that error need not come."""
    filtered_first: str | None = None
    """This statement computes values only for the paths that pass the filters, if those cannot fail themselves."""

    @classmethod
    def of(cls, marked, **facts):
        """Make a statement from a text in which each free choice is marked."""
        text, allowed = (_CHOICE.sub(side, marked) for side in (r"\1", r"\2"))
        return cls(text, allowed=allowed if allowed != text else None, **facts)


def random_statement(chance, cypher_25=False, paths=PATHS):
    """`paths` is the share of statements that are sure to want paths, or their number."""
    modes = cypher_25 and chance.random() < 0.7
    return _Composer(chance, modes).statement("CYPHER 25 " if modes else "CYPHER 5 " * (chance.random() < 0.1), paths)


class _Composer:
    def __init__(self, chance, modes):
        self._chance, self._modes, self._depth, self._closures = chance, modes, 0, 0

    def statement(self, options, paths):
        scope = Scope()
        endings = [self._returned, self._united, self._limited, self._picked, self._composed]
        ending = self._chance.choices(endings, [15, 2, 2, 2, 10 * self._modes])[0]
        marked, facts = PathQuestion(self._chance, self._modes).statement() if self._sometimes(paths) else ending(scope)
        return Statement.of(options + marked, **facts)

    def _sometimes(self, share):
        return self._chance.random() < share

    def _in_cypher_25(self, share):
        return self._modes and self._sometimes(share)

    def _returned(self, scope):
        body = self._body(scope)
        projection, ordered = self._projection("RETURN", scope)
        return f"{body} {projection}", {"ordered": ordered}

    def _united(self, scope):
        parts = [self._column(Scope(scope), "found") for _ in range(2)]
        return self._chance.choice([" UNION ", " UNION ", " UNION ALL "]).join(parts), {}

    def _composed(self, scope):
        """Queries that are chained by `NEXT`, each of which may branch."""
        chance, steps = self._chance, []
        if self._sometimes(0.85):
            body = self._body(scope) if self._sometimes(0.2) else self._start(scope)
            items = ", ".join(scope.readable()) or f"1 AS {scope.declare(chance, 'number')}"
            steps.append(f"{body} RETURN {'DISTINCT ' * self._sometimes(0.2)}{items}")
            scope = Scope({name: scope[name] for name in scope.readable()})
        steps.append(self._branches(scope))
        if self._sometimes(0.25):
            steps.append(chance.choice(["RETURN count(*)", "RETURN DISTINCT found", _PLAIN_BRANCHES]))
        return " NEXT ".join(steps), {}

    def _branches(self, scope):
        """A query that returns the column `found`."""
        chance = self._chance

        def branch(searches=True):
            plain = f"RETURN {chance.choice(['count(*)', self._number(scope), 'DISTINCT 0'])} AS found"
            text = self._column(Scope(scope), "found") if searches else plain
            text += " ORDER BY found LIMIT 2" * self._sometimes(0.2)
            return f"{{ {text} }}" if self._sometimes(0.2) else text

        form = chance.choices(["one", "UNION ALL", "UNION", "WHEN"], [2, 4, 1, 3])[0]
        if form == "one":
            return branch()
        first, second = chance.sample([branch(), branch(self._sometimes(0.3))], 2)
        if form != "WHEN":
            return f"{first} {form} {second}"
        other = chance.choice([f"ELSE {second}", f"WHEN $w > 3 THEN {second}"])
        return f"WHEN {self._predicate(scope, may_be_bare=False)} THEN {first} {other}"

    def _limited(self, scope):
        body = self._body(scope)
        items = ", ".join(self._visible(scope)[-3:]) or "1"
        limit = f"«LIMIT {self._chance.choice([1, 1, 1, 2])}¦»"
        if scope and self._sometimes(0.3):
            return f"{body} WITH * {limit} RETURN {items}", {}
        return f"{body} RETURN {items} {limit}", {}

    def _picked(self, scope):
        start = self._start(scope) if self._sometimes(0.5) else ""
        match = self._match(scope, picked=True)
        fixed = scope.of("node", "number")
        items = [*fixed, *scope.of("path", "nodes", "relationships")]
        return f"{start} {match} RETURN {', '.join(items)}".lstrip(), {"fixed_columns": len(fixed)}

    def _visible(self, scope):
        return scope.readable() + [f"length({name})" for name in scope.of("shortest")]

    def _body(self, scope):
        """Clauses that hold at least one closure."""
        chance, before = self._chance, self._closures
        clauses = [self._start(scope)] if not scope and self._sometimes(0.45) else []
        if not scope and self._sometimes(0.3):
            clauses.append(self._many_paths(scope))
        while self._closures == before:
            steps = [self._match, self._filter, self._computed, self._call]
            weights = [5, 2, 3, 1] if scope.of("node") and not self._depth else [1, 0, 0, 0]
            clauses.append(chance.choices(steps, weights)[0](scope))
        for _ in range(0 if self._depth else chance.choices([0, 1, 2], [12, 6, 2])[0]):
            steps = [self._with, self._unwind, self._match, self._hop, self._filter]
            clauses.append(chance.choices(steps, [8, 2, 2, 2, 1] if scope.of("node") else [1, 1, 0, 0, 0])[0](scope))
        return " ".join(clauses)

    def _start(self, scope):
        chance, clauses = self._chance, []
        for parameter in ["$s", "$t"][: chance.choice([1, 2, 2])]:
            name = scope.declare(chance, "node")
            form = chance.choices(range(5), [4, 1, 4, 1, 1])[0]
            key = scope.declare(chance, "number") if form == 4 else None
            clauses.append(
                [
                    f"MATCH ({name}:N {{key: {parameter}}})",
                    f"MATCH ({name}:N) WHERE {name}.key = {parameter}",
                    f"MATCH ({name}:N) WHERE {name}.key IN $keys",
                    f"OPTIONAL MATCH ({name}:L {{key: {parameter}}})",
                    f"{self._each(key, '$keys')} MATCH ({name}:N {{key: {key}}})",
                ][form]
            )
        return " ".join(clauses)

    def _match(self, scope, picked=False, optional=0.15):
        chance = self._chance
        self._closures += 1
        form = chance.choices(["all", "selector", "function"], [0, 2, 1] if picked else [15, 3, 2])[0]
        text, pattern = {"all": self._all_paths, "selector": self._selected, "function": self._shortest}[form](
            scope, picked
        )
        conditions = pattern.conditions
        if not picked and self._sometimes(0.35 if " = " in text else 0.2):
            # Neo4j refuses a legacy closure in the same clause as a quantified one.
            conditions.append(self._predicate(scope, may_be_bare=not _QUANTIFIER.search(text)))
        where = f" WHERE {' AND '.join(conditions)}" if conditions else ""
        return f"{'OPTIONAL ' * self._sometimes(optional)}MATCH {text}{where}"

    def _many_paths(self, scope):
        """A closure that the index can answer and that has many paths, so that all depends on the later clauses."""
        self._closures += 1
        repeat = self._chance.choice(["-[:A|B*]->", "<-[:A|B|C*0..]-", "-[]->+", "-[:A|B]->{1,3}"])
        return f"MATCH (:N {{key: $s}}){repeat}({scope.declare(self._chance, 'node')})"

    def _all_paths(self, scope, _picked):
        chance = self._chance
        legacy = self._sometimes(0.25 if self._modes else 0.45)
        pattern = Pattern(chance, scope)
        has_modes = self._in_cypher_25(0.6)
        mode = chance.choice([*["REPEATABLE ELEMENTS "] * 2, "DIFFERENT RELATIONSHIPS ", ""]) if has_modes else ""
        text = pattern.tied_path() if mode and self._sometimes(0.3) else pattern.path(legacy)
        if has_modes:
            if mode.startswith("REPEATABLE"):
                text = _with_few_walks(text)
            if not legacy and self._sometimes(0.3 if mode else 1):
                text = chance.choice(["WALK "] if "REPEAT" in mode else ["WALK ", "TRAIL ", "ACYCLIC "]) + text
        name = scope.declare(chance, "path") if self._sometimes(0.25) else None
        text = f"{name} = {text}" if name else text
        pattern.test_steps(name)
        if pattern.ends and self._sometimes(0.1):
            text += f", ({chance.choice(pattern.ends)}){pattern.hop()}({scope.declare(chance, 'node')})"
        return mode + text, pattern

    def _selected(self, scope, picked):
        chance = self._chance
        if picked:
            selector = chance.choice([*(f"«{one}¦ALL SHORTEST»" for one in _ONE_SHORTEST), "«ANY¦ALL»"])
            kind = "path"
        else:
            selector, kind = chance.choice(
                [(one, "shortest") for one in [*_ONE_SHORTEST, *_ONE_SHORTEST, "SHORTEST 2"]]
                + [("ALL SHORTEST", "path")] * 3
                + [("SHORTEST 2 GROUPS", "path"), ("ANY", "hidden"), ("ANY", "hidden"), ("ANY 2", "hidden")]
            )
        pattern = Pattern(chance, scope, inner=None if kind == "path" and not picked else "hidden")
        text = f"{selector} {pattern.path(legacy=self._sometimes(0.2))}"
        return f"{scope.declare(chance, kind)} = {text}" if picked or self._sometimes(0.8) else text, pattern

    def _shortest(self, scope, picked):
        chance = self._chance
        function, kind = chance.choice([("shortestPath", "shortest")] * 2 + [("allShortestPaths", "path")])
        if picked:
            function, kind = "«shortestPath¦allShortestPaths»", "path"
        pattern = Pattern(chance, scope)
        text = pattern.single_closure()
        if len(pattern.ends) == 2 and self._sometimes(0.85):
            pattern.conditions.append(" <> ".join(pattern.ends))
        pattern.test_steps(name := scope.declare(chance, kind))
        return f"{name} = {function}({text})", pattern

    def _hop(self, scope):
        chance = self._chance
        start, hop = chance.choice(scope.of("node")), Pattern(chance, scope).hop()
        return f"{'OPTIONAL ' * self._sometimes(0.4)}MATCH ({start}){hop}({scope.declare(chance, 'node')})"

    def _filter(self, scope):
        keyword = "FILTER" if self._in_cypher_25(0.3) else "WITH * WHERE"
        return f"{keyword} {self._negated(self._exists(scope))}"

    def _computed(self, scope):
        """Keep a value that a closure gives, beside the nodes that it is about."""
        expression, kind = self._subquery(scope)
        name = scope.declare(self._chance, kind)
        return f"LET {name} = {expression}" if self._in_cypher_25(0.3) else f"WITH *, {expression} AS {name}"

    def _unwind(self, scope):
        lists = [("[1, 1, 2]", "number"), ("$keys", "number")]
        lists += [(f"nodes({name})", "node") for name in scope.of("path")]
        lists += [(name, "node") for name in scope.of("nodes")]
        expression, kind = self._chance.choice(lists)
        return self._each(scope.declare(self._chance, kind), expression)

    def _each(self, name, listed):
        return f"FOR {name} IN {listed}" if self._in_cypher_25(0.5) else f"UNWIND {listed} AS {name}"

    def _with(self, scope):
        if (nodes := scope.of("node")) and self._sometimes(0.1):
            kept, name = self._chance.choice(nodes), scope.unused(self._chance)
            counted = self._chance.choice(["*", *scope.readable()])
            scope.clear()
            scope.update({kept: "node"} | ({name: "number"} if self._sometimes(0.3) else {}))
            return f"WITH {kept}, count({counted}) AS {name} WHERE {name} > 0 WITH {', '.join(scope)}"
        text, _ = self._projection("WITH", scope)
        return f"{text} WHERE {self._predicate(scope)}" if self._sometimes(0.2) else text

    def _call(self, scope):
        chance = self._chance
        imported = chance.choice(scope.of("node"))
        name = scope.unused(chance)
        legacy = self._sometimes(0.25)
        self._depth += 1
        parts = [
            f"WITH {imported} " * legacy + self._column(Scope({imported: "node"}), name)
            for _ in range(chance.choice([1, 1, 1, 2]))
        ]
        self._depth -= 1
        scope[name] = "value"
        head = "CALL" if legacy else f"{'OPTIONAL ' * self._sometimes(0.2)}CALL ({imported})"
        return f"{head} {{ {' UNION '.join(parts)} }}"

    def _column(self, scope, name):
        """A query that returns one column."""
        body = self._body(scope)
        if self._sometimes(0.3):
            return f"{body} RETURN {self._aggregate(scope)} AS {name}{self._grouping(scope, name)}"
        return f"{body} RETURN {'DISTINCT ' * self._sometimes(0.6)}{self._number(scope)} AS {name}"

    def _grouping(self, scope, column):
        """For a projection of one aggregate, so that no key is returned."""
        if not self._in_cypher_25(0.6):
            return ""
        return f" GROUP BY {self._chance.choice(['()', '$s', *(name for name in scope.readable() if name != column)])}"

    def _projection(self, keyword, scope):
        """Leaves in `scope` what is projected. An order is always total, but for equal rows."""
        chance = self._chance
        aggregates = self._sometimes(0.35)
        distinct = "DISTINCT " * self._sometimes(0.05 if aggregates else 0.65)
        if not aggregates and scope and len(scope.readable()) == len(scope) and self._sometimes(0.12):
            text, columns = "*", list(scope)
        else:
            items = self._items(scope, aggregates)
            projected, texts, columns = Scope(), [], []
            for expression, kind in items:
                if expression in scope and expression not in projected and self._sometimes(0.85):
                    projected[expression] = kind
                    texts.append(expression)
                    columns.append(expression)
                elif keyword == "RETURN" and expression not in scope and self._sometimes(0.4):
                    texts.append(expression)
                    columns.append(None)
                else:
                    columns.append(projected.declare(chance, kind))
                    texts.append(f"{expression} AS {columns[-1]}")
            text = ", ".join(texts) + " GROUP BY ALL" * self._in_cypher_25(0.25)
            scope.clear()
            scope.update(projected)
        ordered = None not in columns and self._sometimes(0.3)
        if ordered:
            text += " ORDER BY " + ", ".join(name + " DESC" * self._sometimes(0.3) for name in columns)
            text += " SKIP 1" * self._sometimes(0.3) + f" LIMIT {chance.choice([1, 2, 5])}" * self._sometimes(0.5)
        return f"{keyword} {distinct}{text}", ordered

    def _items(self, scope, aggregates):
        items = {}
        for name, kind in scope.items():
            share = {"node": 0.8, "number": 0.9, "value": 1}.get(kind, 0.4)
            if kind == "hidden" or not self._sometimes(share / 2 if aggregates and kind != "value" else share):
                continue
            if kind == "shortest" or (kind != "value" and self._sometimes(0.3)):
                items[self._number(Scope({name: kind}))] = "number"
            else:
                items[name] = kind
        if self._in_cypher_25(0.15):
            items[f"s'<{{{self._number(scope)}}}>'"] = "value"
        if aggregates:
            items |= {self._aggregate(scope): "value" for _ in range(self._chance.choice([1, 1, 2]))}
        elif scope.of("node") and self._closures < 2 and self._sometimes(0.08):
            items.update([self._subquery(scope)])
        return list(items.items()) or [(self._number(scope), "number")]

    def _aggregate(self, scope):
        chance = self._chance
        if (paths := scope.of("path", "shortest")) and self._sometimes(0.6):
            return f"{chance.choice(['min', 'min', 'min', 'max'])}(length({chance.choice(paths)}))"
        if (steps := scope.of("relationships")) and self._sometimes(0.6):
            return f"min(size({chance.choice(steps)}))"
        number = self._number(scope)
        thing = chance.choice(scope.readable()[-2:] or [number])
        hiding = [f"count(DISTINCT {thing})", f"size(collect(DISTINCT {thing}))", f"sum(DISTINCT {number})"]
        hiding += [f"min({number})", f"max({number})", f"count({thing}) > 0", "count(*) = 0"]
        counting = ["count(*)", f"count({thing})", f"sum({number})", f"size(collect({thing}))", "count(*) > 1"]
        return chance.choice(hiding if self._sometimes(0.7) else counting)

    def _number(self, scope):
        forms = {
            "node": ["{}.key"] * 5 + ["{}.key % 2"],
            "number": ["{} + 1"],
            "relationship": ["{}.w"],
            "path": ["length({})", "length({})", "size(nodes({}))", "size([x IN nodes({}) WHERE x:L])"],
            "shortest": ["length({})", "size(relationships({}))"],
            "nodes": ["size({})", "head({}).key"],
            "relationships": ["size({})", "reduce(n = 0, r IN {} | n + r.w)"],
        }
        names = scope.of(*forms)[-3:]
        if not names:
            return "1"
        name = self._chance.choice(names)
        return self._chance.choice(forms[scope[name]]).format(name)

    def _predicate(self, scope, may_be_bare=True):
        chance, nodes = self._chance, scope.of("node")
        if nodes and self._depth < _DEEPEST and self._closures < 3 and self._sometimes(0.15):
            return self._negated(self._exists(scope, may_be_bare))
        forms = [f"{self._number(scope)} {chance.choice(['<> $t', '> 1', '<= $s', 'IN $keys'])}"]
        for name in nodes[-2:]:
            forms += [chance.choice([f"{name}:L", f"NOT {name}.flag", f"({name}:M OR {name}.key > $w)"])]
            if self._in_cypher_25(0.5):
                forms += [f"{name} IS {chance.choice(['LABELED L', 'NOT LABELED L|M', 'NOT M'])}"]
        if len(nodes) > 1:
            forms += [chance.choice([" <> ", " <> ", " = "]).join(chance.sample(nodes, 2))]
        forms += [f"all(r IN relationships({name}) WHERE r.w >= $w)" for name in scope.of("path")]
        forms += [f"length({name}) {chance.choice(['<= $w', '< 3', '> 1'])}" for name in scope.of("path", "shortest")]
        forms += [f"size({name}) <= $w" for name in scope.of("relationships")]
        forms += [f"none(x IN {name} WHERE x.w = $w)" for name in scope.of("relationships")]
        return chance.choice(forms)

    def _negated(self, test):
        return self._chance.choice(["{}", "{}", "{}", "NOT {}", "($w = 0 OR {})"]).format(test)

    def _exists(self, scope, may_be_bare=True):
        chance, inner = self._chance, Scope(scope)
        self._closures += 1
        if self._sometimes(0.25) and may_be_bare:
            text = Pattern(chance, inner, bare=True, declares=False).path(legacy=True)
            return f"exists({text})" if self._sometimes(0.4) else text
        self._depth += 1
        text = self._match(inner, optional=0.03)
        self._depth -= 1
        if self._sometimes(0.15):
            text += f" RETURN {self._number(inner)} AS {inner.unused(chance)}"
        elif self._sometimes(0.5) and not re.match("MATCH (REPEATABLE|DIFFERENT)", text):
            text = text.removeprefix("MATCH ")
        return f"EXISTS {{ {text} }}"

    def _subquery(self, scope):
        """An expression with a closure in it, and its kind."""
        chance, inner = self._chance, Scope(scope)
        form = chance.choices(["exists", "count", "collect", "comprehension"], [5, 2, 2, 2])[0]
        if form == "exists":
            test = self._exists(scope)
            return f"CASE WHEN {test} THEN 1 ELSE 0 END" if test[0] == "(" or self._sometimes(0.1) else test, "value"
        if form == "comprehension":
            self._closures += 1
            text = Pattern(chance, inner, bare=True).path(legacy=True)
            where = f" WHERE {self._predicate(inner)}" if self._sometimes(0.3) else ""
            listed = f"[{text}{where} | {1 if self._sometimes(0.3) else self._number(inner)}]"
            return chance.choice(_READINGS).format(listed), "value"
        self._depth += 1
        match = self._match(inner, optional=0.05)
        self._depth -= 1
        name = inner.unused(chance)
        returned = f"RETURN {'DISTINCT ' * self._sometimes(0.7)}{self._number(inner)} AS {name}"
        if form == "collect":
            reading = chance.choice(["{}"] * 4 + _READINGS)
            return reading.format(f"COLLECT {{ {match} {returned} ORDER BY {name} }}"), "value"
        counted = f"{match} {returned}" if self._sometimes(0.5) else match
        return f"COUNT {{ {counted} }}{chance.choice(['', '', ' > 0', ' = 0', ' > 1'])}", "value"


def _with_few_walks(pattern):
    """Neo4j takes walks only with an upper bound, and lists every one."""
    pattern = re.sub(r"\*(\d*)(\.\.\d*)?(?=]| {w)", lambda found: f"*{min(int(found[1] or 1), 2)}..3", pattern)
    return _QUANTIFIER.sub(lambda found: "{0,2}" if found[0] == "*" else "{1,3}", pattern)
