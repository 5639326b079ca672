import threading
from dataclasses import replace

import pytest

from solver import Machine, Placement, Progress, Schedule, assess_risk, make_safer, verify
from solver.model.baseline import moved_operations
from solver.model.plans.measure import in_shop, measure
from solver.model.shop import HOUR
from solver.search.carry_over import carry_over
from tests.crewed_shops import crewed_shop
from tests.shops import job, shop_of


def queue(*jobs, rates=()):
    """Every job on machine M, in the order given."""
    shop = shop_of(*jobs)
    shop = replace(shop, machines=tuple(Machine(*rate) for rate in rates) or shop.machines)
    return carry_over(Schedule(tuple(Placement(each.name, "1", "M", 0, 0, 0) for each in jobs)), shop)


def tight_behind_slack():
    return queue(job("Slack", {"M": 10}, due=40 * HOUR), job("Tight", {"M": 2}, due=12 * HOUR))


def test_a_tight_order_goes_before_one_with_time_to_spare():
    plan = tight_behind_slack()
    found = make_safer(plan, generations=5, seed=3)
    assert found.is_safer
    assert found.plan.start.tolist() == [2 * HOUR, 0]
    assert (found.risk_before, found.risk) == (assess_risk(plan, seed=3), assess_risk(found.plan, seed=3))


@pytest.mark.parametrize(("extra_cost", "is_safer"), [(0.01, False), (0.06, True)])
def test_a_dearer_machine_is_used_only_within_the_extra_cost(extra_cost, is_safer):
    jobs = (job(name, {"M": 10, "N": 10}, due=20 * HOUR) for name in "AB")
    plan = queue(*jobs, rates=[("M", 100), ("N", 110)])
    found = make_safer(plan, extra_cost=extra_cost, generations=20)
    assert found.is_safer == is_safer
    assert found.plan.objectives.cost == (2100 if is_safer else 2000)


@pytest.mark.parametrize("rule", [{"freeze": 1}, {"limits": {"moved": 0}}])
def test_frozen_work_and_a_limit_on_moves_hold(rule):
    plan = tight_behind_slack()
    assert make_safer(plan, baseline=plan, generations=5).is_safer
    assert make_safer(plan, baseline=plan, generations=5, **rule).plan is plan


def test_a_shop_whose_work_is_all_done_keeps_its_plan_and_its_late_order():
    shop = shop_of(
        job("A", {"M": 2}, due=HOUR), progress=(Progress("A", "1", "done", "M", 0, 2 * HOUR),), now=3 * HOUR
    )
    found = make_safer(carry_over(Schedule(()), shop), generations=5)
    assert (found.is_safer, found.risk.expected_late, found.risk.jobs[0].cause) == (False, 1, "")


def test_a_stopped_search_keeps_the_plan():
    plan, stop = tight_behind_slack(), threading.Event()
    stop.set()
    assert make_safer(plan, stop=stop).plan is plan


def just_on_time(plan):
    dues = zip(plan.shop.jobs, measure(plan).completion.tolist(), strict=True)
    return in_shop(plan, replace(plan.shop, jobs=tuple(replace(made, due=due) for made, due in dues)))


def test_on_any_shop_the_plan_is_valid_repeats_and_keeps_its_limits():
    safer = 0
    for seed in range(16):
        plan = just_on_time(carry_over(Schedule(()), crewed_shop(seed, jobs=7)))
        limits = {"makespan": plan.objectives.makespan, "moved": 4}
        found, again = (make_safer(plan, generations=5, limits=limits, baseline=plan) for _ in range(2))
        assert not verify(found.plan)
        assert found.plan.shop is plan.shop
        assert found.risk == again.risk
        assert found.plan.objectives.makespan <= plan.objectives.makespan
        assert found.plan.objectives.cost <= plan.objectives.cost * 1.01 + 1e-3
        assert len(moved_operations(found.plan, plan)) <= 4
        safer += found.is_safer
    assert safer >= 4
