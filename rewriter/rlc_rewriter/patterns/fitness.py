"""The conditions under which a link may be replaced by the pairs of ends that it joins."""

from __future__ import annotations

from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.places import Place
from rlc_rewriter.analysis.uses import uses_of
from rlc_rewriter.cypher.syntax import Path
from rlc_rewriter.patterns.lowering import step_of
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.patterns.trails import may_share_edges, steps_in
from rlc_rewriter.plan import Unsuited


def require_only_ends(place: Place, shape: Shape) -> None:
    """The statement sees which ends the links join, and nothing else of their paths."""
    for path in place.match.paths:
        if path.function or path.mode:
            raise Unsuited(f"{path.function or path.mode} is left to the database")
        if chooses(path) and (len(shape.links) > 1 or shape.hops):
            raise Unsuited("the selector chooses among paths whose inner nodes or relationships are read")
        if path.selector and not (isinstance(path.selector.count, int) and path.selector.count > 0):
            raise Unsuited("the selector's count is a parameter; write it out")
    for link in shape.links:
        if read := link.read - only_tested(place, shape):
            raise Unsuited(f"the statement reads the paths, through `{min(read)}`; return their ends alone")
    if not all(picks_one(link.path) for link in shape.links):
        require_rows_uncounted(place)
    others = [step_of(hop.pattern.types) for hop in shape.hops]
    for link in shape.links if not place.match.follows_walks else ():
        steps = steps_in(link.expression)
        if may_share_edges(steps, others):
            raise Unsuited("two parts of the MATCH may need the same relationship; give each a MATCH of its own")
        others += steps


def require_rows_uncounted(place: Place) -> None:
    if reason := what_counts_rows(place.sequel):
        raise Unsuited(reason)


def require_unfiltered(link: Link) -> None:
    if link.filtered:
        raise Unsuited("the pattern filters its steps by property, and the index holds types and labels alone")


def chooses(path: Path) -> bool:
    return path.selector is not None and path.selector.kind != "ALL"


def picks_one(path: Path) -> bool:
    """Whether a selector leaves one row for each pair of ends."""
    return path.selector is not None and path.selector.kind in ("ANY", "SHORTEST") and path.selector.count == 1


def only_tested(place: Place, shape: Shape) -> set[str]:
    """The path variables of which later clauses read only whether they are null."""
    names = {name for link in shape.links for name in link.read & link.names if shape.mentions[name] == 1}
    return {name for name in names if not ((uses := uses_of(name, place.sequel)).whole or uses.lengths)}


def lone_link(shape: Shape) -> Link | None:
    """The link, where the `MATCH` has nothing but that and its ends."""
    link = shape.links[0]
    return link if len(shape.links) == 1 and not shape.hops and shape.nodes.keys() == {link.left, link.right} else None


def bare_pair(place: Place, shape: Shape) -> Link | None:
    """The link, where the place is a test of it alone between two nodes that are bound already."""
    bare = not any(node.labels or node.properties for patterns in shape.nodes.values() for node in patterns)
    bound = place.test and not shape.conditions and shape.nodes.keys() <= place.approach.scope
    return lone_link(shape) if bare and bound else None


def is_plain_end(shape: Shape, name: str) -> bool:
    """Whether nothing but labels narrows a node that ends just one link."""
    ends = [end for part in shape.parts for end in (part.left, part.right)]
    unmentioned = shape.mentions[name] <= 1 and ends.count(name) == 1
    return unmentioned and not any(node.properties or node.where for node in shape.nodes[name])
