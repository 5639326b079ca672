import random
from dataclasses import replace
from datetime import timedelta

import pytest

from solver.model.checks.verify import verify
from solver.model.plans.measure import make_plan
from solver.model.shop import HOUR, Progress
from solver.replanning.names import ReplanError
from solver.replanning.replan import move_now, replan_from
from solver.search.carry_over import carry_over
from tests.crewed_shops import crewed_shop
from tests.replanning.plans import SEEDS, any_plan, plan_of, random_plan, rows, two_jobs
from tests.shops import MONDAY, QUARTER, job, shop_of


def test_finished_work_is_done_and_started_work_is_running():
    shop = replan_from(two_jobs(), 3 * HOUR)
    assert shop.now == 3 * HOUR
    assert rows(shop) == {"A1": ("done", 0, 2), "A2": ("running", 2, None), "B1": ("running", 2, None)}


def counted_lot():
    running = Progress("A", "1", "running", "saw", quantity_done=14)
    return shop_of(job("A", {"saw": 1}, quantity=34), now=20 * HOUR, progress=(running,))


@pytest.mark.parametrize("forward", [replan_from, lambda plan, now: move_now(plan.shop, now, plan)])
def test_counted_work_keeps_its_end_however_often_it_is_replanned(forward):
    plan = any_plan(counted_lot())
    for now in (20, 25, 31, 39):
        plan = any_plan(forward(plan, now * HOUR))
        assert (plan.objectives.makespan, plan.shop.progress[0].status) == (40, "running")
        assert plan.shop.progress[0].quantity_done == 34 - (40 - now)


def test_a_count_keeps_up_with_replans_that_come_sooner_than_the_pieces():
    plan = any_plan(counted_lot())
    for now in range(20 * HOUR, 23 * HOUR + 1, QUARTER):
        plan = any_plan(replan_from(plan, now))
        assert plan.shop.progress[0].quantity_done == 14 + now // HOUR - 20


def test_a_lot_with_a_typed_end_is_counted_on_at_its_own_pace():
    shop = counted_lot()
    slow = replace(shop, progress=(replace(shop.progress[0], start=0, end=60 * HOUR),))
    assert replan_from(any_plan(slow), 30 * HOUR).progress[0].quantity_done == 19


def test_a_count_that_no_plan_has_seen_starts_from_the_new_now():
    assert any_plan(move_now(counted_lot(), 25 * HOUR)).objectives.makespan == 45


def test_a_part_made_lot_that_starts_keeps_its_end():
    order = job("A", {"saw": 1}, quantity=10)
    plan = any_plan(shop_of(replace(order, operations=(replace(order.operations[0], quantity_done=4),))))
    later = replan_from(plan, 2 * HOUR)
    assert (any_plan(later).objectives.makespan, later.progress[0].quantity_done) == (6, 6)


def test_moving_now_records_nothing_and_frees_pins_that_were_missed():
    pins = (Progress("A", "1", "pinned", "saw", 0), Progress("B", "1", "pinned", "saw", 2 * HOUR))
    assert rows(move_now(two_jobs(progress=pins).shop, HOUR)) == {"B1": ("pinned", 2, None)}


def test_a_job_that_the_plan_lacks_has_not_begun():
    plan = two_jobs()
    shop = replace(plan.shop, jobs=(job("New", {"saw": 1}), *plan.shop.jobs))
    assert set(rows(replan_from(plan, 20 * HOUR, shop))) == {"A1", "A2", "B1", "B2"}


def test_work_that_a_later_record_shows_as_open_is_not_taken_as_done():
    plan = two_jobs()
    shop = replace(plan.shop, now=3 * HOUR, progress=(Progress("A", "1", "done", "saw", 0, 2 * HOUR),))
    assert rows(replan_from(plan, 20 * HOUR, shop)) == rows(shop)


def test_work_planned_for_before_the_floor_got_the_plan_has_not_begun():
    assert set(rows(replan_from(two_jobs(), 20 * HOUR, given_at=2 * HOUR))) == {"B1", "B2"}


def test_nothing_starts_on_a_machine_that_is_recorded_as_busy():
    plan, slow = two_jobs(), Progress("A", "1", "running", "saw", 0, 9 * HOUR)
    assert "B1" not in rows(replan_from(plan, 3 * HOUR, replace(plan.shop, progress=(slow,))))


def test_the_plan_is_followed_by_the_clock_when_the_start_date_has_moved():
    plan = two_jobs(start=MONDAY)
    shop = replace(plan.shop, start=MONDAY - timedelta(hours=10))
    assert rows(replan_from(plan, 12 * HOUR, shop)) == {"A1": ("done", 10, 12)}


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
        shop = replan_from(plan, now)
        assert {row for row in plan.shop.progress if row.status == "done"} <= set(shop.progress)
        assert replan_from(plan, now, shop) == shop

        followed = make_plan(shop, plan.machine, plan.setup_start, plan.start, plan.end, plan.sequence)
        assert verify(followed) == []
        assert followed.objectives == plan.objectives

        after, settled = any_plan(shop), plan.setup_start < now
        assert verify(after) == []
        for column in ("machine", "start", "end"):
            assert getattr(after, column)[settled].tolist() == getattr(plan, column)[settled].tolist()
        plan = after


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_with_people_and_links_can_be_followed_to_any_time(seed):
    rng, plan = random.Random(seed), any_plan(crewed_shop(seed))
    for _ in range(2):
        now = max(plan.shop.now, int(rng.choice(plan.start)) + rng.randint(-2, 2) * QUARTER)
        shop = replan_from(plan, now)
        after, begun = any_plan(shop), plan.start < now
        for column in ("machine", "start", "end", "operator", "tool"):
            assert getattr(after, column)[begun].tolist() == getattr(plan, column)[begun].tolist()
        assert any_plan(move_now(after.shop, now + HOUR, after)).shop.now == now + HOUR
        plan = after
