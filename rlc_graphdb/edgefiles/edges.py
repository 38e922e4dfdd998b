"""A list of edges, by column."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Edges:
    """Three columns of equal length. Iteration gives (source, type, target)."""

    sources: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, triples: Iterable[tuple[object, object, object]]) -> "Edges":
        """Collect triples as text. Equal names share one string, which saves most of a large list's memory."""
        edges = cls()
        names: dict[str, str] = {}
        for triple in triples:
            source, type_, target = map(str, triple)
            edges.sources.append(names.setdefault(source, source))
            edges.types.append(names.setdefault(type_, type_))
            edges.targets.append(names.setdefault(target, target))
        return edges

    def nodes(self) -> list[str]:
        """Each node once: the sources in order of appearance, then the other targets."""
        return list(dict.fromkeys(self.sources) | dict.fromkeys(self.targets))

    def __len__(self) -> int:
        return len(self.sources)

    def __getitem__(self, rows: slice) -> "Edges":
        return Edges(self.sources[rows], self.types[rows], self.targets[rows])

    def __iter__(self) -> Iterator[tuple[str, str, str]]:
        return zip(self.sources, self.types, self.targets, strict=True)
