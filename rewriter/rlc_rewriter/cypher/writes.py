"""The clauses that change the graph."""

from abc import abstractmethod

from .projections import ProjectionReader
from .syntax import Clause, Expression, LabelPredicate, Write


class WriteReader(ProjectionReader):
    @abstractmethod
    def clauses(self) -> list[Clause]: ...

    def create(self) -> Write:
        keyword = self.kind
        start = self.advance()
        paths = self.separated(self.path)
        return Write(start, self.end(), keyword, paths, [], None, [])

    def merge(self) -> Write:
        start = self.advance()
        path = self.path()
        expressions = []
        while self.accept("ON"):
            self.expect("MATCH", "CREATE")
            expressions += self.set().expressions
        return Write(start, self.end(), "MERGE", [path], expressions, None, [])

    def set(self) -> Write:
        start = self.start()
        self.expect("SET")
        expressions = [side for sides in self.separated(self._assignment) for side in sides]
        return Write(start, self.end(), "SET", [], expressions, None, [])

    def _assignment(self) -> list[Expression]:
        target = self.postfixed()
        if isinstance(target, LabelPredicate):
            return [target]
        self.expect("=", "+=")
        return [target, self.expression()]

    def remove(self) -> Write:
        start = self.advance()
        expressions = self.separated(self.postfixed)
        return Write(start, self.end(), "REMOVE", [], expressions, None, [])

    def delete(self) -> Write:
        start = self.start()
        detaches = not self.accept("NODETACH") and self.accept("DETACH")
        self.expect("DELETE")
        expressions = self.separated(self.expression)
        return Write(start, self.end(), "DETACH DELETE" if detaches else "DELETE", [], expressions, None, [])

    def foreach(self) -> Write:
        self.descend()
        start = self.advance()
        self.expect("(")
        variable = self.variable()
        self.expect("IN")
        source = self.expression()
        self.expect("|")
        body = self.clauses()
        self.ascend()
        return Write(start, self.expect(")"), "FOREACH", [], [source], variable, body)
