"""The statements that read a slice: the part of the graph that one lookup's walks can touch.

They may run in the user's transaction, which any error would end. So apart from the user's own conditions they only
seek by id and test types and labels, none of which fails for what another transaction has just deleted.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property

from rlc_native.automaton import Automaton, build_automaton
from rlc_native.expression import (
    Alternation,
    Concatenation,
    NodeTest,
    PathExpression,
    Repeat,
    Step,
    atoms,
    edge_types,
    longest_walk,
    map_atoms,
    map_children,
    reverse,
)
from rlc_rewriter.analysis.fallible import checks_of
from rlc_rewriter.computation import StepValue
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.filters import Role, conditions_of, decoded, filters_in, round_of, with_rounds_opened
from rlc_rewriter.logical.substitution import renamed
from rlc_rewriter.plan import EndTest, Lookup, Plan
from rlc_rewriter.splice import Piece, joined, splice

ID_BITS = 47
"""An edge comes as one integer: its far node's id, and above these bits the place of its near node in the page."""
PAGE_NODES = 1 << (63 - ID_BITS)
TOO_HIGH = (1 << ID_BITS) - 2
"""Stands for each id that is as high or higher. The number after it is what the -1 of a deleted node turns into."""
_COMPARABLE = (
    " WHEN {0} IS :: STRING | BOOLEAN THEN {0}"
    " WHEN {0} IS :: ZONED DATETIME THEN [7, {0}.epochSeconds, {0}.nanosecond, {0}.timezone]"
    " WHEN {0} IS :: DATE THEN [5, datetime({{date: {0}, timezone: 'Z'}}).epochSeconds, 0, '']"
    " WHEN {0} IS :: LOCAL DATETIME"
    " THEN [6, datetime({{datetime: {0}, timezone: 'Z'}}).epochSeconds, {0}.nanosecond, '']"
)


