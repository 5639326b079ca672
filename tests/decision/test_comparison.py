from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from solver.decision.comparison import changed_operations, common_scale, late_changes, values_in
from solver.decision.scoring import Scale, as_rows, weight_vector
from solver.model.plans.measure import value_rows
from solver.model.shop import HOUR, Downtime, Shift
from solver.replanning.quick_edits import move_due_dates
from solver.reports.input_changes import input_changes
from tests.replanning.plans import plan_of, two_jobs
from tests.shops import MONDAY, job, random_shop, shop_of


def test_swapping_two_jobs_makes_one_late_and_the_other_on_time():
    plan = two_jobs()
    swapped = plan_of(plan.shop, ("saw", 3, 5), ("mill", 5, 9), ("saw", 0, 3), ("mill", 3, 5))
    changes = [(c.job, c.verdict, c.before / HOUR, c.after / HOUR) for c in late_changes(plan, swapped)]
    assert changes == [("A", "now late", 0, 3), ("B", "now on time", 1, 0)]


def test_operations_are_matched_by_name_and_new_ones_have_not_moved():
    before = two_jobs()
    shop = replace(before.shop, jobs=(job("New", {"spare": 1}), *before.shop.jobs))
    after = plan_of(shop, ("spare", 0, 1), ("saw", 0, 2), ("spare", 2, 7), ("saw", 2, 5), ("mill", 5, 7))
    assert changed_operations(after, before) == [2, 4]


def test_plans_with_other_units_and_another_time_zero_are_compared_on_one_clock():
    shop = shop_of(job("A", {"m": 1}, release=2 * HOUR), start=MONDAY)
    other = shop_of(job("A", {"m": 1}), start=MONDAY + timedelta(hours=2), time_unit="min")
    plans = [plan_of(shop, ("m", 2, 3)), plan_of(other, ("m", 0, 1))]
    assert [values_in(value_rows([plan]), plan.shop, shop).tolist() for plan in plans] == [
        [[3, 1, 0, 1, 1, 0, 0, 0, 0, 0]]
    ] * 2
    assert changed_operations(*plans) == []


@pytest.mark.parametrize(
    ("name", "scores"), [("range", [1, 0.75, 0.25, 0]), ("shop", [1, 1 / 2, 1 / 4, 1 / 5])]
)
def test_two_shops_plans_are_scored_on_one_scale(name, scores):
    plans = as_rows([[1, 1, 1, 1, 1, cost] for cost in (0, 10, 30, 40)])
    dearer = Scale(name, plans[2], np.full(10, 10.0))
    common = common_scale(dearer, plans[::2], plans)
    assert common.scores(plans, weight_vector({"cost": 1})) == pytest.approx(scores)


def test_changed_added_and_removed_inputs_are_listed():
    before = two_jobs(downtime=(Downtime(50 * HOUR, 60 * HOUR, "saw"),)).shop
    after = replace(
        move_due_dates(before, ["A"], HOUR), downtime=(), shifts=(Shift((5, 6), 8 * HOUR, 12 * HOUR, "saw"),)
    )
    after = replace(after, jobs=(after.jobs[0], job("B", {"saw": 3}, {"mill": 2.5}, due=7 * HOUR)))
    assert input_changes(before, after) == [
        ("jobs", "A", "due", "6 h", "7 h"),
        ("downtime", "saw, 50 h to 60 h", "removed", "", ""),
        ("operations", "B operation 2", "time on mill", "2 h", "2.5 h"),
        ("shifts", "saw, Sat Sun 08:00–12:00", "added", "", ""),
    ]


def test_a_new_job_is_one_change():
    before = two_jobs().shop
    after = replace(before, jobs=(*before.jobs, job("C", {"saw": 1}, {"mill": 1})))
    assert [change[:3] for change in input_changes(before, after)] == [("jobs", "C", "added")]


@pytest.mark.parametrize("seed", range(10))
def test_row_order_and_the_time_unit_change_nothing_else(seed):
    shop = random_shop(seed)
    same = replace(shop, jobs=shop.jobs[::-1], shifts=shop.shifts[::-1], time_unit="min")
    assert input_changes(shop, same) == [("settings", "shop", "time unit", "h", "min")]
