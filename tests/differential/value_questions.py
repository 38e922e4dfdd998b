"""Random statements that compute along a path, or compare one step with the next.

A free choice is written as in `statements`.
"""

from tests.differential.statements import Statement
from tests.differential.step_values import StepValues
from tests.differential.tolerance import Tolerance

VALUES = 0.25

_BOUNDS = [(1, "")] * 5 + [(0, ""), (0, ""), (0, 3), (1, 3), (1, 4), (1, 6), (1, 15), (2, 5), (2, ""), (3, 3)]
_KEYS = [[], [], ["y.key"], ["y.key"], ["y.key"], ["x.key"], ["x.key", "y.key"], ["y.flag"], ["length(p)"]]
_KEYS += [["y.key", "size(rs)"]]
_FILTERS = ["x <> y", "y.key <> $t", "length(p) <= $w", "size(rs) > 1", "NOT (y)-[:A]->()", "y.qty > 1"]
_FILTERS += [
    "all(r IN rs WHERE r.w > 1)",
    "all(r IN rs WHERE r.sparse IS NOT NULL)",
    "none(n IN nodes(p) WHERE n.flag)",
]
_LINEAR = ["{}"] * 12 + ["{} * 2", "{} + 1", "10 - {}", "{} / 2.0", "-{}", "toFloat({})", "{} * $w", "{} + length(p)"]
_NOT_LINEAR = ["{0} * {0}", "{} / 2", "abs({} - 3)", "1.0 / ({} + 0.123)", "coalesce({}, 0)", "DISTINCT {}"]
_NOT_LINEAR += ["CASE WHEN {} > 2 THEN 1 ELSE 0 END", "sign({})"]
_IDS = "[r IN rs | r.id]"


def value_statement(chance, cypher_25=False):
    return _ValueQuestion(chance, cypher_25 and chance.random() < 0.5).statement()


