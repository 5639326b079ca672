import pytest

from solver import Shift, solve
from solver.model.shop import HOUR
from tests.shops import MONDAY, WEEKDAYS, job, mould_shop, shop_of


def bounds(shop):
    return solve(shop, generations=0, max_plans=1).bounds


def test_the_mould_shops_bounds_are_under_its_proved_optima_and_exact_where_they_can_be():
    found = bounds(mould_shop())
    assert (found.total_tardiness, found.total_workload, found.cost) == (0, 420, 6034)
    assert 70 <= found.makespan <= 77
    assert 53 <= found.max_workload <= 58


def test_a_bottleneck_bounds_the_makespan_with_its_head_and_tail():
    shop = shop_of(*(job(f"J{number}", {"M1": 1}, {"M2": 5}, {"M3": 2}) for number in range(4)))
    assert bounds(shop).makespan == 1 + 4 * 5 + 2


def test_bounds_count_time_off():
    jobs = (job(f"J{number}", {"M1": 8, "M2": 8}, due=10 * HOUR) for number in range(4))
    found = bounds(shop_of(*jobs, start=MONDAY, shifts=(Shift(WEEKDAYS, 8 * HOUR, 16 * HOUR),)))
    assert found.makespan == 24 + 16
    # Two are done at 16 and two at 40. Shared between both machines, the third could be done at 36.
    assert found.total_tardiness == pytest.approx(6 + 6 + 26 + 30, abs=0.1)


def test_a_queue_at_one_machine_bounds_flow_time_and_weighted_tardiness():
    found = bounds(shop_of(*(job(f"J{hours}", {"M": hours}, due=0, weight=2) for hours in (3, 1, 2))))
    assert (found.mean_flow_time, found.total_tardiness) == pytest.approx((10 / 3, 20), abs=0.01)


def test_work_that_is_released_late_must_still_fit():
    late = (job(f"J{number}", {"M1": 2, "M2": 2}, release=10 * HOUR) for number in range(4))
    assert bounds(shop_of(job("early", {"M1": 1, "M2": 1}), *late)).makespan == 14


def test_a_setup_after_a_jobs_last_run_does_not_hold_that_run_up():
    shop = shop_of(job("A", {"M": 1}, {"M": 0}, {"N": 0}, setup=2), job("B", {"M": 1}, {"N": 9}))
    assert (
        bounds(shop).mean_flow_time
        <= solve(shop, generations=1, objectives=["mean_flow_time"]).best.objectives[1]
    )
