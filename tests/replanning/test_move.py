import random

import pytest

from solver.model.checks.verify import verify
from solver.model.shop import HOUR, Downtime, Progress
from solver.model.timing.working_hours import machine_calendars
from solver.replanning.move import move
from solver.replanning.names import ReplanError
from solver.replanning.pins import pin
from tests.replanning.plans import SEEDS, any_plan, hours, random_plan, two_jobs
from tests.shops import QUARTER


def test_moving_to_another_machine_lets_the_next_job_forward():
    plan = two_jobs()
    moved = move(plan, 1, "spare", 2 * HOUR)
    assert hours(moved.start) == [0, 2, 2, 5]
    assert moved.objectives.makespan == 7
    assert moved.shop is plan.shop


def test_moving_earlier_brings_the_jobs_earlier_operations_along():
    assert hours(move(two_jobs(), 3, "mill", 3 * HOUR).start) == [3, 5, 0, 3]


def test_moving_later_pushes_the_jobs_later_operations():
    assert hours(move(two_jobs(), 2, "saw", 10 * HOUR).start) == [0, 2, 10, 13]


def test_a_second_move_leaves_the_first_in_place():
    first = move(two_jobs(), 3, "mill", 20 * HOUR)
    assert hours(move(first, 1, "spare", 4 * HOUR).start) == [0, 4, 2, 20]


def test_a_start_in_time_off_slides_to_the_next_working_moment():
    plan = two_jobs(downtime=(Downtime(10 * HOUR, 15 * HOUR),))
    assert hours(move(plan, 3, "mill", 11 * HOUR).start)[3] == 15


def test_a_move_kept_as_a_pin_holds_in_the_next_solve():
    moved = move(two_jobs(), 3, "mill", 20 * HOUR)
    assert hours(any_plan(pin(moved, 3)).start)[3] == 20


@pytest.mark.parametrize(
    ("operation", "machine", "start", "why"),
    [
        (0, "saw", 9, "pinned to saw. Unpin it first"),
        (2, "mill", 9, "cannot run on mill. It can run on: saw"),
        (2, "saw", -1, "in the past"),
        (
            2,
            "saw",
            1,
            "run into A operation 1, which is pinned on saw. The next possible start on saw is 2 h",
        ),
        (3, "mill", 4, "earlier operations cannot be over before 5 h"),
    ],
)
def test_an_impossible_move_says_why(operation, machine, start, why):
    plan = two_jobs(progress=(Progress("A", "1", "pinned", "saw", 0),))
    with pytest.raises(ReplanError, match=why):
        move(plan, operation, machine, start * HOUR)


@pytest.mark.parametrize("seed", SEEDS)
def test_moves_give_verified_plans_with_the_operation_where_it_was_put(seed):
    rng, plan, made = random.Random(seed), random_plan(seed), 0
    for _ in range(12):
        operation = rng.randrange(len(plan.start))
        machine = rng.choice(plan.shop.operations[operation][1].options).machine
        start = int(plan.start[operation]) + rng.randint(-20, 30) * QUARTER
        try:
            plan = move(plan, operation, machine, start)
        except ReplanError:
            continue
        made += 1
        position = plan.shop.machine_index[machine]
        assert verify(plan) == []
        assert plan.machine[operation] == position
        assert plan.start[operation] == machine_calendars(plan.shop)[position].next_working(start)
    assert made