class SliceStatements:
    """For reading from one end of a lookup's pattern: the left of its expression, or if `backward` the right.

    Each takes one map, `parameter`, so that Neo4j does not plan it again for each length of a list.
    """

    def __init__(self, plan: Plan, lookup: Lookup, backward: bool) -> None:
        self._plan, self._lookup, self.backward = plan, lookup, backward
        self.parameter = f"{lookup.parameter}_slice"
        self.atoms = list(dict.fromkeys(atoms(lookup.question.expression)))
        """The same for both ends. Each is known by its place here."""
        self._expression = reverse(lookup.question.expression) if backward else lookup.question.expression
        self.depth = longest_walk(self._expression)
        self.edge_values = [each for each in lookup.question.step_values if not each.of_nodes]
        self.node_values = [each for each in lookup.question.step_values if each.of_nodes]
        self.search_after = cache(self._search_after)

    @cached_property
    def automaton(self) -> Automaton:
        """Over the places of the atoms, as names. It heeds no bound above one, which `depth` stands in for."""

        def named(atom: Step | NodeTest) -> PathExpression:
            return (Step if isinstance(atom, Step) else NodeTest)(frozenset([str(self.atoms.index(atom))]))

        expression = _unbounded(map_atoms(self._lookup.question.expression, named))
        return build_automaton(reverse(expression) if self.backward else expression)

    @cached_property
    def is_search_exact(self) -> bool:
        """Whether Neo4j's pruning search finds just the nodes that the walks come to."""
        if not self.atoms or type(first := self.atoms[0]) is not Step or (first.negated and first.types):
            return False
        return len(self.atoms) == 1 or (self.atoms[1:] == [reverse(first)] and self.automaton.state_count == 1)

    @cached_property
    def moves(self) -> list[tuple[int, int, int]]:
        """The automaton's transitions, each as its state, the place of one atom, and the next state."""
        return [
            (source, int(name), target)
            for source, atom, target in self.automaton.transitions
            for name in (atom.types if isinstance(atom, Step) else atom.labels)
        ]

    @cached_property
    def first_atoms(self) -> set[int]:
        """The places of the atoms that a walk may come to before it has taken a step."""
        first = {at for source, at, _ in self.moves if source == 0}
        return first if all(isinstance(self.atoms[at], Step) for at in first) else set(range(len(self.atoms)))

    @cached_property
    def predecessors(self) -> list[set[int]] | None:
        """For each atom those that it follows, or None if that depends on where in the pattern they stand."""
        leading = {(at, target) for _, at, target in self.moves}
        if len(leading) > len(dict(leading)):
            return None
        return [
            {before for before, state in leading for move in self.moves if move[:2] == (state, at)}
            for at in range(len(self.atoms))
        ]

    @cached_property
    def end_test(self) -> EndTest | None:
        """The far end's test, if it may be applied to nodes at which no walk ends: no node can make it raise."""
        test = self._lookup.end_test
        return test if test and fallible_check(self._plan, self._lookup, True) is not None else None

    @cached_property
    def level(self) -> str:
        """Takes `from`, a list of ids for each atom, `most`, `sample` and `given`. Returns an entry for each atom.

        A node test has the ids that pass. A step has its edges, their ids if the question needs them and a list
        for each of the `edge_values`, or null if it has `most` edges. The last entry shows how element ids are spelled,
        by a node of `sample` and one of its relationships.
        """
        p = self.parameter
        seek = f"UNWIND range(0, size(${p}.from[%d]) - 1) AS {p}_place MATCH ({p}_near)"
        seek += f" WHERE id({p}_near) = ${p}.from[%d][{p}_place] WITH * SKIP 0 "
        sample = f"UNWIND ${p}.sample AS {p}_place MATCH ({p}_near) WHERE id({p}_near) = {p}_place"
        return self._reading("", [*(seek % (at, at) for at in range(len(self.atoms))), sample], [], "", "")

    @cached_property
    def nodes(self) -> str:
        """Takes `from`, a list of ids. Returns those that are still there, and a list for each of the `node_values`."""
        p = self.parameter
        computed, columns = self._values(self.node_values, f"{p}_near")
        seek = f"UNWIND ${p}.from AS {p}_place MATCH ({p}_near) WHERE id({p}_near) = {p}_place WITH {p}_place"
        return splice(
            self._plan.text, [self._plan.options, seek, *computed, f" RETURN [collect({p}_place){columns}]"], ()
        ).text

    @cached_property
    def search(self) -> str:
        """As `level`, from the nodes that Neo4j's pruning search finds from `starts`. Their ids come after the rest.

        The search takes all the steps' types and no condition. It stops at `most_nodes`, counting each node once for
        each start, and if so many differ, only the first `kept` are read. It also ends, silently, at a node that has
        just been deleted. So nothing may be concluded from a node that it has not found.
        """
        return self._search("CALL () {", f"${self.parameter}.starts", "id(near) = start", "", "")

    def _search_after(self, probe: str, column: int) -> str:
        """The `search` from the ends that the probe finds. Its result goes on with the probe's rows.

        Last, if there is an `end_test`, come the ids that pass it, among all that were read or that an edge leads to.
        """
        p, options = self.parameter, self._plan.options
        before = f"CALL () {{ {probe.removeprefix(options)} AS {p}_rows }} CALL ({p}_rows) {{"
        seek = f"elementId(near) = start[{column}]"
        if not (test := self.end_test):
            return self._search(before, f"{p}_rows", seek, "", f", {p}_rows")
        steps = [f"{p}_{at}" for at, atom in enumerate(self.atoms) if isinstance(atom, Step)]
        text = self._plan.end_test(test).removeprefix(options)
        if test.parameter:
            ids = f"[{p}_end IN {p}_nodes | id({p}_end)]"
            ids += "".join(f" + [{p}_end IN coalesce({step}[0], []) | {p}_end % {1 << ID_BITS}]" for step in steps)
            reached = f"COLLECT {{ UNWIND {ids} AS {p}_id WITH DISTINCT {p}_id"
            reached += f" WHERE 0 <= {p}_id < {TOO_HIGH} RETURN {p}_id }}"
            text = text.replace(f"${test.parameter}.ids", reached, 1)
        testing = f"CALL ({', '.join([f'{p}_nodes', *steps])}) {{ {text} AS {p}_passed }} "
        return self._search(before, f"{p}_rows", seek, testing, f", {p}_rows, {p}_passed")

    def _search(self, before: str, starts: str, seek: str, after: str, results: str) -> str:
        """The last nodes of the longest walks are left out, unless they may have a test to pass."""
        opened, p = with_rounds_opened(self._expression), self.parameter
        types, has_tests = edge_types(opened), any(isinstance(atom, NodeTest) for atom in self.atoms)
        depth = max(0, longest_walk(opened) - (not has_tests))
        backward = {atom.backward for atom in atoms(opened) if isinstance(atom, Step)}
        step = f"[{_types(Step(types)) if types else ''}*0..{'' if depth > 2**30 else depth}]"
        # `collect(DISTINCT far)` would not keep the nearest nodes first.
        search = (
            f"{before} UNWIND {starts} AS start MATCH (near) WHERE {seek}"
            f" CALL (near) {{ MATCH (near){_arrow(step, backward)}(far) RETURN DISTINCT far }}"
            f" WITH far LIMIT ${p}.most_nodes WITH DISTINCT far WITH collect(far) AS nodes"
            f" RETURN CASE WHEN size(nodes) < ${p}.most_nodes THEN nodes ELSE nodes[..${p}.kept] END AS {p}_nodes }} "
        )
        each = f"UNWIND range(0, size({p}_nodes) - 1) AS {p}_place WITH *, {p}_nodes[{p}_place] AS {p}_near "
        sources = [each] * len(self.atoms) + [f"UNWIND {p}_nodes AS {p}_near"]
        ids = f", [{p}_near IN {p}_nodes | id({p}_near)]"
        return self._reading(search, sources, [f"{p}_nodes"], after, ids + results)

    def _reading(self, before: str, sources: list[str], imports: list[str], after: str, results: str) -> str:
        """Each of the `sources` binds an atom's near nodes, with their places, and the last those of the sample."""
        p, given = self.parameter, self._lookup.given
        near, far, step = (f"{p}_{name}" for name in ("near", "far", "step"))
        values = [f"{decoded(f'${p}.given[{at}]', far)} AS {quote(name)}" for at, name in enumerate(given)]
        pieces: list[Piece] = [self._plan.options, before, f"WITH {', '.join(imports + values)} " if given else ""]
        for at, atom in enumerate(self.atoms):
            pieces += [f"CALL ({', '.join([*imports, *map(quote, given)])}) {{ ", sources[at]]
            if isinstance(atom, Step):
                pieces += [*self._step(atom), f" AS {p}_{at} }} "]
            else:
                pieces += [*_where(_test(atom, near)), f" RETURN collect(id({near})) AS {p}_{at} }} "]
        sample = (
            f"COLLECT {{ {sources[-1]} MATCH ({near})-[{step}]-()"
            f" RETURN [id({near}), elementId({near}), id({step}), elementId({step})] LIMIT 1 }}"
        )
        pieces += [after, f"RETURN [{''.join(f'{p}_{at}, ' for at in range(len(self.atoms)))}{sample}{results}]"]
        return splice(self._plan.text, pieces, ()).text

    def _values(self, steps: Sequence[StepValue], element: str) -> tuple[list[Piece], str]:
        """Return the items that evaluate the steps, and the calls that collect them as `ValueStore` reads them."""
        items: list[Piece] = []
        columns = ""
        for at, step in enumerate(steps):
            name, value = f"{self.parameter}_value{at}", renamed(step.expression, {step.variable: element})
            is_compared = step in self._lookup.question.compared_values
            # Cypher checks each branch against the value's type, unless a mixed list hides that.
            items += [", [", value, f", '', 0][0] AS {name}"] if is_compared else [", ", value, f" AS {name}"]
            others = _COMPARABLE.format(name) if is_compared else ""
            columns += (
                f", collect(CASE WHEN {name} IS :: INTEGER | FLOAT THEN coalesce({name}, [0]){others} ELSE [8] END)"
            )
        return items, columns

    def _step(self, atom: Step) -> list[Piece]:
        p, one_round = self.parameter, round_of(atom)
        near, far, step, place = (f"{p}_{name}" for name in ("near", "far", "step", "place"))
        start, end = (far, near) if atom.backward != self.backward else (near, far)
        names = {Role.START: start, Role.RELATIONSHIP: step, Role.END: end}
        needs_ids = self._lookup.question.needs_edge_ids
        packed = f"{place} * {1 << ID_BITS} + CASE WHEN id({far}) < {TOO_HIGH} THEN id({far}) ELSE {TOO_HIGH} END"
        computed, columns = self._values(self.edge_values, step)
        return [
            f"{one_round.keyword if one_round else 'MATCH '}({start})",
            *(one_round.pattern if one_round else [f"-[{step}{_types(atom)}]->"]),
            f"({end})",
            *_where([each.written(names) for each in conditions_of(atom)]),
            f" WITH {place}, {far}{f', {step}' * needs_ids}",
            *computed,
            f" LIMIT ${p}.most",
            f" WITH [collect({packed}), {f'collect(id({step}))' if needs_ids else '[]'}{columns}] AS {p}_edges",
            f" RETURN CASE WHEN size({p}_edges[0]) < ${p}.most THEN {p}_edges END",
        ]


