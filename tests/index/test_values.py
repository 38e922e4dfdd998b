"""Values along paths, and comparisons between their steps, are judged by listing all paths of small multigraphs."""

from collections import Counter, defaultdict
from dataclasses import replace
from math import inf, isfinite, nan
from random import Random

import pytest

from rlc_graphdb.engine.answers.encoding import TooManyPaths
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind
from rlc_native.expression import Alternation, Repeat, Step, shortest_walk
from rlc_native.matches import Element, Mode
from rlc_native.values import Extension
from rlc_rewriter.computation import Computation, Number, PathValue, Statistic, StepComparison, ValueLimit
from rlc_rewriter.logical.trails import may_turn_back, walks_are_trails
from rlc_rewriter.questions import Amount, Column, Enumerate, Fold, Ranking
from tests.index.matches import matches, random_pattern, small_graph
from tests.index.valued import (
    OPERATORS,
    Time,
    answer,
    by_group,
    group_of,
    keeps_limits,
    key_of,
    mirror_of,
    passes,
    step,
    value_of,
)
from tests.index.walks import TYPES, PlainGraph

CASES = 150
FORWARD, BACKWARD = Step(frozenset(TYPES)), Step(frozenset(TYPES), backward=True)
PLAIN_WEIGHTS = [[1, 2, 3, 5], [0, 1, 2], [-2, -1, 0, 1, 3], [0.5, 0.25, 1.0], [0.1, 0.2, 0.3, 0.7], [-0.1, 0.3, -0.2]]
ODD_WEIGHTS = [[1, 2, None], [1, 2, 1.0, 0.5], [0.5, 2, -1, None], [1, 2**52, -(2**52), 0], [1e200, 0.0, 2.0], [1, nan]]
ORDERED = [
    [1, 2, 3, 4, 5],
    [1, 2, 3, None],
    [1, 2.5, 2, 2.0, -1],
    [2**62 + each for each in range(4)] + [None],
    ["a", "ab", "B", "é", None],
    [True, False],
    [Time(Kind.DATE, 86_400 * day, 0) for day in range(-1, 4)],
    [Time(Kind.ZONED_DATETIME, 30 * at, at % 3 * 250_000_000, "Z") for at in range(8)] + [None],
    [1, "a", nan],
]


