"""The parser's one error."""


class Unreadable(Exception):
    """The text cannot be read with certainty. It may still be valid Cypher: only the database can tell."""

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message, offset)
        self.message = message
        self.offset = offset

    def __str__(self) -> str:
        return f"{self.message} at offset {self.offset}"
