"""Where later clauses see only the far end, the index gives what all the starts reach together, or just how much."""

from __future__ import annotations

from rlc_rewriter.analysis.functions import aggregates_in
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import FunctionCall, Projection, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.body import Body
from rlc_rewriter.patterns.ends import has_only_known_labels, outward
from rlc_rewriter.patterns.fitness import is_plain_end, lone_link, require_only_ends, require_unfiltered
from rlc_rewriter.patterns.guards import by_ids, element_ids
from rlc_rewriter.patterns.pins import anchored_nodes
from rlc_rewriter.patterns.searches import ends_search, keyword, path_of
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.patterns.writing import node
from rlc_rewriter.plan import Gain, Tactic
from rlc_rewriter.questions import Gathered
from rlc_rewriter.splice import Edit, Piece


def answer_gathered(place: Place, shape: Shape, names: Names) -> list[Tactic]:
    link = lone_link(shape)
    if link is None or not (ends := _ends(place, shape, link)):
        return []
    require_only_ends(place, shape)
    require_unfiltered(link)
    start, end = ends
    counts = _counts(place, shape, end)
    body = Body(place, shape, names)
    body.bind(start)
    answer = body.ask(Gathered(outward(link, start, shape), bool(counts)), [start])
    starts, each = names.fresh("starts"), names.fresh("node")
    body.pieces += [f"WITH collect(DISTINCT {quote(start)}) AS {starts} "]
    known = f"{by_ids(answer, 'starts', each)} IS NOT NULL"
    case = f"CASE WHEN size({starts}) = {answer}.count AND all({each} IN {starts} WHERE {known}) THEN"
    unwind = f"UNWIND {starts} AS {quote(start)} "
    if not counts:
        ids = element_ids(f"{answer}.targets", f"{answer}.prefix", names)
        body.bind_each(end, [f"{case} {ids} ELSE COLLECT {{ {unwind}", *ends_search(place, link, end), " } END"])
        edit = Edit(place.match, [" ", *body.pieces, f"WITH {quote(end)} "])
        return [Tactic("answer", "the index gives the ends of the paths", (edit,), tuple(body.lookups))]

    number = names.fresh("count")
    labelled: list[Piece] = [piece for pattern in shape.nodes[end] for piece in (", ", *node(pattern, end))]
    search = [unwind, keyword(place), *path_of(link), *labelled, f" RETURN DISTINCT {quote(end)}"]
    pieces = [" ", *body.pieces, f"WITH {case} {answer}.targets ELSE COUNT {{ ", *search, f" }} END AS {number} "]
    projection = place.sequel.clauses[0]
    assert isinstance(projection, Projection)
    edits = [names.keep(item) for item in projection.items if item.alias is None]
    edits += [Edit(place.match, pieces), *(Edit(call, [f" max({number}) "]) for call in counts)]
    return [Tactic("answer", "the index counts the ends of the paths", tuple(edits), tuple(body.lookups), Gain.ALWAYS)]


def _ends(place: Place, shape: Shape, link: Link) -> tuple[str, str] | None:
    """The start and the far end, where dropping every other variable and merging the rows cannot be seen."""
    approach = place.approach
    if approach.depth or approach.is_ordered or place.match.optional or not link.exact or link.left == link.right:
        return None
    needed = place.sequel.needs(shape.declared | approach.scope)
    anchored = anchored_nodes(place, shape)
    for start, end in (link.left, link.right), (link.right, link.left):
        if needed == {end} and end not in anchored and start in anchored and not what_counts_rows(place.sequel):
            parts = [*shape.conditions, *shape.nodes[end]]
            apart = all(names == {end} or end not in names for names in map(mentioned, parts))
            return (start, end) if apart and not shape.has_searches else None
    return None


def _counts(place: Place, shape: Shape, end: str) -> list[FunctionCall]:
    """The calls `count(DISTINCT end)`, where they are all that the next clause asks of its rows."""
    clause = place.sequel.clauses[0]
    if not isinstance(clause, Projection) or clause.star or not is_plain_end(shape, end):
        return []
    # With a key, even a constant one, no ends give no row rather than a count of 0.
    if clause.grouping and clause.grouping.keys:
        return []
    by_item = [list(aggregates_in(item)) for item in clause.items]
    calls = [call for calls in by_item for call in calls]
    arguments = [argument for call in calls if call.name == "count" and call.distinct for argument in call.arguments]
    mentions = [each for each in descendants(clause) if isinstance(each, Variable) and each.name == end]
    fits = all(by_item) and len(arguments) == len(calls) and arguments == list(mentions)
    return calls if fits and has_only_known_labels(end, shape) else []