class Case:
    """A case is a graph, a pattern and its ends. The tests add what is computed, and ask."""

    def __init__(self, seed):
        self.random = random = Random(seed)
        self.plain, self.data = small_graph(random), {}
        mode = random.choice([*Mode, Mode.TRAIL, Mode.TRAIL, Mode.TRAIL])
        self.is_closure = random.random() < 0.6
        if self.is_closure:
            body = random.choice([FORWARD, FORWARD, BACKWARD, Alternation((FORWARD, BACKWARD))])
            upper = random.choice([2, 3, 4] + [None] * 4 * (mode is not Mode.WALK))
            expression = Repeat(body, random.choice([0, 1, 1]), upper)
        else:
            expression = random_pattern(random, mode is Mode.WALK)
        if may_turn_back(expression):
            # More edges than these would give too many trails to list.
            self.plain = replace(self.plain, edges=self.plain.edges[:6])
        keys, nodes = random.randrange(3), range(self.plain.size)
        ends = random.choice(["any", "any", "same", "different"]) if keys < 2 else "any"
        self.rows = [[source] for source in random.sample(nodes, random.randint(1, 3))]
        if keys == 2:
            self.rows = [[s, t] for (s,) in self.rows for t in random.sample(nodes, random.randint(1, 2))]
        is_narrowed = keys < 2 and ends != "same" and random.random() < 0.4
        self.targets = random.sample(nodes, random.randint(1, 2)) if is_narrowed else None
        self.shared = {
            "expression": expression,
            "keys": keys,
            "mode": mode,
            "ends": ends,
            "reversed": random.random() < 0.25,
            "longest": (Amount(random.randint(1, 4)),) * (random.random() < 0.15),
        }
        self.ends = (Column.SOURCE,) * (keys < 1 and random.random() < 0.5)
        self.ends += (Column.TARGET,) * (keys < 2 and ends != "same" and random.random() < 0.7)

    def value(self, name, is_limited, statistics=Statistic.NONE):
        random, has_steps = self.random, shortest_walk(self.shared["expression"]) > 0
        extension = random.choice([*Extension, Extension.PLUS, Extension.PLUS, Extension.TIMES])
        if extension is Extension.LAST and (is_limited or not statistics or not has_steps or self.shared["reversed"]):
            extension = Extension.PLUS
        own = step(name, extension is not Extension.LAST and random.random() < 0.3)
        weights = random.choice(PLAIN_WEIGHTS * 3 + ODD_WEIGHTS)
        self.data[own] = random.choices(weights, k=self.plain.size if own.of_nodes else len(self.plain.edges))
        initials = [0, 0.0, 1, -1], [1, 1.0, 2, -1], [100, 2, inf, 2**63 - 1], [-100, 0, 0.5], [None]
        initial = random.choice(initials[extension])
        limits = tuple(
            ValueLimit(random.choice(["<", "<=", ">", ">="]), Number(random.choice([0, 0.3, 1, 2, 4, 6])), each_step)
            for each_step in random.choices([False, False, True], k=is_limited * random.choice([1, 1, 2]))
        )
        if extension in (Extension.LEAST, Extension.GREATEST) and has_steps and not limits and random.random() < 0.3:
            initial = None
        skipped = random.choice([(0, 0), (1, 0), (0, 1)]) if own.of_nodes else (0, 0)
        return PathValue(
            own, extension, None if initial is None else Number(initial), skipped, False, limits, statistics
        )

    def comparisons(self):
        random, at, other = self.random, step("at"), step("other")
        values = random.choice(ORDERED)
        for each in at, other:
            self.data[each] = random.choices(values, k=len(self.plain.edges))
        self.data[test := step("test")] = random.choices([0, 0, 0, None], k=len(self.plain.edges))
        found = [StepComparison(at, random.choice([at, at, at, other]), random.choice([*OPERATORS, ">", ">", ">="]))]
        for _ in range(random.choice([0, 1, 1, 2])):
            each = StepComparison(at, random.choice([at, at, other]), random.choice(["<", "<=", ">", ">="]))
            if random.random() < 0.25:
                each = StepComparison(*random.sample([test, None], 2), "=")
            elif isinstance(values[0], Time):
                unit = 86_400 if values[0].kind is Kind.DATE else random.choice([1, 60])
                each = replace(each, margin=Number(random.choice([1, 2, 30, 60][: 4 if unit == 1 else 2])), unit=unit)
            elif type(values[0]) is int:
                each = replace(each, margin=Number(random.choice([0, 1, 2, -1, 0.5])))
            found.append(replace(each, spans_path=random.random() < 0.5))
        return tuple(each.turned() for each in found) if self.shared["reversed"] else tuple(found)

    def question(self, kind, columns, values=(), comparisons=(), **more):
        computation, mode = Computation(tuple(values), comparisons), self.shared["mode"]
        is_trail = walks_are_trails(self.shared["expression"]) or computation.has_strict_order
        exact = mode is Mode.WALK or (mode is Mode.TRAIL and is_trail)
        more["is_closure"] = self.is_closure and not comparisons
        return kind(**self.shared, columns=columns, exact=exact, computation=computation, **more)

    def some_comparisons(self):
        return self.comparisons() if self.random.random() < 0.2 else ()

    def paths(self, question):
        """Return the paths that the question is about."""
        computation = question.computation
        return [
            path
            for path in matches(self.plain, question.expression, question.mode, {row[0] for row in self.rows})
            if self._has_ends(question, path.vertices[0], path.vertices[-1])
            and all(len(path.edges) <= each.constant for each in question.longest)
            and all(passes(each, path, self.data) for each in computation.comparisons)
            and all(keeps_limits(each, path, self.data, question.reversed) for each in computation.values)
        ]

    def _has_ends(self, question, source, target):
        is_right = {"any": True, "same": source == target, "different": source != target}[question.ends]
        is_asked = [source, target][: len(self.rows[0])] in self.rows
        return is_right and is_asked and (self.targets is None or target in self.targets)

    def is_true(self, reason, question):
        """Tell whether the data bear out the reason for which a question was declined."""
        values = question.computation.values
        weights = [weight for each in values for weight in self.data[each.step]]
        initials = [each.initial.constant for each in values if each.initial]
        compared = {type(each) for each in self.data.get(step("at"), []) + self.data.get(step("other"), [])}
        is_product = any(each.extension is Extension.TIMES for each in values)
        is_huge = any(abs(each or 0) >= 2**52 for each in weights + initials)
        is_odd = None in weights or {int, float} <= set(map(type, weights + initials))
        facts = {
            "is computed from something that is no finite number": nan in weights,
            "may pass 2 ** 53": is_huge or is_product,
            "may become infinite": is_huge and is_product,
            "the sum of the paths' values": is_huge,
            "the last step's value": is_odd,
            "the least or greatest step": is_odd,
            "may be null": None in weights,
            "within rounding of its limit": question.reversed and float in map(type, weights + initials),
            "depends on the order of the steps": question.reversed,
            "values of several types": float in compared or {int, str} <= compared,
            "not all small, finite numbers": compared & {float, str},
        }
        return any(text in reason and holds for text, holds in facts.items())


