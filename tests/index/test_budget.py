"""A budget's deadline, cancellation and count of memory."""

from concurrent.futures import ThreadPoolExecutor
from math import inf

import numpy as np
import pytest

from rlc_native.budget import Budget, Cancelled, OutOfMemory, OutOfTime, current

MB = 2**20


def test_check_heeds_the_deadline_and_a_cancellation():
    budget = Budget(0)
    with pytest.raises(OutOfTime):
        budget.check()
    budget.deadline = inf
    budget.check()
    budget.cancel()
    with pytest.raises(Cancelled):
        budget.check()


def test_a_budget_is_current_only_in_its_own_run_and_thread():
    outer, inner = Budget(), Budget()

    def seen():
        with pytest.raises(ZeroDivisionError):
            inner.run(divmod, 1, 0)
        with ThreadPoolExecutor(1) as pool:
            return inner.run(current), current(), pool.submit(current).result()

    first, second, other = outer.run(seen)
    assert (first, second) == (inner, outer)
    assert {other, current()}.isdisjoint({inner, outer})


def test_memory_is_reserved_in_steps_and_given_back():
    totals = []
    budget = Budget(reserve=lambda total: not totals.append(total))
    budget.charge(MB // 2)
    assert totals == []
    for _ in range(2000):
        budget.charge(MB // 100)
    assert 10 < len(totals) <= 21
    assert budget.held <= totals[-1] <= budget.held + MB
    budget.refund(budget.held)
    assert totals[-1] == MB


def test_a_refused_charge_is_not_counted():
    budget = Budget(reserve=lambda total: total < 10 * MB)
    with pytest.raises(OutOfMemory):
        budget.charge(10 * MB)
    assert budget.held == 0


def test_an_array_is_charged_for_as_long_as_it_lives():
    budget = Budget()
    array = budget.run(np.ones, MB, np.uint8)
    assert MB <= budget.held < MB + 100
    budget.run(lambda: array.resize(2 * MB, refcheck=False))
    assert 2 * MB <= budget.held < 2 * MB + 100
    array = None
    assert budget.held == 0


def test_an_array_outlives_its_budget():
    assert Budget().run(np.arange, 1000).sum() == 499_500


@pytest.mark.parametrize("make", [np.empty, np.zeros, np.arange])
def test_an_array_is_refused_with_the_reason(make):
    with pytest.raises(OutOfMemory):
        Budget(reserve=lambda _: False).run(make, MB)
    with pytest.raises(OutOfTime):
        Budget(0).run(make, MB)
