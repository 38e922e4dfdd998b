"""Random path patterns, each with at least one closure."""

_TYPES = [":A"] * 9 + [":B"] * 3 + [":C", ":A|B", ":A|B", ":B|C", ":`A`", ":A|Absent", ""]
_TYPE_EXPRESSIONS = [":!A", ":!C", ":%", ":(A|B)&!B", ":!(B|C)"]
_LABELS = [":L", ":L", ":M", ":N", ":N", ":L|M", ":!M", ":N&L"]
_BOUNDS = [(1, None)] * 7 + [(0, None)] * 3 + [(2, None)] * 3
_BOUNDS += [(3, None), (0, 1), (0, 2), (1, 2), (1, 3), (2, 2), (2, 4), (3, 3), (1, 9), (0, 10), (2, 12), (9, None)]


class Pattern:
    """Declares its variables in `scope`. `conditions` belong in the clause's WHERE.

    `inner` is the kind of all variables but the ends, if Neo4j picks among the paths. A `bare` pattern is one that
    may stand as an expression: it has legacy closures only, and declares nothing unless it `declares`.
    """

    def __init__(self, chance, scope, *, inner=None, bare=False, declares=True):
        self._chance, self._scope, self._inner, self._bare, self._declares = chance, scope, inner, bare, declares
        self._bound = scope.of("node")
        self._numbers = scope.of("number")
        self.conditions, self.ends, self._lists = [], [], []

    def path(self, legacy):
        return self._between_ends(self.middle(legacy))

    def tied_path(self):
        """A group whose condition ties two steps, which are apt to meet one relationship twice."""
        chance = self._chance
        first, second = (self._scope.declare(chance, "hidden") for _ in range(2))
        types = chance.choice([":A", ":A", ":A|B", ""])
        back = chance.choice(["<-[{}]-", "<-[{}]-", "-[{}]-", "-[{}]->"]).format(second + types)
        condition = f"{first}.w {chance.choice(['=', '<=', '<>'])} {second}.w"
        return self._between_ends(f"(()-[{first}{types}]->(){back}() WHERE {condition}){{1,2}}")

    def middle(self, legacy, most=2):
        """With at most so many other parts beside a closure."""
        chance = self._chance
        closure = self._legacy if legacy else self._quantified
        parts = [closure()]
        for _ in range(min(most, chance.choices([0, 1, 2], [12, 5, 1])[0])):
            parts.insert(chance.randint(0, len(parts)), chance.choice([self.hop, self.hop, closure])())
        return parts[0] + "".join(self._inner_node("node") + part for part in parts[1:])

    def test_steps(self, path):
        """Perhaps a condition on all nodes or relationships of the path, if it has a name, or of one of its lists."""
        chance = self._chance
        subjects = [
            *self._lists,
            *([(f"nodes({path})", "nodes"), (f"relationships({path})", "relationships")] if path else []),
        ]
        if subjects and chance.random() < 0.3:
            subject, kind = chance.choice(subjects)
            self.conditions.append(
                f"{chance.choice(['all', 'all', 'none'])}(e IN {subject} WHERE {self._test('e', kind)})"
            )

    def _test(self, name, kind):
        chance = self._chance
        if kind.startswith("node"):
            tests = [f"{name}.key <> $t"] * 3 + [
                f"NOT {name}.flag = true",
                f"{name}:L OR {name}.key > 2",
                f"{name}.key % 4 > 0",
            ]
            tests += [f"{name} <> {node}" for node in self._bound]
        else:
            tests = (
                [f"{name}.w > $w"] * 2
                + [f"{name}.w > 1"] * 2
                + [f"0 < {name}.w <= $w + 3", f"{name}.w % 5 <> 1", f"{name}.none > 1"]
            )
            tests += [f"{name}.w >= {node}.key % 4" for node in self._bound] + [
                f"{name}.w <> {each}" for each in self._numbers
            ]
        return chance.choice(tests)

    def single_closure(self):
        return self._between_ends(self.closure_alone())

    def closure_alone(self):
        """What `shortestPath` takes."""
        bounds = self._chance.choice(["*", "*", "*1..", "*0..", "*..3", "*0..2", "*..10"])
        return self._arrow(self._chance.choice(_TYPES) + bounds)

    def hop(self, kind="relationship", legacy=True):
        chance = self._chance
        name = self._variable(kind)
        inside = name + chance.choice(_TYPES if legacy or chance.random() < 0.88 else _TYPE_EXPRESSIONS)
        if name and chance.random() < 0.5:
            inside += f" WHERE {self._test(name, kind)}"
        elif chance.random() < 0.02:
            inside += " {w: $w}"
        return self._arrow(inside)

    def _between_ends(self, middle):
        chance = self._chance
        first = self._end("$s", bound=0.9, pinned=0.85 if not self._bound else 1)
        is_cycle = self.ends and chance.random() < 0.08
        last = f"({self.ends[0]})" if is_cycle else self._end("$t", bound=0.6, pinned=0.3)
        return first + middle + last if chance.random() < 0.8 else last + middle + first

    def _end(self, parameter, bound, pinned):
        chance = self._chance
        candidates = [name for name in self._bound if name not in self.ends]
        if candidates and chance.random() < bound:
            self.ends.append(chance.choice(candidates))
            return f"({self.ends[-1]}{chance.choice([''] * 9 + [':L'])})"
        is_pinned = chance.random() < pinned
        name = ""
        if self._declares and chance.random() < (0.6 if is_pinned and self.ends else 0.95):
            name = self._scope.declare(chance, "node")
            self.ends.append(name)
        if not is_pinned:
            return f"({name}{chance.choice([''] * 12 + _LABELS + [' {flag: false}'])})"
        if not name or self._bare or chance.random() < 0.55:
            pins = [f"key: {parameter}"] * 6 + [f"name: 'n' + {parameter}", f"key: {chance.randrange(8)}"]
            pins += [f"key: {number}" for number in self._scope.of("number")]
            return f"({name}{chance.choice([':N', ':N', ':N', ''])} {{{chance.choice(pins)}}})"
        condition = chance.choice([f"{name}.key = {parameter}", f"{parameter} = {name}.key", f"{name}.key IN $keys"])
        if chance.random() < 0.25:
            return f"({name}:N WHERE {condition})"
        self.conditions.append(condition)
        return f"({name}:N)"

    def _legacy(self):
        chance = self._chance
        low, high = chance.choice(_BOUNDS)
        if low == high:
            bounds = str(low)
        elif low == 1 and chance.random() < 0.7:
            bounds = f"..{high}" if high else ""
        else:
            bounds = f"{low}..{high or ''}"
        properties = " {w: $w}" if chance.random() < 0.03 else ""
        return self._arrow(f"{self._variable('relationships')}{chance.choice(_TYPES)}*{bounds}{properties}")

    def _quantified(self):
        chance = self._chance
        low, high = chance.choice(_BOUNDS)
        quantifier = {(1, None): "+", (0, None): "*", (low, low): f"{{{low}}}"}.get((low, high))
        quantifier = quantifier or f"{{{low},{high or ''}}}"
        if chance.random() < 0.3:
            return self.hop("relationships", legacy=False) + quantifier
        declared, body = len(self._lists), self._inner_node("nodes")
        for _ in range(chance.choice([1, 2, 2, 2, 2, 3])):
            body += self.hop("relationships", legacy=False) + self._inner_node("nodes")
        return f"({body}{self._round_condition(self._lists[declared:])}){quantifier}"

    def _round_condition(self, variables):
        chance = self._chance
        values = [f"{name}.{'key' if kind == 'nodes' else 'w'}" for name, kind in variables]
        if len(values) > 1 and chance.random() < 0.6:
            return " WHERE {} {} {}".format(
                *chance.sample(values, 1), chance.choice(["<>", "<=", ">"]), chance.choice(values)
            )
        return f" WHERE {self._test(*chance.choice(variables))}" if variables and chance.random() < 0.3 else ""

    def _inner_node(self, kind):
        chance = self._chance
        name = self._variable(kind)
        label = chance.choice(_LABELS) if chance.random() < 0.12 else ""
        condition = f" WHERE {self._test(name, kind)}" if name and chance.random() < 0.4 else ""
        return f"({name}{label}{condition})"

    def _variable(self, kind):
        if self._declares and self._chance.random() < (0.2 if kind.endswith("s") else 0.08):
            name = self._scope.declare(self._chance, self._inner or kind)
            self._lists += [(name, kind)] * kind.endswith("s")
            return name
        return ""

    def _arrow(self, inside):
        return self._chance.choices(["-[{}]->", "<-[{}]-", "-[{}]-"], [13, 3, 4])[0].format(inside)
