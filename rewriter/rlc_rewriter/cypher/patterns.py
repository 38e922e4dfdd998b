"""Path patterns: nodes, relationships, groups, quantifiers and selectors."""

from typing import Literal

from .alphabet import DASHES, LEFT_HEADS, RIGHT_HEADS
from .lexer import NUMBER
from .syntax import (
    AnyLabel,
    Element,
    Group,
    LabelExpression,
    LabelOperation,
    MapLiteral,
    NodePattern,
    Parameter,
    Path,
    Quantifier,
    RelationshipPattern,
    Selector,
    Variable,
)
from .value_types import TypeReader

SHORTEST_FUNCTIONS: dict[str, Literal["shortestpath", "allshortestpaths"]] = {
    "SHORTESTPATH": "shortestpath",
    "ALLSHORTESTPATHS": "allshortestpaths",
}
_MODES = ("WALK", "TRAIL", "ACYCLIC", "SIMPLE")
_SELECTORS = ("ALL", "ANY", "SHORTEST")
PATH_OPENERS = frozenset(["(", *_MODES, *_SELECTORS, *SHORTEST_FUNCTIONS])

_LINES = frozenset("-" + DASHES)
_LEFT = frozenset("<" + LEFT_HEADS)
_RIGHT = frozenset(">" + RIGHT_HEADS)
_ARROW_OPENERS = _LINES | _LEFT
_AFTER_NODE_VARIABLE = frozenset([")", ":", "IS", "{", "$", "WHERE"])