def judge(name, draw, check, least_share=0.7):
    """Ask the question that is drawn for each case, and check its tables against the paths."""
    answered = 0
    for number in range(CASES):
        # Many draws have no path at all, so only one case in ten takes the first that comes.
        for attempt in range(100):
            case = Case(f"{name} {number} {attempt}")
            question = draw(case)
            if (paths := case.paths(question)) or number % 10 == 0:
                break
        try:
            tables = answer(mirror_of(case.plain), question, case.rows, case.data, case.targets)
        except Declined as declined:
            if not case.is_true(str(declined), question):
                pytest.fail(f"Case {number} was declined for no true reason: {declined}")
            continue
        except TooManyPaths:
            # The search for one trail through an arc gives up where that is hard to rule out.
            assert isinstance(question, Fold)
            assert question.element
            continue
        try:
            check(case, question, tables, paths)
        except AssertionError as error:
            error.add_note(
                f"Case {number}: {question}\n{case.plain}\n{case.rows} {case.targets}\n{case.data}\n{tables}"
            )
            raise
        answered += 1
    assert answered >= least_share * CASES


def close_to(number, others=()):
    """A float may differ by the order of its terms, and a whole number not at all."""
    size = max((abs(each) for each in others if isfinite(each)), default=0)
    return number if type(number) is int else pytest.approx(number, rel=1e-9, abs=1e-9 * max(size, 1e-3))


def grouped(question, paths):
    groups = defaultdict(list)
    for path in paths:
        groups[group_of(question, path)].append(path)
    return groups


def check_statistics(case, question, tables, paths):
    found, expected = by_group(question, tables), grouped(question, paths)
    assert found.keys() == expected.keys()
    for group, rows in found.items():
        counts = [row.get(Column.COUNT, 1) for row in rows]
        assert min(counts) > 0
        assert Column.COUNT not in question.columns or sum(counts) == len(expected[group])
        for at, value in enumerate(question.computation.columns):
            every = [value_of(value, path, case.data, question.reversed) for path in expected[group]]
            runs = [(row[Column.VALUES][at], count) for row, count in zip(rows, counts, strict=True)]
            if Column.COUNT in question.columns:
                assert sum(count for each, count in runs if each is None) == every.count(None)
            numbers, runs = [each for each in every if each is not None], [run for run in runs if run[0] is not None]
            assert bool(numbers) == bool(runs)
            if numbers:
                check_runs(value.statistics, runs, numbers, case.data[value.step])


def check_runs(statistics, runs, numbers, weights):
    sizes = [*numbers, *(each for each in weights if each and abs(each) < 1e100)]
    for statistic, best in (Statistic.LEAST, min), (Statistic.GREATEST, max):
        if statistic in statistics:
            found = best(each for each, _ in runs)
            assert any(type(each) is type(found) and found == close_to(each, sizes) for each in numbers)
            assert found == close_to(float(best(numbers)) if float in map(type, numbers) else best(numbers), sizes)
    if Statistic.TOTAL in statistics:
        total = sum(each * count for each, count in runs)
        assert (type(total), total) == (type(sum(numbers)), close_to(sum(numbers), sizes))


