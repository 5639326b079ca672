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
    assert (found.makespan, found.total_tardiness) == (24 + 16, 4 * 6)
