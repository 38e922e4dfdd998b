"""Writes one question in many ways that mean the same, and in some that only seem to.

A term is something that a statement can read of a path. The terms `first` and `last` are the ends as the pattern is
written, so they trade places when it is reversed. The terms `keys` and `weights` are mapped lists.
"""

import re
from string import Formatter

from tests.differential.questions import random_question
from tests.differential.statements import Statement

RESPELLED = 0.3
RESPELLINGS = ("aliases", "dead aliases", "later filters", "subquery", "list forms", "step forms", "reversed")
NEAR_MISSES = ("index", "step filter", "cut rows", "optional", "selector", "raising alias", "shadowed element")

# The first form of each term is its plainest. The field `e` stands for the variable of a comprehension.
_FORMS = {
    "nodes": ["nodes({path})"],
    "relationships": ["relationships({path})"],
    "keys": ["[{e} IN {nodes} | {e}.key]"],
    "weights": ["[{e} IN {relationships} | {e}.w]"],
    "length": ["length({path})", "size({relationships})", "(size({nodes}) - 1)", "size({weights})"],
    "first": ["head({nodes})", "{nodes}[0]", "last(reverse({nodes}))"],
    "last": [
        "last({nodes})",
        "{nodes}[-1]",
        "{nodes}[{length}]",
        "{nodes}[size({nodes}) - 1]",
        "head(reverse({nodes}))",
    ],
    "first_key": ["{first}.key", "{first}.key", "{keys}[0]"],
    "last_key": ["{last}.key", "{last}.key", "{last}.key", "{keys}[-1]", "last({keys})"],
}
_WRONG_FORMS = {
    "index": {
        "length": ["size({nodes})", "size(tail({relationships}))", "size([{e} IN {relationships} WHERE {e}.w > 1])"],
        "first": ["{nodes}[1]", "{nodes}[-{length}]", "head(tail({nodes}))", "startNode({relationships}[0])"],
        "last": [
            "{nodes}[-2]",
            "{nodes}[{length} - 1]",
            "{nodes}[size({nodes})]",
            "last(tail({nodes}))",
            "last({nodes}[..-1])",
            "endNode(last({relationships}))",
            "last([{e} IN {nodes} WHERE {e}:L])",
        ],
    },
    "shadowed element": {
        "keys": ["[step IN {nodes} | {last}.key]", "[step IN {nodes} | [step IN {nodes} | step.key][0]]"],
        "length": ["size([{e} IN {nodes} | {e}]) - size([{e} IN {relationships} WHERE {e}.w > 4])"],
    },
}
_PARTS = {
    (False, False): ["{}", "{}", "{}", "reverse({})", "{}[0..]"],
    (True, False): ["{}[1..]", "tail({})"],
    (False, True): ["{}[..-1]", "{}[0..-1]", "tail(reverse({}))"],
    (True, True): ["{}[1..-1]", "tail({})[..-1]", "tail({}[..-1])"],
}
_WRONG_PARTS = ["{}[2..]", "{}[..1]", "{}[..-2]", "{}[-1..]", "{}[1..2]", "{}[1..$w]", "tail(tail({}))"]
_QUANTIFIED = ["all({} WHERE {passes})", "none({} WHERE {fails})", "NOT any({} WHERE {fails})"]
# These let a step pass whose test is null, which the forms above do not.
_COUNTED = ["size([{} WHERE {fails}]) = 0", "isEmpty([{} WHERE {fails}])"]
_WRONG_QUANTIFIED = ["any({} WHERE {passes})", "single({} WHERE {passes})", "NOT all({} WHERE {fails})", *_COUNTED]
_WRONG_QUANTIFIED += ["size([{} WHERE {fails}]) <= 1", "all({} WHERE {passes}) IS NOT NULL"]
_MAPPED = {"{}.key": "{keys}", "{}.w": "{weights}"}
_DEAD = ["{path}", "{nodes}", "{relationships}", "{relationships}[0]", "{length}", "{weights}", "{nodes}[1]"]
_RAISING = ["1 / ({length} - 2)", "7 % ({last_key} - $t)", "1 / {relationships}[-1].w", "{nodes}[{last}.name]"]
_RAISING += ["[{e} IN {relationships} | 1 / ({e}.w - $w)]", "9223372036854775805 + {length}"]
_NAMES = ["p", "x", "y", "rs", "ns", "route", "chain", "a", "b", "n", "r", "`the end`"]