def test_all_statistics_of_counted_paths():
    def draw(case):
        random = case.random
        values = [
            case.value(name, random.random() < 0.25, Statistic(random.randint(1, 7)))
            for name in "uv"[: random.choice([1, 1, 2])]
        ]
        values += [case.value("w", True)] if random.random() < 0.15 else []
        columns = (*case.ends, *[Column.LENGTH] * (random.random() < 0.3), Column.VALUES, Column.COUNT)
        return case.question(Fold, columns, values, case.some_comparisons())

    judge("counted", draw, check_statistics)


def test_the_best_value_of_each_group():
    def draw(case):
        random = case.random
        values = [
            case.value(name, random.random() < 0.25, Statistic(random.choice([1, 1, 2, 2, 3])))
            for name in "uv"[: random.choice([1, 1, 1, 2])]
        ]
        values += [case.value("w", True)] if random.random() < 0.25 else []
        columns = (*case.ends, *[Column.LENGTH] * (random.random() < 0.1), Column.VALUES)
        return case.question(Fold, columns, values, case.some_comparisons())

    judge("best", draw, check_statistics)


def least_lengths(groups):
    least = {}
    for *ends, length in sorted(groups, key=lambda group: group[-1]):
        least.setdefault(tuple(ends), length)
    return least


def test_ends_counts_and_least_lengths_within_limits():
    def draw(case):
        values = [case.value(name, True) for name in "uv"[: case.random.choice([1, 1, 2])]]
        columns = case.random.choice([(), (Column.COUNT,), (Column.LENGTH,), (Column.LENGTH,)])
        is_shortest = Column.COUNT not in columns and case.random.random() < 0.6
        return case.question(Fold, case.ends + columns, values, case.some_comparisons(), shortest_only=is_shortest)

    def check(case, question, tables, paths):
        if question.shortest_only and Column.LENGTH in question.columns:
            assert least_lengths(by_group(question, tables)) == least_lengths(grouped(question, paths))
        else:
            check_statistics(case, question, tables, paths)

    judge("limits", draw, check)


def check_ranking(case, question, tables, paths):
    def rank(path):
        if question.ranking in (Ranking.LEAST, Ranking.GREATEST):
            value = value_of(question.computation.values[0], path, case.data, question.reversed)
            return value if question.ranking is Ranking.LEAST else -value
        return len(path.edges) * {Ranking.ANY: 0, Ranking.SHORTEST: 1, Ranking.LONGEST: -1}[question.ranking]

    def row_of(path):
        ends = (path.vertices[0], path.vertices[-1])[question.keys :]
        return *ends, path.edges[:: -1 if question.reversed else 1]

    for key, table in tables.items():
        own = sorted((path for path in paths if key_of(question, path) == key), key=rank)
        ranks, first = {row_of(path): rank(path) for path in own}, question.first.constant if question.first else None
        assert Counter(table) <= Counter(map(row_of, own))
        assert sorted(map(ranks.get, table))[:first] == [close_to(rank(path) * 1.0, [1]) for path in own[:first]]
        if question.with_ties and own:
            assert Counter(row_of(path) for path in own if rank(path) <= rank(own[:first][-1])) <= Counter(table)


def path_columns(case):
    return *(Column.SOURCE, Column.TARGET)[case.shared["keys"] :], Column.EDGES


def test_the_best_paths():
    def draw(case):
        random = case.random
        ranking = random.choice([*Ranking, Ranking.LEAST, Ranking.LEAST, Ranking.GREATEST])
        is_by_value = ranking in (Ranking.LEAST, Ranking.GREATEST)
        values = [case.value("u", not is_by_value or random.random() < 0.3)]
        values += [case.value("w", True)] if random.random() < 0.2 else []
        first = None if ranking is Ranking.ANY and random.random() < 0.5 else Amount(random.choice([1, 1, 2, 5]))
        more = {"ranking": ranking, "first": first, "with_ties": is_by_value and random.random() < 0.5}
        return case.question(Enumerate, path_columns(case), values, case.some_comparisons(), **more)

    judge("ranked", draw, check_ranking)


