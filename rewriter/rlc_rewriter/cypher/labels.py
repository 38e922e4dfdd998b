"""Label and relationship type expressions."""

from .cursor import Cursor
from .syntax import AnyLabel, DynamicLabel, LabelExpression, LabelName, LabelOperation


class LabelReader(Cursor):
    def labels(self, old_alternatives: bool = False, lead: int = 1) -> LabelExpression:
        """Read from the leading `:` or `IS`, the first of `lead` tokens. `old_alternatives` admits `:A|:B`."""
        first = self.at
        self.advance(lead)
        labels = self._disjunction()
        if isinstance(labels, LabelOperation):
            self._refuse_mixed_styles(first, old_alternatives)
        return labels

    def _refuse_mixed_styles(self, first: int, old_alternatives: bool) -> None:
        kinds = self.kinds[first : self.at]
        colons = [at for at in range(1, len(kinds)) if kinds[at] == ":"]
        if not colons:
            return
        if old_alternatives and all(kinds[at - 1] == "|" for at in colons):
            # Neo4j keeps this form only where the relationship has nothing but its types.
            if self.kinds[first - 1] != "[" or self.kind != "]":
                self.fail("|: in a relationship with a variable, length or predicate")
        elif "|" in kinds:
            self.fail("colons mixed with label operators")
        if kinds[0] == "IS" or not {"&", "!", "%"}.isdisjoint(kinds):
            self.fail("colons mixed with label operators")

    def _disjunction(self) -> LabelExpression:
        operands = [self._conjunction()]
        while self.kind == "|" and self.at != self.separator:
            self.advance()
            self.accept(":")
            operands.append(self._conjunction())
        if len(operands) == 1:
            return operands[0]
        return LabelOperation(operands[0].start, self.end(), "|", operands)

    def _conjunction(self) -> LabelExpression:
        operands = [self._label()]
        while self.accept("&", ":"):
            operands.append(self._label())
        if len(operands) == 1:
            return operands[0]
        return LabelOperation(operands[0].start, self.end(), "&", operands)

    def _label(self) -> LabelExpression:
        if (name := self.names[self.at]) is not None:
            return LabelName(self.advance(), self.end(), name)
        start = self.start()
        self.descend()
        label: LabelExpression
        if self.accept("%"):
            label = AnyLabel(start, self.end())
        elif self.accept("!"):
            operand = self._label()
            label = LabelOperation(start, operand.end, "!", [operand])
        elif self.accept("("):
            label = self._disjunction()
            label.start, label.end = start, self.expect(")")
        elif self.accept("$"):
            self.accept("ALL", "ANY")
            self.expect("(")
            expression = self.expression()
            label = DynamicLabel(start, self.expect(")"), expression)
        else:
            self.unexpected("a label or type")
        self.ascend()
        return label