def fallible_check(plan: Plan, lookup: Lookup, with_probe: bool) -> str | None:
    """A statement that raises whatever error the lookup's filters could, or its probe.

    It is empty where they raise none, and None where that depends on the graph.
    """
    assert plan.query
    fallible = [
        part
        for each in (*filters_in(lookup.question.expression), *lookup.question.step_values)
        for part in each.fallible
    ]
    if not (checks := checks_of([*fallible, *lookup.fallible * with_probe], plan.query)):
        return None if checks is None else ""
    return splice(plan.text, [plan.options, "RETURN [each IN [", *joined(", ", checks), "] | each IS NULL]"], ()).text


def counting_probe(plan: Plan, lookup: Lookup, most: int) -> str:
    """Returns about how many partial paths Neo4j would list from the first lookup's ends, up to `most`."""
    p, expression = lookup.parameter, with_rounds_opened(lookup.question.expression)
    rows, row, count = f"{p}_rows", f"{p}_row", f"{p}_count"
    pieces: list[Piece] = [plan.options, "CALL () { ", plan.probe((), lookup).removeprefix(plan.options)]
    pieces += [f" AS {rows} }} WITH {rows}, size({rows}) AS {count}"]
    for column, backward in lookup.question.sides:
        pattern: list[Piece] = []
        outward = reverse(expression) if backward else expression
        for at, part in enumerate(outward.parts if isinstance(outward, Concatenation) else [outward]):
            if (upper := part.upper if isinstance(part, Repeat) else 1) == 0 or not longest_walk(part):
                continue
            group = _group(part.body if isinstance(part, Repeat) else part, f"{p}_{at}")
            if isinstance(part, Repeat):
                # Each count is bounded only because those of the repeats before it were small.
                pieces += [
                    f" WITH {rows}, CASE WHEN {count} >= {most} THEN {count} ELSE {count} + COUNT {{",
                    f" UNWIND {rows} AS {row} MATCH ({p}) WHERE elementId({p}) = {row}[{column}]",
                    f" WITH * SKIP 0 MATCH ({p})",
                    *(*pattern, *group, f"{{1,{upper or ''}}}() RETURN 1 LIMIT {most} }} END AS {count}"),
                ]
            pattern += [*group, f"{{{min(1, part.lower) if isinstance(part, Repeat) else 1},{upper or ''}}}"]
    return splice(plan.text, [*pieces, f" RETURN {count}"], ()).text