_QUANTIFIER = r"(?:[+*]|\{[\d,]+\})?"
_ARROW = re.compile(rf"(<?)-\[([^]]*)\]-(>?)({_QUANTIFIER})")
_PATTERN_PART = re.compile(rf"{_ARROW.pattern}|\([^()]*\)|\(|\){_QUANTIFIER}")


def respelled_statement(chance, may_write=False):
    """Draw a question and one spelling of it, which is a near miss in a third of the draws."""
    question = random_question(chance, writes=0.2 * may_write)
    misses = [miss for miss in NEAR_MISSES if miss != "raising alias" or "LIMIT" not in question.ending]
    miss = chance.choice(misses) if chance.random() < 1 / 3 else None
    return spelled(question, chance, [each for each in RESPELLINGS if chance.random() < 0.55], miss)


def spelled(question, chance, respellings=(), miss=None):
    """Write the question with some of the `RESPELLINGS`. Only one of the `NEAR_MISSES` changes its meaning."""
    marked = _Speller(question, chance, respellings, miss).text()
    return Statement.of(marked, ordered="ORDER BY" in question.ending, writes=question.writes)


def reversed_middle(middle):
    """Write the part of a pattern between its ends from right to left. It must declare no variable."""
    parts, quantifiers = [], []
    for found in reversed(list(_PATTERN_PART.finditer(middle))):
        if found[2] is not None:
            parts.append(f"{'<' * len(found[3])}-[{found[2]}]-{'>' * len(found[1])}{found[4]}")
        elif found[0].startswith(")"):
            quantifiers.append(found[0][1:])
            parts.append("(")
        else:
            parts.append(f"){quantifiers.pop()}" if found[0] == "(" else found[0])
    return "".join(parts)


def _terms_in(*templates):
    fields = (field for template in templates for _, field, _, _ in Formatter().parse(template))
    return [field for field in dict.fromkeys(fields) if field and field != "e"]


