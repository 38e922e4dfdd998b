"""The variables that a statement under construction may read."""

_NAMES = ["a", "b", "c", "m", "n", "p", "q", "r", "s", "t", "x", "y", "row", "ends", "answer", "`the end`"]


class Scope(dict):
    """Maps a name to its kind: node, relationship, path, nodes, relationships, number or value.

    Two kinds stand for what Neo4j may pick freely: of a `shortest` path only the length is read, and a `hidden`
    variable is never read.
    """

    def of(self, *kinds):
        return [name for name, kind in self.items() if kind in kinds]

    def readable(self):
        return [name for name, kind in self.items() if kind not in ("hidden", "shortest")]

    def unused(self, chance, others=()):
        """Names are few, so that one which has left the scope soon comes back with another meaning."""
        names = [*_NAMES, *(f"v{at}" for at in range(len(self) + len(others)))]
        return chance.choice([name for name in names if name not in self and name not in others][:10])

    def declare(self, chance, kind):
        name = self.unused(chance)
        self[name] = kind
        return name
