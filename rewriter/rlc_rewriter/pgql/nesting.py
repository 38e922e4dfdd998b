"""Replaces macros by their patterns, and merges a quantifier with the one inside it where one can say the same."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.pgql.patterns import LARGEST_NUMBER, ElementPattern, PathTerm, QuantifiedPattern

# Each macro may use the one before it twice, so a short statement could expand without end.
_MOST_QUANTIFIERS = 16
# Neo4j's time to plan the search for walks grows exponentially with the depth.
_MOST_DEPTH = 5


def expand(path: PathTerm) -> PathTerm:
    """Return the same pattern with no macro, and with no nesting that it can do without."""
    return replace(
        path, links=[_expanded(link) if isinstance(link, QuantifiedPattern) else link for link in path.links]
    )


def _expanded(group: QuantifiedPattern) -> QuantifiedPattern:
    group = _with_macro_replaced(group)
    group = _merged(replace(group, body=expand(group.body)))
    depths = _depths(group)
    if len(depths) > _MOST_QUANTIFIERS or max(depths) > _MOST_DEPTH:
        group.token.refuse(
            f"nesting more than {_MOST_QUANTIFIERS} quantifiers and macros, or {_MOST_DEPTH} deep, is not supported"
        )
    return group


def _with_macro_replaced(group: QuantifiedPattern) -> QuantifiedPattern:
    edge = group.body.links[0]
    if not (
        group.reaches and isinstance(edge, ElementPattern) and any(each.key in group.macros for each in edge.labels)
    ):
        return group
    if len(edge.labels) > 1 or edge.direction == "both":
        edge.token.refuse("a macro among alternatives, or with no direction, is not supported")
    body = group.macros[edge.labels[0].key]
    if not body.links:
        edge.token.refuse("a macro with no edge is not supported")
    return replace(group, body=_reversed(body) if edge.direction == "left" else body, is_macro=True)


def _reversed(path: PathTerm) -> PathTerm:
    return PathTerm(path.vertices[::-1], [_reversed_link(link) for link in path.links[::-1]], path.conditions)


def _reversed_link(link: ElementPattern | QuantifiedPattern) -> ElementPattern | QuantifiedPattern:
    if isinstance(link, QuantifiedPattern):
        return replace(link, body=_reversed(link.body))
    if link.direction == "both":
        return link
    return replace(link, direction="left" if link.direction == "right" else "right")


def _merged(outer: QuantifiedPattern) -> QuantifiedPattern:
    """Turn `(X{2,3})+` into `X{2,}`. `(X{2})+` stays as it is, since it leaves out the odd numbers of rounds."""
    body, inner = outer.body, outer.body.links[0]
    adds_more = outer.cost or body.conditions or any(vertex.variable or vertex.labels for vertex in body.vertices)
    if adds_more or len(body.links) > 1 or isinstance(inner, ElementPattern) or (inner.reaches and not outer.reaches):
        return outer
    lower, upper = outer.lower * inner.lower, _product(outer.upper, inner.upper)
    # If there is a gap, the first lies between the fewest outer rounds and one more.
    before_gap = _product(outer.lower, inner.upper)
    has_gap = outer.lower != outer.upper and before_gap is not None and before_gap + 1 < lower + inner.lower
    if has_gap or (upper or lower) > LARGEST_NUMBER:
        return outer
    return replace(inner, lower=lower, upper=upper, reaches=outer.reaches, is_macro=outer.is_macro or inner.is_macro)


def _product(first: int | None, second: int | None) -> int | None:
    """Multiply two upper bounds, where None stands for no bound."""
    if first is None or second is None:
        return 0 if 0 in (first, second) else None
    return first * second


def _depths(group: QuantifiedPattern) -> list[int]:
    """Return the depth of each quantifier in the pattern. Its own is 1."""
    nested = (link for link in group.body.links if isinstance(link, QuantifiedPattern))
    return [1, *(1 + depth for inner in nested for depth in _depths(inner))]