def test_the_best_path_of_each_pair():
    def draw(case):
        values = [case.value("u", case.random.random() < 0.3)]
        values += [case.value("w", True)] if case.random.random() < 0.2 else []
        more = {"ranking": case.random.choice([Ranking.LEAST, Ranking.GREATEST]), "best_only": True}
        return case.question(Enumerate, path_columns(case), values, case.some_comparisons(), **more)

    def check(case, question, tables, paths):
        rows, best = {(*key, *row) for key, table in tables.items() for row in table}, defaultdict(dict)
        for path in paths:
            value = value_of(question.computation.values[0], path, case.data, question.reversed)
            ends, edges = (path.vertices[0], path.vertices[-1]), path.edges[:: -1 if question.reversed else 1]
            best[ends][*ends, edges] = value if question.ranking is Ranking.LEAST else -value
        assert rows <= {row for each in best.values() for row in each}
        for each in best.values():
            assert min(each[row] for row in rows & each.keys()) == close_to(min(each.values()) * 1.0, [1])

    judge("best", draw, check)


def test_counts_of_paths_whose_steps_are_compared():
    def draw(case):
        columns = (*case.ends, *[Column.LENGTH] * (case.random.random() < 0.4), Column.COUNT)
        return case.question(Fold, columns, comparisons=case.comparisons())

    judge("compared", draw, check_statistics, 0.8)


def test_listed_paths_whose_steps_are_compared():
    def draw(case):
        ranking = case.random.choice([Ranking.ANY, Ranking.SHORTEST, Ranking.LONGEST])
        first = None if ranking is Ranking.ANY else Amount(case.random.randint(1, 4))
        return case.question(Enumerate, path_columns(case), (), case.comparisons(), ranking=ranking, first=first)

    judge("listed", draw, check_ranking, 0.8)


def test_shortest_paths_whose_steps_are_compared():
    def draw(case):
        columns = (*path_columns(case)[:-1], Column.LENGTH)
        return case.question(Enumerate, columns, (), case.comparisons(), shortest=Amount(1))

    def check(_, question, tables, paths):
        assert least_lengths(by_group(question, tables)) == least_lengths(grouped(question, paths))

    judge("shortest", draw, check, 0.8)


def test_elements_of_paths_whose_steps_are_compared():
    def draw(case):
        random, element = case.random, case.random.choice([*Element, Element.LAST_EDGE])
        case.shared["mode"] = Mode.WALK if case.shared["mode"] is Mode.WALK else Mode.TRAIL
        case.data[step("picked")] = random.choices([1, 2, 3, 4, None], k=len(case.plain.edges))
        is_picked = element in (Element.FIRST_EDGE, Element.LAST_EDGE) and random.random() < 0.5
        picked_by = (step("picked"), random.choice([Statistic.LEAST, Statistic.GREATEST])) if is_picked else None
        columns = (*case.ends, Column.ELEMENTS)
        return case.question(Fold, columns, (), case.comparisons(), element=element, picked_by=picked_by)

    def check(case, question, tables, paths):
        parts = {Element.FIRST_EDGE: slice(1), Element.LAST_EDGE: slice(-1, None)}.get(question.element, slice(None))
        found, expected = by_group(question, tables), grouped(question, paths)
        for group in found.keys() | expected.keys():
            given = {each for row in found[group] for each in row[Column.ELEMENTS]}
            lists = (path.vertices if question.element is Element.VERTEX else path.edges for path in expected[group])
            every = {each for own in lists for each in own[parts]}
            assert given <= every
            if question.picked_by:
                best, values = min if question.picked_by[1] is Statistic.LEAST else max, case.data[step("picked")]
                given, every = (
                    (bool(own), best(filter(None, (values[at] for at in own)), default=None)) for own in (given, every)
                )
            assert given == every

    judge("elements", draw, check, 0.8)


def test_a_node_is_on_no_path_if_the_way_on_from_it_repeats_the_first_step():
    edges = [(0, "a", 1), (1, "a", 2), (2, "a", 0), (1, "a", 3)]
    computation = Computation(comparisons=(StepComparison(at := step("at"), at, ">="),))
    more = {"exact": True, "element": Element.VERTEX, "computation": computation}
    question = Fold(Repeat(FORWARD, 1, None), keys=2, columns=(Column.ELEMENTS,), **more)
    tables = answer(mirror_of(PlainGraph(4, edges, {"P": [0], "Q": [0]})), question, [[0, 3]], {at: [1] * 4})
    assert tables == {(0, 3): [([0, 1, 3],)]}
