"""Random folds along a path, and random comparisons of each of its steps with the next.

The path is `p`, and `rs` lists its relationships.
"""

_CLEAN = ["qty", "qty", "time", "cost", "cost", "share"]
_AWKWARD = ["gain", "gain", "delta", "sparse", "sparse", "mixed", "mixed", "twins", "undefined", "endless"]
_FALLIBLE = ["huge", "huge", "anything"]
_INTEGERS = {"qty", "time", "gain", "sparse", "huge"}
_SIGNED = {"gain", "delta", "endless"}
_MOMENTS = ["day", "local", "utc", "zoned", "zoned", "moment"]
_STEPS = ["{}"] * 12 + ["({} + 1)", "({} * 2)", "({} / 16.0)", "coalesce({}, 1)", "abs({})", "toFloat({})"]
_STEPS += ["CASE WHEN {0} > 1 THEN {0} ELSE 1 END"]
_ORDERS = ["<"] * 5 + ["<=", "<=", ">", ">", ">=", "=", "<>"]
_SUMS = ["c + {}"] * 8 + ["{} + c", "c + {} + 1", "c - {}", "1 + (c + {})"]
_PRODUCTS = ["c * {}"] * 6 + ["{} * c", "c * {} / 4.0"]
_EXTREMES = ["CASE WHEN {0} ? c THEN {0} ELSE c END"] * 2 + ["CASE WHEN c ? {0} THEN c ELSE {0} END"]
_NO_FOLDS = ["{} - c", "c * 2 + {}", "c * {} / 2", "(c + {}) / 2", "{}", "c + c * {}", "abs(c - {})"]
_NO_FOLDS += ["CASE WHEN {0} < c THEN {0} ELSE c + 1 END", "CASE WHEN {0} < c THEN 1 ELSE c END"]


