"""Where shortest paths or their lengths are wanted, the index finds them, and Neo4j rebuilds them from their ids."""

from __future__ import annotations

from dataclasses import dataclass

from rlc_rewriter.analysis.lengths import bounded_length
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.analysis.uses import one_shortest_will_do, uses_of
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import RelationshipPattern
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body, Join, Order, orders_for
from rlc_rewriter.patterns.defects import may_miss_loops
from rlc_rewriter.patterns.ends import outward
from rlc_rewriter.patterns.fitness import chooses, lone_link, picks_one, require_unfiltered
from rlc_rewriter.patterns.guards import by_ids, element_ids
from rlc_rewriter.patterns.searches import keyword, path_of
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.patterns.trails import may_match_twice
from rlc_rewriter.plan import Tactic, Unsuited
from rlc_rewriter.questions import Traced
from rlc_rewriter.splice import Edit, Piece


@dataclass(frozen=True, slots=True)
class _Wanted:
    every: bool
    lengths: bool
    """Whether the lengths are all that is read. The path's variable then holds the number."""
    steps: str | None
    """The variable of a `[steps*]`, where it is read."""
    edits: tuple[Edit, ...]


def witness_match(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    link = lone_link(shape)
    if link is None or not (wanted := _wanted(place, shape, link, names)):
        return []
    tactics = []
    # shortestPath() is run for each pair of ends, and fails on one node twice.
    for order in [Order(pairs=True, unpinned=True)] if link.path.function else orders_for(place, shape):
        body = Body(place, shape, names)
        for join in body.joins(order):
            _trace(body, place, shape, join, wanted, names)
        edits = (*wanted.edits, body.edit())
        tactics.append(Tactic("witness", "the index finds the shortest paths", edits, tuple(body.lookups)))
    return tactics


def _wanted(place: Place, shape: Shape, link: Link, names: Names) -> _Wanted | None:
    path, first = link.path, link.elements[0]
    every = path.function == "allshortestpaths" or bool(
        path.selector and (path.selector.kind, path.selector.count) == ("SHORTEST GROUPS", 1)
    )
    alone = len(link.elements) == 1 and isinstance(first, RelationshipPattern)
    variable = first.variable if alone and isinstance(first, RelationshipPattern) else None
    steps = variable.name if variable and variable.name in link.read else None
    if path.mode or (len(place.match.paths) > 1 and not path.function):
        return None
    asks_for_shortest = every or path.function or picks_one(path)
    bounds = [length for condition in shape.conditions if (length := bounded_length(condition, link.read))]
    uses = [uses_of(name, place.sequel) for name in sorted(link.read)]
    is_read_whole = any(use.whole for use in uses)
    if not asks_for_shortest:
        only_bounded = bounds and not link.read & shape.needed and not what_counts_rows(place.sequel)
        one_will_do = only_bounded or one_shortest_will_do(link.read, place.sequel)
        if chooses(path) or (steps and is_read_whole) or not one_will_do:
            return None
    require_unfiltered(link)
    if every and may_match_twice(link.expression) and what_counts_rows(place.sequel):
        raise Unsuited("one path may match the repeats in several ways, and gives a row for each; add DISTINCT")
    if inner := link.read - link.names - {steps}:
        raise Unsuited(f"the statement reads `{min(inner)}`, from inside the pattern; read the path instead")
    if sum(shape.mentions[name] - 1 for name in link.read) > len(bounds) or link.read & place.approach.scope:
        raise Unsuited(
            "a condition of the MATCH reads the paths; move it to a later WITH if it may come after the choice"
        )
    if is_read_whole:
        if place.match.follows_walks:
            raise Unsuited("a path that repeats a relationship cannot be rebuilt")
        return _Wanted(every, False, steps, ())
    edits = [names.keep(item) for use in uses for item in use.unnamed]
    for call, variable, extra in (*bounds, *(length for use in uses for length in use.lengths)):
        edits.append(Edit(call, [" (", variable, f" + {extra}) " if extra else ") "]))
    return _Wanted(every, True, None, tuple(edits))


def _trace(body: Body, place: Place, shape: Shape, join: Join, wanted: _Wanted, names: Names) -> None:
    link, open_end = join.link, join.open_end
    ends = [join.start] if open_end else [link.left, link.right]
    question = Traced(
        outward(link, join.start, shape) if open_end else link.expression,
        walks=place.match.follows_walks,
        paired=not open_end,
        every=wanted.every,
        lengths=wanted.lengths,
        reversed=open_end == link.left,
        fails_on_loops=link.fails_on_loops or (wanted.every and not open_end and may_miss_loops(link)),
    )
    answer = body.ask(question, ends)
    known, found, path = by_ids(answer, "paths", *ends), names.fresh("found"), names.fresh("path")
    ids = f"{found}[1]" if wanted.lengths else element_ids(f"{found}[1]", f"{answer}.link_prefix", names)
    rows = [
        f"CASE WHEN {known} IS NULL THEN COLLECT {{ ",
        *_search(place, link, open_end or link.right, wanted, names),
        f" }} ELSE [{found} IN {known} | [{answer}.prefix + toString({found}[0]), {ids}]] END",
    ]
    row = names.fresh("row")
    body.pieces += ["UNWIND ", *rows, f" AS {row} "]
    if open_end:
        body.bind(open_end, where=[f"elementId({quote(open_end)}) = {row}[0]"])
    if not wanted.lengths:
        body.pieces += [_rebuilt(link, row, path, names)]
    for name in sorted(link.read):
        value = f"{row}[1]" if wanted.lengths else f"relationships({path})" if name == wanted.steps else path
        body.declare(name, value)


def _search(place: Place, link: Link, end: str, wanted: _Wanted, names: Names) -> list[Piece]:
    """Clauses by which Neo4j finds the same rows itself."""
    path, step = names.fresh("path"), names.fresh("step")
    if link.path.function:
        pattern = ["allShortestPaths(" if wanted.every else "shortestPath(", *path_of(link), ")"]
    else:
        pattern = ["ALL SHORTEST " if wanted.every else "SHORTEST 1 ", *path_of(link)]
    if link.fails_on_loops:
        # One node twice was declined if the probe saw it. Any other such row is one that Neo4j has yet to filter out.
        pattern.append(f" WHERE {quote(link.left)} <> {quote(link.right)}")
    value = f"length({path})" if wanted.lengths else f"[{step} IN relationships({path}) | elementId({step})]"
    return [keyword(place), f"{path} = ", *pattern, f" RETURN [elementId({quote(end)}), {value}]"]


def _rebuilt(link: Link, row: str, path: str, names: Names) -> str:
    """A clause that binds `path`. Cypher makes a path only by matching one, here along a given list."""
    place, step, steps = names.fresh("place"), names.fresh("step"), names.fresh("steps")
    left, right = quote(link.left), quote(link.right)
    return (
        f"CALL ({', '.join(dict.fromkeys([left, right, row]))}) {{ WITH COLLECT {{"
        f" UNWIND range(0, size({row}[1]) - 1) AS {place}"
        f" MATCH ()-[{step}]->() WHERE elementId({step}) = {row}[1][{place}] RETURN {step} ORDER BY {place}"
        f" }} AS {steps} MATCH {path} = ({left})-[{steps}*0..]-({right}) RETURN {path} LIMIT 1 }} "
    )
