import random
from dataclasses import replace

import pytest

from solver.model.measure import make_plan
from solver.model.shop import HOUR, Progress
from solver.model.verify import verify
from solver.replanning.errors import ReplanError
from solver.replanning.replan import replan_from
from solver.search.carry_over import carry_over
from tests.replanning.plans import SEEDS, any_plan, plan_of, random_plan, rows, two_jobs
from tests.shops import QUARTER, job, shop_of


def test_finished_work_is_done_and_started_work_is_running():
    shop = replan_from(two_jobs(), 3 * HOUR)
    assert shop.now == 3 * HOUR
    assert rows(shop) == {"A1": ("done", 0, 2), "A2": ("running", 2, None), "B1": ("running", 2, None)}


def test_freezing_pins_what_starts_in_the_next_hours():
    shop = replan_from(two_jobs(), HOUR, freeze=2 * HOUR)
    assert rows(shop) == {"A1": ("running", 0, None), "A2": ("pinned", 2, None), "B1": ("pinned", 2, None)}


def test_an_operation_caught_in_its_setup_keeps_its_place():
    plan = plan_of(shop_of(job("A", {"saw": 2}, setup=2)), ("saw", 0, 2, 4))
    shop = replan_from(plan, HOUR)
    assert rows(shop) == {"A1": ("pinned", 2, None)}
    assert any_plan(shop).objectives.makespan == 4


def test_a_correction_by_the_planner_survives_the_next_replan():
    slower = Progress("A", "1", "done", "saw", 0, 2 * HOUR + QUARTER)
    plan = two_jobs()
    shop = replan_from(plan, 20 * HOUR, shop=replace(plan.shop, progress=(slower,)))
    assert shop.progress[0] == slower
    assert [row.status for row in shop.progress] == ["done"] * 4


def test_a_done_row_with_no_end_does_not_follow_the_clock():
    shop = shop_of(job("A", {"saw": 5}), now=HOUR, progress=(Progress("A", "1", "done", "saw", 0),))
    assert rows(replan_from(any_plan(shop), 3 * HOUR)) == {"A1": ("done", 0, 1)}


def test_time_cannot_run_backwards():
    later = carry_over(two_jobs(), replan_from(two_jobs(), 3 * HOUR))
    with pytest.raises(ReplanError, match="already at 3 h"):
        replan_from(later, HOUR)


@pytest.mark.parametrize("seed", SEEDS)
def test_replanning_twice_keeps_the_past_and_counts_nothing_twice(seed):
    rng, plan = random.Random(seed), random_plan(seed)
    for _ in range(2):
        now = max(plan.shop.now, int(rng.choice(plan.start)) + rng.randint(-2, 2) * QUARTER)
        freeze = rng.choice([0, 5 * HOUR])
        shop = replan_from(plan, now, freeze)
        assert {row for row in plan.shop.progress if row.status == "done"} <= set(shop.progress)
        assert replan_from(plan, now, freeze, shop) == shop

        followed = make_plan(shop, plan.machine, plan.setup_start, plan.start, plan.end, plan.sequence)
        assert verify(followed) == []
        assert followed.objectives == plan.objectives

        after, settled = any_plan(shop), plan.setup_start < now + freeze
        assert verify(after) == []
        for column in ("machine", "start", "end"):
            assert getattr(after, column)[settled].tolist() == getattr(plan, column)[settled].tolist()
        plan = after
