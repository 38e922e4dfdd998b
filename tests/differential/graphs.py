"""Graphs made of small islands, so that one planned text meets many multigraphs by its parameters alone."""

from dataclasses import dataclass

_ISLANDS = 4
_MOST_TRAILS = 400


@dataclass(frozen=True)
class Graph:
    """The nodes' keys by island, and the rows that `multigraph.load_edges` takes."""

    islands: list[range]
    edges: list[list]

    @property
    def nodes(self):
        """The last node is isolated."""
        return self.islands[-1].stop + 1

    def parameters(self, chance):
        island = chance.choice(self.islands)

        def key():
            return chance.choice(island) if chance.random() < 0.94 else chance.randrange(-1, self.nodes)

        return {"s": key(), "t": key(), "keys": [key() for _ in range(4)], "w": chance.randrange(8)}

    def __str__(self):
        return f"{self.nodes} nodes; " + ", ".join(f"{s}-{kind}{w}->{t}" for s, kind, t, w in self.edges)


def random_graph(chance):
    islands, edges = [], []
    for make, size in [*((_tangle, chance.randint(2, 5)) for _ in range(_ISLANDS)), (_ring, chance.randint(9, 12))]:
        first = islands[-1].stop if islands else 0
        islands.append(range(first, first + size))
        while _has_many_trails(found := make(chance, islands[-1])):
            pass
        edges += [[*edge, chance.randrange(10)] for edge in found]
    return Graph(islands, edges)


def _tangle(chance, keys):
    count = chance.randint(len(keys), len(keys) + 3)
    return [(chance.choice(keys), chance.choice("AAAABBC"), chance.choice(keys)) for _ in range(count)]


def _ring(chance, keys):
    """Long enough for large bounds to matter."""
    types = chance.choice(["A", "A", "AB", "AAB"])
    ring = [(key, types[at % len(types)], keys[(at + 1) % len(keys)]) for at, key in enumerate(keys)]
    return ring + _tangle(chance, keys)[: chance.randint(0, 1)]


def _has_many_trails(edges):
    trails = [(node, frozenset()) for node in {end for source, _, target in edges for end in (source, target)}]
    for node, used in trails:
        if len(trails) > _MOST_TRAILS:
            return True
        for at, (source, _, target) in enumerate(edges):
            if at not in used and node in (source, target):
                trails.append((target if node == source else source, used | {at}))
    return False
