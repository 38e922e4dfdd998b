"""The types of `IS :: TYPE`, which are checked and passed over: they hold no expression."""

from .labels import LabelReader

_NAMES = frozenset(
    tuple(name.split())
    for name in (
        *("NOTHING", "NULL", "BOOL", "BOOLEAN", "VARCHAR", "STRING", "INT", "INTEGER", "SIGNED INTEGER", "FLOAT"),
        *("INT64", "INTEGER64", "FLOAT64", "DATE", "DURATION", "POINT", "VECTOR", "LIST", "ARRAY", "PATH", "PATHS"),
        *(f"{zone} {time}" for zone in ("LOCAL", "ZONED") for time in ("TIME", "DATETIME")),
        *(
            f"{time} {having} {zone}"
            for time in ("TIME", "TIMESTAMP")
            for having in ("WITH", "WITHOUT")
            for zone in ("TIMEZONE", "TIME ZONE")
        ),
        *(
            prefix + name
            for prefix in ("", "ANY ")
            for name in ("NODE", "VERTEX", "RELATIONSHIP", "EDGE", "MAP", "PROPERTY VALUE")
        ),
        *("ANY", "ANY VALUE"),
    )
)
_LONGEST_NAME = max(map(len, _NAMES))
_COORDINATES = (
    *(integer + bits for integer in ("INT", "INTEGER") for bits in ("", "8", "16", "32", "64")),
    *("FLOAT", "FLOAT32", "FLOAT64"),
)


class TypeReader(LabelReader):
    def value_type(self) -> None:
        self.descend()
        self._type_part()
        while self.at != self.separator and self.accept("|"):
            self._type_part()
        self.ascend()

    def coordinate_type(self) -> None:
        self.accept("SIGNED")
        self.expect(*_COORDINATES)
        self._nullability()

    def _type_part(self) -> None:
        name = self._type_name()
        if name in ("LIST", "ARRAY") or (name in ("ANY", "ANY VALUE") and self.kind == "<"):
            self.expect("<")
            self.value_type()
            self.expect(">")
        elif name == "VECTOR":
            self._vector_shape()
        self._nullability()
        while self.accept("LIST", "ARRAY"):
            self._nullability()

    def _type_name(self) -> str:
        for length in range(_LONGEST_NAME, 0, -1):
            words = tuple(self.kinds[self.at : self.at + length])
            if words in _NAMES:
                break
        else:
            self.unexpected("a type")
        self.advance(length)
        return " ".join(words)

    def _vector_shape(self) -> None:
        if self.accept("<"):
            self.coordinate_type()
            self.expect(">")
        if self.accept("("):
            if self.count() is None:
                self.unexpected("a dimension")
            if self.accept(","):
                self.coordinate_type()
            self.expect(")")

    def _nullability(self) -> None:
        if self.accept("NOT"):
            self.expect("NULL")
        else:
            self.accept("!")
