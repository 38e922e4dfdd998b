"""Function calls, and the forms that look like one but have a grammar of their own."""

from .lexer import END, NUMBER, STRING, TEXT_HEAD, TEXT_MIDDLE, TEXT_TAIL, TEXT_WHOLE
from .patterns import SHORTEST_FUNCTIONS, PatternReader
from .syntax import Expression, FunctionCall, Iteration, ShortestPathExpression

NORMAL_FORMS = ("NFC", "NFD", "NFKC", "NFKD")
AFTER_EXPRESSION = frozenset([",", ")", "]", "}", ".", "=", ";", TEXT_MIDDLE, TEXT_TAIL, END])
"""Tokens that start no expression, so that a keyword before one is a variable."""
CONTINUATIONS = frozenset(
    "AND CALL CONTAINS CREATE DELETE DETACH ELSE FILTER FINISH FOR FOREACH IN INSERT IS LET LIMIT MATCH MERGE NEXT "  # noqa: SIM905
    "NODETACH OFFSET OPTIONAL OR REMOVE RETURN SET SKIP UNION UNWIND USE WHEN WHERE WITH XOR".split()
)
"""The words that can follow a variable and still let the rest be read with that word as a name."""

_METRICS = ("EUCLIDEAN", "EUCLIDEAN_SQUARED", "MANHATTAN", "COSINE", "DOT", "HAMMING")
# How many expressions come before the keyword that is the last argument.
_ENDING_IN_KEYWORD = {"NORMALIZE": 1, "VECTOR": 2, "VECTOR_DISTANCE": 2, "VECTOR_NORM": 1}


class CallReader(PatternReader):
    def is_call(self) -> bool:
        at = self.at + 1
        while self.kinds[at] == "." and self.names[at + 1] is not None:
            at += 2
        return self.kinds[at] == "("

    def call(self) -> Expression:
        word = self.kind
        if self.peek() == "(":
            if word in ("ALL", "ANY", "NONE", "SINGLE"):
                return self._list_predicate()
            if word in ("REDUCE", "ALLREDUCE"):
                return self._reduction()
            if word in SHORTEST_FUNCTIONS:
                path = self.path()
                return ShortestPathExpression(path.start, path.end, path)
            if word in _ENDING_IN_KEYWORD:
                return self._call_ending_in_keyword()
            if word == "TRIM":
                return self._trim()
            if word == "COUNT" and self.peek(2) == "*":
                return FunctionCall(self.advance(3), self.expect(")"), "count", [], False)
        start = self.start()
        name = self.dotted_name()
        self.expect("(")
        distinct = self.distinct()
        arguments = [] if self.kind == ")" else self.separated(self.expression)
        return FunctionCall(start, self.expect(")"), name, arguments, distinct)

    def distinct(self) -> bool:
        """Take a leading `DISTINCT` or `ALL`, unless it is a variable or `all(...)`."""
        word = self.kind
        if word not in ("DISTINCT", "ALL"):
            return False
        following = self.peek()
        if following in AFTER_EXPRESSION or (following == "AS" and self.peek(2) not in AFTER_EXPRESSION):
            return False
        if word == "ALL":
            if following == "(" and self.peek(3) == "IN":
                return False
            if not self._all_is_keyword():
                self.fail("ALL may be a keyword or a variable")
        self.advance()
        return word == "DISTINCT"

    def _all_is_keyword(self) -> bool:
        # Cypher 5 has no `RETURN ALL`, so there `RETURN all - 1` subtracts.
        following = self.peek()
        if self.version == "25" or following in (NUMBER, STRING, TEXT_HEAD, TEXT_WHOLE, "$"):
            return True
        if following == "*":
            return self.peek(2) in AFTER_EXPRESSION
        is_name = self.names[self.at + 1] is not None
        return is_name and following not in CONTINUATIONS

    def _list_predicate(self) -> Iteration:
        kind = self.kind.lower()
        start = self.advance(2)
        variable = self.variable()
        self.expect("IN")
        source = self.expression()
        self.expect("WHERE")
        condition = self.expression()
        return Iteration(start, self.expect(")"), kind, [variable], [source], [condition])

    def _reduction(self) -> Iteration:
        kind = self.kind.lower()
        start = self.advance(2)
        variables = [self.variable()]
        self.expect("=")
        outer = [self.expression()]
        self.expect(",")
        variables.append(self.variable())
        self.expect("IN")
        outer.append(self.expression())
        self.expect("|")
        inner = [self.expression()]
        if kind == "allreduce":
            self.expect(",")
            inner.append(self.expression())
        return Iteration(start, self.expect(")"), kind, variables, outer, inner)

    def _call_ending_in_keyword(self) -> FunctionCall:
        word = self.kind
        start = self.advance(2)
        arguments = [self.expression()]
        while len(arguments) < _ENDING_IN_KEYWORD[word]:
            self.expect(",")
            arguments.append(self.expression())
        if self.accept(","):
            if word == "VECTOR":
                self.coordinate_type()
            else:
                self.expect(*(NORMAL_FORMS if word == "NORMALIZE" else _METRICS))
        return FunctionCall(start, self.expect(")"), word.lower(), arguments, False)

    def _trim(self) -> FunctionCall:
        start = self.advance(2)
        sided = self.peek() not in AFTER_EXPRESSION and self.accept("BOTH", "LEADING", "TRAILING")
        if self.kind == "FROM" and self.peek() not in AFTER_EXPRESSION:
            if not sided and self.peek() in ("+", "-", "[", "{"):
                self.fail("FROM may be a keyword or a variable")
            arguments = []
        else:
            arguments = self.separated(self.expression)
        if sided or self.kind == "FROM":
            self.expect("FROM")
            arguments.append(self.expression())
        return FunctionCall(start, self.expect(")"), "trim", arguments, False)
