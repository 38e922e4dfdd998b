"""Operators, by precedence climbing, and `CASE`, whose branches can start with one."""

from .atoms import AtomReader
from .calls import AFTER_EXPRESSION, CONTINUATIONS, NORMAL_FORMS
from .lexer import NUMBER
from .syntax import Expression, LabelPredicate, Operation, Property

_OR, _XOR, _AND, _NOT, _COMPARISON, _PREDICATE, _SUM, _PRODUCT, _POWER, _SIGN = range(1, 11)
_LEVELS = {
    "OR": _OR,
    "XOR": _XOR,
    "AND": _AND,
    **dict.fromkeys(["=", "<>", "!=", "<", ">", "<=", ">="], _COMPARISON),
    **dict.fromkeys(["=~", "STARTS", "ENDS", "CONTAINS", "IN", "IS", "::"], _PREDICATE),
    **dict.fromkeys(["+", "-", "||"], _SUM),
    **dict.fromkeys(["*", "/", "%"], _PRODUCT),
    "^": _POWER,
}
_POSTFIXES = frozenset([".", "[", ":", "IS"])
_NO_LABELS = frozenset(["NULL", "TYPED", "::", "NORMALIZED", *NORMAL_FORMS])


class ExpressionReader(AtomReader):
    def expression(self, floor: int = 0) -> Expression:
        """Read an expression whose operators all bind more tightly than `floor`."""
        self.descend()
        kind = self.kind
        # Once an operator is applied, a tighter one cannot follow: `a IS NULL + 1` is no expression.
        ceiling = _SIGN
        left: Expression
        if kind == "NOT" and floor <= _NOT and self.peek() not in AFTER_EXPRESSION:
            start = self.advance()
            operand = self.expression(_NOT)
            left, ceiling = Operation(start, operand.end, "NOT", [operand]), _NOT
        elif kind == "+" or (kind == "-" and self.peek() != NUMBER):
            start = self.advance()
            operand = self.postfixed(_SIGN)
            left = Operation(start, operand.end, kind, [operand])
        else:
            left = self.postfixed(floor)
        while floor < (level := _LEVELS.get(self.kind, 0)):
            if level >= ceiling:
                self.fail("this operator needs parentheses")
            left = self._apply(left, level)
            ceiling = level + 1 if level >= _SUM else level
        self.ascend()
        return left

    def postfixed(self, floor: int = 0) -> Expression:
        """An atom with its properties, subscripts and labels."""
        subject = self.atom()
        while (kind := self.kind) in _POSTFIXES:
            if kind == ".":
                self.advance()
                key = self.name()
                subject = Property(subject.start, self.end(), subject, key)
            elif kind == "[":
                subject = self._subscript(subject)
            elif kind == "IS" and self.peek(2 if self.peek() == "NOT" else 1) in _NO_LABELS:
                break
            elif floor >= _PREDICATE:
                self.fail("Cypher 5 and 25 differ on what these labels apply to")
            else:
                subject = self._label_predicate(subject)
        return subject

    def _label_predicate(self, subject: Expression) -> LabelPredicate:
        negated = self.kind == "IS" and self.peek() == "NOT"
        lead = 1 + negated
        if self.kind == "IS" and self.peek(lead) == "LABELED" and self.peek(lead + 1) not in AFTER_EXPRESSION:
            lead += 1
        if lead > 1 and self.version != "25" and self.peek(lead) in CONTINUATIONS:
            self.fail("Cypher 5 reads NOT or LABELED as a label")
        labels = self.labels(lead=lead)
        return LabelPredicate(subject.start, labels.end, subject, labels, negated)

    def _subscript(self, subject: Expression) -> Operation:
        self.advance()
        operands = [subject] if self.kind == ".." else [subject, self.expression()]
        operator = "SLICE" if self.accept("..") else "INDEX"
        if operator == "SLICE" and self.kind != "]":
            operands.append(self.expression())
            operator = "SLICE TO" if len(operands) == 2 else operator
        return Operation(subject.start, self.expect("]"), operator, operands)

    def _apply(self, left: Expression, level: int) -> Operation:
        operator, operands = self.kind, [left]
        if level == _PREDICATE:
            operator = self._predicate(operands)
        elif level >= _SUM:
            self.advance()
            operands.append(self.expression(level))
        else:
            while _LEVELS.get(self.kind) == level:
                self.advance()
                operands.append(self.expression(level))
            if level == _COMPARISON and len(operands) > 2:
                operator = "CHAIN"
        return Operation(left.start, self.end(), "<>" if operator == "!=" else operator, operands)

    def _predicate(self, operands: list[Expression]) -> str:
        """Read a predicate from its operator on, add any right side to `operands`, and return the operator."""
        operator = self.kind
        self.advance()
        if operator == "::":
            self.value_type()
            return "IS TYPED"
        if operator == "IS":
            return ("IS NOT " if self.accept("NOT") else "IS ") + self._quality()
        if operator in ("STARTS", "ENDS"):
            self.expect("WITH")
            operator += " WITH"
        operands.append(self.expression(_PREDICATE))
        return operator

    def _quality(self) -> str:
        if self.accept("NULL"):
            return "NULL"
        if self.accept("TYPED", "::"):
            self.value_type()
            return "TYPED"
        self.accept(*NORMAL_FORMS)
        self.expect("NORMALIZED")
        return "NORMALIZED"

    def case(self) -> Operation:
        start = self.advance()
        extended = self.kind != "WHEN"
        operands = [self.expression()] if extended else []
        self.expect("WHEN")
        while True:
            if extended:
                for tested in self.separated(self._case_test):
                    operands += tested
            else:
                operands.append(self.expression())
            self.expect("THEN")
            operands.append(self.expression())
            if not self.accept("WHEN"):
                break
        if self.accept("ELSE"):
            operands.append(self.expression())
        return Operation(start, self.expect("END"), "CASE", operands)

    def _case_test(self) -> list[Expression]:
        level = _LEVELS.get(self.kind)
        if level == _COMPARISON:
            self.advance()
            return [self.expression(_COMPARISON)]
        if level != _PREDICATE:
            return [self.expression()]
        if self.kind in ("IN", "CONTAINS") and self.version != "25" and self.peek() in ("[", "(", "{", "+", "-"):
            self.fail("Cypher 5 reads this operator as a name")
        operands: list[Expression] = []
        self._predicate(operands)
        return operands
