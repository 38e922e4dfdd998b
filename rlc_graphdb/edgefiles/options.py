"""What the user can say about a file that the file does not say itself."""

from typing import NamedTuple


class FileOptions(NamedTuple):
    """A column goes by its name in the header, or by its number from 1."""

    source: str | None = None
    type: str | None = None
    target: str | None = None
    encoding: str | None = None

    @property
    def columns(self) -> dict[str, str]:
        """The columns that were given, by role."""
        given = {"source": self.source, "type": self.type, "target": self.target}
        return {role: str(name) for role, name in given.items() if name is not None}