class StepValues:
    """It writes expressions for one statement, and notes what the comparison of its results must know."""

    def __init__(self, chance, modes, may_fail):
        self._chance, self._modes = chance, modes
        # Which of two errors comes first depends on the order of the rows.
        self._fallible = [chance.choice(_FALLIBLE)] * 2 * may_fail
        self.lists = {}
        """These aliases of lists must be defined before the expressions."""
        self.read = set()
        self.terms_cancel = self.types_tie = self.may_be_empty = False

    @property
    def may_fail(self):
        return not self.read.isdisjoint(_FALLIBLE)

    def _pick(self, *options):
        return self._chance.choice(options)

    def _sometimes(self, share):
        return self._chance.random() < share

    def number(self, awkward=0.3):
        """Choose a property that holds numbers."""
        name = self._chance.choice(_AWKWARD + self._fallible if self._sometimes(awkward) else _CLEAN)
        self.read.add(name)
        self.terms_cancel |= name in _SIGNED
        self.types_tie |= name in ("twins", "anything")
        return name

    def _elements(self, of_nodes):
        return "nodes(p)" if of_nodes else self._pick("rs", "rs", "relationships(p)")

    def _listed(self, elements, value):
        listed = f"[e IN {elements} | {value}]"
        return self.lists.setdefault(listed, f"list{len(self.lists)}") if self._sometimes(0.6) else listed

    def fold(self, kinds=("sum", "sum", "sum", "product", "product", "extreme")):
        if self._sometimes(0.04):
            return f"size([e IN {self._elements(self._sometimes(0.3))} WHERE e.{self.number()} > 1])"
        return "reduce({}, {} | {})".format(*self._fold_parts(self._chance.choice(kinds)))

    def all_reduce(self):
        start, iteration, body = self._fold_parts(self._pick("sum", "sum", "product", "extreme"))
        return f"allReduce({start}, {iteration} | {body}, {self.limit_on('c', ' * ' in body)})"

    def limit_on(self, value, is_product):
        operator = self._pick(*[">=", ">"] * (3 if is_product else 1), *["<=", "<"] * (1 if is_product else 4), "=")
        bound = self._pick(
            "$limit", "$limit", "$w", *(["0.05", "0.25", "4"] if is_product else ["3", "7", "12", "0.6"])
        )
        near_misses = [f"{value} <> {bound}", f"NOT {value} {operator} {bound}", f"{value} % 2 = 0"]
        forms = [f"{bound} {operator} {value}", f"1 <= {value} <= {bound}", self._chance.choice(near_misses)]
        return self._pick(*[f"{value} {operator} {bound}"] * 8, *forms)

    def _fold_parts(self, kind):
        name, form, of_nodes = self.number(), self._pick(*_STEPS), self._sometimes(0.2)
        step, elements = form.format(f"e.{name}"), self._elements(of_nodes)
        if self._sometimes(0.4 if of_nodes else 0.06):
            elements = self._pick("tail({})", "{}[1..]", "{}[..-1]", "{}[1..-1]", "reverse({})").format(elements)
        if self._sometimes(0.25):
            elements, step = self._listed(elements, step), "e"
        bodies, starts = {
            "sum": (_SUMS, ["0", "0", "0", "0.0", "0.0", "5", "-1", "$w"]),
            "product": (_PRODUCTS, ["1", "1", "1", "1.0", "1.0", "100.0", "2", "-1", "$w"]),
            "extreme": (_EXTREMES, ["99", "0", "2", "1.5", "$w"]),
        }[kind]
        body, start = self._chance.choice(_NO_FOLDS if self._sometimes(0.05) else bodies), self._chance.choice(starts)
        if kind == "extreme" and self._modes and self._sometimes(0.2):
            body = self._pick("coll.min([c, {}])", "coll.max([{}, c])")
        if kind == "extreme" and step == "e" and self._sometimes(0.4):
            start, elements = f"head({elements})", self._pick(elements, f"tail({elements})")
        self.terms_cancel |= "-" in body + start
        has_floats = name not in _INTEGERS or "." in form + body or "toFloat" in form
        may_be_whole = name not in ("cost", "share", "mixed") or start == "$w" or form != "{}"
        is_unlike = has_floats and "." not in start and may_be_whole
        self.types_tie |= is_unlike and (self.may_be_empty or "." in elements or "tail" in elements or kind != "sum")
        self.types_tie |= is_unlike and name not in _INTEGERS and form.startswith(("CASE", "coalesce"))
        return f"c = {start}", f"e IN {elements}", body.replace("?", self._pick("<", "<=", ">", ">=")).format(step)

    def _comparison(self):
        """Return a property, and a test of its values at an earlier step `{a}` and a later step `{b}`."""
        order = f"{{a}} {self._chance.choice(_ORDERS)} {{b}}"
        operator = self._pick("<", "<", "<=", "<=", ">", ">=")
        if self._sometimes(0.05):
            return self._pick("word", "span"), order
        if self._sometimes(0.3):
            name = self._chance.choice(_MOMENTS)
            span = self._pick("'PT1M'", "'PT1H'", "{{days: 1}}", "{{hours: 24}}", "'P2D'", "'P1M'")
            gaps = [
                f"duration.inSeconds({{a}}, {{b}}).seconds {operator} {self._pick(0, 59, 60, 3600, 86400, '$w')}",
                f"duration.inSeconds({{a}}, {{b}}).{self._pick('minutes', 'hours')} {operator} {self._pick(0, 1, 24)}",
                f"duration.inDays({{a}}, {{b}}).days {operator} {self._pick(0, 1, 2, 30)}",
                f"duration.between({{a}}, {{b}}).{self._pick('seconds', 'days')} {operator} 2",
                *[f"{{b}} {operator} {{a}} + duration({span})"] * 2,
                f"{{b}} - duration({span}) {operator} {{a}}",
            ]
        else:
            name = "time" if self._sometimes(0.4) else self.number(awkward=0.45)
            margin = self._pick("1", "3", "5", "0", "-2", "0.1", "0.5", "$w", "$limit")
            gaps = [f"{{b}} - {{a}} {operator} {margin}"] * 3 + [
                f"{{a}} - {{b}} {operator} {margin}",
                f"abs({{b}} - {{a}}) {operator} {margin}",
                f"{{b}} {operator} {{a}} + {margin}",
                f"{{b}} {operator} {{a}} * {self._pick('0.9', '2')}",
                self._pick("{a} + {b} < 9", "{b} / 2 > {a} / 2", "{a} > 1", "{b} - {a} = 1", "{b} - {a} <> 1"),
            ]
        gap = self._chance.choice(gaps)
        forms = [order, f"{order} AND {gap}", gap, f"({order} OR {gap})", f"NOT {order}", "{b} > {a}"]
        return name, self._chance.choices(forms, [8, 6, 3, 0.5, 1, 1])[0]

    def each_with_the_next(self):
        (name, test), of_nodes = self._comparison(), self._sometimes(0.15)
        listed, at = self._indexed(name, of_nodes)
        first, short, a, b = self._pick((0, 2, "i", "i + 1"), (0, 2, "i", "i + 1"), (1, 1, "i - 1", "i"))
        if self._sometimes(0.1):
            first, short, b = self._pick(
                (first + 1, short, b),
                (first - 1, short, b),
                (first, short + 1, b),
                (first, short - 1, b),
                (0, 3, "i + 2"),
            )
        last = f"length(p) - {short - of_nodes}" if self._sometimes(0.2) else f"size({listed}) - {short}"
        quantifier = self._chance.choices(["all", "none", "NOT any", "any", "NOT all"], [14, 3, 1, 0.3, 0.3])[0]
        stride = ", 2" * self._sometimes(0.02)
        return f"{quantifier}(i IN range({first}, {last}{stride}) WHERE {test.format(a=at(a), b=at(b))})"

    def _indexed(self, name, of_nodes=False):
        """Return a list, and a function that writes the property's value at a position of it."""
        listed, read = self._elements(of_nodes), f".{name}"
        if self._sometimes(0.3):
            listed, read = self._listed(listed, f"e.{name}"), ""
        return listed, lambda position: f"{listed}[{position}]{read}"

    def by_positions(self, steps):
        name, test = self._comparison()
        _, at = self._indexed(name)
        pairs = steps - 1 + self._chance.choices([0, -1, 1], [10, 1, 1])[0]
        return " AND ".join(test.format(a=at(each), b=at(each + 1)) for each in range(max(pairs, 1)))

    def by_a_sentinel(self):
        """A small sentinel may be a value itself, and one on the wrong side may be followed."""
        name = "time" if self._sometimes(0.6) else self.number()
        listed = self._listed(self._elements(self._sometimes(0.1)), f"e.{name}")
        operator, sentinel = self._pick(
            *[("<", "9223372036854775807"), ("<", "9999"), (">", "-1"), ("<=", "9999")] * 3,
            *[("<", "-1"), (">", "9999"), ("<", "3"), (">=", "0"), ("<>", "-1")],
        )
        start, rest = self._pick(*[(f"head({listed})", f"tail({listed})")] * 8, (f"{listed}[0]", f"{listed}[1..]"))
        start, rest = ("-1", listed) if self._sometimes(0.1) else (start, rest)
        body = f"CASE WHEN c {operator} e THEN e ELSE {sentinel} END"
        return f"reduce(c = {start}, e IN {rest} | {body}) {'=' if self._sometimes(0.04) else '<>'} {sentinel}"

    def window(self):
        name, test = self._comparison()
        listed, at = self._indexed(name, self._sometimes(0.08))
        read = at(0).removeprefix(f"{listed}[0]")
        first = self._pick(at(0), f"head({listed}){read}")
        return test.format(a=first, b=self._pick(at(-1), f"last({listed}){read}", at(f"size({listed}) - 1")))