def _group(body: PathExpression, prefix: str) -> list[Piece]:
    """One round, in parentheses. Conditions that depend on a row, or on a direction that is open, are left out."""
    pieces: list[Piece] = [f"(({prefix}_0)"]
    node, conditions = f"{prefix}_0", []
    for at, part in enumerate(body.parts if isinstance(body, Concatenation) else [body], 1):
        steps = [each for each in (part.options if isinstance(part, Alternation) else [part]) if isinstance(each, Step)]
        if type(part) is NodeTest:
            conditions += _test(part, node)
        if steps:
            near, node, step = node, f"{prefix}_{at}", f"{prefix}_step{at}"
            pieces += [_arrow(f"[{step}{_types(steps[0])}]", {each.backward for each in steps}), f"({node})"]
            start, end = (node, near) if steps[0].backward else (near, node)
            conditions += [
                each.written({Role.START: start, Role.RELATIONSHIP: step, Role.END: end})
                for each in conditions_of(steps[0])
                if not each.given and (len(steps) == 1 or not each.reads_nodes)
            ]
    return [*pieces, *_where(conditions), ")"]


def _unbounded(expression: PathExpression) -> PathExpression:
    expression = map_children(expression, _unbounded)
    if isinstance(expression, Repeat) and expression.upper not in (0, 1):
        return Repeat(expression.body, min(expression.lower, 1), None)
    return expression


def _types(step: Step) -> str:
    names = "|".join(map(quote, sorted(step.types)))
    if step.negated:
        return f":!({names})" if names else ""
    return f":{names or '!%'}"


def _arrow(step: str, backward: set[bool]) -> str:
    return f"{'<' * (backward == {True})}-{step}-{'>' * (backward == {False})}"


def _test(test: NodeTest, node: str) -> list[list[Piece]]:
    labels: list[Piece] = [f"{'NOT ' * test.negated}{node}:{'|'.join(map(quote, sorted(test.labels)))}"]
    return [labels] * bool(test.labels) + [each.written({Role.END: node}) for each in conditions_of(test)]


def _where(conditions: list[list[Piece]]) -> list[Piece]:
    return [" WHERE ", *joined(" AND ", conditions)] if conditions else []