class _Speller:
    """A speller writes the clauses in order, and knows which term each variable in scope holds."""

    def __init__(self, question, chance, respellings, miss):
        self._question, self._chance, self._respellings, self._miss = question, chance, respellings, miss
        self._is_reversed = "reversed" in respellings
        self._start, self._end = ("last", "first") if self._is_reversed else ("first", "last")
        self._middle = reversed_middle(question.middle) if self._is_reversed else question.middle
        self._forms = _FORMS | self._forms_by_relationships()
        self._scope, self._imported = {}, {}
        self._ending = self._oriented(question.ending)
        self._conditions = [
            self._oriented(each) for each in (*question.conditions, *map(self._step_filter, question.step_filters))
        ]

    def text(self):
        question, chance, clauses = self._question, self._chance, []
        if question.is_start_bound:
            pin = f" {{key: {question.start.pin}}}" if question.start.pin else ""
            clauses.append(f"MATCH (x{question.start.labels}{pin})")
            self._scope["x"] = self._start
        clauses += self._subquery() if "subquery" in self._respellings else [self._match()]
        if self._miss == "cut rows":
            clauses.append(self._cut_rows())
        if self._miss == "raising alias":
            clauses.append(f"WITH *, {self._filled(chance.choice(self._possible(_RAISING) or ['1 / $w']))} AS risk")
            self._scope["risk"] = None
        if {"aliases", "dead aliases"} & {*self._respellings}:
            clauses += [self._with() for _ in range(chance.choice([1, 1, 2, 3]))]
        if self._conditions:
            clauses.append(f"WITH *{self._where(1)}")
        return " ".join([*clauses, self._write() if question.writes else self._filled(self._ending)])

    def _sometimes(self, respelling, share):
        return respelling in self._respellings and self._chance.random() < share

    def _pick(self, respelling, options):
        return self._chance.choice(options) if respelling in self._respellings else options[0]

    def _oriented(self, template):
        return template.replace("{start", "{" + self._start).replace("{end", "{" + self._end)

    def _forms_by_relationships(self):
        """The ends can be read from the relationships if there is always one, and all of them point one way."""
        arrow = _ARROW.fullmatch(self._middle)
        if not arrow or arrow[1] == arrow[3] or re.search(r"\*0|\{0|\*$", self._middle):
            return {}
        near, far = ("startNode", "endNode") if arrow[3] else ("endNode", "startNode")
        return {
            "first": [*_FORMS["first"], near + "({relationships}[0])"],
            "last": [*_FORMS["last"], far + "(last({relationships}))"],
        }

    def _step_filter(self, step_filter):
        """Return the filter as a template."""
        chance, test = self._chance, step_filter.test
        skips = step_filter.skips_start, step_filter.skips_end
        part = self._pick("step forms", _PARTS[skips[::-1] if self._is_reversed else skips])
        form = self._pick("step forms", _QUANTIFIED + _COUNTED * (not test.may_be_null))
        if self._miss == "step filter":
            part, form = chance.choice([(chance.choice(_WRONG_PARTS), form), (part, chance.choice(_WRONG_QUANTIFIED))])
        # A test that reads a variable from outside needs an element that hides none.
        element = "step" if "start" in test.passes else "{e}"
        listed, value = f"{{{test.listed}}}", test.value.format(element)
        if self._miss == "shadowed element":
            other = "{last}" if test.listed == "nodes" else "{relationships}[0]"
            inner = f"any(step IN {listed} WHERE {test.passes.format(test.value.format('step'))})"
            body = chance.choice([test.passes.format(test.value.format(other)), inner])
            return f"all(step IN {part.format(listed)} WHERE {body})"
        if value != element and self._sometimes("step forms", 0.4):
            listed, value = _MAPPED.get(test.value, f"[{element} IN {listed} | {value}]"), element
            if test.fails.startswith("{} = ") and chance.random() < 0.6:
                return f"NOT {test.fails.removeprefix('{} = ')} IN {part.format(listed)}"
        source = f"{element} IN {part.format(listed)}"
        return form.format(source, passes=test.passes.format(value), fails=test.fails.format(value))

    def _match(self):
        question, chance = self._question, self._chance
        ends = {
            self._start: self._node("x", self._start, question.start),
            self._end: self._node("y", self._end, question.end),
        }
        middle = self._middle
        if _ARROW.fullmatch(middle) and self._sometimes("list forms", 0.3):
            middle, self._scope["rs"] = middle.replace("[", "[rs"), "relationships"
        is_named = self._respellings or self._miss or not all(map(self._is_known, self._needed()))
        if is_named:
            self._scope["p"] = "path"
        selectors = ["ALL SHORTEST ", "SHORTEST 2 GROUPS "]
        if not question.step_filters and not {"nodes", "relationships"} & {*_terms_in(question.ending)}:
            selectors += ["SHORTEST 1 ", "SHORTEST 2 "]
        selector = chance.choice(selectors) if self._miss == "selector" else ""
        is_late = "later filters" in self._respellings or self._miss in ("optional", "selector", "cut rows")
        pattern = f"{'p = ' * bool(is_named)}{selector}{ends['first']}{middle}{ends['last']}"
        return f"{'OPTIONAL ' * (self._miss == 'optional')}MATCH {pattern}{self._where(0.25 if is_late else 1)}"

    def _node(self, name, term, end):
        if name in self._scope:
            return f"({name})"
        pin = f" {{key: {end.pin}}}" if end.pin else ""
        if pin and self._sometimes("later filters", 0.3):
            pin = ""
            self._conditions.insert(0, f"{{{term}_key}} = {end.pin}")
        if self._sometimes("list forms", 0.6):
            return f"({end.labels}{pin})"
        self._scope[name] = term
        return f"({name}{end.labels}{pin})"

    def _where(self, share):
        """Write about this share of the conditions that are still to be written."""
        now = [each for each in self._conditions if self._chance.random() < share]
        self._conditions = [each for each in self._conditions if each not in now]
        return f" WHERE {' AND '.join(map(self._filled, now))}" if now else ""

    def _subquery(self):
        self._imported = dict(self._scope)
        imports = ", ".join(self._imported)
        is_legacy = self._chance.random() < 0.2
        head = f"CALL {{{f' WITH {imports}' * bool(imports)}" if is_legacy else f"CALL ({imports}) {{"
        clauses = [head, self._match()]
        if not is_legacy and self._sometimes("aliases", 0.4):
            clauses.append(self._with())
        clauses.append(f"RETURN {self._items()} }}")
        self._imported = {}
        return clauses

    def _with(self):
        if self._chance.random() < 0.25:
            term = self._chance.choice([*self._carriers(self._needed()), None])
            added = [(self._spelled(term), term)] if term and "aliases" in self._respellings else []
            items = self._named([*added, *self._dead_items()], dict(self._scope))
            return f"WITH {', '.join(['*', *items])}{self._where(0.5)}"
        return f"WITH {self._items()}{self._where(0.5)}"

    def _cut_rows(self):
        """Keep only some rows, in an order that leaves Neo4j no choice."""
        items = self._items()
        page = self._chance.choice(["LIMIT 2", "LIMIT 3", "SKIP 1", None])
        return f"WITH {items} ORDER BY {', '.join(self._scope)} {page}" if page else f"WITH DISTINCT {items}"

    def _write(self):
        """A write takes variables, so an end that has none is given one."""
        unnamed = [term for term in _terms_in(self._ending) if term not in self._scope.values()]
        items = self._named([(self._spelled(term), term) for term in unnamed], dict(self._scope))
        write = self._ending.format_map({term: name for name, term in self._scope.items()})
        return f"WITH *, {', '.join(items)} {write}" if items else write

    def _needed(self):
        return _terms_in(self._ending, *self._conditions)

    def _items(self):
        """Write a projection that keeps enough for all that is still to be written."""
        terms = [term for term in self._carriers(self._needed()) if term not in self._imported.values()]
        items = [(self._spelled(term), term) for term in terms] + self._dead_items()
        self._chance.shuffle(items)
        return ", ".join(self._named(items or [("1", None)], dict(self._imported)))

    def _dead_items(self):
        forms = self._possible(_DEAD) if "dead aliases" in self._respellings else []
        return [(self._filled(form), None) for form in self._chance.sample(forms, min(len(forms), 2))]

    def _named(self, items, scope):
        """Name each expression, and make the new scope. A name may have had another meaning in the old one."""
        texts = []
        kept = {text for text, term in items if term and text in self._scope and not self._sometimes("aliases", 0.6)}
        kept -= {*scope}
        for text, term in items:
            names = [*_NAMES, *(f"v{at}" for at in range(len(scope) + len(kept)))]
            free = [name for name in names if name not in scope and name not in kept]
            name = text if term and text in kept else self._chance.choice(free[:6])
            scope[name] = term
            texts.append(text if name == text else f"{text} AS {name}")
        self._scope = scope
        return texts

    def _carriers(self, terms):
        """Choose terms from which all of the given ones can be written."""
        carriers = []
        for term in terms:
            forms = self._possible(self._forms.get(term, []))
            is_named = term in self._scope.values()
            if not forms or (self._chance.random() < 0.5 if "aliases" in self._respellings else is_named):
                carriers.append(term)
            else:
                carriers += self._carriers(_terms_in(self._pick("list forms", forms)))
        return list(dict.fromkeys(carriers))

    def _is_known(self, term):
        return term in self._scope.values() or bool(self._possible(self._forms.get(term, [])))

    def _possible(self, templates):
        return [each for each in templates if all(map(self._is_known, _terms_in(each)))]

    def _spelled(self, term):
        wrong = self._possible(_WRONG_FORMS.get(self._miss, {}).get(term, []))
        if wrong and self._chance.random() < 0.6:
            miss, self._miss = self._miss, None
            text = self._filled(self._chance.choice(wrong))
            self._miss = miss
            return text
        names = [name for name, held in self._scope.items() if held == term]
        forms = self._possible(self._forms.get(term, []))
        if names and not (forms and self._sometimes("list forms", 0.5)):
            return self._chance.choice(names)
        return self._filled(self._pick("list forms", forms))

    def _filled(self, template):
        """Write a template in the present scope. Its element may hide a variable that it does not read."""
        hidden = [name for name in self._scope if name not in self._imported]
        element = self._chance.choice(hidden) if hidden and self._sometimes("aliases", 0.3) else "e"
        return template.format(e=element, **{term: self._spelled(term) for term in _terms_in(template)})
