import random

import pytest

from solver.model.checks.verify import verify
from solver.model.shop import HOUR, Progress
from solver.model.timing.working_hours import machine_calendars
from solver.replanning.names import ReplanError
from solver.replanning.outage import machine_down, released_notice, take_down
from solver.replanning.pins import pin_all
from solver.replanning.replan import replan_from
from solver.reports.frames import dispatch_frame
from solver.search.carry_over import carry_over
from tests.replanning.plans import SEEDS, any_plan, hours, random_plan, rows, two_jobs
from tests.shops import QUARTER, job, shop_of


def test_the_running_operation_pauses():
    outage = machine_down(two_jobs(), "mill", 3 * HOUR, 13 * HOUR)
    assert hours(carry_over(two_jobs(), outage.shop).end) == [2, 16, 5, 18]
    assert outage.released == ()


def test_a_running_operation_with_an_expected_end_ends_that_much_later():
    shop = shop_of(job("A", {"saw": 2}), progress=(Progress("A", "1", "running", "saw", 0, 5 * HOUR),))
    outage = machine_down(any_plan(shop), "saw", 4 * HOUR, 7 * HOUR)
    assert rows(outage.shop) == {"A1": ("running", 0, 8)}


def test_after_a_breakdown_the_pieces_left_are_those_that_there_is_time_for():
    running = Progress("A", "1", "running", "saw", quantity_done=18)
    plan = any_plan(shop_of(job("A", {"saw": 0.3}, quantity=80), progress=(running,)))
    after = any_plan(machine_down(plan, "saw", 9 * HOUR, 13 * HOUR).shop)
    assert dispatch_frame(after)["remaining"].tolist() == [32]
    assert hours(after.end - 13 * HOUR) == [pytest.approx(32 * 0.3)]


def all_pinned():
    return replan_from(two_jobs(), HOUR, pin_all(two_jobs(), range(4), two_jobs().shop))


def test_pinned_work_that_cannot_hold_is_released_and_named():
    outage = take_down(all_pinned(), "saw", HOUR, 2 * HOUR)
    assert rows(outage.shop) == {"A1": ("running", 0, None)}
    assert "B operation 1, A operation 2, B operation 2" in released_notice(outage.released)


def test_pinned_work_that_can_hold_stays_pinned():
    outage = take_down(all_pinned(), "mill", 5 * HOUR, 7 * HOUR)
    assert [(row.job, row.operation) for row in outage.released] == [("B", "2")]
    assert rows(outage.shop)["B1"] == ("pinned", 2, None)


@pytest.mark.parametrize(
    ("machine", "end", "now", "message"),
    [("laser", 5, 0, "no machine named"), ("saw", 1, 0, "later end"), ("saw", 2, 3, "in the past")],
)
def test_a_senseless_outage_is_refused(machine, end, now, message):
    with pytest.raises(ReplanError, match=message):
        take_down(replan_from(two_jobs(), now * HOUR), machine, HOUR, end * HOUR)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_past_stays_and_nothing_starts_on_a_machine_that_is_down(seed):
    rng, plan = random.Random(seed), random_plan(seed)
    hit = rng.randrange(len(plan.start))
    machine = int(plan.machine[hit])
    start = max(plan.shop.now, int(plan.start[hit]) + rng.randint(-2, 2) * QUARTER)
    end = start + rng.randint(1, 40) * QUARTER
    outage = machine_down(plan, f"M{machine + 1}", start, end)
    after = carry_over(plan, outage.shop)

    assert verify(after) == []
    assert machine_calendars(after.shop)[machine].work_between(start, end) == 0
    past = plan.end <= start
    assert after.end[past].tolist() == plan.end[past].tolist()
    to_come = (after.machine == machine) & (plan.start > start) & (after.end > after.start)
    assert (after.start[to_come] >= end).all()
    assert {row.status for row in outage.released} <= {"pinned"}
