"""The statements that read a slice: the part of the graph that one lookup's walks can touch.

They may run in the user's transaction, which any error would end. So apart from the user's own conditions they only
seek by id and test types and labels, none of which fails for what another transaction has just deleted.
"""

from __future__ import annotations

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
from rlc_rewriter.analysis.hazards import trials_of
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.filters import Role, conditions_of, decoded, filters_in, round_of, with_rounds_opened
from rlc_rewriter.plan import Lookup, Plan
from rlc_rewriter.splice import Piece, joined, splice

ID_BITS = 50
"""An edge comes as one integer: its far node's id, and above these bits the place of its near node in the page."""
PAGE_NODES = 1 << (63 - ID_BITS)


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
        self.closure_after = cache(self._closure_after)

    @cached_property
    def automaton(self) -> Automaton:
        """Over the places of the atoms, as names. It heeds no bound above one, which `depth` stands in for."""

        def named(atom: Step | NodeTest) -> PathExpression:
            return (Step if isinstance(atom, Step) else NodeTest)(frozenset([str(self.atoms.index(atom))]))

        expression = _unbounded(map_atoms(self._lookup.question.expression, named))
        return build_automaton(reverse(expression) if self.backward else expression)

    @cached_property
    def level(self) -> str:
        """Takes `from`, a list of ids for each atom, `most`, `sample` and `given`. Returns a list for each atom.

        For a node test that has the ids that pass, and for a step its edges and, if the question needs them, their
        ids. The last list shows how element ids are spelled, by a node of `sample` and one of its relationships.
        """
        p = self.parameter
        seek = f"UNWIND range(0, size(${p}.from[%d]) - 1) AS {p}_place MATCH ({p}_near)"
        seek += f" WHERE id({p}_near) = ${p}.from[%d][{p}_place] WITH * SKIP 0 "
        sample = f"UNWIND ${p}.sample AS {p}_place MATCH ({p}_near) WHERE id({p}_near) = {p}_place"
        return self._reading("", [*(seek % (at, at) for at in range(len(self.atoms))), sample], [], "")

    @cached_property
    def closure(self) -> str:
        """As `level`, from all nodes that the walks from `starts` could step on from, and their ids after the rest.

        They are found by Neo4j's pruning search, over all the steps' types and no condition. If that finds none,
        or `most_nodes`, counting each once for each start, the ids are null. Nothing is read from more than a page.
        The search ends early, and silently, at a node that has just been deleted, so its result must be checked.
        """
        return self._closure("CALL () {", f"${self.parameter}.starts", "id(near) = start", "")

    def _closure_after(self, probe: str, column: int, most_rows: int) -> str:
        """The `closure` of the ends that the probe finds, if they are few, and after it the probe's rows."""
        rows = f"{self.parameter}_rows"
        before = f"CALL () {{ {probe.removeprefix(self._plan.options)} AS {rows} }} CALL ({rows}) {{"
        starts = f"CASE WHEN size({rows}) <= {most_rows} THEN {rows} END"
        return self._closure(before, starts, f"elementId(near) = start[{column}]", f", {rows}")

    def _closure(self, before: str, starts: str, seek: str, after: str) -> str:
        opened, p = with_rounds_opened(self._expression), self.parameter
        types, depth = edge_types(opened), longest_walk(opened)
        backward = {atom.backward for atom in atoms(opened) if isinstance(atom, Step)}
        step = f"[{_types(Step(types)) if types else ''}*0..{'' if depth > 2**30 else depth}]"
        search = (
            f"{before} UNWIND {starts} AS start MATCH (near) WHERE {seek}"
            f" CALL (near) {{ MATCH (near){_arrow(step, backward)}(far) RETURN DISTINCT far }}"
            f" WITH far LIMIT ${p}.most_nodes WITH count(*) AS found, collect(DISTINCT far) AS nodes"
            f" RETURN CASE WHEN 0 < found < ${p}.most_nodes THEN nodes END AS {p}_nodes }} "
        )
        each = f"UNWIND range(0, CASE WHEN size({p}_nodes) <= {PAGE_NODES} THEN size({p}_nodes) ELSE 0 END - 1)"
        each += f" AS {p}_place WITH *, {p}_nodes[{p}_place] AS {p}_near "
        ids = f", [{p}_near IN {p}_nodes | id({p}_near)]"
        sources = [each] * len(self.atoms) + [f"UNWIND {p}_nodes AS {p}_near"]
        return self._reading(search, sources, [f"{p}_nodes"], ids + after)

    def _reading(self, before: str, sources: list[str], imports: list[str], after: str) -> str:
        """Each of the `sources` binds an atom's near nodes, with their places, and the last those of the sample."""
        p, given = self.parameter, self._lookup.given
        near, far, step, place = (f"{p}_{name}" for name in ("near", "far", "step", "place"))
        values = [f"{decoded(f'${p}.given[{at}]', far)} AS {quote(name)}" for at, name in enumerate(given)]
        pieces: list[Piece] = [self._plan.options, before, f"WITH {', '.join(imports + values)} " if given else ""]
        for at, atom in enumerate(self.atoms):
            pieces += [f"CALL ({', '.join([*imports, *map(quote, given)])}) {{ ", sources[at]]
            if isinstance(atom, NodeTest):
                pieces += [*_where(_test(atom, near)), f" RETURN collect(id({near})) AS {p}_{at} }} "]
                continue
            start, end = (far, near) if atom.backward != self.backward else (near, far)
            names = {Role.START: start, Role.RELATIONSHIP: step, Role.END: end}
            one_round = round_of(atom)
            ids, kept = (
                (f"collect(id({step}))", "*") if self._lookup.question.needs_edge_ids else ("[]", f"{place}, {far}")
            )
            keyword = one_round.keyword if one_round else "MATCH "
            pieces += [f"{keyword}({start})", *(one_round.pattern if one_round else [f"-[{step}{_types(atom)}]->"])]
            pieces += [f"({end})", *_where([each.written(names) for each in conditions_of(atom)])]
            pieces += [f" WITH {kept} LIMIT ${p}.most RETURN [collect({place} * {1 << ID_BITS} + id({far})), {ids}]"]
            pieces += [f" AS {p}_{at} }} "]
        sample = (
            f"COLLECT {{ {sources[-1]} MATCH ({near})-[{step}]-()"
            f" RETURN [id({near}), elementId({near}), id({step}), elementId({step})] LIMIT 1 }}"
        )
        pieces.append(f"RETURN [{''.join(f'{p}_{at}, ' for at in range(len(self.atoms)))}{sample}{after}]")
        return splice(self._plan.text, pieces, ()).text


def trial_of_hazards(plan: Plan, lookup: Lookup, with_probe: bool) -> str | None:
    """A statement that raises whatever error the lookup's filters could, or its probe.

    It is empty where they raise none, and None where that depends on the graph.
    """
    assert plan.query
    hazards = [hazard for each in filters_in(lookup.question.expression) for hazard in each.hazards]
    if not (trials := trials_of([*hazards, *lookup.probe_hazards * with_probe], plan.query)):
        return None if trials is None else ""
    return splice(plan.text, [plan.options, "RETURN [each IN [", *joined(", ", trials), "] | each IS NULL]"], ()).text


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
                if not each.given and (len(steps) == 1 or not {Role.START, Role.END}.intersection(each.pieces))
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
