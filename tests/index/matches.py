"""Random patterns of the kind that Cypher has, and the plain listing of their matches that judges the path kernels."""

from collections import Counter
from typing import NamedTuple

from rlc_graphdb.index import Graph
from rlc_graphdb.index.overlay import overlaid
from rlc_native.expression import Alternation, Concatenation, NodeTest, Repeat, Step
from rlc_native.matches import Mode
from tests.index.walks import LABELS, TYPES, random_graph


class Match(NamedTuple):
    vertices: tuple
    edges: tuple


def small_graph(random):
    size = random.randint(3, 6)
    return random_graph(random, size, random.randint(5, 8) / size, random.choice([0, 0.2, 0.5]))


def built(plain, random):
    """Each edge's id is its place in the list. Every other graph gets its last edges from an overlay."""
    rows = [(source, TYPES.index(name), target, at) for at, (source, name, target) in enumerate(plain.edges)]
    late = random.choice([0, 2])
    *columns, ids = zip(*rows[: len(rows) - late], (0, 0, 0, 99), strict=True)
    graph = Graph.build(plain.size, *columns, TYPES, edge_ids=ids, labels=plain.labels)
    graph = overlaid(graph, plain.size, graph.type_names, graph.labels, rows[len(rows) - late :], [(0, 0, 0, 99)])
    *columns, ids = graph.edges()
    return graph if late else Graph.build(plain.size, *columns, TYPES, edge_ids=ids, labels=plain.labels)


def random_pattern(random, bounded):
    def step():
        types = frozenset(random.sample(TYPES, random.choice([1, 2, 2, 3, 3])))
        both = Alternation((Step(types), Step(types, backward=True)))
        return random.choice([Step(types), Step(types), Step(types), Step(types, backward=True), both])

    def test():
        first, second = (NodeTest(frozenset([label]), random.random() < 0.2) for label in LABELS)
        return random.choice(
            [first, Alternation((first, second)), Alternation((Concatenation((first, second)), second))]
        )

    def repeat():
        body = random.choice([step(), step(), step(), Concatenation((step(), step())), Concatenation((step(), test()))])
        bounds = [(0, 2), (1, 3), (2, 2), (0, 1)] + [(0, None), (1, None), (1, None), (2, None), (1, 12)] * (
            not bounded
        )
        return Repeat(body, *random.choice(bounds))

    parts = [repeat(), *(random.choice([step, test, repeat])() for _ in range(random.choice([0, 0, 1, 2])))]
    random.shuffle(parts)
    return Concatenation(tuple(parts))


def matches(plain, expression, mode, sources=None):
    """One for each way in which a path fits."""
    found = Counter(Match((vertex,), ()) for vertex in sources or range(plain.size))
    return list(_extended(plain, expression, mode, found).elements())


def _extended(plain, expression, mode, found):
    match expression:
        case Concatenation(parts):
            for part in parts:
                found = _extended(plain, part, mode, found)
            return found
        case Repeat(body, lower, upper):
            total, rounds = Counter(), 0
            while found and (upper is None or rounds <= upper):
                total += found if rounds >= lower else Counter()
                found, rounds = _extended(plain, body, mode, found), rounds + 1
            return total
        case Alternation(options):
            either = Counter()
            for option in options:
                either |= _extended(plain, option, mode, found)
            return either
        case NodeTest():
            return Counter({each: ways for each, ways in found.items() if plain.ends(expression, {each.vertices[-1]})})
    longer = Counter()
    for (vertices, edges), ways in found.items():
        for at, (source, name, target) in enumerate(plain.edges):
            near, far = (target, source) if expression.backward else (source, target)
            each = Match((*vertices, far), (*edges, at))
            if near == vertices[-1] and name in expression.types and _is_allowed(each, mode):
                longer[each] = ways
    return longer


def _is_allowed(match, mode):
    vertices = match.vertices
    lists = {
        Mode.WALK: [],
        Mode.TRAIL: [match.edges],
        Mode.ACYCLIC: [vertices],
        Mode.SIMPLE: [vertices[1:], vertices[:-1]],
    }
    return all(len(set(each)) == len(each) for each in lists[mode])