class PatternReader(TypeReader):
    def path(self) -> Path:
        start = self.start()
        variable = selector = mode = function = None
        if self.kind != "(":
            variable = self.path_variable()
            selector, mode = self._prefix()
            function = SHORTEST_FUNCTIONS.get(self.kind)
        if function:
            self.advance()
            self.expect("(")
        elements = self._elements()
        end = self.expect(")") if function else elements[-1].end
        return Path(start, end, variable, selector, mode, function, elements)

    def path_variable(self) -> Variable | None:
        if self.peek() != "=":
            return None
        variable = self.variable()
        self.advance()
        return variable

    def plain_path(self, variable: Variable | None = None) -> Path:
        """A path within an expression, where a `+` or `*` is arithmetic and there are no groups."""
        elements: list[Element] = [self._node()]
        while self._node_after_arrow(self.at):
            elements += (self._relationship(quantifiable=False), self._node())
        return Path((variable or elements[0]).start, self.end(), variable, None, None, None, elements)

    def is_pattern(self, at: int) -> bool:
        """Whether a node, an arrow and a node start at that token. Then Neo4j reads no arithmetic there."""
        return self._is_node(at) and self._node_after_arrow(self.brackets[at][0] + 1)

    def _is_node(self, at: int) -> bool:
        kinds = self.kinds
        return kinds[at] == "(" and (
            kinds[at + 1] in _AFTER_NODE_VARIABLE
            or (self.names[at + 1] is not None and kinds[at + 2] in _AFTER_NODE_VARIABLE)
        )

    def _node_after_arrow(self, at: int) -> bool:
        kinds = self.kinds
        at += kinds[at] in _LEFT
        if kinds[at] not in _LINES:
            return False
        at = self.brackets[at + 1][0] + 1 if kinds[at + 1] == "[" else at + 1
        return kinds[at] in _LINES and self._is_node(at + 1 + (kinds[at + 1] in _RIGHT))

    def _prefix(self) -> tuple[Selector | None, str | None]:
        start, word = self.start(), self.kind
        if not self.accept(*_SELECTORS):
            return None, self._mode() if word in _MODES else None
        count: int | Parameter | None = None
        shortest = word != "SHORTEST" and self.accept("SHORTEST")
        if word != "ALL" and not shortest:
            count = self.parameter() if self.kind == "$" else self.count()
        mode = self._mode()
        kind: Literal["ALL", "ANY", "SHORTEST", "SHORTEST GROUPS"]
        if word == "ALL":
            kind = "SHORTEST GROUPS" if shortest else "ALL"
        elif word == "ANY":
            kind = "SHORTEST" if shortest else "ANY"
        elif self.accept("GROUP", "GROUPS"):
            kind = "SHORTEST GROUPS"
        elif count is None:
            self.unexpected("a number of paths")
        else:
            kind = "SHORTEST"
        return Selector(start, self.end(), kind, 1 if count is None else count), mode

    def _mode(self) -> str | None:
        word = self.kind
        mode = word if self.accept(*_MODES) else None
        self.accept("PATH", "PATHS")
        return mode

    def _elements(self) -> list[Element]:
        if self.kind != "(":
            self.unexpected("a pattern")
        elements: list[Element] = []
        while self.kind == "(":
            if not self._is_node(self.at):
                elements.append(self._group())
                continue
            elements.append(self._node())
            while self.kind in _ARROW_OPENERS:
                elements += (self._relationship(quantifiable=True), self._node())
        return elements

    def _group(self) -> Group:
        self.descend()
        start = self.advance()
        path = self.path()
        where = self.where()
        self.expect(")")
        quantifier = self._quantifier()
        self.ascend()
        return Group(start, self.end(), path, where, quantifier)

    def _node(self) -> NodePattern:
        start = self.starts[self.at]
        self.expect("(")
        if self.kind == ")":
            return NodePattern(start, self.expect(")"), None, None, None, None)
        variable, labels = self._variable_and_labels(of_relationship=False)
        properties = self._properties()
        where = self.where()
        return NodePattern(start, self.expect(")"), variable, labels, properties, where)

    def _relationship(self, quantifiable: bool) -> RelationshipPattern:
        start = self.starts[self.at]
        left = self.kind in _LEFT
        if left:
            self.advance()
        self._line()
        variable = types = length = properties = where = None
        if self.accept("["):
            variable, types = self._variable_and_labels(of_relationship=True)
            if self.kind == "*":
                length = self._length()
            properties = self._properties()
            where = self.where()
            self.expect("]")
        self._line()
        right = self.kind in _RIGHT
        if right:
            self.advance()
        quantifier = self._quantifier() if quantifiable else None
        # A rewrite may take the pattern out of the text, and Neo4j's error would go with it.
        if length and (quantifier or where or not _is_alternation(types)):
            self.fail("a variable-length relationship takes no quantifier, WHERE or type expression")
        direction: Literal["right", "left", "both"] = "both" if left == right else "left" if left else "right"
        return RelationshipPattern(start, self.end(), variable, types, direction, properties, where, length, quantifier)

    def _line(self) -> None:
        if self.kind not in _LINES:
            self.unexpected("-")
        self.advance()

    def _variable_and_labels(self, of_relationship: bool) -> tuple[Variable | None, LabelExpression | None]:
        variable = None
        if self.names[self.at] is not None:
            if self.kind == "WHERE" and self.peek() in ("{", "$"):
                self.fail("WHERE may be a keyword or a variable")
            if self.kind not in ("IS", "WHERE") or self.peek() in (")", "]", ":", "{", "*"):
                variable = self.variable()
        return variable, self.labels(of_relationship) if self.kind in (":", "IS") else None

    def _properties(self) -> MapLiteral | Parameter | None:
        if self.kind == "{":
            return self.map_literal()
        return self.parameter() if self.kind == "$" else None

    def _length(self) -> Quantifier:
        start = self.advance()
        lower = self.count()
        upper = self.count() if self.accept("..") else lower
        return Quantifier(start, self.end(), 1 if lower is None else lower, upper)

    def _quantifier(self) -> Quantifier | None:
        kind = self.kind
        if kind in ("+", "*"):
            return Quantifier(self.advance(), self.end(), 1 if kind == "+" else 0, None)
        if kind != "{" or self.peek() not in (NUMBER, ","):
            return None
        start = self.advance()
        lower = self.count()
        upper = self.count() if self.accept(",") else lower
        if upper is not None and upper < (lower or 1):
            self.fail("a quantifier's upper bound is zero or below its lower bound")
        return Quantifier(start, self.expect("}"), lower or 0, upper)


def _is_alternation(types: LabelExpression | None) -> bool:
    if isinstance(types, LabelOperation):
        return types.operator == "|" and all(map(_is_alternation, types.operands))
    return not isinstance(types, AnyLabel)
