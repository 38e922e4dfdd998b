"""Where floats could not give Neo4j's result, a question on values is declined with the reason."""

from dataclasses import replace

import pytest

from rlc_graphdb.engine.answers import tables
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind
from rlc_native.notation import parse_expression
from rlc_native.values import Extension
from rlc_rewriter.computation import Computation, Number, PathValue, Statistic, StepComparison, ValueLimit
from rlc_rewriter.questions import Column, Fold
from tests.index.budgets import chain, clique
from tests.index.valued import Time, answer, step

WEIGHT, CLOSURE = step("weight"), parse_expression("a+")
SUM = PathValue(WEIGHT, Extension.PLUS, Number(0), statistics=Statistic.GREATEST)
PRODUCT = replace(SUM, extension=Extension.TIMES, initial=Number(1))
WITHIN_A_DAY = Computation(comparisons=(StepComparison(WEIGHT, WEIGHT, "<", Number(1), 86_400),))


def along_a_chain(weights, computation, parameters=None, **more):
    columns = (Column.VALUES,) if computation.columns else (Column.COUNT,)
    question = Fold(CLOSURE, keys=1, columns=columns, computation=computation, **more)
    return answer(chain(len(weights) + 1), question, [[0]], {WEIGHT: weights}, parameters=parameters)[0,]


def limited(value, operator, bound, **more):
    return Computation((replace(value, limits=(ValueLimit(operator, bound),), **more),))


def hours(*zones):
    return [Time(Kind.ZONED_DATETIME, 3600 * at, 0, zone) for at, zone in enumerate(zones)]


DECLINED = {
    "a large sum": ([2**52, 2**52, 1], Computation((SUM,)), "may pass 2"),
    "a large initial value": ([-5], Computation((replace(SUM, initial=Number(2**53 + 1)),)), "may pass 2"),
    "an overflow that a zero hides": ([2**40, 2**40, 0], Computation((PRODUCT,)), "may pass 2"),
    "infinity times zero": ([1e200, 1e200, 0.0], Computation((PRODUCT,)), "infinite"),
    "a string": ([1, "a"], Computation((SUM,)), "no finite number"),
    "a null before the last step": (
        [None, 1],
        Computation((replace(SUM, extension=Extension.LAST, initial=None),)),
        "may be null",
    ),
    "a sum at its limit": ([0.1, 0.2], limited(SUM, "<=", Number(0.3), is_regrouped=True), "rounding"),
    "terms that cancel": ([0.1, 0.2, -0.3], limited(SUM, "<=", Number(0), is_regrouped=True), "rounding"),
    "a limit that is no number": ([1], limited(SUM, "<", Number(parameter="text")), "no number"),
    "a step after the sentinel": ([False, True], replace(WITHIN_A_DAY, never_true=(WEIGHT,)), "sentinel"),
    "days in a zone with a name": (hours("CET", "CET"), WITHIN_A_DAY, "time between steps"),
    "days in two zones": (hours("Z", "+01:00"), WITHIN_A_DAY, "time between steps"),
}


@pytest.mark.parametrize("name", DECLINED)
def test_the_reason_is_given(name):
    weights, computation, reason = DECLINED[name]
    with pytest.raises(Declined, match=reason):
        along_a_chain(weights, computation, {"text": "a"})


def test_a_sum_in_the_order_of_its_path_is_exact_at_its_limit():
    assert along_a_chain([0.1, 0.2], limited(SUM, "<=", Number(0.3))) == [((0.1,),)]


def test_parameters_give_the_initial_value_and_the_limit():
    computation = limited(SUM, "<", Number(parameter="budget"), initial=Number(parameter="fee"))
    assert along_a_chain([1, 2, 3], computation, {"fee": 10, "budget": 16}) == [((13,),)]


def test_days_are_even_at_a_fixed_offset():
    assert along_a_chain(hours("+01:00", "+01:00"), WITHIN_A_DAY) == [(2,)]


def test_the_longest_route_round_cycles_names_its_cause(monkeypatch):
    monkeypatch.setattr(tables, "MOST_STEPS", 100_000)
    question = Fold(CLOSURE, keys=1, columns=(Column.VALUES,), computation=Computation((SUM,)))
    with pytest.raises(Declined, match="there is a cycle"):
        answer(clique(8), question, [[0]], {WEIGHT: [1] * 56})