class _ValueQuestion:
    """The path is `p`, from `x` to `y`, and `rs` lists its relationships."""

    def __init__(self, chance, modes):
        self._chance, self._modes = chance, modes
        self._frame = chance.choices(["plain", "OPTIONAL", "CALL", "EXISTS", "COUNT"], [14, 2, 2, 1.5, 0.7])[0]
        # Whether a search meets an error before its first path depends on its order.
        self._values = StepValues(chance, modes, may_fail=self._frame != "EXISTS")
        self._folds, self._filters, self._limits = {}, [], []
        self._picks, self._columns = False, []
        self._facts = {}

    def _pick(self, *options):
        return self._chance.choice(options)

    def _sometimes(self, share):
        return self._chance.random() < share

    def statement(self):
        values, is_expression = self._values, self._frame in ("EXISTS", "COUNT")
        forms = [self._aggregated, self._best, self._of_ends]
        form = self._of_ends if is_expression else self._chance.choices(forms, [9, 4, 7])[0]
        is_compared = self._sometimes(0.7 if form == self._of_ends else 0.2)
        bounds = self._pick((2, 2), (3, 3), (4, 4)) if self._sometimes(0.15 * is_compared) else self._pick(*_BOUNDS)
        values.may_be_empty = bounds[0] == 0
        start, pattern = self._pattern(*bounds)
        if is_compared:
            self._compare_steps(*bounds)
        if self._sometimes(0.15 if is_compared or form != self._of_ends else 1):
            self._limit_a_value()
        if self._sometimes(0.2):
            self._filters.append(self._chance.choice(_FILTERS))
        ending = "RETURN 1" if is_expression else form()
        is_inline = not (self._folds or values.lists) and self._sometimes(0.85)
        text = self._framed(start, pattern, self._clauses(is_inline), ending)
        if values.may_fail and (self._filters or self._limits):
            self._facts["may_spare_errors"] = True
            if not self._limits and not is_compared:
                clauses = self._clauses(is_inline, filters_first=True)
                self._facts["filtered_first"] = Statement.of(self._framed(start, pattern, clauses, ending)).text
        tolerance = Tolerance(values.terms_cancel, values.types_tie and self._picks)
        return Statement.of(text, tolerance=tolerance, **self._facts)

    def _pattern(self, least, most):
        """Return the clause that binds `x`, if one does, and the pattern."""
        pinned = ["(x:N {key: $s})"] * 3 + ["(x:N WHERE x.key IN $keys)"]
        left, right = self._chance.choice(pinned), self._pick("(y)", "(y)", "(y)", "(y:L)", *["(y:N {key: $t})"] * 2)
        start = ""
        if self._frame != "plain" or self._sometimes(0.15):
            start, left = f"MATCH {left} ", "(x)"
        elif self._sometimes(0.2):
            left, right = self._pick("(x)", "(x)", "(x:L)"), "(y:N {key: $t})"
        if self._sometimes(0.08):
            if self._sometimes(0.5):
                self._filters.append("x = y")
            else:
                start, left, right = "MATCH (x:N {key: $s}) WITH x, x AS y ", "(x)", self._pick("(x)", "(y)")
        types = self._pick(":A", ":A", ":A|B", ":A|B", ":A|B|C", "")
        before, after = self._chance.choices([("-", "->"), ("<-", "-"), ("-", "-")], [7, 2, 1.3])[0]
        if self._sometimes(0.65):
            repeat = f"{before}[rs{types}*{least}..{most}]{after}"
        else:
            step = f"{before}[rs{types}{' WHERE rs.w > 0' * self._sometimes(0.15)}]{after}"
            repeat = self._pick(step, f"((){step}())") + f"{{{least},{most}}}"
        if self._sometimes(0.04) and right != "(x)":
            repeat = self._pick(f"-[:A|B]->(){repeat}", f"{repeat}()-[:A|B]->")
        return start, f"p = {left}{repeat}{right}"

    def _compare_steps(self, least, most):
        values = self._values
        if least == most and self._sometimes(0.7):
            self._filters.append(values.by_positions(least))
        else:
            forms = [values.each_with_the_next, values.by_a_sentinel, values.window]
            self._filters.append(self._chance.choices(forms, [7, 2, 1])[0]())
        if self._sometimes(0.22):
            self._filters.append(self._pick(values.window, values.window, values.each_with_the_next)())

    def _limit_a_value(self):
        if self._modes and self._sometimes(0.5):
            self._limits.append(self._values.all_reduce())
        else:
            fold = self._values.fold()
            self._limits.append(self._values.limit_on(self._named(fold, 0.4), " * " in fold))

    def _named(self, fold, share):
        return self._folds.setdefault(fold, f"v{len(self._folds)}") if self._sometimes(share) else fold

    def _fold(self, share=0.4, **options):
        if self._folds and self._sometimes(0.5):
            return self._chance.choice(list(self._folds.values()))
        return self._named(self._values.fold(**options), share)

    def _clauses(self, is_inline, filters_first=False):
        """Write what stands between the pattern and the last projection."""
        conditions = " AND ".join(self._filters + self._limits)
        where = f" WHERE {conditions}" if conditions else ""
        if is_inline:
            return where
        kept, clauses = ["x", "y", "p", "rs"], [f" WITH x, y, p, rs{where} WITH * SKIP 0"] * filters_first
        for aliases in filter(None, [self._values.lists, self._folds]):
            clauses.append(f" WITH {', '.join(kept + [f'{value} AS {name}' for value, name in aliases.items()])}")
            kept += aliases.values()
        return ("".join(clauses) or " WITH x, y, p, rs") + where * (not filters_first)

    def _framed(self, start, pattern, clauses, ending):
        match = f"MATCH {pattern}{clauses}"
        imported = "x, y" if " AS y" in start else "x"
        if self._frame == "CALL" and not self._facts.get("ordered"):
            body = f"CALL ({imported}) {{ {match} {ending} }} RETURN x.key AS start, {', '.join(self._columns)}"
        elif self._frame == "EXISTS":
            forms = ["RETURN x.key, EXISTS {{ {} }} AS found", "WITH * WHERE NOT EXISTS {{ {} }} RETURN x.key"]
            body = forms[len(match) % 2].format(match + " RETURN 1" * (" WITH " in clauses))
        elif self._frame == "COUNT":
            body = f"RETURN x.key, COUNT {{ {match} {ending} }} AS found"
        else:
            body = f"{'OPTIONAL ' * (self._frame == 'OPTIONAL')}{match} {ending}"
        return "CYPHER 25 " * self._modes + start + body

    def _items(self, expressions):
        self._columns = [f"c{at}" for at in range(len(expressions))]
        return ", ".join(f"{each} AS {name}" for each, name in zip(expressions, self._columns, strict=True))

    def _aggregated(self):
        keys, count = self._chance.choice(_KEYS), self._pick(1, 1, 1, 2, 3)
        calls = [self._aggregate() for _ in range(count)]
        if self._sometimes(0.2):
            calls.append(self._pick("count(*)", "count(*)", "min(length(p))", "max(size(rs))", "count(DISTINCT y)"))
        items = self._items(keys + calls)
        if self._sometimes(0.1):
            # No sum lies so near to this number that its order matters.
            return f"WITH {items} WHERE c{len(keys)} > 0.25371 RETURN {', '.join(self._columns)}"
        return f"RETURN {items}"

    def _aggregate(self):
        values, function = self._values, self._pick("sum", "sum", "sum", "min", "min", "max", "max", "avg", "count")
        form = self._chance.choice(_NOT_LINEAR if self._sometimes(0.08) else _LINEAR)
        if self._sometimes(0.15):
            form = f"{{}} * {self._pick('x', 'y', 'y')}.{(scale := values.number())}"
            values.types_tie |= scale == "mixed"
        argument = form.format(self._fold())
        values.terms_cancel |= "-" in form
        self._picks |= function in ("min", "max") or "DISTINCT" in form
        values.types_tie |= form.startswith(("coalesce", "{} * $w"))
        # Neo4j's running mean of an infinity is that or NaN, by the order of the rows.
        return f"{'sum' if function == 'avg' and 'endless' in values.read else function}({argument})"

    def _best(self):
        cost = self._fold(share=0.6, kinds=("sum", "sum", "sum", "sum", "product", "extreme"))
        further = self._pick([], [], [], ["length(p)"], ["y.key"], [_IDS], ["length(p)", _IDS], [self._values.fold])
        keys = [cost, *(each() if callable(each) else each for each in further)]
        shown = self._pick([], [_IDS], ["[n IN nodes(p) | n.key]"], ["y.key", "length(p)"], ["p"])
        items = self._items(keys + shown)
        order = ", ".join(f"c{at}{' DESC' * self._sometimes(0.25)}" for at in range(len(keys)))
        page = "SKIP 1 " * self._sometimes(0.1) + f"LIMIT {self._pick(1, 1, 1, 2, 3, 5, '$k')}"
        # Under LIMIT 0, only some plans compute anything.
        page = page.replace("$k", "2") if self._values.may_fail else page
        self._picks, self._facts = True, {"ordered": True, "fixed_columns": len(keys)}
        paged = f"{items} ORDER BY {order} {f'«{page}¦»' if shown else page}"
        return self._pick(f"RETURN {paged}", f"RETURN {paged}", f"WITH {paged} RETURN {', '.join(self._columns)}")

    def _of_ends(self):
        arrival = f"last(rs).{self._pick('time', 'time', 'cost', 'day', 'utc', 'sparse')}"
        if self._sometimes(0.25):
            return f"RETURN DISTINCT {self._items(self._pick(['y.key'], ['y.key'], ['x.key', 'y.key', 'length(p)']))}"
        if self._sometimes(0.12):
            return f"RETURN {self._items([self._pick(_IDS, 'p', 'y.key')])}"
        calls = ["count(*)"] * 3 + ["count(DISTINCT y)", "min(length(p))", "min(size(rs))", "max(length(p))"]
        calls += [f"min({arrival})", f"max({arrival})", "sum(last(rs).qty)", "min(rs[0].time)"]
        return f"RETURN {self._items(self._chance.choice(_KEYS) + self._chance.sample(calls, self._pick(1, 1, 2)))}"
