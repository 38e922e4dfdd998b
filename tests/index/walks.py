"""Random graphs and expressions, and the plain search that judges the index. It uses no automaton."""

from collections import defaultdict
from dataclasses import dataclass

from rlc_graphdb.index import Graph
from rlc_native.expression import Alternation, Concatenation, NodeTest, Repeat, Step

TYPES = ["a", "b", "c"]
LABELS = ["P", "Q"]


@dataclass
class PlainGraph:
    size: int
    edges: list
    labels: dict

    def __post_init__(self):
        self.rows = defaultdict(list)
        for source, name, target in self.edges:
            self.rows[source, False].append((name, target))
            self.rows[target, True].append((name, source))

    def build(self):
        sources, types, targets = ([edge[column] for edge in self.edges] for column in range(3))
        return Graph.build(self.size, sources, [TYPES.index(t) for t in types], targets, TYPES, labels=self.labels)

    def ends(self, expression, starts):
        """Where the matching walks from a set of vertices end."""
        match expression:
            case Step(types, negated, backward):
                return {end for v in starts for name, end in self.rows[v, backward] if (name in types) != negated}
            case NodeTest(labels, negated):
                return {v for v in starts if any(v in self.labels.get(label, ()) for label in labels) != negated}
            case Alternation(options):
                return set().union(*(self.ends(option, starts) for option in options))
            case Concatenation(parts):
                for part in parts:
                    starts = self.ends(part, starts)
                return starts
            case Repeat(body, lower, upper):
                for _ in range(lower):
                    starts = self.ends(body, starts)
                found, count = set(starts), lower
                while starts and count != upper:
                    starts = self.ends(body, starts) - found
                    found |= starts
                    count += 1
                return found


def random_graph(random, size, degree, backward_share):
    """With self-loops and parallel edges. The fewer edges lead backward in a hidden order, the more components."""
    order = random.sample(range(size), size)
    edges = []
    for _ in range(int(size * degree)):
        low, high = sorted(random.choices(range(size), k=2))
        if random.random() < 0.05:
            high = low
        if random.random() < backward_share:
            low, high = high, low
        edges.append((order[low], random.choice(TYPES), order[high]))
    edges += random.sample(edges, len(edges) // 10)
    return PlainGraph(size, edges, {label: random.sample(range(size), size * 2 // 3) for label in LABELS})


def random_expression(random, depth=3):
    def names(known):
        return frozenset(random.sample([*known, *known, "no `such` name"], random.choice([0, 1, 1, 1, 1, 2, 2, 3])))

    def several():
        return tuple(random_expression(random, depth - 1) for _ in range(random.choice([0, 1, 2, 2, 2, 2, 2, 3])))

    kind = random.choice(["step", "sequence", "sequence", "choice", "repeat", "repeat"]) if depth else "step"
    if kind == "sequence":
        return Concatenation(several())
    if kind == "choice":
        return Alternation(several())
    if kind == "repeat":
        bounds = random.choice([(0, None), (1, None), (1, None), (2, None), (0, 1), (1, 3), (2, 2), (0, 0)])
        return Repeat(random_expression(random, depth - 1), *bounds)
    if random.random() < 0.2:
        return NodeTest(names(LABELS), random.random() < 0.3)
    return Step(names(TYPES), random.random() < 0.2, random.random() < 0.25)
