"""The plain-text cases, a one-line notation for trees, and what must hold of every tree."""

from dataclasses import fields
from itertools import pairwise
from pathlib import Path

from rlc_rewriter.cypher import syntax
from rlc_rewriter.cypher.lexer import END, tokenize
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.cypher.traversal import children, descendants


def lines(name):
    text = (Path(__file__).parent / "cases" / f"{name}.txt").read_text(encoding="utf-8")
    return [line for line in text.split("\n") if line and not line.startswith("#")]


def pairs(name):
    """Cases of the form `text ==> tree`."""
    return [tuple(line.split(" ==> ")) for line in lines(name)]


def sketch(value):
    """`Class(field ...)`, leaving out what is empty, naming each flag that is set, and shortening the leaves."""
    match value:
        case syntax.Variable():
            return value.name
        case syntax.Parameter():
            return f"${value.name}"
        case syntax.LabelName():
            return f":{value.name}"
        case syntax.Constant():
            return repr(value.value)
        case syntax.Quantifier():
            return f"{value.lower}..{'' if value.upper is None else value.upper}"
        case syntax.Operation() | syntax.LabelOperation():
            return f"({' '.join([value.operator, *map(sketch, value.operands)])})"
        case syntax.Item(alias=None):
            return sketch(value.expression)
        case syntax.SingleQuery():
            return sketch(value.clauses)
        case syntax.Node():
            parts = [(field.name, getattr(value, field.name)) for field in fields(value)[2:]]
            words = [name if part is True else sketch(part) for name, part in parts if part not in (None, [])]
            name = type(value).__name__.removesuffix("Pattern")
            return f"{name}({' '.join(word for word in words if word != 'False')})"
        case list() | tuple():
            return f"[{' '.join(map(sketch, value))}]"
    return str(value)


def check_invariants(text, statement):
    tokens = tokenize(text)
    spans = [(start, end) for kind, _, _, start, end in zip(*tokens, strict=True) if kind != END]
    starts, ends = map(set, zip(*spans, strict=True))
    assert (statement.start, statement.end) == (0, len(text))
    for node in descendants(statement.query):
        assert node.start < node.end and node.start in starts and node.end in ends, node
        below = children(node)
        assert all(node.start <= child.start and child.end <= node.end for child in below), node
        assert all(left.end <= right.start for left, right in pairwise(below)), node
        if isinstance(node, syntax.Quantifier) or (isinstance(node, syntax.Path) and node.function):
            assert may_repeat(text), text
